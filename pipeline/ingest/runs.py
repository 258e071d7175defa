"""A run in progress: its lock, its scratch folder, and its report on each file."""

import errno
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import select

from pipeline.errors import InputError
from pipeline.ingest.documents import Document, storable
from pipeline.ingest.reports import FileReport, RunReport, recorded
from pipeline.progress import Progress
from pipeline.store.tables.queue import suggestions
from pipeline.system.memory import rare_collections
from pipeline.system.spool import Spool, spooling
from pipeline.system.workers import LocalWorkers, Workers, local_workers
from pipeline.workspace import Workspace

_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LASTING = (errno.EACCES, errno.EPERM, errno.ENOENT, errno.ELOOP, errno.ENAMETOOLONG, None)


@dataclass(frozen=True)
class Run:
    """What the stages of one run share."""

    workspace: Workspace
    spool: Spool
    report: RunReport
    progress: Progress
    workers: Workers = field(default_factory=LocalWorkers)
    given: list[Document] = field(default_factory=list)
    """All that was read, stored already or not. A resumed run is given the same, so it analyses them alike."""
    unreached: list[FileReport] = field(default_factory=list)
    """The files that failed through the disk or the network, and may be read another time."""
    came: list[int] = field(default_factory=list)
    went: list[int] = field(default_factory=list)
    """The suggestions that entered and left the queue, once the run has ended."""


@contextmanager
def running(workspace: Workspace, command: str, progress: Progress | None = None) -> Iterator[Run]:
    """Hold the workspace for one run, and record the run with what it changed in the queue."""
    progress = progress or Progress()
    with workspace.exclusive(progress.note), recorded(workspace, command) as report, spooling(workspace.cache) as spool:
        with local_workers(workspace.settings.workers) as workers, rare_collections():
            before = _in_queue(workspace)
            yield (run := Run(workspace, spool, report, progress, workers))
            after = _in_queue(workspace)
        run.came.extend(sorted(after.keys() - before.keys()))
        run.went.extend(sorted(before.keys() - after.keys()))
        report.new_by_kind = dict(Counter(after[number] for number in run.came).most_common())
        report.withdrawn = len(run.went)


@contextmanager
def reporting_on(run: Run, path: Path) -> Iterator[FileReport]:
    """Add a report on a file to the run's. An `InputError` in the block goes into it."""
    report = FileReport(storable(path.name), storable(path.absolute()))
    run.report.files.append(report)
    with failing_alone(run, report):
        yield report


@contextmanager
def failing_alone(run: Run, report: FileReport) -> Iterator[None]:
    """Turn an `InputError` in the block into the file's failure. Only a full disk stops the run."""
    try:
        yield
    except InputError as error:
        cause = error.__cause__
        if isinstance(cause, OSError) and cause.errno in _DISK_FULL:
            raise cause from None
        if isinstance(cause, OSError) and cause.errno not in _LASTING:
            run.unreached.append(report)
        mark_failed(report, str(error))


def mark_failed(report: FileReport, reason: str) -> None:
    report.outcome, report.error, report.segments, report.words = "failed", storable(reason), 0, 0


def _in_queue(workspace: Workspace) -> dict[int, str]:
    """Give each listed row's kind. Decided rows count too, or a decision would pass for a withdrawal."""
    wanted = select(suggestions.c.id, suggestions.c.kind).where(
        suggestions.c.is_listed, suggestions.c.status != "withdrawn"
    )
    with workspace.database.reading() as connection:
        return {number: sys.intern(kind) for number, kind in connection.execute(wanted)}
