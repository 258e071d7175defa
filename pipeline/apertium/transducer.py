"""A compiled dictionary, walked from either side. An installed pair comes with no other kind."""

from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

from pipeline.apertium import compiled_file
from pipeline.errors import EngineError
from pipeline.system.cache import cached, digest
from pipeline.system.files import read_bytes

INPUT, OUTPUT = 0, 1
Arc = tuple[str, str, int]
"""An input symbol, an output symbol and the next state. A symbol is a character, a `<tag>` or nothing."""
Position = tuple[int, str]
"""A state, with what the side that is not being read has spelled on the way there."""

_LONGEST_ENTRY = 120


class Transducer:
    """A compiled dictionary's states and arcs. Positions keep the order of `lt-proc`, whose first is the default."""

    def __init__(self, path: Path) -> None:
        content = read_bytes(path, "compiled dictionary")
        self.key = digest(content, Path(compiled_file.__file__))
        self._graph = cached("transducers", self.key, lambda: _graph(path, content))
        self.starts, self._finals, self.loops = self._graph.starts, self._graph.finals, self._graph.loops
        """`loops` are the states that can be reached from themselves, as in a regular expression."""
        self.arcs = cache(self.read_arcs)
        self._by_symbol = lru_cache(maxsize=1 << 12)(self._indexed)

    def is_final(self, state: int) -> bool:
        return state in self._finals

    def walk(self, symbols: Iterable[str], side: int, start: list[Position] | None = None) -> list[Position]:
        """Read the symbols on one side, and give the positions that they lead to."""
        positions = self._closed([(state, "") for state in self.starts], side) if start is None else start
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

    def _closed(self, positions: list[Position], side: int) -> list[Position]:
        seen = set(positions)
        for at, text in positions:
            for more, state in self._by_symbol(at, side).get("", ()):
                if (reached := (state, text + more)) not in seen and len(text) < _LONGEST_ENTRY:
                    seen.add(reached)
                    positions.append(reached)
        return positions

    def read_arcs(self, state: int) -> list[Arc]:
        """Give a state's arcs. `arcs` remembers them too, which a walk over the whole dictionary cannot afford."""
        labels, _, _, first_arcs, arc_labels, arc_ends, _ = self._graph
        return [(*labels[arc_labels[arc]], arc_ends[arc]) for arc in range(first_arcs[state], first_arcs[state + 1])]

    def _indexed(self, state: int, side: int) -> dict[str, list[tuple[str, int]]]:
        index: dict[str, list[tuple[str, int]]] = {}
        for *symbols, following in self.read_arcs(state):
            index.setdefault(str(symbols[side]), []).append((str(symbols[1 - side]), following))
        return index


def _graph(path: Path, content: bytes) -> compiled_file.StateGraph:
    try:
        return compiled_file.read_graph(content)
    except ValueError as error:
        raise EngineError(
            f"{path} is no dictionary that lt-comp wrote: {error}. Install or build the pair again."
        ) from error
