"""The tags that each form of a source word gets in the target: gender, number, and what transfer is to decide."""

from collections.abc import Mapping
from dataclasses import replace

from pipeline.entries.lexemes import (
    DEGREES,
    GENDERS,
    NOUNS,
    NUMBERS,
    FormRow,
    InflectionTable,
    Lexeme,
    Tags,
    category_of,
    tag_among,
)


def fit_to_translate(target: Lexeme, source: Lexeme) -> Lexeme:
    """Give the target the tags that transfer rules, which go by the source's class, can handle."""
    rows, category = target.table.plain, target.table.category
    if target.pos == "np" and (source.pos == "n" or (source.pos == "np" and target.is_new)):
        category = source.table.category if source.pos == "np" else ("n",)
    if category != target.table.category:
        rows = tuple(row._replace(tags=(*category, *row.tags[len(category_of(row.tags)) :])) for row in rows)
        # A name may have no number, and the rules for a noun ask for one.
        rows = tuple(row if NUMBERS & {*row.tags} or source.pos == "np" else _in("sg", row) for row in rows)
        target = replace(target, table=InflectionTable(target.table.lemma_ending, rows), is_new=True)
    if target.is_new and target.pos == "n" and target.table.numbers == {"sp"}:
        # The rules pass a noun's number on to its article, which has no form for "either".
        both = (_in(number, row) for row in rows for number in ("sg", "pl"))
        target = replace(target, table=InflectionTable(target.table.lemma_ending, (*rows, *both)))
    return target


def _in(number: str, row: FormRow) -> FormRow:
    return row._replace(tags=(*(tag for tag in row.tags if tag not in NUMBERS), number))


def target_tags(
    tags: Tags, source: InflectionTable, target: InflectionTable, gender: str | None, numbers: Mapping[str, str]
) -> Tags:
    """Map a source form's tags to the target's. `gender` is the target's as seen; `numbers` are those that change."""
    if tags[0] not in (*NOUNS, "adj"):
        return (*target.category, *tags[len(source.category) :])
    ours, number = tag_among(GENDERS, tags), tag_among(NUMBERS, tags)
    degree = tuple(tag for tag in tags if tag in DEGREES)
    rest = tags[len(category_of(tags)) :]
    if tags[0] == "adj" and not target.genders:
        return (*target.category, *(tag for tag in rest if tag != "mf"))
    if tags[0] == "adj" and not source.genders:
        # The transfer rules give such an adjective its noun's gender and number.
        return (*target.category, *["mf"] * (target.genders == {"mf"}), *rest)
    if degree and (same := (*target.category, *rest)) in target.tags:
        return same
    inflection = _gender(ours, source, target, gender), _number(number, target, numbers)
    return (*target.category, *filter(None, inflection))


def _gender(ours: str | None, source: InflectionTable, target: InflectionTable, seen: str | None) -> str | None:
    if len(target.genders) < 2:
        return next(iter(target.genders), None)
    if len(source.genders) > 1 and ours in target.genders:
        return ours
    if target.category[0] == "adj":
        return "GD"
    # Two nouns that share their spelling, such as "el orden" and "la orden", do not vary in gender.
    is_one_word = len({row.ending for row in target.plain if "sg" in row.tags}) > 1
    if is_one_word and ours in (None, "mf") and seen != "f":
        return "GD"
    return seen if seen in target.genders else min(target.genders, key=lambda gender: (gender != "m", gender))


def _number(ours: str | None, target: InflectionTable, changes: Mapping[str, str]) -> str | None:
    wanted = changes.get(ours or "", ours)
    if wanted == "sp" and target.numbers >= {"sg", "pl"}:
        return "ND"
    if not target.numbers or wanted in target.numbers:
        return wanted if target.numbers else None
    return next(number for number in ("sp", "sg", "pl") if number in target.numbers)
