"""What the last letters of a word say about its paradigm."""

from collections import Counter

import numpy as np

from paradigms.inventory import Floats, Integers, Inventory

_LETTERS = 9
_SHOWN_DEPTHS = (2, 4)
# Lets a paradigm that no entry uses yet be chosen.
_UNSEEN_STEM = 0.2


class Endings:
    """Counts the dictionary's stems by paradigm and by their last letters."""

    def __init__(self, inventory: Inventory) -> None:
        counts = Counter(
            (stem.lower()[-length:], number)
            for number, shape in enumerate(inventory.shapes)
            for stem in shape.stems
            for length in range(1, min(len(stem), _LETTERS) + 1)
        )
        self._tails: dict[str, int] = {}
        rows = np.array([self._tails.setdefault(tail, len(self._tails)) for tail, _ in counts], dtype=np.intp)
        order = np.argsort(rows, kind="stable")
        self._shapes = np.array([number for _, number in counts], dtype=np.int32)[order]
        self._counts = np.array(list(counts.values()), dtype=np.int32)[order]
        self._runs = np.searchsorted(rows[order], np.arange(len(self._tails) + 1)).astype(np.int32)
        self._sizes = inventory.sizes

    def alike(self, word: str, cuts: Integers, shapes: Integers, left_out: tuple[str, int] | None) -> Floats:
        """Count, for each candidate, its paradigm's entries that end like the word.

        Row k has those whose form in the candidate's slot ends in the word's last k letters. `left_out` is an entry
        (stem, paradigm) to count as absent.
        """
        depths = min(len(word), _LETTERS) + 1
        alike = np.zeros((depths, len(cuts)))
        for cut in set(cuts.tolist()):
            ending = min(len(word) - cut, depths - 1)
            table = np.zeros((depths, len(self._sizes)))
            table[: ending + 1] = self._sizes
            if left_out:
                table[: ending + 1, left_out[1]] -= 1
            for depth in range(ending + 1, depths):
                tail = word[len(word) - depth : cut]
                if (row := self._tails.get(tail)) is None:
                    break
                start, end = self._runs[row : row + 2].tolist()
                table[depth, self._shapes[start:end]] = self._counts[start:end]
                if left_out and left_out[0].endswith(tail):
                    table[depth, left_out[1]] -= 1
            here = cuts == cut
            alike[:, here] = table[:, shapes[here]]
        return alike


def interpolated(alike: Floats, weights: Floats) -> Floats:
    """Each candidate's probability given two, four and all of the last letters, by Witten-Bell interpolation."""
    mass = alike * weights
    mass[0] += _UNSEEN_STEM * weights
    words, kinds = alike.sum(axis=1), np.count_nonzero(alike, axis=1)
    # A long ending makes a slot's share tiny without making its words fewer, so confidence goes by the words.
    totals = mass.sum(axis=1) + 1e-30
    counted = np.minimum(words, totals / ((mass * weights).sum(axis=1) / totals + 1e-30))
    trust = (counted / (counted + kinds + 1.0)).tolist()
    trust[0] = 1.0
    mixes = np.zeros((len(_SHOWN_DEPTHS) + 1, len(alike)))
    for row, deepest in enumerate((*_SHOWN_DEPTHS, len(alike))):
        rest = 1.0
        for depth in range(min(deepest, len(alike) - 1), -1, -1):
            mixes[row, depth] = rest * trust[depth]
            rest *= 1 - trust[depth]
    probabilities: Floats = (mixes / totals) @ mass
    return probabilities
