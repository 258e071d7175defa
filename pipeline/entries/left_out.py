"""A suggestion that could not be written as an entry."""

from dataclasses import dataclass

NO_TARGET = "It has no target yet. Pick the words that translate it on the review page."
REFUSED = "It is left out of the engine. "
"""Begins the reason on the row of an entry that failed its proof."""


@dataclass(frozen=True)
class LeftOut:
    """A suggestion that became no entry. It stays in the queue."""

    id: int
    kind: str
    source: str
    target: str
    reason: str
