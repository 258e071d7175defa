"""The derivations that betray a lemma's class (`-ly`, `-mente`), found in the word list and not written down."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping

import numpy as np

from paradigms.inventory import Inventory

RELATIVES = 28

_SAMPLED_LEMMAS = 5000
_LONGEST_SUFFIX = 6
_SCANNED_WORDS = 150


def telling_derivations(inventory: Inventory, frequencies: Mapping[str, float]) -> list[tuple[int, str]]:
    """Pairs (letters to cut from a lemma, suffix to add) whose result's existence says most about the paradigm."""
    ordered = sorted(frequencies)
    lemmas = [
        (stem + shape.lemma_ending, number)
        for number, shape in enumerate(inventory.shapes)
        for stem in shape.stems
        if stem.isalpha() and stem.islower() and len(stem) > 3
    ]
    lemmas = lemmas[:: 1 + len(lemmas) // _SAMPLED_LEMMAS]
    holders: dict[tuple[int, str], list[int]] = {}
    for place, (lemma, number) in enumerate(lemmas):
        shape = inventory.shapes[number]
        stem_length = len(lemma) - len(shape.lemma_ending)
        for cut in range(3):
            root = lemma[: len(lemma) - cut]
            start = bisect_left(ordered, root)
            for word in ordered[start : min(start + _SCANNED_WORDS, bisect_left(ordered, root + "\U0010ffff"))]:
                suffix = word[len(root) :]
                is_new_cut = not cut or suffix[:1] != lemma[-cut]
                # A verb's own forms are counted elsewhere, and would fill the list.
                is_inflected = len(shape.endings) > 8 and word[stem_length:] in shape.slots
                if len(suffix) <= _LONGEST_SUFFIX and word != lemma and is_new_cut and not is_inflected:
                    holders.setdefault((cut, suffix), []).append(place)
    classes = np.unique([number for _, number in lemmas], return_inverse=True)[1]
    expected = np.bincount(classes) / max(len(lemmas), 1) if lemmas else np.zeros(0)
    gains: Counter[tuple[int, str]] = Counter()
    for derivation, places in holders.items():
        if len(places) >= 10:
            found = np.bincount(classes[places], minlength=len(expected))
            gains[derivation] = int(found @ np.log((found + 1) / (expected * len(places) + 1)))
    return [derivation for derivation, _ in gains.most_common(RELATIVES)]
