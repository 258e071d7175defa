"""A suggestion that could not be written as an entry."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LeftOut:
    """A suggestion that became no entry. It stays in the queue."""

    id: int
    kind: str
    source: str
    target: str
    reason: str
