"""A word that no paradigm inflects: a fixed string, an acronym, or just the forms that were seen."""

from dataclasses import dataclass, replace

from pipeline.entries.dictionaries import Monolingual
from pipeline.entries.lexemes import GENDERS, NUMBERS, VERBS, Lexeme, Tags, tag_among
from pipeline.entries.paradigm_tables import usual_table


@dataclass(frozen=True)
class Cue:
    """A word as it was met. `lemma` is its row's, and `forms` are its spellings in other sentences."""

    form: str
    lemma: str
    gender: str | None = None
    number: str | None = None
    forms: tuple[str, ...] = ()

    def disagreements(self, tags: Tags) -> int:
        gender, number = tag_among(GENDERS, tags), tag_among(NUMBERS, tags)
        return bool(self.gender and gender not in (self.gender, "mf", None)) + bool(
            self.number and number not in (self.number, "sp", None)
        )


def invariable(side: Monolingual, text: str, category: Tags, cue: Cue) -> Lexeme:
    """Make a name or a fixed string, with a gender and a number if the language's nouns or adjectives have them."""
    if category[0] not in ("n", "np", "adj"):
        return Lexeme.spelled(text, [(text, (*category, "inf") if category[0] in VERBS else category)])
    usual = usual_table(side, "adj" if category[0] == "adj" else "n")
    has_gender = bool(usual.genders if usual else cue.gender)
    has_number = bool(usual.numbers if usual else cue.number or category[0] != "adj")
    if category[0] == "adj":
        gender, numbers = "mf", ["sg", "pl"]
    else:
        gender, numbers = cue.gender or "m", [cue.number or "sg"]
    tags = (*category, gender) if has_gender else category
    return Lexeme.spelled(text, [(text, (*tags, number) if has_number else tags) for number in numbers])


def as_seen(side: Monolingual, cue: Cue, pos: str) -> Lexeme:
    """Make a word of the form that was met, and for a plural noun of its lemma too."""
    if pos in VERBS:
        return invariable(side, cue.lemma, (pos,), cue)
    seen = invariable(side, cue.form, (pos,), cue)
    if pos != "n" or cue.number != "pl" or cue.lemma == cue.form:
        return seen
    singular = invariable(side, cue.lemma, (pos,), replace(cue, number="sg"))
    return Lexeme.spelled(cue.lemma, [(each.citation, each.table.tags[0]) for each in (singular, seen)])
