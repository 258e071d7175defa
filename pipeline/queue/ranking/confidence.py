"""The probability that a suggestion's target is what translates its source."""

import numpy as np

from pipeline.queue.ranking.evidence import Evidence, Numbers, logistic, logit


def confidence(evidence: Evidence) -> Numbers:
    """The alignment's own probability, moved by how often and how consistently translators chose the target."""
    score = (
        logit(evidence.numbers("link_confidence"))
        + 0.5 * np.log(evidence.seen)
        + 0.3 * np.log1p(evidence.support.clip(max=8))
        + 0.3 * np.log(evidence.consistency / 0.75)
    )
    return logistic(score) * (1 - evidence.numbers("target_is_segment"))
