"""The tags that each form of a source word gets in the target, and the tags that new words need for that."""

from dataclasses import replace

from pipeline.entries.grammar import Forms, PairGrammar, nearest
from pipeline.entries.lexemes import (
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

# Apertium's tags for a gender and a number that the transfer rules are to determine.
_UNDETERMINED = ((GENDERS, "GD"), (NUMBERS, "ND"))


def fit_to_translate(source: Lexeme, target: Lexeme, grammar: PairGrammar) -> tuple[Lexeme, Lexeme]:
    """Give the two words tags that the transfer rules, which go by the source's class, can handle."""
    if _is_uninflected(source):
        source = _retagged(source, grammar.like_the_pairs(source.table.tags))
    rows, category = target.table.plain, target.table.category
    if {source.pos, target.pos} == {*NOUNS} or (source.pos == target.pos == "np" and _is_uninflected(target)):
        category = source.table.category if source.pos == "np" else ("n",)
    if category != target.table.category:
        rows = tuple(row._replace(tags=(*category, *row.tags[len(category_of(row.tags)) :])) for row in rows)
        # A name may have no number, and the rules for a noun ask for one.
        rows = tuple(row if NUMBERS & {*row.tags} or source.pos == "np" else _in("sg", row) for row in rows)
        target = replace(target, table=InflectionTable(target.table.lemma_ending, rows), is_new=True)
    if _is_uninflected(target):
        target = _retagged(target, grammar.like_the_pairs(target.table.tags, source.table.free_tags))
    if target.is_new and target.pos == "n" and target.table.numbers == source.table.numbers == {"sp"}:
        # The rules pass a noun's number on to its article, which has no form for "either".
        both = tuple(_in(number, row) for row in target.table.plain for number in ("sg", "pl"))
        target = replace(target, table=InflectionTable(target.table.lemma_ending, both))
    return source, target


def _is_uninflected(word: Lexeme) -> bool:
    """Whether it is a new word that no paradigm gave its tags: a name, an acronym or a fixed string."""
    return word.is_new and word.table.paradigm is None and word.table.is_invariable and len(word.table.rows) <= 2


def _retagged(word: Lexeme, forms: Forms) -> Lexeme:
    rows = tuple(FormRow(word.table.plain[0].ending, tags) for tags in forms)
    return word if forms == word.table.tags else replace(word, table=InflectionTable(word.table.lemma_ending, rows))


def _in(number: str, row: FormRow) -> FormRow:
    return row._replace(tags=(*(tag for tag in row.tags if tag not in NUMBERS), number))


def forms_meant(source: InflectionTable, target: InflectionTable, seen: str | None) -> Forms:
    """Keep a noun of several genders to the one `seen`, unless the source or its sentence is to decide."""
    if target.category[0] != "n" or len(target.genders) < 2 or seen not in target.genders:
        return target.tags
    if len(source.genders & target.genders) > 1:
        return target.tags
    # Two nouns that share their spelling, such as "el orden" and "la orden", do not vary in gender.
    is_one_word = len({row.ending for row in target.plain if "sg" in row.tags}) > 1
    if is_one_word and source.genders <= {"mf"} and seen != "f":
        return target.tags
    kept = tuple(tags for tags in target.tags if seen in tags)
    return kept if target.numbers <= {tag for tags in kept for tag in tags} else target.tags


def unmodelled(tags: Tags, source: InflectionTable, target: InflectionTable, forms: Forms | None) -> Tags:
    """Map a form's tags where the pair has no entries to learn from. `forms` is None if no dictionary lists them.

    The form becomes the target's nearest, and a gender or a number that it does not show is left to transfer.
    """
    inflection = tags[len(source.category) :]
    if tags[0] not in (*NOUNS, "adj"):
        return (*target.category, *inflection)
    if forms is None:
        gender = tag_among(GENDERS, nearest(inflection, target.tags))
        return (*target.category, *filter(None, [gender]), *(tag for tag in inflection if tag not in GENDERS))
    found = nearest(inflection, forms)
    for kind, undetermined in _UNDETERMINED:
        if (own := tag_among(kind, found)) and own not in inflection:
            rivals = (tuple(other if tag == own else tag for tag in found) for other in kind - {own})
            if any(rival in forms for rival in rivals):
                return tuple(undetermined if tag == own else tag for tag in found)
    return found
