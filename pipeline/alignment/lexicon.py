"""The translation lexicon: how often each stem occurs, and how often two stems were linked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import islice
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray

from pipeline.alignment.grids import Floats
from pipeline.system import arrays

Keys = NDArray[np.uint64]
_SUMMED_AT_ONCE = 64
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class Tally(NamedTuple):
    """Sorted keys and their amounts."""

    keys: Keys
    amounts: Floats

    @classmethod
    def of(cls, keys: Sequence[Keys], amounts: Sequence[Floats], kind: DTypeLike = np.float32) -> Self:
        distinct, inverse = np.unique(np.concatenate([np.empty(0, np.uint64), *keys]), return_inverse=True)
        sums = np.bincount(inverse, np.concatenate([np.empty(0, np.float32), *amounts]), len(distinct))
        return cls(distinct, sums.astype(kind))

    def get(self, keys: Keys) -> Floats:
        if not len(self.keys):
            return np.zeros(keys.shape, dtype=np.float32)
        at = np.searchsorted(self.keys, keys).clip(max=len(self.keys) - 1)
        found: Floats = self.amounts[at] * (self.keys[at] == keys)
        return found


class HashedTally:
    """A tally for many look-ups of which most fail. A table of hashes turns those away before the slow search."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._bits = len(tally.keys).bit_length() + 4
        self._present = np.zeros(1 << self._bits, dtype=bool)
        self._present[self._hashes(tally.keys)] = True

    def get(self, keys: Keys) -> Floats:
        found = np.zeros(keys.shape, dtype=np.float32)
        maybe = self._present[self._hashes(keys)]
        found[maybe] = self._tally.get(keys[maybe])
        return found

    def _hashes(self, keys: Keys) -> NDArray[np.int64]:
        return ((keys * _GOLDEN) >> np.uint64(64 - self._bits)).view(np.int64)


@dataclass(frozen=True)
class Lexicon:
    """The counts of source stems, of target stems and of the links between them.

    Counts add up, so each document keeps its own and can be taken out again.
    """

    links: Tally
    sources: Tally
    targets: Tally

    @classmethod
    def total(cls, parts: Iterable["Lexicon"]) -> "Lexicon":
        return LexiconSum().add(parts)

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        parts = arrays.unpack(data)
        return cls(Tally(*parts[0:2]), Tally(*parts[2:4]), Tally(*parts[4:6]))

    def to_bytes(self) -> bytes:
        return arrays.pack([*self.links, *self.sources, *self.targets])

    @property
    def words(self) -> float:
        return float(self.sources.amounts.sum())


class LexiconSum:
    """A running total. It is kept in double precision, which makes it exact, so the order of its parts is no matter."""

    def __init__(self) -> None:
        self._tallies = [Tally.of([], []) for _ in fields(Lexicon)]

    def add(self, parts: Iterable[Lexicon]) -> Lexicon:
        """Add some parts, and give the total so far."""
        remaining = iter(parts)
        while some := [(part.links, part.sources, part.targets) for part in islice(remaining, _SUMMED_AT_ONCE)]:
            columns = zip(self._tallies, *some, strict=True)
            self._tallies = [
                Tally.of([t.keys for t in each], [t.amounts for t in each], np.float64) for each in columns
            ]
        return Lexicon(*(Tally(each.keys, each.amounts.astype(np.float32)) for each in self._tallies))
