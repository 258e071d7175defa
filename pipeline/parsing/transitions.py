"""Steps spaCy's greedy parser through a batch.

The moves are those of spaCy's own loop. That one is three times slower, for it calls BLIS on tiny matrices, and it
discards the scores, which are the best sign of a bad parse.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from spacy.tokens import Doc


def is_greedy_parser(config: dict[str, Any]) -> bool:
    return config.get("factory") == "parser" and not config.get("learn_tokens")


def attach_heads(parser: Any, docs: Sequence[Doc]) -> list[float]:
    """Parse `docs`, none of them empty, in place. Gives the number of wrong moves that the model expects in each."""
    states = parser.moves.init_batch(docs)
    scorer = parser.model.predict(docs)
    wrong_moves = np.zeros(len(docs))
    place = {id(state): index for index, state in enumerate(states)}
    unfinished = [state for state in states if not state.is_final()]
    rows: list[int] = []
    while unfinished:
        if len(rows) != len(unfinished):
            rows = [place[id(state)] for state in unfinished]
        scores = scorer.predict(unfinished)
        wrong_moves[rows] += 1 - 1 / np.exp(scores - scores.max(axis=1, keepdims=True)).sum(axis=1)
        unfinished = parser.transition_states(unfinished, scores)
    scorer.clear_memory()
    parser.set_annotations(docs, states)
    return wrong_moves.tolist()
