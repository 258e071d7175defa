"""Looking words up in a pair's `.dix` sources."""

import re
from collections import defaultdict
from functools import cache, cached_property

from paradigms.dictionary import Inflection, Paradigm, lemma_and_tags, unescaped
from pipeline.apertium.bilingual import BilingualDictionary
from pipeline.apertium.dix_entries import DixEntry, MonolingualDictionary, Text
from pipeline.apertium.stream import Reading
from pipeline.entries.lexemes import (
    ONLY_IN_COMPOUNDS,
    VERBS,
    FormRow,
    InflectionTable,
    Lexeme,
    Tags,
    common_start,
    is_analysis,
    row_from,
    tag_text,
    visible,
)
from pipeline.entries.patterns import Patterns, source_patterns

_RESERVED_IN_TAG = re.compile(r"<[^>]*[/^$@\\{}\[\]]")


class SourceBilingual:
    def __init__(self, dictionary: BilingualDictionary | None) -> None:
        self._entries = dictionary.tagged if dictionary else {}
        self.key = ""

    @cached_property
    def patterns(self) -> Patterns:
        return source_patterns(self._entries)

    def translations(self, lemma: str, tags: Tags) -> tuple[int, list[str]]:
        for spelling in dict.fromkeys([lemma, lemma.lower()]):
            for depth in range(len(tags), 0, -1):
                if found := self._entries.get(spelling + tag_text(tags[:depth])):
                    return depth, list(found)
        return 0, []


class SourceLexicon:
    """A monolingual dictionary, as the analyser or the generator that it compiles to. With none, no word is known."""

    def __init__(self, dictionary: MonolingualDictionary | None, *, is_generator: bool) -> None:
        self._dictionary = dictionary or MonolingualDictionary({}, [], ())
        self._unused = "LR" if is_generator else "RL"
        self._lexemes, self._tables = cache(self._lexeme), cache(self._table)
        self.key, self.is_empty = "", dictionary is None

    def readings(self, form: str) -> list[Reading]:
        analyses = (each for each in self._dictionary.analyses(form, exact=True) if "+" not in each.text)
        free = ((*each.lemma.partition("#"), each.tags) for each in analyses if ONLY_IN_COMPOUNDS not in each.tags)
        return [Reading(head, visible(tags), queue) for head, _, queue, tags in free]

    def lexeme(self, head: str, pos: str, queue: str = "") -> Lexeme | None:
        return self._lexemes(head, pos, queue)

    def table(self, paradigm: Paradigm) -> InflectionTable | None:
        """Spell out a paradigm. None if the dictionary lacks it, or it is not one word's, or no stream can carry it."""
        return self._tables(paradigm)

    def members(self, table: InflectionTable) -> list[str]:
        return self._members.get(table, [])

    @cached_property
    def _members(self) -> dict[InflectionTable, list[str]]:
        found = defaultdict(list)
        for stem, paradigm in self._dictionary.members():
            if stem.isalpha() and stem.islower() and (table := self._tables(paradigm)):
                found[table].append(stem + table.lemma_ending)
        return found

    def _table(self, paradigm: Paradigm) -> InflectionTable | None:
        try:
            rows = [row for row in self._dictionary.table(*paradigm) if row.direction != self._unused]
        except KeyError:
            return None
        if any(_RESERVED_IN_TAG.search(row.analysis) for row in rows):
            return None
        rows = [row for row in rows if _is_a_form(row)]
        words = {(lemma, tags[:1]) for lemma, tags in (lemma_and_tags(row.analysis) for row in rows)}
        if len(words) != 1:
            return None
        [(ending, pos)] = words
        table = InflectionTable.of(ending, list(map(_row, rows)), paradigm) if pos and "#" not in ending else None
        return table if table and table.plain else None

    def _lexeme(self, head: str, pos: str, queue: str) -> Lexeme | None:
        entries = [entry for entry in self._dictionary.entries(head + queue) if entry.direction != self._unused]
        found = [word for entry in entries if (word := self._regular(entry, head, queue))]
        of_pos = [word for word in found if word.pos == pos]
        # A verb's further entries only add spellings, but a noun's may add a gender.
        if (of_pos and pos in VERBS) or (len(found) == len(entries) and len(of_pos) < 2):
            return max(of_pos, key=lambda word: len(word.table.plain), default=None)
        rows = {
            _row(row._replace(ending=row.ending.removesuffix(queue), analysis=row.analysis.partition("#")[0]))
            for entry in entries
            for row in self._dictionary.forms(entry)
            if row.direction != self._unused and row.analysis.startswith(f"{head}<{pos}>") and _is_a_form(row)
        }
        cut = len(common_start([head, *(row.ending for row in rows)]))
        table = InflectionTable.of(head[cut:], sorted(row._replace(ending=row.ending[cut:]) for row in rows))
        return Lexeme(head[:cut], table, queue) if table.plain else None

    def _regular(self, entry: DixEntry, head: str, queue: str) -> Lexeme | None:
        match entry.pieces:
            case (Text(stem, _), Paradigm() as paradigm, *_) if table := self._tables(paradigm):
                return Lexeme(stem, table, queue) if stem + table.lemma_ending == head else None
        return None


def _is_a_form(row: Inflection) -> bool:
    return is_analysis("".join(row.analysis.partition("<")[1:]))


def _row(row: Inflection) -> FormRow:
    return row_from(unescaped(row.ending), row.analysis[row.analysis.index("<") :])
