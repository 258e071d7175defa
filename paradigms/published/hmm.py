"""A hidden Markov model whose states are paradigms and whose outputs are suffixes (2016, section 5.2.1)."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from paradigms.corpus import Corpus
from paradigms.dictionary import InflectedDictionary
from paradigms.inventory import Floats, Integers, Inventory

Singles = NDArray[np.float32]

_ITERATIONS = 9
# Training costs the tokens times the square of the paradigms.
_MOST_TOKENS = 100_000
_LONGEST_SENTENCE = 60
_PSEUDOCOUNT = 0.001


def observed(
    word: str, inventory: Inventory, lexicon: InflectedDictionary, *, as_new: bool = False
) -> tuple[str, list[int]]:
    """A word's output, which is its longest known suffix, and the states that it may be in.

    The last state stands for whatever has no paradigm, such as punctuation.
    """
    other = len(inventory.shapes)
    cuts, slots = inventory.fits(word)
    suffix = word[cuts[-1] :] if len(cuts) else ""
    if not as_new and (analyses := lexicon.analyses(word) or lexicon.analyses(word.title())):
        return suffix, sorted({n for a in analyses for n in inventory.by_name.get(a.paradigm or "", [other])})
    return suffix, sorted(set(inventory.slot_shape[slots].tolist())) or [other]


def forward_backward(start: Singles, transitions: Singles, emitted: Singles) -> tuple[Singles, Singles]:
    """Return the expected states (Rabiner's γ) and transitions (his ξ, summed) of sentences of one length.

    `emitted` is position by sentence by state.
    """
    alphas, scales = np.empty_like(emitted), np.empty((*emitted.shape[:2], 1), emitted.dtype)
    for position, emission in enumerate(emitted):
        alpha = emission * (alphas[position - 1] @ transitions if position else start)
        scales[position] = alpha.sum(axis=1, keepdims=True)
        alphas[position] = alpha / scales[position]
    betas, ahead = np.ones_like(emitted), emitted / scales
    for position in range(len(emitted) - 1, 0, -1):
        ahead[position] *= betas[position]
        betas[position - 1] = ahead[position] @ transitions.T
    states = len(start)
    return alphas * betas, transitions * (alphas[:-1].reshape(-1, states).T @ ahead[1:].reshape(-1, states))


class HiddenMarkovModel:
    def __init__(self, inventory: Inventory, lexicon: InflectedDictionary, corpus: Corpus) -> None:
        self._inventory = inventory
        states = len(inventory.shapes) + 1
        used, tokens = np.unique(corpus.tokens[:_MOST_TOKENS], return_inverse=True)
        self._outputs: dict[str, int] = {}
        outputs, allowed = np.zeros(len(used), np.intp), np.zeros((len(used), states), np.float32)
        for row, number in enumerate(used.tolist()):
            suffix, own = observed(corpus.words[number], inventory, lexicon)
            outputs[row], allowed[row, own] = self._outputs.setdefault(suffix, len(self._outputs)), 1
        lines = [list(line) for is_word, line in groupby(tokens.tolist(), key=bool) if is_word]
        pieces = [line[at : at + _LONGEST_SENTENCE] for line in lines for at in range(0, len(line), _LONGEST_SENTENCE)]
        batches = [np.array(list(same)).T for _, same in groupby(sorted(pieces, key=len), key=len)]

        # The last row of the emissions is for a suffix that training never met.
        self._start = np.full(states, 1 / states, np.float32)
        self._transitions = np.full((states, states), 1 / states, np.float32)
        self._emissions = np.ones((len(self._outputs) + 1, states), np.float32)
        for _ in range(_ITERATIONS):
            self._reestimate(batches, outputs, allowed)

    def _reestimate(self, batches: Sequence[Integers], outputs: Integers, allowed: Singles) -> None:
        """A step of Baum-Welch. A word emits only from the states that the dictionary allows it."""
        start, transitions, emissions = (
            np.full_like(table, _PSEUDOCOUNT) for table in (self._start, self._transitions, self._emissions)
        )
        by_word = self._emissions[outputs] * allowed
        for words in batches:
            occupied, moved = forward_backward(self._start, self._transitions, by_word[words])
            start += occupied[0].sum(axis=0)
            transitions += moved
            position, sentence, state = np.nonzero(occupied)
            np.add.at(emissions, (outputs[words[position, sentence]], state), occupied[position, sentence, state])
        self._start = start / start.sum()
        self._transitions = transitions / transitions.sum(axis=1, keepdims=True)
        self._emissions = emissions / emissions.sum(axis=0)

    def posterior(self, word: str, before: Sequence[str], after: Sequence[str], lexicon: InflectedDictionary) -> Floats:
        """Equation 1: the probability of each paradigm at the word's place in its sentence."""
        before, after = before[-_LONGEST_SENTENCE:], after[:_LONGEST_SENTENCE]
        sentence = [*before, word, *after]
        emitted = np.zeros((len(sentence), 1, len(self._start)), np.float32)
        for position, token in enumerate(sentence):
            suffix, own = observed(token.lower(), self._inventory, lexicon, as_new=position == len(before))
            emitted[position, 0, own] = self._emissions[self._outputs.get(suffix, -1), own]
        occupied, _ = forward_backward(self._start, self._transitions, emitted)
        posterior: Floats = occupied[len(before), 0].astype(float)
        return posterior
