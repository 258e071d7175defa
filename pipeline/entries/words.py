"""From a word of a suggestion to the dictionary's word, or to a new one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from extractors.occurrences import Word
from pipeline.apertium.stream import Reading
from pipeline.entries.dictionaries import Monolingual
from pipeline.entries.invariable import Cue, as_seen, invariable
from pipeline.entries.lexemes import (
    GENDERS,
    NOUNS,
    VERBS,
    Inexpressible,
    Lexeme,
    Tags,
    category_of,
    tag_among,
)
from pipeline.entries.paradigm_tables import guessed, in_paradigm, listed
from pipeline.entries.requests import PhraseInText

# The parts of speech of Apertium that may stand for each of Universal Dependencies, the usual one first.
CLASSES: dict[str, Tags] = {
    "NOUN": NOUNS,
    "PROPN": NOUNS[::-1],
    "VERB": VERBS,
    "AUX": VERBS,
    "ADJ": ("adj",),
    "ADV": ("adv", "preadv"),
    "ADP": ("pr",),
    "PART": ("pr",),
    "SCONJ": ("pr", "cnjadv", "cnjsub"),
    "INTJ": ("ij",),
}
_FEATURES = {"Gender=Masc": "m", "Gender=Fem": "f", "Gender=Neut": "nt", "Number=Sing": "sg", "Number=Plur": "pl"}
_UNIVERSAL = {"n": "NOUN", "adj": "ADJ", "vblex": "VERB"}
# What a candidate's probability counts for if its lemma is not the one that the coder read on the row.
_OTHER_LEMMA = 0.1


class TaggedLexeme(NamedTuple):
    """A word, and the tags of the form in which it was seen."""

    lexeme: Lexeme
    tags: Tags


def classes_of(word: Word) -> Tags:
    return CLASSES.get(word.pos, NOUNS)


def classes_like(pos: str) -> Tags:
    """List the parts of speech that can translate this one, itself first."""
    kin = next((classes for classes in CLASSES.values() if pos in classes), ())
    return tuple(dict.fromkeys([pos, *kin]))


def feature(word: Word, kind: frozenset[str]) -> str | None:
    return tag_among(kind, tuple(_FEATURES.get(each, "") for each in word.features.split("|")))


def is_acronym(form: str) -> bool:
    return form[1:] != form[1:].lower() and " " not in form


@dataclass(frozen=True)
class WordLookup:
    """Finds or makes the lexemes of one side of a suggestion. `items` are its `paradigms` for this side."""

    side: Monolingual
    items: Sequence[Mapping[str, Any]]
    occurrences: Sequence[PhraseInText]

    def readings(self, text: str, *, is_name: bool = False) -> list[Reading]:
        spellings = [text, text[:1].lower() + text[1:], text.lower(), *[text.title()] * is_name]
        return [reading for each in dict.fromkeys(spellings) for reading in self.side.lexicon.readings(each)]

    def known(self, word: Word, classes: Tags, *, by_lemma: bool = True) -> TaggedLexeme | None:
        """Find a word in the dictionary by its form, or else by its lemma, as for a verb with clitics."""
        readings = [each for each in self.readings(word.form, is_name=word.pos == "PROPN") if each.tags[0] in classes]
        if not readings and not by_lemma:
            return None
        cue = self.cue(word)
        if not readings:
            lexemes = filter(None, (self.side.lexicon.lexeme(word.lemma, pos) for pos in classes))
            readings = [Reading(word.lemma, tags) for lexeme in lexemes for tags in lexeme.table.tags]

        def doubt(reading: Reading) -> tuple[int, ...]:
            is_other_word = reading.lemma.lower() != word.lemma.lower()
            is_other_case = is_acronym(word.form) != is_acronym(reading.lemma)
            return is_other_case, is_other_word, classes.index(reading.tags[0]), cue.disagreements(reading.tags)

        for reading in sorted(readings, key=doubt):
            if lexeme := self.side.lexicon.lexeme(reading.head, reading.tags[0], reading.queue):
                if lexeme.pos in NOUNS:
                    lexeme = lexeme.only(
                        r for r in lexeme.table.plain if category_of(r.tags) == category_of(reading.tags)
                    )
                if lexeme.table.plain:
                    return TaggedLexeme(lexeme, reading.tags)
        return None

    def new(self, word: Word, classes: Tags) -> TaggedLexeme:
        """Inflect a new word by a coder's paradigm, or else by the best one of its class, or else as it was seen."""
        cue, pos = self.cue(word), "vblex" if classes[0] in VERBS else classes[0]
        if pos == "np" and word.form[0].islower():
            pos = "n"
        lexeme = self._chosen(word, classes)
        if lexeme is None and pos in NOUNS and (is_acronym(word.form) or not word.form[0].isalpha()):
            lexeme = invariable(self.side, word.form, ("n", "acr"), cue)
        elif lexeme is None and pos in (*_UNIVERSAL, "np"):
            lexeme = listed(self.side, word.lemma, pos) or self._ranked(word, pos, cue)
        if lexeme is None:
            lexeme = (
                invariable(self.side, word.form, ("np", "al"), cue) if pos == "np" else as_seen(self.side, cue, pos)
            )
        rows = lexeme.rows_of(word.form) or lexeme.table.plain
        return TaggedLexeme(lexeme, min((row.tags for row in rows), key=cue.disagreements))

    def find(self, word: Word, classes: Tags) -> TaggedLexeme:
        return self.known(word, classes) or self.new(word, classes)

    def choice(self, word: Word) -> Lexeme | None:
        """The word in the paradigm that a coder chose for it."""
        item = self._item(word)
        if not item or not (chosen := item.get("chosen")):
            return None
        same = (each for each in item["candidates"] if all(each[key] == chosen[key] for key in ("stem", "paradigm")))
        if lexeme := self._in_paradigm({**next(same, {}), **chosen}, word):
            return lexeme
        raise Inexpressible(f"The {self.side.language} dictionary has no paradigm '{chosen['paradigm']}' any more.")

    def cue(self, word: Word) -> Cue:
        """Gather what the occurrences show of a word. For its gender, an article counts for more than the parser."""
        genders, forms = Counter(filter(None, [feature(word, GENDERS)])), set()
        for phrase, before, _ in self.occurrences if word.pos not in ("VERB", "AUX") else ():
            for place, other in enumerate(phrase.words):
                if other.key == word.key and word.pos != "ADJ":
                    genders.update(filter(None, [feature(other, GENDERS)]))
                    genders.update(3 * self.article_genders(phrase.words[place - 1].form if place else before))
                if other.key == word.key and other.pos == word.pos:
                    forms.add(other.form.lower())
        gender = max(sorted(genders), key=genders.__getitem__, default=None)
        number = feature(word, frozenset({"sg", "pl"}))
        return Cue(word.form, word.lemma, gender, number, tuple(sorted(forms - {word.form.lower()})))

    def article_genders(self, form: str) -> list[str]:
        readings = self.side.lexicon.readings(form.lower()) if form else []
        return sorted({tag for each in readings if each.tags[0] == "det" for tag in each.tags if tag in ("m", "f")})

    def _chosen(self, word: Word, classes: Tags) -> Lexeme | None:
        lexeme = self.choice(word)
        if lexeme and lexeme.pos not in classes_like(classes[0]):
            raise Inexpressible(
                f"The paradigm chosen for '{word.form}' is of class {lexeme.pos}, and the entry needs {classes[0]}."
            )
        return lexeme

    def _ranked(self, word: Word, pos: str, cue: Cue) -> Lexeme | None:
        """Take the best stored candidate of a class. A row may have none, as when the word is known in another."""
        item = self._item(word)
        if item and (lexeme := self._best(item["candidates"], word, pos)):
            return lexeme
        if pos == "np":
            # Its spelling tells neither the kind of a name nor its gender.
            return None
        features = "|".join(name for name, tag in _FEATURES.items() if tag in (cue.gender, cue.number))
        evidence = {"pos": _UNIVERSAL[pos], "features": "" if pos in VERBS else features, "forms": cue.forms}
        return self._best(guessed(self.side, word.form, pos, **evidence), word, pos)

    def _best(self, candidates: Sequence[Mapping[str, Any]], word: Word, pos: str) -> Lexeme | None:
        def merit(candidate: Mapping[str, Any]) -> float:
            is_cited = candidate.get("lemma", word.lemma).lower() == word.lemma.lower()
            return float(candidate.get("probability", 1)) * (1 if is_cited else _OTHER_LEMMA)

        for candidate in sorted((each for each in candidates if each["tags"][:1] == [pos]), key=merit, reverse=True):
            lexeme = self._in_paradigm(candidate, word)
            if lexeme and any(lexeme.form(row).lower() == word.form.lower() for row in lexeme.table.rows):
                return lexeme
        return None

    def _in_paradigm(self, candidate: Mapping[str, Any], word: Word) -> Lexeme | None:
        """Make a candidate's word. A name keeps the capitals that its row shows, whatever its paradigm."""
        stem = candidate["stem"]
        is_name = word.pos == "PROPN" or candidate.get("tags", [])[:1] == ["np"]
        if is_name and stem.islower() and word.lemma.lower().startswith(stem):
            stem = word.lemma[: len(stem)]
        return in_paradigm(self.side, {**candidate, "stem": stem})

    def _item(self, word: Word) -> Mapping[str, Any] | None:
        spellings = word.form.lower(), word.lemma.lower()
        return next((i for i in self.items if i["form"].lower() in spellings or i["lemma"].lower() in spellings), None)
