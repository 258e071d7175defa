"""A compiled dictionary, walked from either side. An installed pair comes with no other kind."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from pipeline.apertium.batches import run_stage
from pipeline.system.cache import cached, digest
from pipeline.system.files import read_bytes

INPUT, OUTPUT = 0, 1
Arc = tuple[str, str, int]
"""An input symbol, an output symbol and the next state. A symbol is a character, a `<tag>` or nothing."""
Position = tuple[int, str]
"""A state, with what the side that is not being read has spelled on the way there."""

_SYMBOLS = {"@0@": "", "ε": "", "@_SPACE_@": " ", "@_TAB_@": "\t"}
# So many arcs between the same two states are a character class of a regular expression.
_CHARACTER_CLASS = 5
_LONGEST_ENTRY = 120


class Transducer:
    """A compiled dictionary's states and arcs. Positions keep the order of `lt-proc`, whose first is the default."""

    def __init__(self, path: Path) -> None:
        self.key = digest(read_bytes(path, "compiled dictionary"), Path(__file__))
        self._lines, self._starts, self._finals, self.loops = cached("transducers", self.key, lambda: _printed(path))
        """`loops` are the states that can be reached from themselves, as in a regular expression."""
        self.arcs = cache(self._arcs)
        self._by_symbol = cache(self._indexed)

    def is_final(self, state: int) -> bool:
        return state in self._finals

    def walk(self, symbols: Iterable[str], side: int, start: list[Position] | None = None) -> list[Position]:
        """Read the symbols on one side, and give the positions that they lead to."""
        positions = self._closed([(state, "") for state in self._starts], side) if start is None else start
        for symbol in symbols:
            if not positions:
                break
            moved = [
                (state, text + more)
                for at, text in positions
                for more, state in self._by_symbol(at, side).get(symbol, ())
            ]
            positions = self._closed(moved, side)
        return positions

    def outputs(self, positions: list[Position]) -> list[str]:
        return list(dict.fromkeys(text for state, text in positions if state in self._finals))

    def words(self) -> Iterator[tuple[str, str]]:
        """Both sides, as far as their first tags, of each entry that has one word in small letters on either."""
        waiting = [(state, "", "") for state in self._starts]
        while waiting:
            state, left, right = waiting.pop()
            left_is_done, right_is_done = left[-1:] == ">", right[-1:] == ">"
            if left_is_done and right_is_done:
                yield left, right
                continue
            arcs = self._arcs(state)
            if len(arcs) >= _CHARACTER_CLASS:
                parallel = Counter(arc[2] for arc in arcs if arc[0] == arc[1] and len(arc[0]) == 1)
                arcs = [arc for arc in arcs if parallel[arc[2]] < _CHARACTER_CLASS]
            for ours, theirs, following in arcs:
                ours, theirs = "" if left_is_done else ours, "" if right_is_done else theirs
                if (ours or "a").islower() and (theirs or "a").islower() and following not in self.loops:
                    waiting.append((following, left + ours, right + theirs))

    def _closed(self, positions: list[Position], side: int) -> list[Position]:
        seen = set(positions)
        for at, text in positions:
            for more, state in self._by_symbol(at, side).get("", ()):
                if (reached := (state, text + more)) not in seen and len(text) < _LONGEST_ENTRY:
                    seen.add(reached)
                    positions.append(reached)
        return positions

    def _arcs(self, state: int) -> list[Arc]:
        fields = self._lines.get(state, "").split("\n")
        return list(zip(fields[0:-1:3], fields[1::3], map(int, fields[2::3]), strict=True))

    def _indexed(self, state: int, side: int) -> dict[str, list[tuple[str, int]]]:
        index: dict[str, list[tuple[str, int]]] = {}
        for *symbols, following in self.arcs(state):
            index.setdefault(str(symbols[side]), []).append((str(symbols[1 - side]), following))
        return index


def _printed(path: Path) -> tuple[dict[int, str], list[int], set[int], set[int]]:
    """Each state's arcs as one string, which loads many times faster than their tuples would."""
    lines: dict[int, str] = {}
    starts: list[int] = []
    finals: set[int] = set()
    printed = run_stage(("lt-print", "-H", str(path)), "")
    offset = 0
    steps: list[tuple[int, int]] = []
    for section in printed.split("\n--\n"):
        rows = [line.split("\t") for line in section.split("\n") if line[:1].isdigit()]
        starts.append(offset)
        for row in rows:
            state = offset + int(row[0])
            if len(row) < 5:
                finals.add(state)
            else:
                left, right = _SYMBOLS.get(row[2], row[2]), _SYMBOLS.get(row[3], row[3])
                lines[state] = f"{lines.get(state, '')}{left}\n{right}\n{offset + int(row[1])}\n"
                steps.append((state, offset + int(row[1])))
        offset += len(rows) + 1
    return lines, starts, finals, _loops(steps, offset)


def _loops(steps: list[tuple[int, int]], size: int) -> set[int]:
    import numpy as np
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    origins, ends = np.array(steps, dtype=np.int32).reshape(-1, 2).T
    graph = coo_array((np.ones(len(steps)), (origins, ends)), shape=(size, size))
    _, component = connected_components(graph.tocsr(), connection="strong")
    return set(origins[component[origins] == component[ends]].tolist())
