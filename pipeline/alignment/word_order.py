"""What word order says about links: a hidden Markov model (Vogel, Ney and Tillmann, 1996), run in both directions."""

from functools import lru_cache

import numpy as np

from pipeline.alignment.grids import Axis, Floats, Grid

# How far the translation of the next word lies from that of this one. Further jumps fall off as a power.
_JUMPS = {-3: 0.016, -2: 0.035, -1: 0.08, 0: 0.03, 1: 0.45, 2: 0.17, 3: 0.07, 4: 0.03}
_UNTRANSLATED_CONTENT_WORD = 0.07
_UNTRANSLATED_FUNCTION_WORD = 0.3


def link_shares(grid: Grid, ratios: Floats) -> tuple[Floats, Floats]:
    """The probability of each link when target words choose a source word, and when source words choose.

    `ratios` says how much likelier each pair of words is as translations than by chance. What a word's shares lack
    of 1 is the probability that it translates nothing.
    """
    forward, backward = _both_ways(grid, ratios)
    if grid.source.other_order is None and grid.target.other_order is None:
        return forward, backward
    # Half each, so that words which only ever occur together are left for the trees to tell apart.
    other_forward, other_backward = _both_ways(grid, _reordered(grid, ratios))
    return (forward + _reordered(grid, other_forward)) / 2, (backward + _reordered(grid, other_backward)) / 2


def _reordered(grid: Grid, cells: Floats) -> Floats:
    sentence = np.arange(len(cells))[:, None]
    if grid.source.other_order is not None:
        cells = cells[sentence, grid.source.other_order]
    if grid.target.other_order is not None:
        cells = cells[sentence, :, grid.target.other_order].transpose(0, 2, 1)
    return cells


def _both_ways(grid: Grid, ratios: Floats) -> tuple[Floats, Floats]:
    forward = _forward_backward(ratios.transpose(2, 0, 1), grid.source, grid.target)
    backward = _forward_backward(ratios.transpose(1, 0, 2), grid.target, grid.source)
    return forward.transpose(1, 2, 0), backward.transpose(1, 0, 2)


def _forward_backward(ratios: Floats, chosen: Axis, choosing: Axis) -> Floats:
    """Arrays are (step, sentence, state). An untranslated word leaves the model in the state that it was in."""
    steps, sentences, states = ratios.shape
    jumps = _jumps(states + 1)
    start, jumps = jumps[0, 1:], np.ascontiguousarray(jumps[1:, 1:])
    is_state = chosen.is_word.astype(np.float32)
    norm = 1 / (is_state @ jumps.T + np.float32(1e-9))
    stay = np.where(choosing.is_content, _UNTRANSLATED_CONTENT_WORD, _UNTRANSLATED_FUNCTION_WORD)
    stay = np.where(choosing.is_word, stay, 1).astype(np.float32).T[:, :, None]
    emit = np.ascontiguousarray(ratios) * (1 - stay) * is_state

    linked, scales = np.empty_like(emit), np.empty((steps, sentences, 1), dtype=np.float32)
    before = arrival = start * is_state / (is_state @ start + np.float32(1e-9))[:, None]
    for step in range(steps):
        linked[step] = arrival * emit[step]
        before = linked[step] + before * stay[step]
        scales[step] = 1 / (before.sum(axis=1, keepdims=True) + np.float32(1e-20))
        before *= scales[step]
        arrival = (before * norm) @ jumps
    after = np.ones((sentences, states), dtype=np.float32)
    for step in reversed(range(steps)):
        after *= scales[step]
        linked[step] *= after
        after = ((after * emit[step]) @ jumps.T) * norm + after * stay[step]
    return linked


@lru_cache(maxsize=128)
def _jumps(states: int) -> Floats:
    distance = np.arange(states)[None, :] - np.arange(states)[:, None]
    weights = 0.1 / np.maximum(np.abs(distance - 1), 1) ** 1.45
    for jump, weight in _JUMPS.items():
        weights[distance == jump] = weight
    jumps: Floats = weights.astype(np.float32)
    return jumps
