"""The words beside an expression, and beside which of them translators keep what the MT wrote."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pipeline.corpus.frequencies import IndexedDocument, Query, also_in, in_groups
from pipeline.corpus.index import Index, Positions

# Translators must have kept the word this often, and this many times as often as they did anything else.
BESIDE_A_WORD, _BESIDE_A_PREPOSITION = 2, 3
# The index has no articles, so a gap leaves room for one.
_PLACES = (("before", 1), ("before", 2), ("after", 1), ("after", 2), ("after", 0))
# A query's number, a word and one of the places make one key.
_WORD_SHIFT, _QUERY_SHIFT = 3, 35


class Company(NamedTuple):
    """A word before or after the source, with at most `gap` words between them."""

    word: int
    side: str
    gap: int


class Use(NamedTuple):
    """A place where the source stands. `document` and `segment` count from 0."""

    document: int
    segment: int
    place: int
    is_job: bool


class KeptUses(NamedTuple):
    """Where the MT's word was kept in some company, and how many such uses make an exception."""

    company: Company
    uses: set[Use]
    needed: int


def kept_beside(
    queries: Sequence[Query],
    subjects: Sequence[str | None],
    documents: Iterable[IndexedDocument],
    prepositions: Sequence[int],
) -> list[list[KeptUses]]:
    """List for each query the companies in which the MT's word is mostly kept. One with a subject counts only there."""
    kept, others, before = [np.empty((0, 5), np.int64)], [np.empty(0, np.int64)], 0
    numbered = {subject: number for number, subject in enumerate(dict.fromkeys([None, *subjects]))}
    holds_in = np.array([numbered[subject] for subject in subjects])
    for group in in_groups(documents):
        source, final = Index.join([each.source for each in group]), Index.join([each.final for each in group])
        document = np.repeat(np.arange(len(group)), [len(each.source.lengths) for each in group])
        query, place, sentence = source.places([each.source for each in queries], np.arange(len(queries)))
        subject = np.array([numbered.get(each.subject, -1) for each in group])[document[sentence]]
        holds = (holds_in[query] == 0) | (holds_in[query] == subject)
        query, place, sentence = query[holds], place[holds], sentence[holds]
        has_mt = also_in(final, [each.mt for each in queries], query, sentence)
        is_kept = has_mt & ~also_in(final, [each.target for each in queries], query, sentence)
        segment = np.concatenate([each.segments for each in group])[sentence]
        is_job = np.array([each.is_job for each in group])[document[sentence]]
        for has, keys in _beside(source, place, sentence, prepositions):
            keys |= query << _QUERY_SHIFT
            kept.append(np.column_stack([keys, before + document[sentence], segment, place, is_job])[has & is_kept])
            others.append(keys[has & ~is_kept])
        before += len(group)
    return _frequent(np.concatenate(kept), np.sort(np.concatenate(others)), len(queries))


def _beside(
    source: Index, place: Positions, sentence: Positions, prepositions: Sequence[int]
) -> Iterator[tuple[np.ndarray, Positions]]:
    """For each of `_PLACES`, yield which uses have a word there, and its key.

    They are the nearest word on each side, the next one past a preposition, and the preposition that follows.
    """
    end = source.lengths.cumsum(dtype=np.int64)[sentence]

    def word_at(step: int) -> tuple[Positions, np.ndarray, np.ndarray]:
        is_inside = (place + step < end) & (place + step >= end - source.lengths[sentence])
        word = source.lemmas[np.where(is_inside, place + step, place)].astype(np.int64)
        is_preposition = np.isin(word, prepositions)
        return word, is_inside & ~is_preposition, is_inside & is_preposition

    for number, (side, gap) in enumerate(_PLACES):
        step = 1 if side == "after" else -1
        word, is_plain, is_preposition = word_at(step)
        has = is_plain if gap == 1 else is_preposition
        if gap == 2:
            word, is_plain, _ = word_at(2 * step)
            has = has & is_plain
        yield has, word << _WORD_SHIFT | number


def _frequent(kept: Positions, others: Positions, queries: int) -> list[list[KeptUses]]:
    """Gather the uses of each key that was kept often enough. `kept` has a key and a `Use` in each row."""
    kept = kept[kept[:, 0].argsort()]
    keys, inverse, times = np.unique(kept[:, 0], return_inverse=True, return_counts=True)
    against = others.searchsorted(keys, "right") - others.searchsorted(keys, "left")
    gaps = np.array([gap for _, gap in _PLACES])[keys % (1 << _WORD_SHIFT)]
    needed = np.where(gaps, BESIDE_A_WORD, _BESIDE_A_PREPOSITION) * against.clip(min=1)
    is_frequent = times >= needed
    found: list[list[KeptUses]] = [[] for _ in range(queries)]
    by_key = groupby(kept[is_frequent[inverse]].tolist(), key=lambda row: row[0])
    for (key, rows), least in zip(by_key, needed[is_frequent].tolist(), strict=True):
        query, rest = divmod(key, 1 << _QUERY_SHIFT)
        word, place = divmod(rest, 1 << _WORD_SHIFT)
        found[query].append(KeptUses(Company(word, *_PLACES[place]), {Use(*row[1:]) for row in rows}, least))
    return found
