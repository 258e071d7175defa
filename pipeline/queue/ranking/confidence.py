"""The probability that a suggestion's target is what translates its source."""

import numpy as np
import pandas as pd

from pipeline.queue.ranking.evidence import Column, logistic, logit


def confidence(evidence: pd.DataFrame) -> Column:
    """Move the alignment's own probability by how often and how consistently translators chose the target."""
    score = (
        logit(evidence.link_confidence)
        + 0.5 * np.log(evidence.seen)
        + 0.3 * np.log1p(evidence.support.clip(upper=8))
        + 0.3 * np.log(evidence.consistency / 0.75)
    )
    return logistic(score).mask(evidence.target_is_segment, 0)
