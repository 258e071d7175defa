"""A small network that scores each candidate of a word, fitted so that the softmax of the scores is calibrated."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from paradigms.inventory import Floats, Integers

Singles = NDArray[np.float32]

_MEMBERS = 5
_HIDDEN = 48
_BATCH = 64
_STEPS = 500
_RATE = 0.006
_DECAY = 0.15
_DROPOUT = 0.15
_FEWEST_WORDS = 60
_ABSENT = -1e4


@dataclass(frozen=True)
class Examples:
    """The training data, as arrays of word by candidate (by feature).

    A word with fewer candidates is padded with rows that are not `real`.
    """

    rows: Singles
    naive: Singles
    real: NDArray[np.bool_]
    right: NDArray[np.bool_]
    entries: Integers
    """Which entry each word came from. Words of one entry stay on one side of a split."""


class Network:
    """The mean of several one-layer networks. Each is fitted without a part of the words, which then calibrates it.

    With too few words to learn from, the naive scores stand as they are.
    """

    def __init__(self, examples: Examples | None, rng: np.random.Generator) -> None:
        self._layers: list[Singles] = []
        if examples is None or len(np.unique(examples.entries)) < _FEWEST_WORDS:
            return
        real = examples.rows[examples.real]
        self._mean, spread = real.mean(axis=0), real.std(axis=0)
        # A feature that never varied has untrained weights, and must not count when it varies later.
        self._scale = np.where(spread > 1e-4, 1 / np.maximum(spread, 0.3), 0).astype(np.float32)
        rows = (examples.rows - self._mean) * self._scale
        naive = np.where(examples.real, examples.naive, _ABSENT).astype(np.float32)
        members, held_out = [], np.zeros_like(naive)
        for member in range(_MEMBERS):
            aside = examples.entries % _MEMBERS == member
            members.append(_fit(rows, naive, examples.right, np.flatnonzero(~aside), rng))
            held_out[aside] = _correction(rows[aside], members[-1])
        # Where the network has learnt little, this falls back towards the naive scores.
        mixes = [
            (sharpness, trust) for sharpness in np.arange(0.5, 1.3, 0.05) for trust in (0, 0.25, 0.5, 0.75, 0.9, 1)
        ]
        self._sharpness, trust = min(mixes, key=lambda m: _loss(m[0] * (naive + m[1] * held_out), examples.right))
        first, bias, second, direct = zip(*members, strict=True)
        share = np.float32(trust / _MEMBERS)
        self._layers = [np.hstack(first), np.hstack(bias), np.hstack(second) * share, np.sum(direct, axis=0) * share]

    def scores(self, rows: Floats, naive: Floats) -> Floats:
        if not self._layers:
            return naive
        standard = (rows.astype(np.float32) - self._mean) * self._scale
        scores: Floats = self._sharpness * (naive + _correction(standard, self._layers))
        return scores


def softmax(scores: NDArray[np.floating]) -> Floats:
    raised = np.exp(scores - scores.max(axis=-1, keepdims=True))
    probabilities: Floats = raised / raised.sum(axis=-1, keepdims=True)
    return probabilities


def _correction(rows: Singles, layers: list[Singles]) -> Singles:
    first, bias, second, direct = layers
    return np.maximum(rows @ first + bias, 0) @ second + rows @ direct


def _loss(scores: Singles, right: NDArray[np.bool_]) -> float:
    return float(-np.log((softmax(scores) * right).sum(axis=1) + 1e-6).mean())


def _fit(
    rows: Singles, naive: Singles, right: NDArray[np.bool_], words: Integers, rng: np.random.Generator
) -> list[Singles]:
    """Fit one network to `words` by AdamW, on the log of the probability given to the right candidates."""
    width = rows.shape[2]
    start = [rng.normal(0, width**-0.5, (width, _HIDDEN)), np.zeros(_HIDDEN), np.zeros(_HIDDEN), np.zeros(width)]
    layers = [layer.astype(np.float32) for layer in start]
    first, bias, second, direct = layers
    means, squares = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    steps = min(_STEPS, 100 + 12 * len(words) // _BATCH)
    for step in range(1, steps + 1):
        batch = rng.choice(words, _BATCH)
        inputs = rows[batch].reshape(-1, width)
        kept = (rng.random((_BATCH, 1, _HIDDEN)) > _DROPOUT) / np.float32(1 - _DROPOUT)
        hidden = (np.maximum(inputs @ first + bias, 0).reshape(_BATCH, -1, _HIDDEN) * kept).reshape(-1, _HIDDEN)
        given = softmax(naive[batch] + (hidden @ second + inputs @ direct).reshape(_BATCH, -1))
        wanted = (given + 1e-20) * right[batch]
        error = ((given - wanted / wanted.sum(axis=1, keepdims=True)) / _BATCH).astype(np.float32).ravel()
        # Most candidates are hopeless. Dropping them saves the work, and the slow arithmetic on denormal numbers.
        live = np.abs(error) > 1e-6
        error, hidden, inputs = error[live], hidden[live], inputs[live]
        back = np.outer(error, second / np.float32(1 - _DROPOUT)) * (hidden > 0)
        gradients = [inputs.T @ back, back.sum(axis=0), error @ hidden, error @ inputs]
        rate = _RATE * min(step / 20, 1.02 - step / steps)
        for layer, gradient, mean, square in zip(layers, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient * gradient - square)
            layer -= rate * (mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-6) + _DECAY * layer)
    return layers
