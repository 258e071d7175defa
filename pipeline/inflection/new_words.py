"""Which words of an occurrence the dictionaries lack, and the occurrence reworded with their lemmas."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from extractors.occurrences import Kind, Phrase, TaggedOccurrence, Word
from extractors.phrases import is_cited
from paradigms.dictionary import PREFIX_MARK, Analysis
from pipeline.inflection.dictionary_files import dictionary_files, has_paradigms
from pipeline.inflection.induced import InducedDictionary
from pipeline.settings import PairSettings

SIDES = ("source", "target")
TAGS = {"NOUN": "n", "PROPN": "np", "ADJ": "adj", "ADV": "adv", "VERB": "vblex"}
PARTS_OF_SPEECH = {tag: pos for pos, tag in TAGS.items()}
_NOT_IN_A_WORD = re.compile(r"""[(){}\[\]<>"“”«»/@:;,=%–—]""")


class WordName(NamedTuple):
    """What tells one new word from another before its paradigm is known. A key alone is shared too widely."""

    side: str
    key: str
    is_verb: bool
    is_capitalised: bool
    is_hyphenated: bool


class NewWord(NamedTuple):
    """A word that its dictionary lacks, and its place in the phrase."""

    side: str
    place: int
    word: Word

    @property
    def name(self) -> WordName:
        form = self.word.form
        return WordName(self.side, self.word.key, self.word.pos == "VERB", form[:1].isupper(), "-" in form)


class Citation(NamedTuple):
    """The lemma and the part of speech under which a word stands in its row."""

    lemma: str
    pos: str


def is_untagged(word: Word) -> bool:
    """Say whether the parser made nothing of a word. It calls it a noun or an adjective, with no features."""
    return word.pos in ("NOUN", "ADJ") and not word.features and word.lemma.lower() == word.form.lower()


class MonolingualDictionaries:
    """A pair's monolingual dictionaries, each read when it is first asked."""

    def __init__(self, settings: PairSettings) -> None:
        self.files = dictionary_files(settings)
        self._open = cache(lambda side: self.files[side].open())
        self._prefixes = cache(self._find_prefixes)
        self._missing: dict[tuple[str, str], bool] = {}

    def new_in(self, occurrence: TaggedOccurrence) -> list[NewWord]:
        """Give the content words of an occurrence that their side's dictionary lacks."""
        return [
            NewWord(side, place, word)
            for side, phrase in phrases(occurrence)
            if side in self.files
            for place, word in enumerate(phrase.words)
            # A dictionary may have a word only as part of a multiword: "Nueva York".
            if (word.is_content and self.lacks(side, word.form) and not self._has_whole(side, phrase))
            or (side == "target" and self._lacks_as_verb(occurrence))
        ]

    def tags(self, side: str, form: str) -> list[tuple[str, ...]]:
        """Give the tags of each reading of a form."""
        return [reading.tags for reading in self._open(side).analyses(form)] if side in self.files else []

    def reading(self, side: str, word: Word) -> Analysis | None:
        """Find in the dictionary a word that the parser did not know, preferably in the class that it guessed."""
        readings = self._open(side).analyses(word.form) if side in self.files and is_untagged(word) else []
        usable = [each for each in readings if each.tags and each.tags[0] in PARTS_OF_SPEECH and "#" not in each.lemma]
        return min(
            usable,
            key=lambda each: (each.tags[0] != TAGS[word.pos], each.tags[0] == "np", "+" in each.text),
            default=None,
        )

    def verb(self, side: str, form: str) -> str | None:
        """Give the lemma of the verb that a form may be."""
        readings = self._open(side).analyses(form) if side in self.files else []
        return next(
            (each.lemma for each in readings if each.tags[:1] == (TAGS["VERB"],) and "#" not in each.lemma), None
        )

    def citations(self, occurrence: TaggedOccurrence) -> dict[NewWord, Citation]:
        """Cite the lone words of an occurrence that the dictionary knows and the parser did not."""
        return {
            NewWord(side, 0, phrase.words[0]): Citation(found.lemma, PARTS_OF_SPEECH[found.tags[0]])
            for side, phrase in phrases(occurrence)
            if len(phrase.words) == 1 and (found := self.reading(side, phrase.words[0]))
        }

    def has_paradigms(self, side: str) -> bool:
        return has_paradigms(self._open(side))

    def without_prefixes(self, new: NewWord) -> list[str]:
        """Give a word's form in small letters, and what is left of it without each prefix that it may have."""
        form = new.word.form.lower()
        return [form, *(form[len(prefix) :] for prefix in self._prefixes(new.side) if form.startswith(prefix))]

    def lacks(self, side: str, form: str) -> bool:
        """Say whether a side has a dictionary, and that lacks a form."""
        if (side, form) not in self._missing:
            self._missing[side, form] = side in self.files and self._is_missing(side, form)
        return self._missing[side, form]

    def _find_prefixes(self, side: str) -> set[str]:
        if not isinstance(dictionary := self._open(side), InducedDictionary):
            return set()
        rows = (row for paradigm in dictionary.paradigms() for row in dictionary.table(*paradigm))
        return {row.ending.partition(PREFIX_MARK)[2] for row in rows} - {""}

    def _lacks_as_verb(self, occurrence: TaggedOccurrence) -> bool:
        """Say whether a new verb is translated by an adjective that is no verb's form there, as "staggering" may be."""
        if (words := lone_words(occurrence)) is None or [word.pos for word in words] != ["VERB", "ADJ"]:
            return False
        return "source" in self.files and self.lacks("source", words[0].form) and not self.verb("target", words[1].form)

    def _is_missing(self, side: str, form: str) -> bool:
        if sum(map(str.isalpha, form)) < 2 or _NOT_IN_A_WORD.search(form):
            return False
        # Most forms are lemmas, and looking one up is far quicker than analysing it.
        return not (self._open(side).entries(form) or self._open(side).knows(form))

    def _has_whole(self, side: str, phrase: Phrase) -> bool:
        return len(phrase.words) > 1 and bool(self._open(side).entries(phrase.text))


