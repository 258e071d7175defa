"""Joining compiled selection rules, as `lt-append` joins dictionaries. Apertium has no program for it.

A file of `lrx-comp` holds an alphabet, a named transducer for each thing that a rule selects, the transducer `main`
whose paths are the rules, and a weight for each rule's number.
"""

import struct
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from pipeline.errors import EngineError

# The mark of a transducer, and eight bytes that say that its arcs have no weights.
_HEADER = b"LTTD" + bytes(8)
_WEIGHT = struct.Struct("<i4xd")

_Name = tuple[int, ...]
_Arcs = list[tuple[int, int]]


class _Transducer(NamedTuple):
    start: int
    finals: list[int]
    arcs: list[_Arcs]
    """For each state, the number of a pair of symbols and the next state."""


class _Rules(NamedTuple):
    tags: list[_Name]
    pairs: list[tuple[int, int]]
    """A letter is its code, and a tag is minus its place in `tags`, counted from 1."""
    transducers: dict[_Name, _Transducer]
    weights: list[tuple[int, float]]


def append_rules(base: Path, own: Path, out: Path) -> None:
    """Write the rules of both files as one file, in which their weights add up as if they were compiled together."""
    old, new = _read(base.read_bytes()), _read(own.read_bytes())
    shift = max((number for number, _ in old.weights), default=0) + 1
    renamed = {_name(str(number)): _name(str(number + shift)) for number, _ in new.weights}
    tags = {tag: -place for place, tag in enumerate(old.tags, 1)}
    symbols = {-place: tags.setdefault(renamed.get(tag, tag), -len(tags) - 1) for place, tag in enumerate(new.tags, 1)}
    pairs = {pair: place for place, pair in enumerate(old.pairs)}
    labels = [pairs.setdefault((symbols.get(a, a), symbols.get(b, b)), len(pairs)) for a, b in new.pairs]

    def moved(transducer: _Transducer, by: int) -> _Transducer:
        arcs = [[(labels[label], state + by) for label, state in each] for each in transducer.arcs]
        return _Transducer(transducer.start + by, [state + by for state in transducer.finals], arcs)

    main = old.transducers[_name("main")]
    added = moved(new.transducers[_name("main")], len(main.arcs))
    arcs = [*main.arcs, *added.arcs, [(pairs[0, 0], main.start), (pairs[0, 0], added.start)]]
    transducers = {name: moved(each, 0) for name, each in new.transducers.items()} | old.transducers
    del transducers[_name("main")]
    transducers[_name("main")] = _Transducer(len(arcs) - 1, main.finals + added.finals, arcs)
    weights = [*old.weights, *((number + shift, weight) for number, weight in new.weights)]
    out.write_bytes(_written(_Rules(list(tags), list(pairs), transducers, weights)))


def _name(text: str) -> _Name:
    return tuple(map(ord, text))


class _Reader:
    def __init__(self, content: bytes) -> None:
        self.content, self.place = content, 0

    def number(self) -> int:
        """Read a number of one to four bytes, whose first two bits tell its length."""
        value = self.content[self.place]
        end = self.place + 1 + (value >> 6)
        value &= 0x3F
        for byte in self.content[self.place + 1 : end]:
            value = value << 8 | byte
        self.place = end
        return value

    def name(self) -> _Name:
        return tuple([self.number() for _ in range(self.number())])

    def transducer(self) -> _Transducer:
        if not self.content.startswith(_HEADER, self.place):
            raise ValueError("a transducer has an unknown header")
        self.place += len(_HEADER)
        start, finals = self.number(), [0]
        for _ in range(self.number()):
            finals.append(finals[-1] + self.number())
        size, arcs = self.number(), list[_Arcs]()
        for state in range(size):
            arcs.append([])
            label = 0
            for _ in range(self.number()):
                label += self.number()
                arcs[-1].append((label, (state + self.number()) % size))
        return _Transducer(start, finals[1:], arcs)


@lru_cache(maxsize=4)
def _read(content: bytes) -> _Rules:
    reader = _Reader(content)
    try:
        tags = [reader.name() for _ in range(reader.number())]
        pairs = [(reader.number() - len(tags), reader.number() - len(tags)) for _ in range(reader.number())]
        transducers = {reader.name(): reader.transducer() for _ in range(reader.number() + 1)}
        return _Rules(tags, pairs, transducers, list(_WEIGHT.iter_unpack(content[reader.place :])))
    except (IndexError, ValueError, struct.error) as error:
        raise EngineError(
            f"The pair's selection rules are in a format that lexglean cannot add to ({error}). "
            "Compile them with apertium-lex-tools 0.4, or patch the pair's sources with `lexglean export`."
        ) from error


def _written(rules: _Rules) -> bytes:
    numbers = [len(rules.tags), *(number for tag in rules.tags for number in (len(tag), *tag)), len(rules.pairs)]
    numbers += [symbol + len(rules.tags) for pair in rules.pairs for symbol in pair]
    parts = [_encoded([*numbers, len(rules.transducers) - 1])]
    for name, (start, finals, arcs) in rules.transducers.items():
        numbers = [start, len(finals), *_steps(finals), len(arcs)]
        for state, leaving in enumerate(arcs):
            numbers.append(len(leaving))
            before = 0
            for label, following in sorted(leaving):
                numbers += label - before, (following - state) % len(arcs)
                before = label
        parts += _encoded([len(name), *name]), _HEADER, _encoded(numbers)
    return b"".join([*parts, *(_WEIGHT.pack(*each) for each in rules.weights)])


def _steps(rising: Sequence[int]) -> list[int]:
    return [value - before for before, value in zip([0, *rising], rising, strict=False)]


def _encoded(numbers: Iterable[int]) -> bytes:
    return b"".join(map(_bytes, numbers))


@lru_cache(maxsize=1 << 14)
def _bytes(number: int) -> bytes:
    more = (number.bit_length() + 1) // 8
    return (number | more << (8 * more + 6)).to_bytes(more + 1)
