"""How much each ending of each paradigm is used, judged by the words that already have the paradigm."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from paradigms.dictionary import PREFIX_MARK
from paradigms.inventory import Floats, Inventory, Shape

USUAL = 12
"""This many endings of a paradigm are looked up as evidence."""

_SAMPLED_STEMS = 300
# A paradigm's own words outweigh what its tags suggest once there are more of them than this.
_PRIOR_WORDS = 8.0
# How much rarer a form is taken to be for each word joined to it, and for being a variant. Where nearly all forms are
# written as joined words, as those of a Basque noun are, they are its ordinary inflection.
_CLITIC, _SUFFIX, _VARIANT = 0.02, 0.12, 0.02**0.5
_JOINED_TO_A_PLAIN_FORM = 20


def attested_slots(shape: Shape, stem: str, ordered: Sequence[str]) -> Iterator[tuple[int, str]]:
    """The slots whose form is in a sorted word list. A verb has more endings than the list has words on its stem."""
    slots = shape.slots
    for prefix in ("", *shape.prefixes):
        opening, mark = prefix + stem, prefix and PREFIX_MARK + prefix
        start, end = bisect_left(ordered, opening), bisect_left(ordered, opening + "\U0010ffff")
        if end - start < 8 * len(slots):
            found = ((slots.get(word[len(opening) :] + mark), word) for word in ordered[start:end])
            yield from ((slot, word) for slot, word in found if slot is not None)
            continue
        for ending, slot in slots.items():
            form = opening + ending.removesuffix(mark)
            if (
                ending.endswith(mark)
                and (place := bisect_left(ordered, form, start, end)) < end
                and ordered[place] == form
            ):
                yield slot, form


class Usage:
    def __init__(self, inventory: Inventory, frequencies: Mapping[str, float]) -> None:
        ordered = sorted(frequencies)
        totals = np.zeros(len(inventory.slot_shape))
        words = np.zeros(len(inventory.shapes))
        for number, shape in enumerate(inventory.shapes):
            for stem in shape.stems[:: 1 + len(shape.stems) // _SAMPLED_STEMS]:
                found = [(slot, frequencies[form]) for slot, form in attested_slots(shape, stem.lower(), ordered)]
                whole = sum(frequency for _, frequency in found)
                words[number] += bool(found)
                for slot, frequency in found:
                    totals[slot] += frequency / whole
        owner = inventory.slot_shape
        kind = 2 * inventory.slot_reading + inventory.slot_is_variant
        clitics = np.array([min(tags.count("+") for tags in reading) for reading in inventory.readings])
        joined = clitics[inventory.slot_reading]
        is_agglutinative = np.bincount(owner, joined > 0) > _JOINED_TO_A_PLAIN_FORM * np.bincount(owner, joined == 0)
        unseen = np.where(is_agglutinative[owner], _SUFFIX, _CLITIC) ** joined * _VARIANT**inventory.slot_is_variant
        unseen /= np.bincount(owner, unseen)[owner]
        by_tags = np.bincount(kind, totals + 0.05 * unseen)[kind] / np.bincount(kind, words[owner] + 0.05)[kind]
        by_tags /= np.bincount(owner, by_tags)[owner]
        self.shares: Floats = (totals + _PRIOR_WORDS * by_tags) / (words[owner] + _PRIOR_WORDS) + 1e-9
        """For each slot, its part of the occurrences of a typical word of the paradigm."""
        self.endings: list[tuple[str, ...]] = []
        """For each paradigm, its endings from the most used to the least."""
        self.usual_slots = np.full((len(inventory.shapes), USUAL), -1, dtype=np.intp)
        for number, shape in enumerate(inventory.shapes):
            order = np.argsort(-self.shares[shape.first_slot : shape.first_slot + len(shape.endings)], kind="stable")
            self.endings.append(tuple(shape.endings[place] for place in order.tolist()))
            self.usual_slots[number, : min(USUAL, len(order))] = order[:USUAL] + shape.first_slot
