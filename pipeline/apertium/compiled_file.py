"""Reading the file that `lt-comp` writes. `lt-print` gives the same arcs, and takes twenty times as long.

The file is a run of numbers of one to four bytes, whose first two bits say how many follow. It holds the letters, the
tags, the pairs of symbols, and then each section's name, first state, final states and arcs.
"""

from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int32]

# "LTTB" opens the file and "LTTD" a section, each with eight bytes of flags. Files from before lttoolbox 3.5 lack both.
_FILE_MARK, _SECTION_MARK, _FLAG_BYTES = [0x0C54, 0x1442], [0x0C54, 0x1444], 8
_HAS_WEIGHTS = 1
# A weight is a mantissa and an exponent. Either takes a second number if its first is this large.
_CONTINUED = 1 << 26


class StateGraph(NamedTuple):
    """All sections' states, numbered together. State `n` has the arcs from `first_arcs[n]` to `first_arcs[n + 1]`."""

    labels: list[tuple[str, str]]
    starts: list[int]
    finals: set[int]
    first_arcs: "array[int]"
    arc_labels: "array[int]"
    arc_ends: "array[int]"
    loops: set[int]
    """The states that can be reached from themselves, as in a regular expression."""


def read_graph(content: bytes) -> StateGraph:
    """Read a compiled dictionary. Raises ValueError for any other content."""
    try:
        return _Reader(content).graph()
    except (IndexError, OverflowError) as error:
        raise ValueError("it ends too soon, or is of another format") from error


class _Reader:
    def __init__(self, content: bytes) -> None:
        self._numbers, self._place = _numbers(content), 0

    def graph(self) -> StateGraph:
        self._flags(_FILE_MARK, known=0)
        self._text()
        tags = [f"<{self._text()}>" for _ in range(self._next())]

        def symbol() -> str:
            number = self._next() - len(tags)
            return tags[-number - 1] if number < 0 else chr(number) if number else ""

        labels = [(symbol(), symbol()) for _ in range(self._next())]
        starts, finals, offset = [], set[int](), 0
        columns = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
        for _ in range(self._next()):
            self._text()
            has_weights = bool(self._flags(_SECTION_MARK, known=_HAS_WEIGHTS))
            starts.append(offset + self._next())
            final = offset
            for _ in range(self._next()):
                finals.add(final := final + self._next())
                self._skip_weight(has_weights)
            counts, numbers, ends = self._arcs(has_weights)
            for column, part in zip(columns, (counts, numbers, ends + offset), strict=True):
                column.append(part)
            offset += len(counts)
        counts, numbers, ends = map(np.concatenate, columns)
        if numbers.max(initial=-1) >= len(labels):
            raise ValueError("an arc has a symbol that the alphabet lacks")
        packed = (array("i", each.astype(np.int32).tobytes()) for each in (np.r_[0, counts.cumsum()], numbers, ends))
        return StateGraph(labels, starts, finals, next(packed), next(packed), next(packed), _loops(counts, ends))

    def _arcs(self, has_weights: bool) -> tuple[Numbers, Numbers, Numbers]:
        """Give each state's number of arcs, and each arc's label and end. The file has both as differences."""
        counts, fields, numbers = array("i"), array("i"), self._numbers
        for _ in range(self._next()):
            counts.append(count := numbers[self._place])
            self._place += 1
            for size in [2] * min(count, len(numbers)) if has_weights else (2 * count,):
                fields += numbers[self._place : self._place + size]
                self._place += size
                self._skip_weight(has_weights)
        sizes, (steps, leaps) = np.array(counts), np.array(fields).reshape(-1, 2).T
        if len(steps) != sizes.sum():
            raise IndexError
        totals = np.r_[0, steps.cumsum()]
        labels = totals[1:] - np.repeat(totals[sizes.cumsum() - sizes], sizes)
        return sizes, labels, (np.repeat(np.arange(len(sizes)), sizes) + leaps) % max(len(sizes), 1)

    def _next(self) -> int:
        self._place += 1
        return self._numbers[self._place - 1]

    def _text(self) -> str:
        return "".join(chr(self._next()) for _ in range(self._next()))

    def _flags(self, mark: list[int], known: int) -> int:
        if self._numbers[self._place : self._place + len(mark)].tolist() != mark:
            return 0
        self._place += len(mark)
        if (flags := sum(self._next() for _ in range(_FLAG_BYTES))) & ~known:
            raise ValueError("it uses features of a newer lttoolbox")
        return flags

    def _skip_weight(self, has_weights: bool) -> None:
        if has_weights:
            for _ in range(2):
                self._place += 1 + (self._numbers[self._place] >= _CONTINUED)


def _numbers(content: bytes) -> "array[int]":
    lengths = content.translate(bytes(1 + (byte >> 6) for byte in range(256)))
    places, place, end = array("i"), 0, len(content)
    while place < end:
        places.append(place)
        place += lengths[place]
    padded, firsts = np.frombuffer(content + bytes(3), np.uint8), np.frombuffer(places, np.int32)
    opening = padded[firsts]
    values = (opening & 0x3F).astype(np.int32)
    for more in (1, 2, 3):
        longer = np.flatnonzero(opening >> 6 >= more)
        values[longer] = values[longer] << 8 | padded[firsts[longer] + more]
    return array("i", values.tobytes())


def _loops(counts: Numbers, ends: Numbers) -> set[int]:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    size = max(len(counts), 1)
    origins = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    graph = coo_array((np.ones(len(ends)), (origins, ends.astype(np.int32))), shape=(size, size))
    _, component = connected_components(graph.tocsr(), connection="strong")
    return set(origins[component[origins] == component[ends]].tolist())
