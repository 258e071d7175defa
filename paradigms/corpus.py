"""The user's text as numbered tokens."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Iterable

import numpy as np

from paradigms.inventory import Integers

BOUNDARY = ""

# Python's \w leaves out combining marks, without which the words of Indic scripts fall apart.
_TOKEN = re.compile(r"[\w\u0300-\u036f\u0900-\u0963\u0966-\u0dff]+|[^\w\s]")


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(unicodedata.normalize("NFC", text))


def lowered(word: str) -> str:
    """Return the word in small letters and of the same length.

    The Turkish İ is the one letter that `str.lower` makes two.
    """
    return word.replace("İ", "i").lower()


def around(word: str, sentence: str) -> tuple[list[str], list[str]] | None:
    """The tokens before and after the word's first appearance in the sentence, or None if it is not there."""
    tokens, own = tokens_of(sentence), tokens_of(word)
    for seen, sought in ((tokens, own), ([t.lower() for t in tokens], [t.lower() for t in own])):
        for start, token in enumerate(seen):
            if sought and token == sought[0] and seen[start : start + len(own)] == sought:
                return tokens[:start], tokens[start + len(own) :]
    return None


def opens_sentence(before: list[str]) -> bool:
    """Whether a word after these tokens would have a capital whatever it is."""
    return not before or (not before[-1].isalpha() and before[-1] not in ",-'’(")


class Corpus:
    """A text as an array of word numbers, with each word's count and places.

    `tokens` holds each token's place in `words`, which are in lower case. Two boundaries part the lines.
    """

    def __init__(self, lines: Iterable[str]) -> None:
        self.numbers = {BOUNDARY: 0}
        self.capitals: Counter[str] = Counter()
        """How often a word has a capital that its place does not explain."""
        self.small: Counter[str] = Counter()
        numbered = array("i", [0, 0])
        for line in lines:
            before: list[str] = []
            for token in tokens_of(line):
                word = lowered(token)
                numbered.append(self.numbers.setdefault(word, len(self.numbers)))
                if word == token:
                    self.small[word] += 1
                elif not opens_sentence(before):
                    self.capitals[word] += 1
                before = [token]
            if before:
                numbered.extend((0, 0))
        self.words = list(self.numbers)
        self.tokens = np.array(numbered, dtype=np.int32)
        self._places = np.argsort(self.tokens, kind="stable").astype(np.int32)
        self._runs = np.searchsorted(self.tokens[self._places], np.arange(len(self.words) + 1))
        self.counts: dict[str, int] = dict(zip(self.words[1:], np.diff(self._runs)[1:].tolist(), strict=True))

    def places(self, word: str) -> Integers:
        if not (number := self.numbers.get(word)):
            return np.zeros(0, np.intp)
        return self._places[self._runs[number] : self._runs[number + 1]].astype(np.intp)

    def around(self, place: int) -> tuple[list[str], list[str]]:
        """The rest of the line, before and after a place."""
        start = end = place
        while self.tokens[start - 1]:
            start -= 1
        while self.tokens[end + 1]:
            end += 1
        line = [self.words[number] for number in self.tokens[start : end + 1].tolist()]
        return line[: place - start], line[place - start + 1 :]
