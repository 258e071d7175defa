"""Reading a pair's rows for ranking, a part at a time and into columns, since a year's queue has half a million."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import orjson
import pandas as pd
from sqlalchemy import JSON, Connection, Row, Text, cast, func, select

from pipeline.queue.ranking.subjects import with_subjects
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import IS_TRIED

SCORES = ("confidence", "priority", "recommended", "folded_under", "objection", "saving", "subject", "is_listed")
"""The columns that ranking writes."""
_TRIAL = ("trial_better", "trial_worse", "trial_verdict", "trial_gain")
_UNREAD = {"pair", "key", "other_types", "source", "mt", "target", "wording", "paradigms", "patterns"}
_UNREAD |= {"accepted_evidence", "is_stale", "merged_into"}
_AT_ONCE = 10_000
_IS_RANKED = (suggestions.c.kind != "") & (suggestions.c.status != "withdrawn")


def versions_sum(connection: Connection, pair: str) -> tuple[int, int]:
    """Count a pair's rows and add up their versions. Any decision, edit or new row changes the result."""
    count, total = connection.execute(
        select(func.count(), func.sum(suggestions.c.version)).where(suggestions.c.pair == pair)
    ).one()
    return count, total or 0


def read_rows(connection: Connection, pair: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give the rows' evidence, counted where each holds, and their stored `SCORES`, both in the order of their keys.

    `seen_in` and `by_subject` stay JSON, which takes a fifth of the memory. No text is an empty string.
    """
    columns = [
        func.coalesce(cast(column, Text), "").label(column.name) if isinstance(column.type, JSON) else column
        for column in suggestions.c
        if column.name not in _UNREAD
    ]
    wanted = select(*columns).where(suggestions.c.pair == pair, _IS_RANKED).order_by(suggestions.c.key)
    parts = [_part(rows) for rows in connection.execute(wanted.execution_options(yield_per=_AT_ONCE)).partitions()]
    if not parts:
        return pd.DataFrame(), pd.DataFrame()
    evidence, stored = (pd.concat(each, ignore_index=True) for each in zip(*parts, strict=True))
    return evidence, stored


def read_trials(connection: Connection, pair: str, ids: "pd.Series[int]") -> dict[str, Any]:
    """Give the trial's columns for these rows as they are now."""
    row = suggestions.c
    wanted = select(*row[("id", *_TRIAL)], func.coalesce(cast(row.covered_by, Text), ""))
    rows = connection.execute(wanted.where(row.pair == pair, IS_TRIED)).all()
    found = pd.DataFrame(rows, columns=["id", *_TRIAL, "covered_by"]).set_index("id").reindex(ids)
    numbers = {name: found[name].astype(float).to_numpy() for name in _TRIAL}
    return numbers | {"covered_by": found.covered_by.fillna("").astype(str).to_numpy()}


def _part(rows: Sequence[Row[Any]]) -> tuple[pd.DataFrame, pd.DataFrame]:
    columns: dict[str, Sequence[Any]] = dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True))
    columns["subject"] = [each or "" for each in columns["subject"]]
    columns["folded_under"] = [each or 0 for each in columns["folded_under"]]
    frame = pd.DataFrame({name: _column(name, values) for name, values in columns.items()}, copy=False)
    stored = frame[list(SCORES)]
    frame = frame.drop(columns=[name for name in SCORES if name != "subject"])
    return _less_exceptions(with_subjects(frame.assign(listed_frequency=frame.corpus_frequency))), stored


def _column(name: str, values: Sequence[Any]) -> Any:
    if isinstance(values[0], str):
        return pd.Series(list(map(sys.intern, values)))
    return np.array(values, dtype=float if name in _TRIAL else type(values[0]))


def _less_exceptions(frame: pd.DataFrame) -> pd.DataFrame:
    """Take out of the counts the occurrences that a row's exceptions leave as they are."""
    exceptions = [orjson.loads(each) if each else () for each in frame.exceptions.tolist()]
    for count, columns in (("kept", "corpus"), ("kept_in_jobs", "job")):
        kept = pd.Series([sum(each[count] for each in these) if these else 0 for these in exceptions])
        kept = kept.clip(upper=frame[f"{columns}_with_mt"])
        frame[f"{columns}_frequency"] -= kept
        frame[f"{columns}_with_mt"] -= kept
    return frame.drop(columns="exceptions")
