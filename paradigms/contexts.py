"""What a word's neighbours say about its tags: naive Bayes, learnt from the corpus words that the dictionary knows."""

import zlib
from collections import Counter
from collections.abc import Sequence

import numpy as np

from paradigms.corpus import BOUNDARY, Corpus
from paradigms.dictionary import Analysis, InflectedDictionary
from paradigms.inventory import Floats, Integers, Inventory, Reading, reading_of

_OFFSETS = np.array([-2, -1, 1, 2])
_WEIGHTS = np.array([0.5, 1.0, 1.0, 0.3])
_FREQUENT_WORDS = 300
_CLASSES = 70
_PLACES_A_WORD = 25
_SMOOTHING = 60.0
_ROUNDS = 3
# A word is judged by a table that was counted without it, so that known words look as new ones will.
_FOLDS = 5
# However odd a sentence, it leaves each class this much of its prior.
_FLOOR = 0.02


def _fold(word: str) -> int:
    return zlib.crc32(word.encode(errors="replace")) % _FOLDS


class Contexts:
    """Scores the classes of a word by its neighbours.

    A *class* is a common reading, or a part of speech for the rare ones. Scores are log(posterior / prior).
    """

    def __init__(self, inventory: Inventory, lexicon: InflectedDictionary, corpus: Corpus) -> None:
        self._numbers = corpus.numbers
        analyses = [
            lexicon.analyses(word, exact=True) or lexicon.analyses(word.title(), exact=True) for word in corpus.words
        ]
        readings = [_readings(found) for found in analyses]
        self._frequent = {BOUNDARY, *(word for word, _ in Counter(corpus.counts).most_common(_FREQUENT_WORDS))}
        self._symbols: dict[str, int] = {"?": 0}
        names = map(self._symbol_of, corpus.words, analyses)
        self._word_symbols = np.array([self._symbols.setdefault(name, len(self._symbols)) for name in names])

        common = Counter(reading for own in readings for reading in own).most_common(_CLASSES)
        classes = {reading: number for number, (reading, _) in enumerate(common)}

        def class_of(reading: Reading) -> int:
            return classes.setdefault(reading if reading in classes else (reading[0][:1], ()), len(classes))

        self.reading_class: Integers = np.array([class_of(reading) for reading in inventory.readings], dtype=np.intp)
        labels = [[class_of(reading) for reading in own] for own in readings]
        parts = [reading[0][:1] for reading in classes]
        self._kin = np.array([[one == other for other in parts] for one in parts], dtype=float)
        allowed = np.zeros((len(corpus.words), len(classes)), dtype=bool)
        for number, own in enumerate(labels):
            allowed[number, own] = True

        chosen = [corpus.places(word) for word in corpus.words]
        chosen = [places[:: 1 + len(places) // _PLACES_A_WORD] for places in chosen]
        self.seen: Floats = np.array([len(places) for places in chosen], dtype=float)
        """By word, on how many occurrences its row of `profiles` rests."""
        places = np.concatenate(chosen)
        words = corpus.tokens[places]
        neighbours = self._word_symbols[corpus.tokens[places[:, None] + _OFFSETS]]
        folds = np.array([_fold(word) for word in corpus.words])[words]
        self._fit_tables(neighbours, allowed[words], self.seen[words] ** -0.5, folds)

        self.profiles = np.zeros(allowed.shape, dtype=np.float16)
        """By word, the mean score of each class over its occurrences."""
        ends = np.cumsum(self.seen).astype(np.intp)
        for first in range(1, len(corpus.words), 2000):
            last = min(first + 2000, len(corpus.words))
            run = slice(ends[first - 1], ends[last - 1])
            sums = np.add.reduceat(self._scores(neighbours[run], folds[run]), ends[first - 1 : last - 1] - run.start)
            self.profiles[first:last] = sums / self.seen[first:last, None]

    def in_sentence(
        self, word: str, before: Sequence[str], after: Sequence[str], lexicon: InflectedDictionary
    ) -> Floats:
        symbols = []
        for token in [BOUNDARY, BOUNDARY, *before[-2:]][-2:] + [*after[:2], BOUNDARY, BOUNDARY][:2]:
            if (number := self._numbers.get(token.lower())) is not None:
                symbols.append(self._word_symbols[number])
            else:
                symbols.append(self._symbols.get(self._symbol_of(token.lower(), lexicon.analyses(token)), 0))
        scores: Floats = self._scores(np.array([symbols]), np.array([_fold(word)]))[0]
        return scores

    def _symbol_of(self, word: str, analyses: Sequence[Analysis]) -> str:
        if word in self._frequent:
            return word
        if not analyses:
            return "?0" if word[:1].isdigit() else "?" + word[-1:]
        return "|".join(sorted({".".join(a.tags[:2] + a.tags[2:][-1:]) for a in analyses}))

    def _fit_tables(self, neighbours: Integers, allowed: np.ndarray, weights: Floats, folds: Integers) -> None:
        """Shares each ambiguous word among its classes by expectation-maximisation."""
        token, label = np.nonzero(allowed)
        size = (_FOLDS, len(self._symbols), allowed.shape[1])
        belief = np.ones(len(token))
        for _ in range(_ROUNDS):
            belief *= weights[token] / np.bincount(token, belief)[token]
            cells = (np.ravel_multi_index((folds[token], column[token], label), size) for column in neighbours.T)
            counts = np.stack([np.bincount(cell, belief, np.prod(size)).reshape(size) for cell in cells], axis=1)
            counts = counts.sum(axis=0) - counts
            overall = counts.sum(axis=3, keepdims=True) + 0.5
            overall /= overall.sum(axis=2, keepdims=True)
            by_part = counts @ self._kin + _SMOOTHING * overall
            by_class = counts + _SMOOTHING * by_part / by_part.sum(axis=2, keepdims=True)
            ratios = np.log(by_class / by_class.sum(axis=2, keepdims=True) / overall)
            self._tables = (ratios * _WEIGHTS[:, None, None]).astype(np.float16)
            prior = np.bincount(label, belief, size[2]) + 1.0
            self._prior = prior / prior.sum()
            rows = self._tables[folds[token, None], np.arange(len(_OFFSETS)), neighbours[token], label[:, None]]
            belief = np.exp(rows.sum(axis=1, dtype=float)) * np.sqrt(self._prior[label])

    def _scores(self, neighbours: Integers, folds: Integers) -> Floats:
        ratios = np.exp(self._tables[folds[:, None], np.arange(len(_OFFSETS)), neighbours].sum(axis=1, dtype=float))
        scores: Floats = np.log(_FLOOR + (1 - _FLOOR) * ratios / (ratios @ self._prior)[:, None])
        return scores


def _readings(analyses: Sequence[Analysis]) -> list[Reading]:
    by_entry: dict[tuple[str, str | None], list[str]] = {}
    for analysis in analyses:
        by_entry.setdefault((analysis.lemma, analysis.paradigm), []).append(analysis.text)
    return [reading_of(texts) for texts in by_entry.values()]
