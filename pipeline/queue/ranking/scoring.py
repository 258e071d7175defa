"""Scoring a pair's whole queue. Call it after anything that changes the evidence: a run, a trial, decisions."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from sqlalchemy import Connection, select

from pipeline.queue.ranking.acceptance import acceptance
from pipeline.queue.ranking.confidence import confidence
from pipeline.queue.ranking.evidence import Column, evidence_frame, has
from pipeline.queue.ranking.no_engine import by_replay, for_a_glossary, verdicts
from pipeline.queue.ranking.objections import objections
from pipeline.queue.ranking.reading import SCORES, read_rows, read_trials, versions_sum
from pipeline.queue.ranking.savings import recurrence, saving_estimate, savings
from pipeline.queue.ranking.short_list import short_list, shortfalls
from pipeline.settings import Extraction
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import mark_reworded, update_each
from pipeline.workspace import Workspace

_NO_TARGET = 0.02
_FOLDED = 0.1
_RECURRING = 3
_ROWS_A_TRANSACTION = 2_000


def rank(workspace: Workspace, pair: str) -> None:
    """Score and list a pair's rows."""
    Ranking(workspace, pair).store()


class Ranking:
    """Ranks a pair's queue again and again while only its trials change, and reads the other evidence once."""

    def __init__(self, workspace: Workspace, pair: str) -> None:
        self._workspace, self._pair = workspace, pair
        self._versions: tuple[int, int] | None = None
        self._evidence = self._stored = pd.DataFrame()

    def store(self) -> None:
        """Bring the scores up to date. Only changes are written, in short transactions, so a coder does not wait."""
        with self._workspace.database.reading() as connection:
            versions = versions_sum(connection, self._pair)
            if versions != self._versions:
                self._read(connection)
            elif not self._evidence.empty:
                self._evidence = self._evidence.assign(**read_trials(connection, self._pair, self._evidence.id))
        self._versions = versions
        if self._evidence.empty:
            return
        scores = _scores(self._evidence, has_engine=bool(self._workspace.pair_settings(self._pair).apertium))
        differs = scores != self._stored
        for places in chunks(differs.index[differs.any(axis="columns")], _ROWS_A_TRANSACTION):
            rows = self._evidence.loc[places, ["id", "version"]].assign(was_listed=self._stored.is_listed[places])
            changed = _changes(scores.loc[places], differs.loc[places])
            with self._workspace.database.writing() as connection:
                _write(connection, rows, dict(zip(rows.id.tolist(), changed, strict=True)))
        self._stored = scores

    def _read(self, connection: Connection) -> None:
        """Read the rows, and work out all that no trial can change."""
        self._evidence = pd.DataFrame()
        rows, self._stored = read_rows(connection, self._pair)
        if rows.empty:
            return
        evidence = evidence_frame(rows)
        sure = confidence(evidence).round(3)
        worth = acceptance(evidence, sure).mask(evidence.target_is_segment, _NO_TARGET)
        objection = objections(evidence, self._workspace.pair_settings(self._pair).spelling)
        self._evidence = evidence.assign(
            confidence=sure,
            worth=worth,
            estimate=saving_estimate(evidence, worth),
            recurrence=recurrence(evidence),
            is_listed=_listed(evidence, sure, self._workspace.settings.extraction),
            objection=objection.where(objection != "", shortfalls(evidence)),
        )


def _scores(evidence: pd.DataFrame, *, has_engine: bool) -> pd.DataFrame:
    """Give the columns that follow from the evidence. The short list has the priorities above 1."""
    worth, objection, saving = evidence.worth, evidence.objection, savings(evidence)
    expected = worth * saving
    if not has_engine:
        evidence = evidence.assign(trial_verdict=verdicts(evidence))
        objection = for_a_glossary(evidence, objection)
        saving, expected = by_replay(evidence, saving), by_replay(evidence, expected)
    eligible = evidence.is_listed & (objection == "")
    recommended, folded_under = short_list(evidence, evidence.confidence, expected, eligible)
    behind = (worth * expected).where(folded_under == 0, _FOLDED * worth * expected)
    priority = (1 + expected).where(recommended, behind / (1 + behind)).round(6)
    folding: dict[str, Any] = {"recommended": recommended, "folded_under": folded_under, "objection": objection}
    return evidence.assign(priority=priority, saving=saving.round(3), **folding)[list(SCORES)]


def _changes(scores: pd.DataFrame, differs: pd.DataFrame) -> list[dict[str, Any]]:
    """Give each row's new values as the table holds them."""
    changes: list[dict[str, Any]] = [{} for _ in scores.index]
    for name in SCORES:
        for row, value, is_new in zip(changes, scores[name].tolist(), differs[name].tolist(), strict=True):
            if is_new:
                row[name] = value or None if name in ("subject", "folded_under") else value
    return changes


def _write(connection: Connection, read: pd.DataFrame, changed: Mapping[int, dict[str, Any]]) -> None:
    """Write the scores. A row that a person has changed since it was read keeps its subject, and stays listed."""
    as_read = dict(zip(read.id.tolist(), read.version.tolist(), strict=True))
    versions = select(suggestions.c.id, suggestions.c.version).where(suggestions.c.id.in_(changed))
    for number, version in connection.execute(versions).all():
        if version != as_read[number]:
            changed[number].pop("subject", None)
            changed[number].pop("is_listed", None)
    update_each(connection, {number: values for number, values in changed.items() if values})
    mark_reworded(connection, (number for number in read.id[read.was_listed].tolist() if "subject" in changed[number]))


def _listed(evidence: pd.DataFrame, sure: Column, settings: Extraction) -> "pd.Series[bool]":
    """Say which rows are shown: those over the thresholds and in no dictionary, and any that a person has touched.

    A row with no sure target is shown if no rival has one, and its word is unknown or, with no target, keeps coming up.
    """
    is_pinned = ~evidence.target_is_segment & (sure >= settings.min_confidence)
    is_open = ~is_pinned.groupby(evidence.source_key, sort=False).transform("any")
    needs_answer = (has(evidence, "not-found") > 0) | (evidence.target_is_segment & (evidence.seen >= _RECURRING))
    wanted = (is_pinned | (is_open & needs_answer)) & (evidence.listed_frequency >= settings.min_frequency)
    return (wanted & ~evidence.is_known) | (evidence.version > evidence.rewordings)
