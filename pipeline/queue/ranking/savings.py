"""How much editing an entry would save."""

import numpy as np
import pandas as pd

from pipeline.queue.ranking.evidence import Column, each_change, has

_CORPUS_OCCURRENCE = 0.25
_NO_EDIT = 0.25
_NO_NEW_WORD = 0.6
_EXPLAINED = 0.35


def savings(evidence: pd.DataFrame, acceptance: Column) -> Column:
    """Give the edits expected in as much text again as has been seen, less those that the entry would cause.

    One occurrence says little of the next, so half of one is taken off (absolute discounting).
    """
    recurrence = evidence.seen - 0.5 + _CORPUS_OCCURRENCE * np.sqrt(evidence.support) * (1 - evidence.unedited) ** 2
    net = evidence.consistency / (evidence.consistency + evidence.contradiction)
    size = np.where(has(evidence, "unedited"), _NO_EDIT, np.where(has(evidence, "same-words"), _NO_NEW_WORD, 1))
    found: Column = recurrence * net * size * (1 - (1 - _EXPLAINED) * _explained(evidence, acceptance))
    return found


def trial_factor(evidence: pd.DataFrame) -> Column:
    """Give 1 before a trial; up to 1.5 for an entry that only helped, and towards 0 for one that only harmed."""
    better, worse = evidence.trial_better.fillna(0), evidence.trial_worse.fillna(0)
    found: Column = 1.5 * (better + 2) / (better + 3 * worse + 3)
    return found


def _explained(evidence: pd.DataFrame, acceptance: Column) -> Column:
    """Give how surely entries for single words would make all of a phrase's changes without it."""
    is_single = evidence.changes == evidence.source_key + ">" + evidence.target_key
    single = acceptance[is_single].groupby(evidence.changes[is_single]).last()
    weakest: Column = each_change(evidence[evidence.is_phrase]).map(single).fillna(0).groupby(level=0).min()
    return weakest.reindex(evidence.index, fill_value=0)
