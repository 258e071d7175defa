"""Linking the source's words to the MT's, and with their help to the final translation's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from rapidfuzz.distance import LCSseq

from extractors.segment import Links, Side
from pipeline.alignment import syntax
from pipeline.alignment.grids import Axis, Floats, Grid, Sentence, length_groups
from pipeline.alignment.head_first import HeadFirst
from pipeline.alignment.lexical import association, resemblance
from pipeline.alignment.lexicon import HashedTally, Lexicon, Tally
from pipeline.alignment.matching import link_odds, one_to_many, one_to_one
from pipeline.corpus.vocabulary import Vocabulary

_IN_DICTIONARY = 600.0
_LEFT_UNCHANGED = 300.0
_IN_ITS_PLACE = 6.0
_LINKED = 4.0
_RELATIVES = 1.1
_JOINS = 0.05
_COMPOUND = 0.5
_PARAPHRASE = 0.1
_NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class Aligner:
    """Links the words of segments in one language pair.

    `lexicon` has learnt from the segments to be aligned. `dictionary` holds the engine's and the accepted pairs.
    """

    source: Vocabulary
    target: Vocabulary
    lexicon: Lexicon
    counterparts: Tally
    dictionary: Tally

    @cached_property
    def _links(self) -> HashedTally:
        return HashedTally(self.lexicon.links)

    @cached_property
    def _entries(self) -> HashedTally:
        return HashedTally(self.dictionary)

    @cached_property
    def _words(self) -> float:
        return self.lexicon.words

    def align(self, segments: Sequence[tuple[Side, Side, Side]]) -> list[tuple[Links, Links]]:
        """For each source, MT and final, the links to the final and the links to the MT."""
        vocabularies = self.source, self.target, self.target
        ordered = [list(map(HeadFirst.of, sides, vocabularies)) for sides in segments]
        found: dict[int, tuple[Links, Links]] = {}
        for rows in length_groups([each[0].words for each in ordered], [each[2].words for each in ordered]):
            source, mt, final = ([ordered[row][side] for row in rows] for side in range(3))
            final_grid = Grid(rows, Axis.of([each.words for each in source]), Axis.of([each.words for each in final]))
            mt_axis = Axis.of([each.words for each in mt], guess_order=self.target.grammar.has_noun_compounds)
            mt_grid = Grid(rows, final_grid.source, mt_axis)
            to_final, to_mt = self._link(final_grid, mt_grid, source, final)
            links = zip(
                _as_links(to_final, final_grid, source, final), _as_links(to_mt, mt_grid, source, mt), strict=True
            )
            found |= zip(rows, links, strict=True)
        return [found[row] for row in range(len(segments))]

    def _link(
        self, grid: Grid, mt_grid: Grid, sources: Sequence[HeadFirst], finals: Sequence[HeadFirst]
    ) -> tuple[Floats, Floats]:
        """Return the probability of each link to the final, and of each link to the MT.

        An engine translates word by word, so its links come first and guide the final's, which then refine them.
        """
        same = _same_stems(mt_grid.target, grid.target)
        replaced = _replacements(mt_grid.target, grid.target, finals)
        mt_ratios = self._ratios(mt_grid, same.sum(axis=2))
        mt_odds = link_odds(mt_grid, mt_ratios) * _LINKED**2
        to_mt = one_to_one(mt_odds)
        unchanged = (to_mt @ same * grid.target.is_content[:, None, :]).clip(max=1)
        ratios = np.maximum(self._ratios(grid, grid.target.twins.sum(axis=2)), _LEFT_UNCHANGED * unchanged**3)
        to_final = self._to_final(grid, ratios, 1 + _IN_ITS_PLACE * (to_mt @ replaced), sources, finals)
        to_mt = one_to_one(mt_odds * (1 + _IN_ITS_PLACE * to_final @ (same + replaced).transpose(0, 2, 1)))
        return to_final, one_to_many(
            to_mt, _joining_odds(mt_ratios), syntax.neighbours(grid.source), syntax.neighbours(mt_grid.target)
        )

    def _to_final(
        self, grid: Grid, ratios: Floats, in_place: Floats, sources: Sequence[HeadFirst], finals: Sequence[HeadFirst]
    ) -> Floats:
        odds = link_odds(grid, ratios * in_place * syntax.class_affinity(sources, finals, grid.shape)) * _LINKED
        source_heads, final_heads = syntax.heads(sources, grid.source), syntax.heads(finals, grid.target)
        shares = one_to_one(odds)
        for _ in range(2):
            shares = one_to_one(odds * np.exp(_RELATIVES * (syntax.support(shares, source_heads, final_heads) - 1)))
        expands = _COMPOUND * _may_be_compound(grid, shares)[:, :, None]
        related: Floats = np.float32(0.6) * (1 + final_heads + final_heads.transpose(0, 2, 1))
        joined = one_to_many(
            shares,
            _joining_odds(ratios),
            syntax.neighbours(grid.source),
            syntax.neighbours(grid.target) * related,
            expands,
        )
        # A word that joins a link is as literal as the link.
        literal = _chance_of_literal(grid, ratios, shares, self.lexicon.sources.get(grid.source.stems))
        linked = shares * literal
        found: Floats = linked + (joined - shares) * np.maximum(linked.sum(axis=2, keepdims=True), literal)
        return found

    def _ratios(self, grid: Grid, in_final: Floats) -> Floats:
        """Return how much likelier each pair of words is as translations than by chance.

        A segment is no evidence for itself, so the most that it can have added to each count is taken off.
        """
        in_source = grid.source.twins.sum(axis=2)
        keys = grid.pair_keys()
        links = self._links.get(keys) - np.minimum(in_source[:, :, None], in_final[:, None, :])
        sources = self.lexicon.sources.get(grid.source.stems) - in_source
        targets = self.lexicon.targets.get(grid.target.stems) - in_final
        ratios = association(grid, links.clip(min=0), sources.clip(min=0), targets.clip(min=0), self._words)
        both = grid.source.is_content[:, :, None] & grid.target.is_content[:, None, :]
        ratios[both] += _IN_DICTIONARY * self._entries.get(keys[both])
        return ratios + resemblance(grid, self.counterparts)


def _may_be_compound(grid: Grid, shares: Floats) -> Floats:
    """Return, by sentence and source word, the chance that the word takes two to translate.

    A long word with no whole cognate often does, as *worklist* does.
    """
    source, target = grid.source.lengths[:, :, None], grid.target.lengths[:, None, :]
    is_partial = (grid.likeness < 0.6) | (target < 0.72 * source)
    found: Floats = ((grid.source.lengths - 6) / 3).clip(0, 1) * (shares * is_partial).sum(axis=2)
    return found


def _chance_of_literal(grid: Grid, ratios: Floats, shares: Floats, frequency: Floats) -> Floats:
    """The chance that two words translate each other, and do not merely hold the same place in a paraphrase.

    It is lower for a link with no lexical evidence, the more so where the words around it have none either.
    """
    unattested = 1 / (1 + np.sqrt(ratios))
    content = grid.source.is_content
    adrift = (1 - (shares * (1 - unattested)).sum(axis=2)) * content
    places = np.arange(content.shape[1])
    near = (np.abs(places[:, None] - places) <= 4) * (1 - np.eye(len(places), dtype=np.float32))
    around = (adrift @ near + 0.2) / (content @ near + 1)
    # A rare word has had no chance to be attested.
    doubt = (_PARAPHRASE + around).clip(max=0.65) * (frequency + 3) / (frequency + 6)
    literal: Floats = 1 - unattested * doubt[:, :, None]
    return literal


def _joining_odds(ratios: Floats) -> Floats:
    pull: Floats = _JOINS * ratios**0.6
    return pull


def _same_stems(one: Axis, other: Axis) -> Floats:
    same = (one.stems[:, :, None] == other.stems[:, None, :]) & one.is_word[:, :, None]
    found: Floats = same.astype(np.float32)
    return found


def _replacements(mt: Axis, final: Axis, finals: Sequence[HeadFirst]) -> Floats:
    """Return how surely each final word stands where each MT word stood, judged by the words that stayed.

    The array is (sentence, MT word, final word).
    """
    found = np.zeros((*mt.stems.shape, final.stems.shape[1]), dtype=np.float32)
    kept: list[tuple[int, int, int]] = []
    for row, (before, (_, order, after)) in enumerate(zip(mt.sentences, finals, strict=True)):
        as_written = sorted(range(len(order)), key=order.__getitem__)
        i = j = 0
        for a, b, size in LCSseq.editops(_stems(before), _stems([after[k] for k in as_written])).as_matching_blocks():
            if a > i and b > j:
                found[row, i:a, as_written[j:b]] = 1 / max(a - i, b - j)
            kept += ((row, a + step, as_written[b + step]) for step in range(size))
            i, j = a + size, b + size
    found[tuple(np.array(kept, dtype=np.intp).reshape(-1, 3).T)] = 1
    return found


def _stems(sentence: Sentence) -> list[int]:
    return [word.stem for word in sentence]


def _as_links(
    shares: Floats, grid: Grid, sources: Sequence[HeadFirst], targets: Sequence[HeadFirst]
) -> Iterator[Links]:
    """The links between words as they stand in the text."""
    links: list[list[dict[int, float]]] = [[{} for _ in source.order] for source in sources]
    cells = np.nonzero((shares >= _NEGLIGIBLE) & grid.is_cell)
    for row, source, target, share in zip(*(each.tolist() for each in cells), shares[cells].tolist(), strict=True):
        links[row][sources[row].order[source]][targets[row].order[target]] = share
    return iter(links)
