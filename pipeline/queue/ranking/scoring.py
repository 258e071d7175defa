"""Scoring a pair's whole queue. Call it after anything that changes the evidence: a run, a trial, decisions."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from sqlalchemy import Connection, RowMapping, select

from pipeline.queue.ranking.acceptance import acceptance
from pipeline.queue.ranking.confidence import confidence
from pipeline.queue.ranking.evidence import Column, evidence_frame, has
from pipeline.queue.ranking.no_engine import by_replay, for_a_glossary, verdicts
from pipeline.queue.ranking.objections import objections
from pipeline.queue.ranking.savings import savings
from pipeline.queue.ranking.short_list import short_list, shortfalls
from pipeline.settings import Extraction
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import mark_reworded, update_each
from pipeline.workspace import Workspace

_UNREAD = {"pair", "other_types", "source", "mt", "target", "wording", "paradigms", "patterns", "accepted_evidence"}
_NO_TARGET = 0.02
_FOLDED = 0.1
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
    stored, evidence = {row.id: row._mapping for row in rows}, evidence_frame(rows)
    changed = {}
    for number, scores in zip(stored, _scores(workspace, pair, evidence).to_dict("records"), strict=True):
        scores |= {name: scores[name] or None for name in ("subject", "folded_under")}
        if values := {str(name): value for name, value in scores.items() if value != stored[number][str(name)]}:
            changed[number] = values
    for chunk in chunks(changed, _ROWS_A_TRANSACTION):
        with workspace.database.writing() as connection:
            _write(connection, {number: changed[number] for number in chunk}, stored)


def _scores(workspace: Workspace, pair: str, evidence: pd.DataFrame) -> pd.DataFrame:
    """Give the columns that follow from the evidence. The short list has the priorities above 1."""
    sure = confidence(evidence).round(3)
    worth = acceptance(evidence, sure).mask(evidence.target_is_segment, _NO_TARGET)
    saving = savings(evidence, worth)
    expected = worth * saving
    listed = _listed(evidence, sure, workspace.settings.extraction)
    objection = objections(evidence, workspace.pair_settings(pair).spelling)
    objection = objection.where(objection != "", shortfalls(evidence))
    if not workspace.pair_settings(pair).apertium:
        evidence = evidence.assign(trial_verdict=verdicts(evidence))
        objection = for_a_glossary(evidence, objection)
        saving, expected = by_replay(evidence, saving), by_replay(evidence, expected)
    recommended, folded_under = short_list(evidence, sure, expected, listed & (objection == ""))
    behind = (worth * expected).where(folded_under == 0, _FOLDED * worth * expected)
    scores = {"confidence": sure, "priority": (1 + expected).where(recommended, behind / (1 + behind)).round(6)}
    folding = {"recommended": recommended, "folded_under": folded_under, "objection": objection}
    return pd.DataFrame(
        {**scores, **folding, "saving": saving.round(3), "subject": evidence.subject, "is_listed": listed}
    )


def _write(connection: Connection, changed: Mapping[int, dict[str, Any]], read: Mapping[int, RowMapping]) -> None:
    """Write the scores. A row that a person has changed since it was read keeps its subject, and stays listed."""
    versions = select(suggestions.c.id, suggestions.c.version).where(suggestions.c.id.in_(changed))
    for number, version in connection.execute(versions).all():
        if version != read[number]["version"]:
            changed[number].pop("subject", None)
            changed[number].pop("is_listed", None)
    update_each(connection, {number: values for number, values in changed.items() if values})
    mark_reworded(
        connection, (number for number in changed if "subject" in changed[number] and read[number]["is_listed"])
    )


def _listed(evidence: pd.DataFrame, sure: Column, settings: Extraction) -> "pd.Series[bool]":
    """Say which rows are shown: those over the thresholds and in no dictionary, and any that a person has touched.

    A row with no sure target is shown if no rival has one, and its word is unknown or, with no target, keeps coming up.
    """
    is_pinned = ~evidence.target_is_segment & (sure >= settings.min_confidence)
    is_open = ~is_pinned.groupby(evidence.source_key).transform("any")
    needs_answer = (has(evidence, "not-found") > 0) | (evidence.target_is_segment & (evidence.seen >= _RECURRING))
    wanted = (is_pinned | (is_open & needs_answer)) & (evidence.listed_frequency >= settings.min_frequency)
    return (wanted & ~evidence.is_known) | (evidence.version > evidence.rewordings)
