"""How the objections and the order differ for a pair with no engine, whose suggestions go into a glossary."""

import pandas as pd

from pipeline.queue.ranking.evidence import Column, has
from pipeline.queue.ranking.objections import MOSTLY_WRITTEN, SEEN_ONCE, UNTRANSLATED
from pipeline.queue.ranking.short_list import OUTNUMBERED, SOURCE_ONCE

DOUBTS = frozenset({MOSTLY_WRITTEN, SEEN_ONCE, OUTNUMBERED, SOURCE_ONCE, UNTRANSLATED})
"""The objections that only guess at what a replay measures."""
_RIGHT_ALREADY = "The MT gets it right already, so a glossary has no use for it."


def for_a_glossary(evidence: pd.DataFrame, objection: "pd.Series[str]") -> "pd.Series[str]":
    """Object to the compounds that needed no edit, and lift the objections that a row's replay has disproved."""
    is_right = (has(evidence, "unedited") > 0) & ~evidence.has_own_words
    is_disproved = objection.isin(DOUBTS) & (evidence.trial_verdict == 1)
    return objection.mask(is_disproved, "").mask(is_right, _RIGHT_ALREADY)


def by_replay(evidence: pd.DataFrame, estimate: Column) -> Column:
    """Give a term that helps the edits that it spared, less the words that it forced. The estimate only breaks ties."""
    measured = evidence.trial_better - evidence.trial_worse + estimate / (1 + estimate)
    return estimate.mask(evidence.trial_verdict == 1, measured)
