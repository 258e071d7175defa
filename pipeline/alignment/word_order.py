"""What word order says about links: a hidden Markov model (Vogel, Ney and Tillmann, 1996), run in both directions."""

from functools import lru_cache

import numpy as np

from pipeline.alignment.grids import Axis, Floats, Grid

# How far the translation of the next word lies from that of this one. Further jumps fall off as a power.
_JUMPS = {-3: 0.016, -2: 0.035, -1: 0.08, 0: 0.03, 1: 0.45, 2: 0.17, 3: 0.07, 4: 0.03}
_UNTRANSLATED_CONTENT_WORD = 0.07
_UNTRANSLATED_FUNCTION_WORD = 0.3
# No step multiplies by more than a million, so single precision holds this many.
_STEPS_A_SCALING = 4


def link_shares(grid: Grid, ratios: Floats) -> tuple[Floats, Floats]:
    """The probability of each link when target words choose a source word, and when source words choose.

    `ratios` says how much likelier each pair of words is as translations than by chance. What a word's shares lack
    of 1 is the probability that it translates nothing.
    """
    if grid.source.other_order is None and grid.target.other_order is None:
        return _both_ways(grid, ratios)
    # Half each, so that words which only ever occur together are left for the trees to tell apart.
    both = _both_ways(grid, np.concatenate([ratios, _reordered(grid, ratios)]))
    forward, backward = ((each[: len(ratios)] + _reordered(grid, each[len(ratios) :])) / 2 for each in both)
    return forward, backward


def _reordered(grid: Grid, cells: Floats) -> Floats:
    sentence = np.arange(len(cells))[:, None]
    if grid.source.other_order is not None:
        cells = cells[sentence, grid.source.other_order]
    if grid.target.other_order is not None:
        cells = cells[sentence, :, grid.target.other_order].transpose(0, 2, 1)
    return cells


def _both_ways(grid: Grid, ratios: Floats) -> tuple[Floats, Floats]:
    """Run the model from target to source, and from source to target.

    `ratios` may hold the grid's sentences several times over.
    """
    cells = np.ascontiguousarray(ratios.transpose(1, 2, 0))
    forward = _forward_backward(cells.transpose(1, 0, 2), grid.source, grid.target)
    backward = _forward_backward(cells, grid.target, grid.source)
    return np.ascontiguousarray(forward.transpose(2, 1, 0)), np.ascontiguousarray(backward.transpose(2, 0, 1))


def _forward_backward(ratios: Floats, chosen: Axis, choosing: Axis) -> Floats:
    """Return the probability that each word of `choosing` translates each word of `chosen`.

    An untranslated word leaves the model in the state that it was in. Arrays are (step, state, sentence), since NumPy
    is quickest along a long last axis.
    """
    steps, states, sentences = ratios.shape
    copies = sentences // len(chosen.stems)
    jumps = _jumps(states + 1)
    start, jumps = jumps[0, 1:], np.ascontiguousarray(jumps[1:, 1:])
    is_state = np.tile(chosen.is_word.T, copies).astype(np.float32, order="C")
    norm = 1 / (jumps @ is_state + np.float32(1e-9))
    stay = np.where(choosing.is_content, _UNTRANSLATED_CONTENT_WORD, _UNTRANSLATED_FUNCTION_WORD)
    stay = np.tile(np.where(choosing.is_word, stay, 1).T, copies).astype(np.float32, order="C")
    emit = np.multiply(ratios, 1 - stay[:, None, :], order="C")
    emit *= is_state

    linked: Floats = np.empty_like(emit)
    scales: dict[int, Floats] = {}
    arrival = start[:, None] * is_state / (start @ is_state + np.float32(1e-9))
    before = arrival.copy()
    for step in range(steps):
        before *= stay[step]
        before += np.multiply(arrival, emit[step], out=linked[step])
        if (steps - 1 - step) % _STEPS_A_SCALING == 0:
            scales[step] = 1 / (before.sum(axis=0) + np.float32(1e-20))
            before *= scales[step]
        arrival = jumps.T @ (before * norm)
    after = np.ones((states, sentences), dtype=np.float32)
    for step in reversed(range(steps)):
        if step in scales:
            after *= scales[step]
        linked[step] *= after
        moved = jumps @ (after * emit[step])
        moved *= norm
        after *= stay[step]
        after += moved
    return linked


@lru_cache(maxsize=128)
def _jumps(states: int) -> Floats:
    distance = np.arange(states)[None, :] - np.arange(states)[:, None]
    weights = 0.1 / np.maximum(np.abs(distance - 1), 1) ** 1.45
    for jump, weight in _JUMPS.items():
        weights[distance == jump] = weight
    jumps: Floats = weights.astype(np.float32)
    return jumps
