"""The heuristic score: how many of a candidate's usual forms the corpus has (2011, section 2.2)."""

from collections.abc import Collection

import numpy as np

from paradigms.dictionary import inflected
from paradigms.inventory import Floats, Inventory, Shape
from paradigms.usage import attested_slots

PHI = 0.5
THETA = 0.1


class CorpusScore:
    def __init__(self, inventory: Inventory, words: Collection[str]) -> None:
        self._words = frozenset(words)
        ordered = sorted(words)
        self.ratios: Floats = np.zeros(len(inventory.slot_shape))
        """Ratio(f, p): for each slot, the share of the paradigm's stems whose form is in the corpus."""
        self._usual: dict[int, list[str]] = {}
        for shape in inventory.shapes:
            for stem in shape.stems:
                for slot, _ in attested_slots(shape, stem.lower(), ordered):
                    self.ratios[slot] += 1
            own = self.ratios[shape.first_slot : shape.first_slot + len(shape.endings)]
            own /= max(len(shape.stems), 1)
            # A paradigm with no stems gives no ground to call any of its forms unusual.
            usual = [
                e for e, ratio in zip(shape.endings, own.tolist(), strict=True) if ratio >= THETA or not shape.stems
            ]
            self._usual[shape.first_slot] = usual

    def score(self, stem: str, shape: Shape, more_words: Collection[str] = ()) -> float:
        """Return the number of a candidate's usual forms that appear, over the number of all of them to the power φ."""
        forms = [inflected(stem.lower(), ending) for ending in self._usual[shape.first_slot]]
        return float(sum(form in self._words or form in more_words for form in forms) / max(len(forms), 1) ** PHI)
