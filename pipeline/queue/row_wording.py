"""Working out rows' columns from their occurrences. It runs in a worker, and touches no database."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from extractors.occurrences import TaggedOccurrence
from pipeline.corpus.vocabulary import vocabularies
from pipeline.inflection.new_words import MonolingualDictionaries
from pipeline.queue.columns import evidence_columns, wording_columns
from pipeline.queue.known_entries import GlossaryTerms, KnownEntries
from pipeline.queue.typical import HeldOccurrence, most_typical
from pipeline.settings import PairSettings
from pipeline.store import wording
from pipeline.system.spool import unspool

Citing = Callable[[TaggedOccurrence, tuple[str, str]], tuple[TaggedOccurrence, list[dict[str, Any]]]]
"""Gives an occurrence that was met in two texts with the lemmas of its new words, and their paradigms."""


class RowColumns(NamedTuple):
    """A row's new values. A decision or an edit takes over its `wording`, and own words its `evidence` too."""

    counts: dict[str, Any]
    evidence: dict[str, Any]
    wording: dict[str, Any]
    place: tuple[int, int]
    """The document and segment of the occurrence that it is worded as."""


class WordingSettings(NamedTuple):
    pair: str
    settings: PairSettings
    configs: Path
    glossary: GlossaryTerms


class StaleRow(NamedTuple):
    occurrences: Sequence[HeldOccurrence]
    own_wording: str
    """What a person decided or wrote, or nothing."""


@dataclass(frozen=True)
class WordingBatch:
    """A unit of work: the spooled `WordingSettings`, and the spooled `StaleRow`s by id."""

    settings: Path
    rows: Path


@dataclass
class WordedRows:
    """The columns of the rows that are done, or None for one with no occurrence. The others have new words."""

    columns: dict[int, RowColumns | None] = field(default_factory=dict)
    with_new_words: list[int] = field(default_factory=list)


class Worder:
    """Words rows with all that is known of a pair."""

    def __init__(self, given: WordingSettings) -> None:
        self.dictionaries = MonolingualDictionaries(given.settings)
        self._vocabularies = vocabularies(given.pair, given.configs)
        self._known = KnownEntries(given.pair, given.settings, self._vocabularies, given.glossary)

    def plain(self, rows: Mapping[int, StaleRow]) -> WordedRows:
        """Word the rows that have no new word, and list the others."""
        done, typical = WordedRows(), {}
        for number, (held, own) in rows.items():
            found = most_typical(held) if held else None
            said = wording.load(own) if own else found and found[0]
            if said and self.dictionaries.new_in(said):
                done.with_new_words.append(number)
            elif found:
                typical[number] = found
            else:
                done.columns[number] = None
        held_by = {number: rows[number].occurrences for number in typical}
        done.columns |= self._columns(typical, held_by, lambda parsed, _: (parsed, []))
        return done

    def cited(self, rows: Mapping[int, Sequence[HeldOccurrence]], cite: Citing) -> dict[int, RowColumns]:
        """Word rows whose occurrences were read with their texts, citing the new words by their lemmas."""
        return self._columns({number: most_typical(held) for number, held in rows.items()}, rows, cite)

    def _columns(
        self,
        typical: Mapping[int, tuple[TaggedOccurrence, HeldOccurrence]],
        held: Mapping[int, Sequence[HeldOccurrence]],
        cite: Citing,
    ) -> dict[int, RowColumns]:
        found, known = {}, self._known.of([parsed for parsed, _ in typical.values()])
        for (number, (parsed, best)), (has_entry, is_misread) in zip(typical.items(), known, strict=True):
            # Of occurrences that are worded alike, the same one gives the context whatever order the jobs came in.
            texts = min((each.source, each.final) for each in held[number] if each.wording == best.wording)
            cited, paradigms = cite(parsed, texts)
            confidence = math.fsum(each.confidence for each in held[number]) / len(held[number])
            found[number] = RowColumns(
                {"occurrence_count": len(held[number]), "link_confidence": round(confidence, 4)},
                evidence_columns(parsed, cited, *self._vocabularies, ["misread"] * is_misread)
                | {"is_known": has_entry},
                wording_columns(cited, "") | {"paradigms": paradigms, "status": "pending"},
                (best.document, best.segment),
            )
        return found


def word_batch(batch: WordingBatch) -> WordedRows:
    return worder(batch.settings).plain(unspool(batch.rows))


@lru_cache(maxsize=1)
def worder(settings: Path) -> Worder:
    """Give the `Worder` of these spooled settings. A process makes it once a run."""
    return Worder(unspool(settings))
