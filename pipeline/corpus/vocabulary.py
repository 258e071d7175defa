"""A language's words without their context: splitting text into them, and their lemmas, stems and sounds."""

import re
import unicodedata
import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import Stemmer

import configs
from extractors.segment import Grammar, Side, Spelling
from extractors.trees import ROOT, Token, Tree
from pipeline.corpus.lemma_list import lemma_of, word_list
from pipeline.corpus.word_frequency import RARE, zipf

_ELIDED = r"\b(?i:[dlnsjcmt]|(?:jus|lors|puis)?qu)['’](?=\w\w|[aày]\b)"
# `\w` leaves out combining marks, in which Indic scripts write their vowels.
MARKS = "".join(mark for mark in map(chr, range(0x300, 0x1100)) if unicodedata.category(mark).startswith("M"))
_WORD = rf"\w[\w{MARKS}]*"
_TOKEN = re.compile(rf"(?<=\w)['’]s\b|{_ELIDED}|\d+(?:[.,]\d+)+|{_WORD}(?:-{_WORD}|['’](?!s\b){_WORD})*|\S")
# Letters that spell one sound in several ways, across the languages written in the Latin alphabet.
_SOUNDS = {"ph": "f", "th": "t", "ch": "c", "qu": "c", "k": "c", "z": "c", "y": "i", "h": "", "-": "", "ti": "ci"}
_SOUND = re.compile("ph|th|ch|qu|ti(?=[oa])|[kzyh-]")
_DOUBLED = re.compile(r"([a-z])\1")
_MOST_REMEMBERED = 300_000


class WordFacts(NamedTuple):
    spelling: Spelling
    stem: int
    """Words of one family share it: *improve*, *improved*, *improvement*."""
    sound: str
    """The word spelt so that cognates look alike: *farmacia*, *pharmacy*."""


def word_id(text: str) -> int:
    """Return a word's number, which is never 0.

    The same on every machine and in every run, so that stored counts need no word list.
    """
    return zlib.crc32(text.encode(errors="replace")) or 1


