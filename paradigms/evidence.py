"""Turn all that is known of a word into a row of numbers for each of its likelier candidates."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from math import log1p
from typing import NamedTuple

import numpy as np

from paradigms.contexts import Contexts
from paradigms.corpus import Corpus
from paradigms.derivations import telling_derivations
from paradigms.dictionary import InflectedDictionary, inflected
from paradigms.endings import Endings, interpolated
from paradigms.inventory import Floats, Integers, Inventory
from paradigms.usage import USUAL, Usage

SHORTLIST = 20

_NAMED_PARADIGMS = 20
_NAMED_TAGS = 12
# The chance that a string which is no form of the word is in a word list all the same.
_STRAY = 0.03
# What one occurrence in the user's text counts for in the general list.
_OCCURRENCE = 3.0


@dataclass(frozen=True)
class WordUse:
    """A word as it was met. `case` is 0 for small letters, 1 for a capital, 2 for all capitals, None if unknowable."""

    word: str
    case: int | None
    neighbours: tuple[list[str], list[str]] | None
    counts: Mapping[str, int]
    left_out: tuple[str, int] | None = None
    """An entry (stem, paradigm) to treat as absent, when its own word is used for training."""


class Fits(NamedTuple):
    """The candidates of a word, as parallel arrays, with their probability by spelling alone."""

    starts: Integers
    cuts: Integers
    slots: Integers
    shapes: Integers
    alike: Floats
    by_ending: Floats

    def only(self, chosen: Integers) -> "Fits":
        return Fits(*(column[..., chosen] for column in self))  # type: ignore[arg-type]

    def stems(self, word: str) -> list[str]:
        return [word[start:cut] for start, cut in zip(self.starts.tolist(), self.cuts.tolist(), strict=True)]


def case_of(word: str) -> int:
    """Return 0 for a word in small letters, 1 for one with a capital, and 2 for one with capitals inside."""
    return 0 if word == word.lower() else 2 if len(word) > 1 and word[1:] != word[1:].lower() else 1


class Evidence:
    def __init__(
        self, inventory: Inventory, lexicon: InflectedDictionary, corpus: Corpus, general: Mapping[str, float]
    ) -> None:
        """Gather the statistics of a dictionary, a corpus and a general word list.

        `general` counts the words of the language at large, the rarest as 1. It may be empty.
        """
        self.inventory, self.corpus, self.general = inventory, corpus, general
        self.usage = Usage(inventory, general or corpus.counts)
        self._producers: dict[str, set[tuple[str, str | None]]] = {}
        self._endings = Endings(inventory)
        self._contexts = Contexts(inventory, lexicon, corpus) if corpus.counts and inventory.shapes else None
        self._derivations = telling_derivations(inventory, general or corpus.counts)
        shapes = inventory.shapes
        cases = np.array([np.bincount([case_of(stem) for stem in s.stems], minlength=3) for s in shapes]).reshape(-1, 3)
        expected = np.array([[0.1, 0.7, 0.2] if s.tags[0] == "np" else [0.94, 0.04, 0.02] for s in shapes])
        self.cases: Floats = 0.01 + 0.97 * (cases + expected.reshape(-1, 3)) / (inventory.sizes[:, None] + 1)
        self._tag_sets = np.unique([".".join(shape.tags) for shape in shapes], return_inverse=True)[1]
        self._parts = np.unique([shape.tags[0] for shape in shapes], return_inverse=True)[1]
        weights = Counter[str]()
        for shape, small in zip(shapes, cases[:, 0].tolist(), strict=True):
            weights.update(dict.fromkeys(shape.tags, small + 1))
        tags = [tag for tag, _ in weights.most_common(_NAMED_TAGS)]
        named = np.argsort(-cases[:, 0] - 0.05 * inventory.sizes, kind="stable")[:_NAMED_PARADIGMS].tolist()
        self._identity = np.array(
            [
                [np.log(len(shape.endings)), *(tag in shape.tags for tag in tags), *(number == one for one in named)]
                for number, shape in enumerate(shapes)
            ]
        )

    def forget(self) -> None:
        """Drop what was looked up in the dictionary, which is not worth storing."""
        self._producers.clear()

    def fits(self, use: WordUse) -> Fits | None:
        """Return every stem and paradigm that make the word, or None if there is none."""
        cuts, slots = self.inventory.fits(use.word)
        if not len(cuts):
            return None
        shapes = self.inventory.slot_shape[slots]
        alike = self._endings.alike(use.word, cuts, shapes, use.left_out)
        weights = self.usage.shares[slots] * self.inventory.slot_prefix_odds[slots]
        if use.case is not None:
            weights = weights * self.cases[shapes, use.case]
        return Fits(self.inventory.slot_start[slots], cuts, slots, shapes, alike, interpolated(alike, weights))

    def rows(self, use: WordUse, fits: Fits, lexicon: InflectedDictionary) -> tuple[Floats, Floats]:
        """Return each candidate's row of features, and its score by naive Bayes, from which the network departs."""
        stems = fits.stems(use.word)
        numbers = {"": 0, use.word: 1}
        grid = np.zeros((len(stems), USUAL), dtype=np.intp)
        for row, (stem, shape) in enumerate(zip(stems, fits.shapes.tolist(), strict=True)):
            endings = self.usage.endings[shape][:USUAL]
            own = [numbers.setdefault(inflected(stem, ending), len(numbers)) for ending in endings]
            grid[row, : len(own)] = own
        forms = list(numbers)
        counts = self._counts(use, forms)
        taken = np.zeros(len(forms), dtype=bool)
        for number in np.flatnonzero(counts.sum(axis=0)).tolist():
            taken[number] = number > 1 and self.is_taken(forms[number], use.left_out, lexicon)

        usual = self.usage.usual_slots[fits.shapes]
        shares = np.where(grid > 1, self.usage.shares[usual], 0.0)
        spelling = self._spelling(use, fits)
        attested = _attestation(counts, grid, taken[grid], shares, self.usage.shares[fits.slots])
        context = self._context(use, fits, forms, np.where(taken[grid] | (grid < 2), 0, grid), lexicon)
        naive = spelling[0] + 0.5 * attested[0].sum(axis=0) + 0.5 * context[0]
        # With no word list to learn from, the network cannot know what to make of counts.
        learnt = attested.reshape(-1, len(stems)) if self.general or self.corpus.counts else attested[0, :0]
        columns = np.vstack([spelling, learnt, context])
        return np.hstack([columns.T, self._identity[fits.shapes], self._relatives(stems, fits.shapes)]), naive

    def is_taken(self, form: str, left_out: tuple[str, int] | None, lexicon: InflectedDictionary) -> bool:
        """Whether an entry makes the form already, in which case finding it in a text proves little."""
        if form not in self._producers:
            self._producers[form] = {(a.stem.lower(), a.paradigm) for a in lexicon.analyses(form, exact=True)}
        if left_out:
            return bool(self._producers[form] - {(left_out[0], self.inventory.shapes[left_out[1]].paradigm.name)})
        return bool(self._producers[form])

    def _counts(self, use: WordUse, forms: list[str]) -> Floats:
        """Return the count of each form, with a row for each word list that there is.

        The word's own counts join the last row, as no training example had any.
        """
        lists = [words for words in (self.general, self.corpus.counts) if words] or [self.general]
        counts = np.array([[words.get(form, 0) for form in forms] for words in lists], dtype=float)
        own = np.array([use.counts.get(form, 0) for form in forms], dtype=float)
        if self.corpus.counts:
            own[1] = max(own[1], use.neighbours is not None)
        else:
            own *= _OCCURRENCE
        counts[-1] = np.maximum(counts[-1], own)
        return counts

    def _spelling(self, use: WordUse, fits: Fits) -> Floats:
        best = fits.by_ending[-1]
        tag_sets, parts = self._tag_sets[fits.shapes], self._parts[fits.shapes]
        depths = np.count_nonzero(fits.alike, axis=0)
        capitals, small = self.corpus.capitals[use.word], self.corpus.small[use.word]
        logs = np.log(
            [
                *fits.by_ending[::-1],
                np.bincount(tag_sets, best)[tag_sets],
                np.bincount(parts, best)[parts],
                fits.alike[0] + 0.5,
                self.usage.shares[fits.slots],
                self.cases[fits.shapes, 0],
                fits.cuts - fits.starts,
                len(use.word) - fits.cuts + 1,
            ]
        )
        ones = np.ones(len(best))
        return np.vstack(
            [
                np.maximum(logs, -14.0),
                best,
                depths,
                depths - depths.max(),
                ones * (capitals - small) / (capitals + small + 1),
                ones * (0.5 if use.case is None else use.case),
            ]
        )

    def _context(
        self, use: WordUse, fits: Fits, forms: list[str], grid: Integers, lexicon: InflectedDictionary
    ) -> Floats:
        if (contexts := self._contexts) is None:
            return np.zeros((1, len(fits.slots)))
        own = contexts.reading_class[self.inventory.slot_reading[fits.slots]]
        here = np.zeros(len(own))
        if use.neighbours:
            here = contexts.in_sentence(use.word, *use.neighbours, lexicon)[own]
        words = np.array([self.corpus.numbers.get(form, 0) for form in forms])
        everywhere = contexts.profiles[words[1], own].astype(float) if words[1] else here
        classes = contexts.reading_class[self.inventory.slot_reading[self.usage.usual_slots[fits.shapes]]]
        weights = np.sqrt(contexts.seen[words[grid]])
        others = contexts.profiles[words[grid], classes] * weights
        scores = np.array(
            [
                everywhere * np.sqrt(max(contexts.seen[words[1]], 1.0)),
                everywhere,
                here,
                others.sum(axis=1) / (weights.sum(axis=1) + 0.5),
                np.arcsinh(others.sum(axis=1)),
                np.arcsinh(others.min(axis=1)),
            ]
        )
        return np.vstack([scores, scores[:2] - scores[:2].max(axis=1, keepdims=True)])

    def _relatives(self, stems: list[str], shapes: Integers) -> Floats:
        counts = self.general or self.corpus.counts
        lemmas: dict[str, int] = {}
        rows = [
            lemmas.setdefault(stem + self.inventory.shapes[shape].lemma_ending, len(lemmas))
            for stem, shape in zip(stems, shapes.tolist(), strict=True)
        ]
        table = np.zeros((len(lemmas), len(self._derivations) + 1))
        for lemma, row in lemmas.items():
            if count := counts.get(lemma, 0):
                roots = lemma, lemma[:-1], lemma[:-2]
                table[row] = [count, *(counts.get(roots[cut] + suffix, 0) for cut, suffix in self._derivations)]
        table = np.log1p(table)
        table[:, 1:] /= table[:, :1] + log1p(5)
        return table[rows]


