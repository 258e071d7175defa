"""Segments and occurrences on their way into the database. Workers make them, so nothing here imports the database."""

from dataclasses import dataclass, field
from typing import NamedTuple


class StoredSegment(NamedTuple):
    number: int
    source: str
    mt: str | None
    marked_mt: str | None
    final: str
    comment: str | None


class StoredOccurrence(NamedTuple):
    """An occurrence, with the key of its suggestion."""

    key: str
    segment: int
    confidence: float
    wording: str


@dataclass
class BatchAnalysis:
    """What a batch yields: its occurrences, and the counts behind a job's edit rate."""

    occurrences: list[StoredOccurrence] = field(default_factory=list)
    edits: int = 0
    final_words: int = 0
    unknown_words: int = 0