def phrases(occurrence: TaggedOccurrence) -> Iterator[tuple[str, Phrase]]:
    yield "source", occurrence.source
    if occurrence.target:
        yield "target", occurrence.target


def lone_words(occurrence: TaggedOccurrence) -> tuple[Word, Word] | None:
    """Give the source and the target of an occurrence that has one word for one."""
    source, target = occurrence.source.words, occurrence.target.words if occurrence.target else ()
    return (source[0], target[0]) if len(source) == len(target) == 1 else None


def with_lemmas(occurrence: TaggedOccurrence, citations: Mapping[NewWord, Citation]) -> TaggedOccurrence:
    """Cite the new words by these lemmas. Occurrences that differ only in their forms get the same keys."""
    changed = {}
    for side, phrase in phrases(occurrence):
        if by_place := {new.place: cited for new, cited in citations.items() if new.side == side}:
            changed[side] = _reworded(phrase, by_place, occurrence.kind)
    return replace(
        occurrence, source=changed.get("source", occurrence.source), target=changed.get("target", occurrence.target)
    )


def _reworded(phrase: Phrase, citations: Mapping[int, Citation], kind: Kind) -> Phrase:
    is_alone = sum(word.is_content for word in phrase.words) == 1
    words, text, rest = [], "", phrase.text
    for place, word in enumerate(phrase.words):
        gap, rest = rest[: len(rest) - len(rest.lstrip())], rest.lstrip()
        shown = max(filter(rest.startswith, (word.form, word.lemma)), key=len, default="")
        rest = rest[len(shown) :]
        if place in citations:
            lemma, pos = citations[place]
            # In a phrase, the part of speech is what made the construction.
            if len(phrase.words) == 1 and pos != word.pos:
                word = word._replace(pos=pos, features="")
            # Where the form was taken for the lemma, the text does not show whether the word stands cited.
            may_be_cited = is_cited(kind, is_alone=is_alone, is_verb=word.pos == "VERB")
            if shown == word.lemma and (shown != word.form or may_be_cited):
                shown = lemma
            word = word._replace(lemma=lemma, key=lemma.lower())
        words.append(word)
        text += gap + shown
    return phrase._replace(text=text + rest, words=tuple(words))
