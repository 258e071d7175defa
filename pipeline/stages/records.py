"""What passes between the stages. Workers read these too, so nothing here imports the database."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pipeline.alignment.lexicon import Lexicon, Tally


class StoredSegment(NamedTuple):
    number: int
    source: str
    mt: str | None
    marked_mt: str | None
    final: str
    comment: str | None


class Sighting(NamedTuple):
    """An occurrence, with the key of its suggestion."""

    key: str
    segment: int
    confidence: float
    wording: str


@dataclass(frozen=True)
class Briefing:
    lexicon: "Lexicon"
    dictionary: "Tally"
    unknown: frozenset[str] | None
    """The forms that the engine or the source dictionary lacks, or None where the pair has neither."""


@dataclass
class Analysis:
    sightings: list[Sighting] = field(default_factory=list)
    edits: int = 0
    final_words: int = 0
    unknown_words: int = 0
