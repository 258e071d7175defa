"""The probability that a coder accepts a suggestion: a logistic model with priors, which learns from decisions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pipeline.queue.ranking.evidence import Column, each_change, has, logistic, logit

Numbers = NDArray[np.float64]

_TRAIT_WEIGHTS = {
    "not-found": 1.5,
    "acronym": 1.0,
    "word-choice": -0.3,
    "complex-np": 0.0,
    "noun-compound": 0.7,
    "adjective-noun": 0.2,
    "verb-object": -0.5,
    "adverb-verb": -1.5,
    "subject-verb": -2.0,
    "bound-preposition": -1.0,
    "article": -2.0,
    "unedited": 0.0,
    "same-words": -0.5,
    "category-change": -1.5,
    "verb": -0.3,
    "adverb": -0.3,
    "light": -1.5,
    "coordination": -1.5,
    "determiner": -2.0,
    "omitted": -2.0,
    "long": -0.7,
    "very-long": -0.7,
    "grows": -0.7,
    "shrinks": -0.7,
    "name": 0.0,
    "abbreviated": -3.5,
    "derived": -1.5,
    "untranslated": -2.5,
    "misread": -2.0,
}
_MEASURE_WEIGHTS = {
    "constant": -0.5,
    "confidence": 0.5,
    "seen": 0.6,
    "consistency": 1.2,
    "contradiction": -4.0,
    "has other senses": -3.0,
    "a word taken for a name": -3.0,
    "mostly unedited": -2.5,
    "outnumbered": -2.0,
    "bound to a phrase": -3.5,
    "rival accepted": -2.0,
    "like the decided": 1.2,
}
# How many decisions it takes, roughly, to move a weight as far as the data would have it.
_TRUST_IN_PRIORS = 3.0


def acceptance(evidence: pd.DataFrame, confidence: Column) -> Column:
    """Give each row's probability, with the weights fitted to the decisions so far."""
    verdict = evidence.status.map({"accepted": 1.0, "rejected": -1.0}).fillna(0)
    measures = {
        "constant": np.ones(len(evidence)),
        "confidence": logit(confidence),
        "seen": np.minimum(np.log(evidence.seen), 2.5),
        "consistency": logit(evidence.consistency),
        "contradiction": evidence.contradiction,
        "has other senses": evidence.otherwise * has(evidence, "word-choice"),
        "a word taken for a name": has(evidence, "untranslated") * has(evidence, "word-choice"),
        "mostly unedited": evidence.unedited,
        "outnumbered": evidence.outnumbered,
        "bound to a phrase": evidence.bound**3 * (1 - has(evidence, "not-found") / 2),
        "rival accepted": _rival_accepted(evidence, verdict),
        "like the decided": _like_the_decided(evidence, verdict),
    }

    def features() -> Iterator[Numbers]:
        yield from (np.asarray(has(evidence, trait), dtype=np.float64) for trait in _TRAIT_WEIGHTS)
        yield from (np.asarray(measures[name], dtype=np.float64) for name in _MEASURE_WEIGHTS)

    priors = np.array([*_TRAIT_WEIGHTS.values(), *_MEASURE_WEIGHTS.values()])
    is_decided = (verdict != 0).to_numpy()
    weights = _fit(
        np.column_stack([each[is_decided] for each in features()]), (verdict[is_decided] > 0).to_numpy(), priors
    )
    return logistic(pd.Series(sum(weight * each for weight, each in zip(weights, features(), strict=True))))


def _fit(features: Numbers, accepted: NDArray[np.bool_], priors: Numbers) -> Numbers:
    """Give the most probable weights, under a normal prior about `priors`."""
    if not len(features):
        return priors
    from scipy.optimize import minimize
    from scipy.special import expit

    def cost(weights: Numbers) -> tuple[float, Numbers]:
        scores, moved = features @ weights, weights - priors
        loss = np.logaddexp(0, np.where(accepted, -scores, scores)).sum() + _TRUST_IN_PRIORS / 2 * moved @ moved
        return float(loss), features.T @ (expit(scores) - accepted) + _TRUST_IN_PRIORS * moved

    return np.asarray(minimize(cost, priors, jac=True, method="L-BFGS-B").x, dtype=np.float64)


def _rival_accepted(evidence: pd.DataFrame, verdict: Column) -> Column:
    accepted = verdict.clip(lower=0)
    return (accepted.groupby([evidence.rivalry, evidence.home], sort=False).transform("sum") > accepted).astype(float)


def _like_the_decided(evidence: pd.DataFrame, verdict: Column) -> Column:
    """Give, from -1 to 1, how other rows that change the same words in the same way were decided."""
    if not verdict.any():
        return verdict
    changes = each_change(evidence.changes).reset_index().drop_duplicates().set_index("index").changes
    own = verdict[changes.index]
    others: Column = own.groupby(changes.to_numpy(), sort=False).transform("sum") - own
    return others.groupby(level=0, sort=False).min().reindex(evidence.index, fill_value=0).transform(np.tanh)
