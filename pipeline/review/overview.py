"""The figures behind the overview's charts."""

from dataclasses import dataclass
from datetime import UTC, datetime

import pandas as pd
from sqlalchemy import Connection, select

from pipeline.review.snapshot import KINDS, Snapshot
from pipeline.store.listing import STATUSES
from pipeline.store.summary import latest_runs
from pipeline.store.tables.texts import documents


@dataclass(frozen=True)
class KindCounts:
    kind: str
    pending: int
    accepted: int
    rejected: int


@dataclass(frozen=True)
class JobFigures:
    id: int
    pair: str
    name: str
    added_at: datetime
    segments: int
    words: int
    edit_rate: float | None
    unknown_words: int | None
    subject: str | None = None


@dataclass(frozen=True)
class RunSummary:
    """A run as the overview lists it. `finished_at` is None while it lasts, and for ever if it was killed."""

    command: str
    started_at: datetime
    finished_at: datetime | None
    files: int
    new_suggestions: int
    failures: list[str]


def count_kinds(snapshot: Snapshot, pair: str | None) -> list[KindCounts]:
    """Count the rows of each kind by status, the largest kind first."""
    columns = snapshot.columns
    labels = {"kind": KINDS, "status": list(STATUSES)}
    rows = pd.DataFrame({name: pd.Categorical.from_codes(columns[name], pd.Index(labels[name])) for name in labels})
    if pair:
        rows = rows[columns["pair"] == snapshot.pair_code(pair)]
    table = rows.groupby(["kind", "status"], observed=False).size().unstack()[["pending", "accepted", "rejected"]]
    totals = table.sum(axis="columns").sort_values(ascending=False, kind="stable")
    return [KindCounts(*counts) for counts in table.loc[totals.index[totals > 0]].itertuples()]


def read_jobs(connection: Connection, pair: str | None = None) -> list[JobFigures]:
    """Read each job's size, edit rate and unknown words, the oldest first."""
    wanted = select(documents).where(documents.c.is_job).order_by(documents.c.id)
    return [
        JobFigures(
            row.id,
            row.pair,
            row.name,
            row.added_at.replace(tzinfo=UTC),
            row.segment_count,
            row.word_count,
            row.edit_rate,
            row.unknown_words,
            row.subject,
        )
        for row in connection.execute(wanted.filter_by(pair=pair) if pair else wanted)
    ]


def read_runs(connection: Connection) -> list[RunSummary]:
    """Read the latest runs, each with its first failures."""
    found = []
    for run in latest_runs(connection):
        report = run["report"] or {}
        files = report.get("files", [])
        started, finished = (run[name] and run[name].replace(tzinfo=UTC) for name in ("started_at", "finished_at"))
        failures = [report.get("error"), *(each for file in files for each in (file["error"], *file["problems"][:3]))]
        new = sum(report.get("new_by_kind", {}).values())
        found.append(RunSummary(run["command"], started, finished, len(files), new, list(filter(None, failures))))
    return found