class Vocabulary:
    def __init__(self, language: str, folder: Path | None) -> None:
        facts = configs.language(language, folder).get("words", {})
        self.language, self.folder = language, folder
        self.grammar = Grammar(
            definite_articles=frozenset(facts.get("definite_articles", ())),
            prepositions=frozenset(facts.get("prepositions", "").split()),
            contractions=facts.get("contractions", {}),
            light_words=frozenset(facts.get("light_words", "").split()),
            has_noun_compounds=facts.get("noun_compounds", False),
            negations=frozenset(facts.get("negations", "").split()),
            opposing_prepositions=frozenset(facts.get("opposing_prepositions", "").split()),
            support_verbs=frozenset(facts.get("support_verbs", "").split()),
            class_endings={pos: tuple(endings.split()) for pos, endings in facts.get("class_endings", {}).items()},
        )
        self._negative_affixes: list[str] = facts.get("negative_affixes", "").split()
        self._conjugations: list[str] = facts.get("conjugations", [])
        self._elisions = {short + mark: word for short, word in facts.get("elisions", {}).items() for mark in "'’"}
        self._function_words = {
            *self._elisions,
            *facts.get("function_words", "").split(),
            *self.grammar.definite_articles,
            *self.grammar.prepositions,
            *self.grammar.contractions,
        }
        self._plurals: list[list[str]] = facts.get("plurals", [])
        self._participles: list[list[str]] = facts.get("participles", [])
        self._stemmer = Stemmer.Stemmer(facts["stemmer"]) if "stemmer" in facts else None
        self._entries: dict[str, WordFacts] = {}

    def entry(self, word: str) -> WordFacts:
        if (entry := self._entries.get(word)) is None:
            if len(self._entries) > _MOST_REMEMBERED:
                self._entries.clear()
            form = word.lower()
            entry = self._entries[word] = self._describe(form) if form == word else self._capitalised(word)
        return entry

    def entries(self, text: str) -> list[WordFacts]:
        return list(map(self.entry, _TOKEN.findall(text)))

    def tokens(self, text: str) -> Iterator[re.Match[str]]:
        return _TOKEN.finditer(text)

    def side(self, tree: Tree) -> Side:
        return Side(tree, tuple(self.entry(token.text).spelling for token in tree.tokens), self.grammar)

    def unparsed_side(self, text: str) -> Side:
        """Split a text into words with no tags and no tree.

        Parsing the MT would add half to the cost of a run.
        """
        tokens = (Token(found[0], *found.span(), "", "X", ROOT, "root") for found in _TOKEN.finditer(text))
        return self.side(Tree(text, tuple(tokens)))

    def _capitalised(self, word: str) -> WordFacts:
        entry = self.entry(word.lower())
        if len(word) > 2 and word[-1] == "s" and word[-2].isupper() and not word[:-1].istitle():
            # The plural of an acronym, whatever the small letters would spell: *IDs*, *CoVs*.
            singular = self.entry(word[:-1].lower())
            return singular._replace(spelling=singular.spelling._replace(form=entry.spelling.form))
        if len(word) > 1 and word.isupper() and word.isalpha() and not entry.spelling.is_content:
            # *WHO* and *US* are not pronouns.
            return WordFacts(entry.spelling._replace(is_content=True), word_id(word), entry.sound)
        return entry

    def _describe(self, form: str) -> WordFacts:
        is_content = form not in self._function_words and any(map(str.isalnum, form))
        if not is_content or not form[-1].isalpha():
            lemma = self._lemma(form) if form.isalpha() else self._elisions.get(form, form)
            spelling = Spelling(form, form, lemma, lemma, is_content, not is_content, frozenset((form, lemma)))
            return WordFacts(spelling, word_id(form), form.replace(",", "").replace(".", "") if is_content else form)
        lemma = self._lemma(form)
        is_common = self._is_listed(form)
        singular = self._singular(form, lemma, is_common)
        if lemma == form and not is_common:
            lemma = singular
        infinitive = self._infinitive(lemma)
        readings = frozenset((form, singular, lemma, infinitive))
        stem = self._stemmer.stemWord(infinitive) if self._stemmer else infinitive[:6]
        has_rare_singular = singular != form and zipf(form, self.language) > zipf(singular, self.language) == RARE
        hints = self._is_negative(form), has_rare_singular, self._verbs(form, infinitive)
        spelling = Spelling(form, singular, lemma, infinitive, True, is_common, readings, *hints)
        return WordFacts(spelling, word_id(stem), _sound(singular))

    def _is_negative(self, form: str) -> bool:
        bases = (
            form.removeprefix(affix[:-1]) if affix.endswith("-") else form.removesuffix(affix[1:])
            for affix in self._negative_affixes
        )
        return any(base != form and (base[:1] == "-" or (len(base) > 3 and self._is_listed(base))) for base in bases)

    def _verbs(self, form: str, infinitive: str) -> tuple[str, ...]:
        """Find the verbs in use that have this form's stem, where its ending is too short to tell them apart."""
        stem = next((infinitive.removesuffix(end) for end in self._conjugations if infinitive.endswith(end)), "")
        if not stem or form == infinitive or not form.startswith(stem) or len(form) > len(stem) + 2:
            return ()
        verbs = (stem + end for end in self._conjugations)
        found = tuple(verb for verb in verbs if zipf(verb, self.language) > RARE and self._is_listed(verb))
        return found if len(found) > 1 else ()

    def _infinitive(self, lemma: str) -> str:
        guesses = (lemma.removesuffix(end) + new for end, new in self._participles if lemma.endswith(end))
        return next((guess for guess in guesses if self._is_listed(guess) and self._lemma(guess) == guess), lemma)

    def _lemma(self, form: str) -> str:
        return lemma_of(form, self.language)

    def _is_listed(self, form: str) -> bool:
        return word_list(self.language).get(form, "").islower()

    def _singular(self, form: str, lemma: str, is_common: bool) -> str:
        """The word read as a noun. Its lemma will not do: *vacunas* has *vacunar*, and *vacuna* has *vacuno*."""
        if not is_common and (tail := next(filter(self._is_listed, (form[at:] for at in range(2, len(form) - 4))), "")):
            return form.removesuffix(tail) + self.entry(tail).spelling.singular
        guesses = [form.removesuffix(end) + new for end, new in self._plurals if form.endswith(end) and len(form) > 3]
        if lemma in guesses or (is_common and lemma == form):
            return lemma
        return next(filter(self._is_listed, guesses), lemma if is_common and guesses else (*guesses, form)[0])


@cache
def vocabulary(language: str, folder: Path | None = None) -> Vocabulary:
    return Vocabulary(language, folder)


def _sound(word: str) -> str:
    if not word.isascii():
        word = "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))
    return _DOUBLED.sub(r"\1", _SOUND.sub(lambda found: _SOUNDS[found[0]], word))


def vocabularies(pair: str, folder: Path | None = None) -> tuple[Vocabulary, Vocabulary]:
    source, target = pair.split("-")
    return vocabulary(source, folder), vocabulary(target, folder)
