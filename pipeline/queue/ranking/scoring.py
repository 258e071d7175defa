"""Scoring a pair's whole queue. Call it after anything that changes the evidence: a run, a trial, decisions."""

from typing import Any, cast

import pandas as pd
from sqlalchemy import select

from pipeline.queue.ranking.acceptance import acceptance
from pipeline.queue.ranking.confidence import confidence
from pipeline.queue.ranking.evidence import Column, evidence_frame, has
from pipeline.queue.ranking.objections import objections
from pipeline.queue.ranking.savings import savings, trial_factor
from pipeline.settings import Extraction
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import HAS_HISTORY, update_each
from pipeline.workspace import Workspace

_UNREAD = {"pair", "entry_type", "other_types", "source", "mt", "target", "wording", "paradigms", "patterns"}
_UNREAD |= {"accepted_evidence"}
_NO_TARGET = 0.02
_RECURRING = 3
_ROWS_A_TRANSACTION = 2_000


def rank(workspace: Workspace, pair: str) -> None:
    """Score and list a pair's rows. Only changes are written, in short transactions, so a coder does not wait."""
    wanted = select(*(column for column in suggestions.c if column.name not in _UNREAD))
    wanted = wanted.where(suggestions.c.pair == pair, suggestions.c.kind != "", suggestions.c.status != "withdrawn")
    with workspace.database.reading() as connection:
        rows = connection.execute(wanted.order_by(suggestions.c.key)).all()
    if not rows:
        return
    evidence = evidence_frame(rows)
    sure = confidence(evidence).round(3)
    worth = acceptance(evidence, sure).mask(evidence.target_is_segment, _NO_TARGET)
    priority = (worth**2 * savings(evidence, worth) * trial_factor(evidence)).round(6)
    listed = _listed(evidence, sure, workspace.settings.extraction)
    objection = objections(evidence, workspace.pair_settings(pair).spelling)
    recommended = _recommended(evidence, sure, priority, listed & (objection == ""))
    scores = pd.DataFrame({"confidence": sure, "priority": priority, "recommended": recommended})
    changed = scores[(scores != evidence[scores.columns]).any(axis="columns") | (listed != evidence.is_listed)]
    relisted = dict(zip(evidence.id[listed != evidence.is_listed], listed[listed != evidence.is_listed], strict=True))
    values = dict(zip(evidence.id[changed.index], changed.to_dict("records"), strict=True))
    for chunk in chunks(values, _ROWS_A_TRANSACTION):
        with workspace.database.writing() as connection:
            update_each(connection, {number: cast(dict[str, Any], values[number]) for number in chunk})
            listing = {number: {"is_listed": relisted[number]} for number in chunk if number in relisted}
            update_each(connection, listing, ~HAS_HISTORY)


def _listed(evidence: pd.DataFrame, sure: Column, settings: Extraction) -> "pd.Series[bool]":
    """Say which rows are shown: those over the thresholds and in no dictionary, and any that a person has touched.

    A row with no sure target is shown if no rival has one, and its word is unknown or, with no target, keeps coming up.
    """
    is_pinned = ~evidence.target_is_segment & (sure >= settings.min_confidence)
    is_open = ~is_pinned.groupby(evidence.source_key).transform("any")
    needs_answer = (has(evidence, "not-found") > 0) | (evidence.target_is_segment & (evidence.seen >= _RECURRING))
    wanted = (is_pinned | (is_open & needs_answer)) & (evidence.corpus_frequency >= settings.min_frequency)
    return (wanted & ~evidence.is_known) | (evidence.version > evidence.rewordings)


def _recommended(
    evidence: pd.DataFrame, sure: Column, priority: Column, listed: "pd.Series[bool]"
) -> "pd.Series[bool]":
    """Recommend by the trial's verdict, else the evidence. Of rivals only the best, and none beside an accepted one."""
    recurs = (evidence.seen + evidence.support >= 2) | (has(evidence, "not-found") > 0)
    likely = recurs & (sure >= 0.8) & (evidence.consistency >= (2 * evidence.contradiction).clip(lower=0.5))
    helps = likely.where(evidence.trial_verdict.isna(), evidence.trial_verdict == 1)
    candidates = helps & listed & (evidence.status != "rejected")
    rivals = evidence[["source_key"]].assign(is_accepted=evidence.status == "accepted", priority=priority)
    ranked = rivals[candidates | rivals.is_accepted].sort_values(["is_accepted", "priority"], ascending=False)
    return candidates & evidence.index.isin(ranked.drop_duplicates("source_key").index)
