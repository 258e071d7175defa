"""Which jobs a reprocessing takes, and why each would come out differently."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from sqlalchemy import Row

from pipeline.analysis.signature import analysis_settings, signature
from pipeline.errors import UsageError
from pipeline.ingest.documents import Document, read_stored
from pipeline.ingest.jobs import read_path
from pipeline.ingest.reports import cut_short
from pipeline.ingest.runs import Run
from pipeline.ingest.versions import new_documents
from pipeline.readers import ReadOptions, find_jobs
from pipeline.store import documents
from pipeline.workspace import Workspace


@dataclass(frozen=True)
class ReprocessRequest:
    """The jobs to reprocess: those in `paths`, or else the stored ones. The dates are in UTC, both included."""

    paths: tuple[str, ...] = ()
    pair: str | None = None
    names: tuple[str, ...] = ()
    since: date | None = None
    until: date | None = None
    afresh: bool = False
    columns: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip: int = 0
    engine: str | None = None

    def check(self, workspace: Workspace) -> None:
        """Raise a `UsageError` if the request cannot be met."""
        pairs = workspace.pairs(self.pair)
        if self.since and self.until and self.since > self.until:
            raise UsageError(f"--since {self.since} is after --until {self.until}, so no job can match.")
        if self.afresh and not any(workspace.settings.pairs[pair].apertium for pair in pairs):
            raise UsageError("--afresh needs an engine. Set one with `lexglean init DIR --pair PAIR --apertium MODE`.")

    def takes(self, name: str, day: date) -> bool:
        """Say whether a job of this name and day is asked for."""
        is_named = not self.names or any(name == each or fnmatchcase(name.lower(), each.lower()) for each in self.names)
        return is_named and (self.since or day) <= day <= (self.until or day)

    def takes_file(self, path: Path) -> bool:
        """Say whether a file is asked for. One that is missing is, so that reading it reports it."""
        try:
            return self.takes(path.name, datetime.fromtimestamp(path.stat().st_mtime, UTC).date())
        except (OSError, ValueError, OverflowError):
            return True


def select_jobs(run: Run, request: ReprocessRequest) -> tuple[list[Document], list[str]]:
    """Choose the jobs to run, with notes on the choice. Those that an interrupted reprocessing did are left out."""
    workspace = run.workspace
    with workspace.database.reading() as connection:
        stored = {
            (row.pair, row.digest): row
            for pair in workspace.pairs(request.pair)
            for row in documents.of_pair(connection, pair)
            if row.is_job
        }
    jobs = _from_files(run, request, stored) if request.paths else _from_store(run, request, list(stored.values()))
    again = [job for job in jobs if job.stored_as]
    current = {
        pair: signature(workspace, pair, analysis_settings(workspace, pair, run.progress))
        for pair in dict.fromkeys(job.pair for job in again)
    }
    unfinished = cut_short(workspace, "reprocess")
    reasons: Counter[str] = Counter()
    done_before = 0
    for job in again:
        before = stored[job.pair, job.digest].signature
        changed = [aspect for aspect, value in current[job.pair].items() if before.get(aspect) != value]
        reasons.update(changed)
        if before.get("run") in unfinished and before.get("afresh") == request.afresh and not changed:
            job.report.outcome = "unchanged"
            done_before += 1
    notes = [f"The {aspect} have changed for {count:,} of the stored jobs." for aspect, count in reasons.items()]
    notes += [f"Resuming: {done_before:,} of the jobs were done before the last run stopped."] * bool(done_before)
    notes += ["No job matches."] * (not run.report.files)
    return [job for job in jobs if job.report.outcome != "unchanged"], notes


def _from_store(run: Run, request: ReprocessRequest, stored: Sequence[Row[Any]]) -> list[Document]:
    chosen = [row for row in stored if request.takes(row.name, row.added_at.date())]
    run.given.extend(read_stored(run.workspace, run.spool, row) for row in chosen)
    run.report.files.extend(job.report for job in run.given)
    return list(run.given)


def _from_files(run: Run, request: ReprocessRequest, stored: dict[tuple[str, str], Row[Any]]) -> list[Document]:
    """Read the files asked for. One that is stored already is run again as the file has it, with its own MT."""
    workspace = run.workspace
    pair = request.pair and workspace.with_regions(request.pair)
    options = ReadOptions(
        pair, request.columns, request.encoding, request.sheet, workspace.configs, request.skip, request.engine
    )
    for path in find_jobs(map(Path, request.paths), options):
        run.given.extend(read_path(run, path, options, request.takes_file))
    new_documents(workspace, run.given, as_jobs=True, same_path_replaces=False)
    unclaimed = dict(stored)
    for job in run.given:
        if row := unclaimed.pop((job.pair, job.digest), None):
            job.stored_as, job.report.outcome = row.id, "reprocessed"
    return list(run.given)
