"""Which phrases are nested in which."""

from collections.abc import Iterator, Sequence

_SHORTEST = 2
"""A single word is part of too many phrases to belong with any one of them."""


def parents(sources: Sequence[tuple[str, str]]) -> list[int]:
    """Give, for each distinct (pair, source key), the position of the first longer one that holds it, or -1."""
    position = {source: place for place, source in enumerate(sources)}
    found = [-1] * len(sources)
    for place, (pair, key) in enumerate(sources):
        for part in _parts(key.split()):
            nested = position.get((pair, part))
            if nested is not None and found[nested] < 0:
                found[nested] = place
    return found


def roots(parent_of: Sequence[int]) -> list[int]:
    """Give the position of the longest phrase in each one's family."""
    found = []
    for place in range(len(parent_of)):
        while parent_of[place] >= 0:
            place = parent_of[place]
        found.append(place)
    return found


def _parts(words: Sequence[str]) -> Iterator[str]:
    for length in range(_SHORTEST, len(words)):
        for start in range(len(words) - length + 1):
            yield " ".join(words[start : start + length])
