"""From the odds of each link to its probability, given that most words have one partner."""

import numpy as np

from pipeline.alignment.grids import Floats, Grid
from pipeline.alignment.word_order import link_shares

_ROUNDS = 6
_TINY = np.float32(1e-6)


def link_odds(grid: Grid, ratios: Floats) -> Floats:
    """Return the odds of each link against leaving its words untranslated, word order included."""
    forward, backward = link_shares(grid, ratios)
    forward /= np.maximum(1 - forward.sum(axis=1, keepdims=True), _TINY)
    backward /= np.maximum(1 - backward.sum(axis=2, keepdims=True), _TINY)
    odds: Floats = np.sqrt(forward * backward, order="C")
    return odds


def one_to_one(odds: Floats) -> Floats:
    """Turn the odds of links into probabilities, given that no word has two partners.

    This is belief propagation over all matchings (Williams and Lau, 2014): a word that is taken repels other links.
    """
    weights = odds.astype(np.float64)
    free = np.ones_like(weights)
    # A product with ones sums short rows several times as fast as `sum`.
    down, across = np.ones(odds.shape[1]), np.ones(odds.shape[2])
    for _ in range(_ROUNDS):
        offers = weights * free
        np.subtract((offers @ across)[:, :, None] + 1, offers, out=offers)
        np.divide(weights, offers, out=offers)
        np.subtract((down @ offers)[:, None, :] + 1, offers, out=free)
        np.reciprocal(free, out=free)
    offers = weights * free
    shares: Floats = (offers / (1 + offers.sum(axis=2, keepdims=True))).astype(np.float32)
    return shares


def one_to_many(
    shares: Floats, pull: Floats, source_neighbours: Floats, target_neighbours: Floats, expands: Floats | float = 0.0
) -> Floats:
    """Let a word that is left over join its neighbour's link, as far as `pull` speaks for that.

    `expands` is a further pull on target words, from a source word that is likely to take several.
    """
    joins_target = (shares @ target_neighbours) * (pull + expands)
    joins_source = (source_neighbours @ shares) * pull
    spare_target = (1 - shares.sum(axis=1, keepdims=True)).clip(0, 1)
    spare_source = (1 - shares.sum(axis=2, keepdims=True)).clip(0, 1)
    by_target = spare_target * joins_target / (1 + joins_target.sum(axis=1, keepdims=True))
    by_source = spare_source * joins_source / (1 + joins_source.sum(axis=2, keepdims=True))
    found: Floats = np.minimum(shares + np.maximum(by_target, by_source), 1)
    return found
