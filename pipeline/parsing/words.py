"""A parse that can still be changed, and its way to a `Tree`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from extractors.trees import ROOT, Token, Tree

_HYPHENS = ("-", "‐", "‑")
_NO_INITIAL = re.compile(r"[^.]+[a-z\d-][A-Z]\.")
_OPEN = re.compile(r"(?:[A-Z]{1,2}\.)+[A-Z]{1,2}")
_BLANK = re.compile("[\\s\x00-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]")


@dataclass(slots=True, eq=False)
class Word:
    """A parser's token. It points at its head itself, so words can be joined with no renumbering."""

    text: str
    start: int
    end: int
    lemma: str
    pos: str
    relation: str
    features: str
    head: "Word | None" = None

    def depth(self) -> int:
        steps, word = 0, self.head
        while word:
            steps, word = steps + 1, word.head
        return steps


def blanked(text: str) -> str:
    """The text with a plain space for each character that is no part of a word, so that offsets hold."""
    return _BLANK.sub(" ", text)


def link(words: list[Word], heads: Iterable[int]) -> None:
    """Give each word the head at that index. A word with none, or one that would close a cycle, is a root."""
    for word, index in zip(words, heads, strict=True):
        above = head = words[index] if 0 <= index < len(words) else None
        while above and above is not word:
            above = above.head
        if head and not above:
            word.head = head
        else:
            word.relation = "root"


def join_hyphenated(words: list[Word]) -> list[Word]:
    """Make one word of *second*, *-* and *hand*, in the place of whichever stood highest in the tree."""
    runs: list[list[Word]] = []
    for index, word in enumerate(words):
        if word.text in _HYPHENS and 0 < index < len(words) - 1:
            before, after = words[index - 1], words[index + 1]
            touching = before.end == word.start and word.end == after.start
            if touching and before.text[-1].isalnum() and after.text[0].isalnum():
                if runs and runs[-1][-1] is before:
                    runs[-1] += word, after
                else:
                    runs.append([before, word, after])
    for run in runs:
        top = min(reversed(run), key=Word.depth)
        lead = min(reversed(run[::2]), key=Word.depth)
        lemma = "".join(_lemma_within(part, lead) for part in run)
        pos, features = lead.pos, lead.features
        if top.relation == "amod" and pos != "ADJ":
            pos, features, lemma = "ADJ", "", "".join(_lemma_within(part, None) for part in run)
        words = absorb(words, run, top)
        top.text = "".join(part.text for part in run)
        top.lemma, top.pos, top.features = lemma, pos, features
    return words


def _split_full_stops(words: list[Word]) -> list[Word]:
    """Split a sentence's full stop off a word that ends in a capital.

    A tokeniser takes the stop after *SARS-CoV* for that of an initial.
    """
    split = []
    for word in words:
        split.append(word)
        if word.text[-1] == "." and _NO_INITIAL.fullmatch(word.text):
            split.append(Word(".", word.end - 1, word.end, ".", "PUNCT", "punct", "", word))
            word.text, word.lemma, word.end = word.text[:-1], word.lemma.removesuffix("."), word.end - 1
    return split


def _close_abbreviations(words: list[Word]) -> list[Word]:
    """Join an abbreviation to its last full stop.

    A tokeniser takes the last stop of *EE.UU.* for the sentence's.
    """
    for word, stop in pairwise(words):
        is_open = stop.text == "." and stop.start == word.end and _OPEN.fullmatch(word.text)
        if is_open and all(other.head is not stop for other in words):
            words = absorb(words, [word, stop], word)
            word.lemma = word.text = f"{word.text}."
    return words


def _lemma_within(part: Word, lead: Word | None) -> str:
    if part is lead or part.pos == "PROPN":
        return part.lemma
    return part.text.lower() if part.text.istitle() else part.text


def absorb(words: list[Word], run: list[Word], top: Word) -> list[Word]:
    """Let `top`, which no other word of `run` stands above, take over the run's characters and dependents."""
    gone = set(run) - {top}
    top.start, top.end = run[0].start, run[-1].end
    kept = [word for word in words if word not in gone]
    for word in kept:
        if word.head in gone:
            word.head = top
    return kept


def as_tree(text: str, words: list[Word], doubtful: bool) -> Tree:
    """Freeze the words into a tree over `text`."""
    words = _close_abbreviations(_split_full_stops(words))
    place: dict[Word | None, int] = {word: index for index, word in enumerate(words)}
    place[None] = ROOT
    tokens = [
        Token(text[it.start : it.end], it.start, it.end, it.lemma, it.pos, place[it.head], it.relation, it.features)
        for it in words
    ]
    return Tree(text, tuple(tokens), doubtful)
