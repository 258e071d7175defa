"""The paradigms that the paradigm engine names, as the tables of new entries."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from paradigms.dictionary import PREFIX_MARK, Paradigm, inflected
from pipeline.entries.dictionaries import Monolingual
from pipeline.entries.lexemes import InflectionTable, Lexeme, row_from
from pipeline.inflection.dictionary_files import has_paradigms
from pipeline.inflection.induced import InducedDictionary
from pipeline.inflection.paradigm_ranking import load_engine

_MODEL_MEMBERS = 12
_GUESSES = 5


def in_paradigm(side: Monolingual, candidate: Mapping[str, Any]) -> Lexeme | None:
    """Make the word of a stored candidate. None if no dictionary of the side has its paradigm."""
    paradigm = Paradigm(candidate["paradigm"], tuple(sorted(candidate.get("parameters", {}).items())))
    if (found := _table(side, paradigm)) is None:
        return None
    stem, table = candidate["stem"] + found[0], found[1]
    if not any(PREFIX_MARK in row.ending for row in table.rows):
        return Lexeme(stem, table, is_new=True)
    # An entry has nothing before its stem, so a word that takes a prefix is written in whole forms.
    rows = [row._replace(ending=inflected(stem, row.ending)) for row in table.rows]
    return Lexeme("", InflectionTable.of(stem + table.lemma_ending, rows), is_new=True)


def listed(side: Monolingual, lemma: str, pos: str) -> Lexeme | None:
    """Find a word that the `.dix` has and the engine lacks, as an analyser does that is trimmed to its translations."""
    word = side.dix_lexicon.lexeme(lemma, pos) if side.lexicon is not side.dix_lexicon else None
    found = _table(side, word.table.paradigm) if word and word.table.paradigm and pos != "np" else None
    return Lexeme(word.stem + found[0], found[1], is_new=True) if word and found else None


def guessed(side: Monolingual, form: str, pos: str, /, **evidence: Any) -> list[dict[str, Any]]:
    """Rank the paradigms of one part of speech for a word that has none stored with it."""
    if not side.files or not has_paradigms(side.files[0].open()):
        return []
    candidates = load_engine(side.files[0], side.language, None).guess(form, **evidence, limit=None)
    return [candidate.as_json() for candidate in [each for each in candidates if each.tags[0] == pos][:_GUESSES]]


@lru_cache(maxsize=16)
def usual_table(side: Monolingual, pos: str) -> InflectionTable | None:
    """Give the table that most words of a part of speech have."""
    members: Iterable[tuple[str, Paradigm]] = side.files[0].open().members() if side.files else ()
    for paradigm, _ in Counter(paradigm for stem, paradigm in members if stem.islower()).most_common():
        if (found := _table(side, paradigm)) and found[1].plain[0].tags[0] == pos:
            return found[1]
    return None


@lru_cache(maxsize=2_000)
def _table(side: Monolingual, paradigm: Paradigm) -> tuple[str, InflectionTable] | None:
    """Give the letters that the paradigm's stems gain in the side's own words, and its table."""
    if (table := side.dix_lexicon.table(paradigm)) is not None:
        return _in_own_tags(side, table)
    for dictionary in (file.open() for file in side.files):
        if isinstance(dictionary, InducedDictionary) and (induced := dictionary.named(paradigm.name)):
            rows = (*induced.rows, *induced.in_compounds)
            cut = len(induced.lemma_ending)
            return "", InflectionTable.of(induced.lemma_ending, [row_from(end, text[cut:]) for end, text, _ in rows])
    return None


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
