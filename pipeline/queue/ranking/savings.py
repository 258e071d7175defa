"""How much editing an entry would save."""

import numpy as np
import pandas as pd

from pipeline.queue.ranking.evidence import Column, each_change, has

_CORPUS_OCCURRENCE = 0.25
_NO_EDIT = 0.25
_NO_NEW_WORD = 0.6
_EXPLAINED = 0.35


def saving_estimate(evidence: pd.DataFrame, acceptance: Column) -> Column:
    """Estimate from the counts what the entry saves each time that its source occurs."""
    net = evidence.consistency / (evidence.consistency + evidence.contradiction)
    size = np.where(has(evidence, "unedited"), _NO_EDIT, np.where(has(evidence, "same-words"), _NO_NEW_WORD, 1))
    share = evidence.seen / evidence.job_frequency.clip(lower=evidence.seen)
    found: Column = share * net * size * (1 - (1 - _EXPLAINED) * _explained(evidence, acceptance))
    return found


def savings(evidence: pd.DataFrame) -> Column:
    """Give the edits expected in as much text again as has been seen, less those that the entry would cause.

    The row's `estimate` counts as one sentence beside those of the trial.
    """
    estimate = evidence.estimate
    better, worse = evidence.trial_better.fillna(0), evidence.trial_worse.fillna(0)
    is_measured = evidence.trial_gain.notna() & evidence.trial_verdict.notna()
    sentences = (better + worse).clip(lower=1)
    measured = (evidence.trial_gain * sentences + estimate) / (sentences + 1)
    each = measured.clip(lower=0).where(is_measured, estimate * 1.5 * (better + 2) / (better + 3 * worse + 3))
    found: Column = evidence.recurrence * each
    return found


def recurrence(evidence: pd.DataFrame) -> Column:
    """Give how often the source is expected again.

    One job's repeats say little of the next job, so those of the job that has the most count by their square root.
    One occurrence says little too, so half of one is taken off (absolute discounting).
    """
    uses = evidence.job_frequency.clip(lower=evidence.seen)
    in_one_job = evidence.document_frequency.clip(lower=1, upper=uses)
    elsewhere = _CORPUS_OCCURRENCE * np.sqrt(evidence.support) * (1 - evidence.unedited) ** 2
    found: Column = uses - in_one_job + np.sqrt(in_one_job) - 0.5 + elsewhere
    return found


def _explained(evidence: pd.DataFrame, acceptance: Column) -> Column:
    """Give how surely entries for single words would make all of a phrase's changes without it."""
    is_single = evidence.is_one_change
    single = acceptance[is_single].groupby(evidence.changes[is_single], sort=False).last()
    weakest: Column = (
        each_change(evidence.changes[evidence.is_phrase]).map(single).fillna(0).groupby(level=0, sort=False).min()
    )
    return weakest.reindex(evidence.index, fill_value=0)
