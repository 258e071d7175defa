"""From a word of a suggestion to the dictionary's word, or to a new one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from extractors.occurrences import Word
from paradigms.dictionary import Paradigm
from pipeline.apertium.stream import Reading
from pipeline.entries.analogy import Cue, by_analogy, invariable
from pipeline.entries.dictionaries import Monolingual
from pipeline.entries.lexemes import (
    GENDERS,
    NOUNS,
    VERBS,
    Inexpressible,
    InflectionTable,
    Lexeme,
    Tags,
    category_of,
    tag_among,
)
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
_MODEL_MEMBERS = 12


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
            return is_other_case, classes.index(reading.tags[0]), is_other_word, cue.disagreements(reading.tags)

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
        """Inflect a new word by a coder's paradigm, or else the ranked one, or else by analogy, or else as seen."""
        cue, pos = self.cue(word), classes[0]
        if pos == "np" and word.form[0].islower():
            pos = "n"
        lexeme = self._chosen(word, classes)
        if lexeme is None and pos in NOUNS and (is_acronym(word.form) or not word.form[0].isalpha()):
            lexeme = invariable(self.side, word.form, ("n", "acr"), cue)
        elif lexeme is None and pos == "np":
            lexeme = invariable(self.side, word.form, ("np", "al"), cue)
        elif lexeme is None and pos in ("n", "adj", *VERBS):
            pos = "vblex" if pos in VERBS else pos
            lexeme = self._ranked(word, pos) or by_analogy(self.side, cue, pos)
        lexeme = lexeme or self._as_seen(cue, pos)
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
        if lexeme := self._in_paradigm({**next(same, {}), **chosen}):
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

    def _ranked(self, word: Word, pos: str) -> Lexeme | None:
        item = self._item(word)
        for candidate in item["candidates"] if item else ():
            lexeme = self._in_paradigm(candidate) if candidate["tags"][:1] == [pos] else None
            if lexeme and lexeme.rows_of(word.form):
                return lexeme
        return None

    def _item(self, word: Word) -> Mapping[str, Any] | None:
        spellings = word.form.lower(), word.lemma.lower()
        return next((i for i in self.items if i["form"].lower() in spellings or i["lemma"].lower() in spellings), None)

    def _in_paradigm(self, candidate: Mapping[str, Any]) -> Lexeme | None:
        paradigm = Paradigm(candidate["paradigm"], tuple(sorted(candidate.get("parameters", {}).items())))
        if (in_dix := self.side.dix_lexicon.table(paradigm)) is None:
            return None
        more, table = _in_own_tags(self.side, in_dix)
        return Lexeme(candidate["stem"] + more, table, is_new=True)

    def _as_seen(self, cue: Cue, pos: str) -> Lexeme:
        if pos in VERBS:
            return invariable(self.side, cue.lemma, (pos,), cue)
        seen = invariable(self.side, cue.form, (pos,), cue)
        if pos != "n" or cue.number != "pl" or cue.lemma == cue.form:
            return seen
        singular = invariable(self.side, cue.lemma, (pos,), replace(cue, number="sg"))
        return Lexeme.spelled(cue.lemma, [(each.citation, each.table.tags[0]) for each in (singular, seen)])


def _in_own_tags(side: Monolingual, table: InflectionTable) -> tuple[str, InflectionTable]:
    """Retag a `.dix` paradigm as the engine does, going by a member of it that the engine knows."""
    if side.lexicon is side.dix_lexicon:
        return "", table
    endings = {row.ending for row in table.plain}
    members = side.dix_lexicon.members(table)
    for lemma in members[:: len(members) // _MODEL_MEMBERS + 1]:
        word = side.lexicon.lexeme(lemma, table.plain[0].tags[0])
        if word and (word.table.category, word.table.genders) == (table.category, table.genders):
            # The paradigm's stem is the shorter where a form with clitics changes it, as in "cántalo".
            more = word.stem[len(lemma) - len(table.lemma_ending) :]
            differing = endings ^ {more + row.ending for row in word.table.plain}
            if more + word.table.lemma_ending == table.lemma_ending and len(differing) <= len(endings) // 5:
                return more, word.table
    return "", table