def _attestation(counts: Floats, grid: Integers, taken: np.ndarray, shares: Floats, own_share: Floats) -> Floats:
    """How each word list (a row of `counts`) bears out each candidate's other forms. Feature by list by candidate."""
    found, own = counts[:, grid], counts[:, 1, None, None]
    expected = (own + 0.3) * shares / (own_share[:, None] + 0.002)
    chance = 0.95 * expected**0.7 / (1 + expected**0.7)
    present = (found > 0) & (grid > 1)
    fresh = present & ~taken
    gain = (np.log1p(chance / _STRAY) * fresh).sum(axis=2)
    loss = (np.log1p(-chance) * ~present).sum(axis=2)
    surprise = np.log((found + 0.5) / (expected + 0.5)) * (grid > 1)
    weights = np.sqrt(shares)
    weights /= weights.sum(axis=1, keepdims=True) + 1e-9
    ratio = np.log((found + 0.5) / (own + 0.5)) * (grid > 1)
    explained = np.log1p((found * fresh).sum(axis=2) / (own[:, 0] + 1))
    total = np.arcsinh((gain + loss) / 3) * 3
    return np.array(
        [
            total,
            total - total.max(axis=1, keepdims=True),
            np.log1p(gain),
            np.log1p(-loss),
            (np.minimum(surprise, 0) * weights).sum(axis=2),
            (np.maximum(surprise, 0) * weights).sum(axis=2),
            surprise.min(axis=2),
            (surprise * fresh).max(axis=2),
            (fresh * weights).sum(axis=2),
            ((present & taken) * weights).sum(axis=2),
            explained,
            explained - explained.max(axis=1, keepdims=True),
            np.log1p(own[:, 0]) + 0 * gain,
            *ratio.transpose(2, 0, 1)[:4],
        ]
    )
