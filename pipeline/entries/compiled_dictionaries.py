"""Looking words up in a pair's compiled dictionaries."""

import re
from functools import cache, cached_property
from pathlib import Path

from pipeline.apertium.stream import Reading
from pipeline.apertium.transducer import INPUT, OUTPUT, Position, Transducer
from pipeline.entries.lexemes import (
    ONLY_IN_COMPOUNDS,
    FormRow,
    InflectionTable,
    Lexeme,
    Tags,
    common_start,
    is_analysis,
    row_from,
)
from pipeline.entries.patterns import Patterns, compiled_patterns
from pipeline.system.cache import cached, digest

_ANALYSIS = re.compile(r"([^<]+)((?:<[^>]+>)+)(\+[^#]*)?(#[^<+]*)?")


class CompiledBilingual:
    def __init__(self, transducer: Transducer) -> None:
        self._transducer = transducer
        self._after = cache(self._walk)
        self.key = transducer.key

    @cached_property
    def patterns(self) -> Patterns:
        key = digest(self.key, Path(__file__).with_name("patterns.py"))
        return cached("patterns", key, lambda: compiled_patterns(self._transducer))

    def translations(self, lemma: str, tags: Tags) -> tuple[int, list[str]]:
        for spelling in dict.fromkeys([lemma, lemma.lower()]):
            found: tuple[int, list[str]] = 0, []
            for depth in range(1, len(tags) + 1):
                if not (positions := self._after(spelling, tags[:depth])):
                    break
                if outputs := self._transducer.outputs(positions):
                    found = depth, outputs
            if found[1]:
                return found
        return 0, []

    def _walk(self, lemma: str, tags: Tags) -> list[Position]:
        if not tags:
            return self._transducer.walk(lemma, INPUT)
        return self._transducer.walk([f"<{tags[-1]}>"], INPUT, self._after(lemma, tags[:-1]))


class CompiledLexicon:
    """The words of an analyser or a generator."""

    def __init__(self, transducer: Transducer, *, is_generator: bool) -> None:
        self._transducer, self._is_generator = transducer, is_generator
        self._surface, self._lexical = (OUTPUT, INPUT) if is_generator else (INPUT, OUTPUT)
        self._known_readings, self._lexemes = cache(self._readings), cache(self._lexeme)
        self._tables, self._tails = cache(self._table), cache(self._tail)
        self.key, self.is_empty = transducer.key, False

    def readings(self, form: str) -> list[Reading]:
        return self._known_readings(form)

    def lexeme(self, head: str, pos: str, queue: str = "") -> Lexeme | None:
        return self._lexemes(head, pos, queue)

    def _walk(self, word: str, side: int) -> list[Position]:
        """Read a word. A generator does not know a word just because a regular expression lets any word through."""
        if not self._is_generator or not word.isalpha() or word.isupper():
            return self._transducer.walk(word, side)
        positions = self._transducer.walk("", side)
        for letter in word:
            moved = self._transducer.walk(letter, side, positions)
            positions = [position for position in moved if position[0] not in self._transducer.loops]
        return positions

    def _readings(self, form: str) -> list[Reading]:
        spellings = [form, f"~{form}"] if self._is_generator else [form]
        walks = (self._walk(spelling, self._surface) for spelling in spellings)
        analyses = (_ANALYSIS.fullmatch(text) for walk in walks for text in self._transducer.outputs(walk))
        free = [each for each in analyses if each and ONLY_IN_COMPOUNDS not in each[2]]
        # Basque joins its articles and postpositions to the word, so most of its forms have no other analysis.
        free = [each for each in free if not each[3]] or free
        return [Reading(each[1], row_from("", each[2]).visible_tags, (each[4] or "")[1:]) for each in free]

    def _lexeme(self, head: str, pos: str, queue: str) -> Lexeme | None:
        positions = self._transducer.walk([f"<{pos}>"], self._lexical, self._walk(head, self._lexical))
        stem = common_start([head, *(form for _, form in positions)])
        rests = frozenset((state, form[len(stem) :]) for state, form in positions)
        more, table = self._tables(head[len(stem) :], pos, rests, queue)
        return Lexeme(stem + more, table, queue) if table.plain else None

    def _table(
        self, lemma_ending: str, pos: str, positions: frozenset[Position], queue: str
    ) -> tuple[str, InflectionTable]:
        """The table from some positions on, and what all its forms still share."""

        def rows(with_clitics: bool) -> list[FormRow]:
            return sorted(
                row_from((opening + ending).removesuffix(queue), f"<{pos}>{analysis}")
                for state, opening in positions
                for ending, analysis in self._tails(state, queue and f"#{queue}", with_clitics)
                if is_analysis(f"<{pos}>{analysis}") and ("+" in analysis) == with_clitics
            )

        def shortened(rows: list[FormRow]) -> tuple[FormRow, ...]:
            """A form whose clitics put an accent on the stem ("cántalo") is left out: no other verb has it there."""
            kept = (row for row in dict.fromkeys(rows) if row.ending.startswith(shared))
            return tuple(FormRow(ending[len(shared) :], tags, clitics) for ending, tags, clitics in kept)

        plain = rows(False)
        shared = common_start([lemma_ending, *(row.ending for row in plain)])
        return shared, InflectionTable(
            lemma_ending[len(shared) :], shortened(plain), None, lambda: shortened(rows(True))
        )

    def _tail(self, state: int, queue: str, with_clitics: bool) -> frozenset[tuple[str, str]]:
        """The endings and analyses from a state on, of the entries that end in just this queue."""
        tails = {("", "")} if self._transducer.is_final(state) and not queue else set()
        for arc in self._transducer.arcs(state):
            letter, symbol = str(arc[self._surface]), str(arc[self._lexical])
            if arc[2] in self._transducer.loops or (symbol == "+" and not with_clitics):
                continue
            if symbol and queue.startswith(symbol):
                symbol, rest = "", queue[1:]
            elif symbol == "#" or (queue and len(symbol) == 1):
                continue
            else:
                rest = queue
            further = self._tails(arc[2], rest, with_clitics)
            tails.update((letter + ending, symbol + analysis) for ending, analysis in further)
        return frozenset(tails)
