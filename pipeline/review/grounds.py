"""Why a suggestion is on the short list or behind it, where it holds, and what speaks against it."""

import subprocess
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row, select

from pipeline.errors import EngineError
from pipeline.review import processes
from pipeline.review.concordance import Concordance
from pipeline.review.rows import QueueRow, read_rows
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace

_FOLDED_SHOWN = 50
_PATIENCE = 300
"""Seconds for one row's trial, which waits for a run that holds the workspace."""


@dataclass(frozen=True)
class SourceUsage:
    """How often the source occurs in a subject, or with None in the other texts, and what translators wrote there."""

    subject: str | None
    frequency: int
    with_target: int
    with_mt: int


@dataclass(frozen=True)
class Company:
    """A word `before` or `after` the source beside which the engine's translation stays, as translators `kept` it."""

    word: str
    side: str
    kept: int


@dataclass(frozen=True)
class Grounds:
    """`folded` are the rows folded under this one. `kept` are segments whose translators kept the MT's words."""

    folded_under: QueueRow | None
    folded: list[QueueRow]
    usage: list[SourceUsage]
    exceptions: list[Company]
    kept: Concordance


def read_grounds(connection: Connection, stored: Row[Any], kept: Concordance) -> Grounds:
    row = suggestions.c
    under = select(row.id).where(row.folded_under == stored.id, row.status == "pending", row.is_listed)
    folded = read_rows(connection, connection.scalars(under.order_by(row.priority.desc()).limit(_FOLDED_SHOWN)).all())
    above = read_rows(connection, [stored.folded_under] if stored.folded_under else [])
    exceptions = [
        Company(each["word"], each["side"], each["kept"])
        for each in stored.exceptions or ()
        if each["of"] == stored.source_key
    ]
    return Grounds(next(iter(above), None), folded, _usage(stored), exceptions, kept)


def try_row(workspace: Workspace, stored: Row[Any]) -> None:
    """Try one row in the engine, in a process of its own."""
    with processes.start("pipeline.review.trial_process", workspace.root, stored.pair, stored.id) as process:
        try:
            _, errors = process.communicate(timeout=_PATIENCE)
        except subprocess.TimeoutExpired:
            process.terminate()
            raise EngineError("The trial did not end in time. A run may be holding the workspace.") from None
    if process.returncode:
        raise EngineError(processes.last_error_line(errors))


def _usage(stored: Row[Any]) -> list[SourceUsage]:
    found = [SourceUsage(subject, *counts) for subject, counts in sorted((stored.by_subject or {}).items())]
    totals = stored.corpus_frequency, stored.corpus_with_target, stored.corpus_with_mt
    rest = [
        total - sum(each[place] for each in (stored.by_subject or {}).values()) for place, total in enumerate(totals)
    ]
    return [*found, SourceUsage(None, *rest)] if found else []
