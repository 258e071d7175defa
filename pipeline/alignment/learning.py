"""Learning the lexicon from sentence pairs by expectation-maximisation.

Each segment is judged by the counts of all the others (leave-one-out, after Wang and others, 2015). Otherwise a rare
word would confirm whatever link it was first given.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pipeline.alignment.grids import Axis, Floats, Grid, length_groups
from pipeline.alignment.lexical import association, resemblance
from pipeline.alignment.lexicon import Lexicon, Tally
from pipeline.alignment.word_order import link_shares
from pipeline.corpus.vocabulary import Vocabulary

ROUNDS = 4
SHARD = 3_000
"""Sentence pairs that are learnt from together. It bounds the memory."""
_LONGEST = 120
# A link that only one direction makes still counts a little, or no word could learn a translation of two words.
_ONE_SIDED = 0.15
_WORTH_KEEPING = 0.05

Bitext = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Learner:
    source: Vocabulary
    target: Vocabulary
    counterparts: Tally

    def learn(self, documents: Sequence[Bitext], known: Lexicon, advance: Callable[[int], None]) -> list[Lexicon]:
        """Each document's counts, learnt together and with the help of what is `known`."""
        pairs = [(number, *pair) for number, document in enumerate(documents) for pair in document]
        shards = [pairs[start : start + SHARD] for start in range(0, len(pairs), SHARD)]
        learnt: list[dict[int, Lexicon]] = []
        for shard in shards:
            so_far = Lexicon.total([known, *(p for s in learnt for p in s.values())]) if learnt else known
            learnt.append(self._learn_shard(shard, so_far))
            advance(len(shard))
        if len(shards) > 1:
            # The first shard had the least to go by.
            learnt[0] = self._learn_shard(
                shards[0], Lexicon.total([known, *(p for s in learnt[1:] for p in s.values())])
            )
        return [Lexicon.total(s[number] for s in learnt if number in s) for number in range(len(documents))]

    def _learn_shard(self, shard: Sequence[tuple[int, str, str]], known: Lexicon) -> dict[int, Lexicon]:
        split = [(number, self.source.entries(one), self.target.entries(other)) for number, one, other in shard]
        split = [pair for pair in split if 0 < len(pair[1]) <= _LONGEST and 0 < len(pair[2]) <= _LONGEST]
        if not split:
            return {}
        sources, targets = [pair[1] for pair in split], [pair[2] for pair in split]
        source_first, target_first = self.source.grammar.has_noun_compounds, self.target.grammar.has_noun_compounds
        grids = [
            Grid(
                rows,
                Axis.of([sources[row] for row in rows], guess_order=source_first and not target_first),
                Axis.of([targets[row] for row in rows], guess_order=target_first and not source_first),
            )
            for rows in length_groups(sources, targets)
        ]
        shares = _link_probabilities(grids, known, self.counterparts)
        owners = np.array([pair[0] for pair in split])
        return {
            number: _counts(grids, shares, [owners[grid.rows] == number for grid in grids])
            for number in np.unique(owners).tolist()
        }


def _link_probabilities(grids: Sequence[Grid], known: Lexicon, counterparts: Tally) -> list[Floats]:
    """The probability of each link in each grid, after all the rounds."""
    source_counts = _counts_in_other_sentences([grid.source for grid in grids], known.sources)
    target_counts = _counts_in_other_sentences([grid.target for grid in grids], known.targets)
    words = known.words + sum(int(grid.source.is_word.sum()) for grid in grids)
    resemblances = [resemblance(grid, counterparts) for grid in grids]
    shares = [np.zeros(grid.shape, dtype=np.float32) for grid in grids]
    keys, cells = _number_cells(grids)
    links = known.links.get(keys)
    for _ in range(ROUNDS):
        for number, grid in enumerate(grids):
            own = grid.source.twins @ shares[number] @ grid.target.twins
            others = np.maximum(links[cells[number]] - own, 0)
            ratios = association(grid, others, source_counts[number], target_counts[number], words)
            forward, backward = link_shares(grid, ratios + resemblances[number])
            new = np.sqrt(forward * backward, order="C") * (1 - 2 * _ONE_SIDED) + (forward + backward) * _ONE_SIDED
            np.add.at(links, cells[number].ravel(), (new - shares[number]).ravel())
            shares[number] = new
    return shares


def _number_cells(grids: Sequence[Grid]) -> tuple[NDArray[np.uint64], list[NDArray[np.int32]]]:
    """The distinct pairs of stems, and each cell's place among them."""
    sources, targets = (
        np.unique(np.concatenate([axis.stems.ravel() for axis in axes]))
        for axes in zip(*((g.source, g.target) for g in grids), strict=True)
    )
    pairs = np.concatenate(
        [
            (
                sources.searchsorted(g.source.stems)[:, :, None] * len(targets)
                + targets.searchsorted(g.target.stems)[:, None, :]
            ).ravel()
            for g in grids
        ]
    )
    # Sorting each pair with its place packed beside it is many times as fast as the argsort in `np.unique`.
    bits = len(pairs).bit_length()
    packed = np.sort(pairs.astype(np.uint64) << np.uint64(bits) | np.arange(len(pairs), dtype=np.uint64))
    pairs = (packed >> np.uint64(bits)).astype(np.int64)
    is_first = np.concatenate([[True], pairs[1:] != pairs[:-1]])
    inverse = np.empty(len(pairs), dtype=np.int32)
    inverse[packed & np.uint64(2**bits - 1)] = is_first.cumsum(dtype=np.int32) - 1
    source, target = np.divmod(pairs[is_first], len(targets))
    keys = sources[source] << np.uint64(32) | targets[target]
    parts = np.split(inverse, np.cumsum([np.prod(grid.shape) for grid in grids])[:-1])
    return keys, [part.reshape(grid.shape) for part, grid in zip(parts, grids, strict=True)]


def _counts_in_other_sentences(axes: Sequence[Axis], known: Tally) -> list[Floats]:
    """How often each word's stem occurs outside its own sentence."""
    here = _tally([axis.stems[axis.is_word] for axis in axes])
    return [(known.get(a.stems) + here.get(a.stems) - a.twins.sum(axis=2)).clip(min=0) for a in axes]


def _tally(stems: Sequence[NDArray[np.uint64]]) -> Tally:
    return Tally.of(stems, [np.ones(len(each), dtype=np.float32) for each in stems])


def _counts(grids: Sequence[Grid], shares: Sequence[Floats], rows: Sequence[NDArray[np.bool_]]) -> Lexicon:
    keys, amounts, sources, targets = [], [], [], []
    for grid, share, chosen in zip(grids, shares, rows, strict=True):
        if chosen.any():
            row, source, target = np.nonzero((share >= _WORTH_KEEPING) & chosen[:, None, None])
            keys.append(grid.source.stems[row, source] << np.uint64(32) | grid.target.stems[row, target])
            amounts.append(share[row, source, target])
            sources.append(grid.source.stems[grid.source.is_word & chosen[:, None]])
            targets.append(grid.target.stems[grid.target.is_word & chosen[:, None]])
    return Lexicon(Tally.of(keys, amounts), _tally(sources), _tally(targets))
