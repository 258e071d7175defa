"""A dictionary's paradigms, and the suffix tree that finds those which can make a word (2011, section 2.1)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from paradigms.dictionary import InflectedDictionary, Inflection, Paradigm, lemma_and_tags, unescaped

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

Reading = tuple[tuple[str, ...], ...]
"""Every way that one entry reads one form. A `+` among the tags stands for each clitic."""

Run = TypeVar("Run", str, tuple[str, ...])

_NUMBER = {"sg", "pl", "sp"}


@dataclass
class Shape:
    """A paradigm as the engine uses it. The pair of a paradigm and one of its endings is a *slot*, and has a number."""

    paradigm: Paradigm
    stems: list[str]
    """Of the entries that have this paradigm."""
    endings: tuple[str, ...]
    first_slot: int
    lemma_ending: str
    tags: tuple[str, ...]
    """Those that belong to the word and not to one form: `("n", "f")`."""
    forms_key: tuple[str, int]
    """What all endings begin with, and a number for the rest. Lets `ca/sa` and `casa/` be seen as equal."""
    entry_key: tuple[str, int]
    """The same, for endings with their analyses."""

    @cached_property
    def slots(self) -> dict[str, int]:
        return {ending: slot for slot, ending in enumerate(self.endings, self.first_slot)}


def reading_of(analyses: Sequence[str]) -> Reading:
    return tuple(sorted({lemma_and_tags(text)[1] + ("+",) * text.count(">+") for text in analyses}))


class Inventory:
    """A dictionary's paradigms, numbered, and indexed by their endings."""

    def __init__(self, lexicon: InflectedDictionary) -> None:
        stems: dict[Paradigm, list[str]] = {}
        for stem, paradigm in dict.fromkeys(lexicon.members()):
            stems.setdefault(paradigm, []).append(stem)
        self.shapes: list[Shape] = []
        keys: dict[object, int] = {}
        readings: dict[Reading, int] = {}
        by_analyses: dict[tuple[str, ...], int] = {}
        spellings: dict[str, str] = {}
        slot_readings: list[int] = []
        one_way: list[bool] = []
        for paradigm in lexicon.paradigms():
            rows = [row for row in lexicon.table(*paradigm) if "<" in row.analysis]
            by_ending: dict[str, list[Inflection]] = {}
            for row in rows:
                ending = unescaped(row.ending.replace("~", ""))
                by_ending.setdefault(spellings.setdefault(ending, ending), []).append(row)
            if not rows:
                continue
            self.shapes.append(_shape(paradigm, stems.get(paradigm, []), by_ending, len(slot_readings), keys))
            for same in by_ending.values():
                texts = tuple(row.analysis for row in [row for row in same if row.direction != "RL"] or same)
                if texts not in by_analyses:
                    by_analyses[texts] = readings.setdefault(reading_of(texts), len(readings))
                slot_readings.append(by_analyses[texts])
                one_way.append(all(row.direction for row in same))
        self.readings = list(readings)
        self.slot_reading: Integers = np.array(slot_readings, dtype=np.intp)
        self.slot_is_variant = np.array(one_way, dtype=bool)
        """Whether the form is only analysed or only generated, as misspellings and regional forms are."""
        self.slot_shape: Integers = np.repeat(np.arange(len(self.shapes)), [len(s.endings) for s in self.shapes])
        self.sizes: Floats = np.array([len(shape.stems) for shape in self.shapes], dtype=float)
        self.by_name: dict[str, list[int]] = {}
        for number, shape in enumerate(self.shapes):
            self.by_name.setdefault(shape.paradigm.name, []).append(number)
        self._build_suffix_tree()

    def _build_suffix_tree(self) -> None:
        """Build the suffix tree of all endings.

        A node is known by the suffix that leads to it, and owns a run of `_tree_slots`.
        """
        self._nodes = {"": 0}
        owners = []
        for shape in self.shapes:
            for ending in shape.endings:
                suffix = ending
                while suffix not in self._nodes:
                    self._nodes[suffix] = len(self._nodes)
                    suffix = suffix[1:]
                owners.append(self._nodes[ending])
        slot_node = np.array(owners, dtype=np.intp)
        self._tree_slots = np.argsort(slot_node, kind="stable")
        self._runs = np.searchsorted(slot_node[self._tree_slots], np.arange(len(self._nodes) + 1))

    def splits(self, word: str) -> Iterator[tuple[int, Integers]]:
        """Each length of stem that leaves an ending, longest first, with the slots that have the ending."""
        for cut in range(len(word), 0, -1):
            if (node := self._nodes.get(word[cut:])) is None:
                return
            if len(slots := self._tree_slots[self._runs[node] : self._runs[node + 1]]):
                yield cut, slots

    def fits(self, word: str) -> tuple[Integers, Integers]:
        """The stem length and the slot of every stem and paradigm that make the word."""
        splits = list(self.splits(word))
        if not splits or not any(map(str.isalpha, word)):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        cuts = np.repeat([cut for cut, _ in splits], [len(slots) for _, slots in splits])
        return cuts, np.concatenate([slots for _, slots in splits])


def _shared_start(items: Sequence[Run]) -> Run:
    first, last = min(items), max(items)
    return first[: next((place for place, part in enumerate(first) if part != last[place]), len(first))]


def _shape(
    paradigm: Paradigm,
    stems: list[str],
    by_ending: dict[str, list[Inflection]],
    first_slot: int,
    keys: dict[object, int],
) -> Shape:
    pairs = {(ending, row.analysis) for ending, rows in by_ending.items() for row in rows}
    units = [lemma_and_tags(text) for text in sorted({analysis.partition("+")[0] for _, analysis in pairs})]
    units = [unit for unit in units if unit[1]] or [("", ("",))]
    part_of_speech = Counter(tags[0] for _, tags in units).most_common(1)[0][0]
    shared = _shared_start([tags for _, tags in units if tags[0] == part_of_speech])
    opening = _shared_start(list(by_ending))
    both = _shared_start([opening, *(analysis for _, analysis in pairs)])
    forms = frozenset(ending[len(opening) :] for ending in by_ending)
    entry = frozenset((ending[len(both) :], analysis[len(both) :]) for ending, analysis in pairs)
    return Shape(
        paradigm,
        stems,
        tuple(by_ending),
        first_slot,
        lemma_ending=Counter(lemma for lemma, _ in units).most_common(1)[0][0],
        tags=(part_of_speech, *(tag for tag in shared[1:] if tag not in _NUMBER)),
        forms_key=(opening, keys.setdefault(forms, len(keys))),
        entry_key=(both, keys.setdefault(entry, len(keys))),
    )
