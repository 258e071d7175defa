"""A dictionary's paradigms, and the suffix tree that finds those which can make a word (2011, section 2.1)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from paradigms.dictionary import PREFIX_MARK, InflectedDictionary, Inflection, Paradigm, lemma_and_tags, unescaped

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

Reading = tuple[tuple[str, ...], ...]
"""Every way that one entry reads one form. A `+` among the tags stands for each clitic."""

Run = TypeVar("Run", str, tuple[str, ...])

_NUMBER = {"sg", "pl", "sp"}
_SUREST_PREFIX = 200.0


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

    @cached_property
    def prefixes(self) -> tuple[str, ...]:
        """What some of its forms have before the stem."""
        return tuple(sorted({ending.partition(PREFIX_MARK)[2] for ending in self.endings if PREFIX_MARK in ending}))

    def slot_of(self, stem: str, form: str) -> int | None:
        """Find the slot in which a stem makes a form, capitals aside."""
        for prefix in ("", *self.prefixes):
            cut = len(prefix) + len(stem)
            if form[:cut].lower() == (prefix + stem).lower():
                ending = form[cut:] + (prefix and PREFIX_MARK + prefix)
                if (slot := self.slots.get(ending, self.slots.get(ending.lower()))) is not None:
                    return slot
        return None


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
        self._index_prefixes()

    def _index_prefixes(self) -> None:
        prefixes = [ending.partition(PREFIX_MARK)[2] for shape in self.shapes for ending in shape.endings]
        self._prefixes = sorted(set(prefixes) - {""})
        self.slot_start: Integers = np.array(list(map(len, prefixes)), dtype=np.intp)
        """Where the stem begins in the form."""
        lengths = set(map(len, self._prefixes))
        openings = Counter(stem[:length] for shape in self.shapes for stem in shape.stems for length in lengths)
        odds = {prefix: (self.sizes.sum() + 1) / (openings[prefix] + 1) for prefix in self._prefixes}
        self.slot_prefix_odds: Floats = np.array([min(odds.get(prefix, 1.0), _SUREST_PREFIX) for prefix in prefixes])
        """How much likelier a form is to begin with the slot's prefix than a stem is."""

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

    def _splits(self, word: str, prefix: str) -> Iterator[tuple[int, Integers]]:
        """Each end of a stem that leaves an ending, the last first, with the slots that have the ending and prefix."""
        for cut in range(len(word), len(prefix), -1):
            if (node := self._nodes.get(word[cut:] + (prefix and PREFIX_MARK + prefix))) is None:
                return
            if len(slots := self._tree_slots[self._runs[node] : self._runs[node + 1]]):
                yield cut, slots

    def fits(self, word: str) -> tuple[Integers, Integers]:
        """Where the stem ends, and the slot, for every stem and paradigm that make the word."""
        prefixes = [*filter(word.startswith, self._prefixes), ""]
        splits = [split for prefix in prefixes for split in self._splits(word, prefix)]
        if not splits or not any(map(str.isalpha, word)):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        cuts = np.repeat([cut for cut, _ in splits], [len(slots) for _, slots in splits])
        return cuts, np.concatenate([slots for _, slots in splits])


def shared_start(items: Sequence[Run]) -> Run:
    """Give what all the texts, or all the tuples of tags, begin with."""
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
    shared = shared_start([tags for _, tags in units if tags[0] == part_of_speech])
    opening = shared_start(list(by_ending))
    both = shared_start([opening, *(analysis for _, analysis in pairs)])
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
