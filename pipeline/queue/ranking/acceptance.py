"""The probability that a coder accepts a suggestion: a logistic model with priors, which learns from decisions."""

from collections import Counter

import numpy as np

from pipeline.queue.ranking.evidence import Evidence, Numbers, logistic, logit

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


def acceptance(evidence: Evidence, confidence: Numbers) -> Numbers:
    verdict = evidence.where("status", "accepted") * 1.0 - evidence.where("status", "rejected")
    measures = {
        "constant": np.ones(evidence.size),
        "confidence": logit(confidence),
        "seen": np.log(evidence.seen).clip(max=2.5),
        "consistency": logit(evidence.consistency),
        "contradiction": evidence.contradiction,
        "has other senses": evidence.otherwise * evidence.has("word-choice"),
        "a word taken for a name": evidence.has("untranslated") * evidence.has("word-choice"),
        "mostly unedited": evidence.unedited,
        "outnumbered": evidence.outnumbered,
        "bound to a phrase": evidence.bound**3 * (1 - evidence.has("not-found") / 2),
        "rival accepted": _rival_accepted(evidence, verdict),
        "like the decided": _like_the_decided(evidence, verdict),
    }
    features = np.column_stack([*map(evidence.has, _TRAIT_WEIGHTS), *(measures[name] for name in _MEASURE_WEIGHTS)])
    priors = np.array([*_TRAIT_WEIGHTS.values(), *_MEASURE_WEIGHTS.values()])
    return logistic(features @ _fit(features[verdict != 0], verdict[verdict != 0] > 0, priors))


def _fit(features: Numbers, accepted: np.typing.NDArray[np.bool_], priors: Numbers) -> Numbers:
    """The most probable weights, under a normal prior about `priors`."""
    if not len(features):
        return priors
    from scipy.optimize import minimize

    def cost(weights: Numbers) -> tuple[float, Numbers]:
        scores, moved = features @ weights, weights - priors
        loss = np.logaddexp(0, np.where(accepted, -scores, scores)).sum() + _TRUST_IN_PRIORS / 2 * moved @ moved
        return float(loss), features.T @ (logistic(scores) - accepted) + _TRUST_IN_PRIORS * moved

    return np.asarray(minimize(cost, priors, jac=True, method="L-BFGS-B").x, dtype=np.float64)


def _rival_accepted(evidence: Evidence, verdict: Numbers) -> Numbers:
    sources = evidence.values("source_key")
    taken = Counter(sources[row] for row in np.flatnonzero(verdict > 0))
    others: Numbers = np.array([taken[source] for source in sources]) - (verdict > 0)
    return (others > 0).astype(np.float64)


def _like_the_decided(evidence: Evidence, verdict: Numbers) -> Numbers:
    """From -1 to 1: how other rows that change the same words in the same way were decided."""
    changes = [set(each.split()) for each in evidence.values("changes")]
    votes: Counter[str] = Counter()
    for row in np.flatnonzero(verdict):
        votes.update(dict.fromkeys(changes[row], int(verdict[row])))
    own = verdict.tolist()
    return np.tanh(
        [min((votes[change] - own[row] for change in these), default=0) for row, these in enumerate(changes)]
    )
