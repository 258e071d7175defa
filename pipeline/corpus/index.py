"""An inverted index of words by lemma, which finds many expressions at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pipeline.corpus.vocabulary import Vocabulary, word_id

Positions = NDArray[np.int64]
_PLACE_BITS = 31
WINDOW = 4
"""Words that may stand apart count as a pair within this many words of each other, articles not counted."""


class Pattern(NamedTuple):
    """Word keys, separated by spaces: in that order and adjacent, or with `is_loose` merely near each other."""

    keys: str
    is_loose: bool = False


@dataclass(frozen=True)
class Index:
    """One side of some segments. A word has two keys, as a noun and as anything else, since no parser has seen it."""

    singulars: NDArray[np.uint32]
    lemmas: NDArray[np.uint32]
    lengths: NDArray[np.uint32]

    @classmethod
    def build(cls, texts: Iterable[str], vocabulary: Vocabulary) -> Self:
        grammar = vocabulary.grammar
        known: dict[str, tuple[int, int]] = {}
        keys, lengths = [], []
        for text in texts:
            words = [entry.spelling for entry in vocabulary.entries(text)]
            words = [w for w in words if w.form not in grammar.definite_articles or w.form in grammar.prepositions]
            for word in words:
                if word.form not in known:
                    known[word.form] = (
                        word_id(grammar.contractions.get(word.form, word.singular)),
                        word_id(word.infinitive),
                    )
                keys.append(known[word.form])
            lengths.append(len(words))
        both = np.array(keys, dtype=np.uint32).reshape(-1, 2)
        return cls(both[:, 0].copy(), both[:, 1].copy(), np.array(lengths, dtype=np.uint32))

    @classmethod
    def join(cls, parts: Sequence["Index"]) -> Self:
        return cls(*(np.concatenate(arrays) for arrays in zip(*(part.arrays() for part in parts), strict=True)))

    def arrays(self) -> list[NDArray[np.uint32]]:
        return [self.singulars, self.lemmas, self.lengths]

    def find(self, patterns: Sequence[Pattern]) -> tuple[Positions, Positions]:
        """For each match, the pattern's number and the segment's. Only the places of its rarest word are visited."""
        pattern, _, segment = self.places(patterns, np.arange(len(patterns)))
        return pattern, segment

    def places(self, patterns: Sequence[Pattern], sought: Positions) -> tuple[Positions, Positions, Positions]:
        """For each match of a pattern numbered in `sought`: that number, its rarest word's place, and its segment."""
        search, place = self._search(patterns, sought, 0, len(self.lemmas))
        return sought[search], place, self._segments[place]

    def has(self, patterns: Sequence[Pattern], pattern: Positions, segment: Positions) -> NDArray[np.bool_]:
        """For each pair of a pattern's number and a segment's, whether the one is in the other."""
        ends = self.lengths.cumsum(dtype=np.int64)[segment]
        found = np.zeros(len(pattern), dtype=bool)
        found[self._search(patterns, pattern, ends - self.lengths[segment], ends)[0]] = True
        return found

    def _search(
        self, patterns: Sequence[Pattern], sought: Positions, start: Positions | int, end: Positions | int
    ) -> tuple[Positions, Positions]:
        """Look for each pattern numbered in `sought` between its `start` and `end`.

        Return, for each match, its position in `sought` and the place of its rarest word.
        """
        words = [pattern.keys.split() for pattern in patterns]
        keys = np.zeros((len(words), max(map(len, words), default=0) or 1), dtype=np.uint32)
        for row, these in enumerate(words):
            keys[row, : len(these)] = list(map(word_id, these))
        postings, wide = self._postings, keys.astype(np.int64) << _PLACE_BITS
        counts = np.searchsorted(postings, wide + len(self.lemmas)) - np.searchsorted(postings, wide)
        anchor = np.where(keys == 0, np.iinfo(np.int64).max, counts).argmin(axis=1)
        rarest = wide[sought, anchor[sought]]
        first = np.searchsorted(postings, rarest + start)
        counts = np.searchsorted(postings, rarest + end) - first
        search = np.repeat(np.arange(len(sought)), counts)
        hits = postings[np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)]
        place = hits & ((1 << _PLACE_BITS) - 1)
        is_loose = np.array([each.is_loose for each in patterns], dtype=bool)
        for column in range(keys.shape[1]):
            pattern = sought[search]
            key, offset = keys[pattern, column], column - anchor[pattern]
            matches = (key == 0) | (offset == 0)
            others = np.flatnonzero(~matches)
            matches[others] = self._holds(place[others], offset[others], key[others])
            loose = np.flatnonzero(~matches & is_loose[pattern])
            for step in range(-WINDOW, WINDOW + 1):
                matches[loose] |= step != 0 and self._holds(place[loose], step, key[loose])
            search, place = search[matches], place[matches]
        return search, place

    def _holds(self, place: Positions, offset: Positions | int, key: NDArray[np.uint32]) -> NDArray[np.bool_]:
        wanted = place + offset
        at = wanted.clip(0, len(self.lemmas) - 1)
        inside = (at == wanted) & (self._segments[at] == self._segments[place])
        found: NDArray[np.bool_] = inside & ((self.singulars[at] == key) | (self.lemmas[at] == key))
        return found

    @cached_property
    def _segments(self) -> Positions:
        return np.repeat(np.arange(len(self.lengths)), self.lengths)

    @cached_property
    def _postings(self) -> Positions:
        """Each key with its place in the low bits, sorted."""
        second = np.flatnonzero(self.singulars != self.lemmas)
        keys = np.concatenate([self.singulars, self.lemmas[second]])
        return np.sort(keys.astype(np.int64) << _PLACE_BITS | np.concatenate([np.arange(len(self.singulars)), second]))
