"""How the objections and the order differ for a pair with no engine, whose suggestions go into a glossary."""

import pandas as pd

from pipeline.queue.ranking.evidence import Column, has
from pipeline.queue.ranking.objections import MOSTLY_WRITTEN, SEEN_ONCE, UNTRANSLATED
from pipeline.queue.ranking.short_list import OUTNUMBERED, SOURCE_ONCE

DOUBTS = frozenset({MOSTLY_WRITTEN, SEEN_ONCE, OUTNUMBERED, SOURCE_ONCE, UNTRANSLATED})
"""The objections that only guess at what a replay measures."""
_RIGHT_ALREADY = "The MT gets it right already, so a glossary has no use for it."
_CONTRADICTED = "The corpus has the MT's wording more often than this one."
_ESTABLISHED = 5


def for_a_glossary(evidence: pd.DataFrame, objection: "pd.Series[str]") -> "pd.Series[str]":
    """Object to the compounds that needed no edit, and lift the objections that a row's replay has disproved.

    A general term is not recommended on a few edits if the corpus shows the MT's wording to be the usual one.
    """
    is_right = (has(evidence, "unedited") > 0) & ~evidence.has_own_words
    is_disproved = objection.isin(DOUBTS) & (evidence.trial_verdict == 1)
    objection = objection.mask(is_disproved, "").mask(is_right, _RIGHT_ALREADY)
    with_target = evidence.corpus_with_target - evidence.job_with_target
    is_unusual = (evidence.corpus_with_mt - evidence.job_with_mt > with_target) & (evidence.seen < _ESTABLISHED)
    is_open = (objection == "") & (evidence.subject == "") & ~evidence.has_own_words
    return objection.mask(is_unusual & is_open, _CONTRADICTED)


def verdicts(evidence: pd.DataFrame) -> Column:
    """Give the replay's verdicts, but none on an unknown word that no other sentence has: its counts decide."""
    is_untested = (has(evidence, "not-found") > 0) & (evidence.trial_better + evidence.trial_worse == 0)
    is_alone = is_untested & (evidence.job_frequency < 2) & (evidence.trial_verdict == 0)
    found: Column = evidence.trial_verdict.mask(is_alone)
    return found


def by_replay(evidence: pd.DataFrame, estimate: Column) -> Column:
    """Give a term that helps the edits that it spared, less the words that it forced. The estimate only breaks ties."""
    measured = evidence.trial_better - evidence.trial_worse + estimate / (1 + estimate)
    return estimate.mask(evidence.trial_verdict == 1, measured)
