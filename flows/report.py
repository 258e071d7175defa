"""The report that a flow leaves, in Markdown."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Self

from sqlalchemy import Row, select

from pipeline.ingest.reports import RunReport
from pipeline.ingest.runs import Run
from pipeline.production.release import Release
from pipeline.store.database import chunks
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import suggestions
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_TOP = 10
_JOBS_LISTED = 500
_MARKUP = re.compile(r"([\\`*_\[\]<>|&~])")
_SHOWN = ("id", "pair", "kind", "source", "mt", "target", "corpus_frequency", "priority")


@dataclass
class FlowReport(RunReport):
    """A run's report, with what a flow adds to it."""

    notes: list[str] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)
    """The inbox's files that were still being written."""
    text: str = ""
    """All of it in Markdown."""
    page: str | None = None
    """The file that holds `text`, unless it could not be written."""
    releases: list[Release] = field(default_factory=list)
    """What became of each engine and glossary in the nightly folder."""

    @classmethod
    def of(cls, run: Run) -> Self:
        return cls(**vars(run.report))

    @property
    def headline(self) -> str:
        done = [file for file in self.files if file.outcome not in {"failed", "unchanged"}]
        failed = sum(file.outcome == "failed" for file in self.files)
        return (
            f"Jobs: {len(done):,} done, {failed:,} failed, {len(self.waiting):,} waiting. "
            f"Suggestions: {self.new:,} new, {self.withdrawn:,} withdrawn."
        )


def write_report(command: str, workspace: Workspace, report: FlowReport, run: Run | None = None) -> None:
    """Write the report to reports/, and fill in `text` and `page`. A failed run has no `run`, and maybe no room."""
    moment = now()
    title = f"# {command.capitalize()} run, {moment:%Y-%m-%d %H:%M} UTC"
    opening = f"**The run failed.** {_escaped(report.error)}" if report.error else ""
    parts = [title, opening, *([report.headline, *map(_escaped, report.notes), *_sections(report, run)] if run else [])]
    report.text = ("\n\n".join(filter(None, parts)) + "\n").encode(errors="replace").decode()
    page = workspace.root / "reports" / f"{command}-{moment:%Y-%m-%d-%H%M%S}-{report.id or 'failed'}.md"
    with suppress(*([] if run else [OSError])):
        page.parent.mkdir(exist_ok=True)
        write_atomically(page, report.text.encode())
        report.page = str(page)


def _sections(report: FlowReport, run: Run) -> Iterator[str]:
    files = report.files
    failures = [line for file in files for line in (file.error, *file.problems) if line]
    yield _list("Failures", failures)
    blamed = [
        (each.id, each.source, each.target, each.worse, " ".join(each.new_marks), each.before, each.after)
        for release in report.releases
        for each in release.blamed
    ]
    yield _table("Entries to blame", ("Id", "Source", "Target", "Worse", "New marks", "Before", "After"), blamed)
    yield _list("Still being written", report.waiting)
    jobs = [(file.file, file.pair or "", file.outcome, file.segments, file.bad_rows) for file in files]
    yield _table("Jobs", ("File", "Pair", "Outcome", "Segments", "Bad rows"), jobs[:_JOBS_LISTED])
    yield f"And {len(jobs) - _JOBS_LISTED:,} more." * (len(jobs) > _JOBS_LISTED)
    yield _table("New suggestions by kind", ("Kind", "New"), report.new_by_kind.items())
    for title, ids in (("The top ten new suggestions", run.came), ("The top ten that were withdrawn", run.went)):
        heads = "Id", "Pair", "Kind", "Source", "MT said", "Target", "Frequency"
        yield _table(title, heads, (row[:-1] for row in _top(run.workspace, ids)))
    yield _list("Warnings", [warning for file in files for warning in file.warnings])


def _top(workspace: Workspace, ids: Sequence[int]) -> list[Row[Any]]:
    shown = select(*(suggestions.c[name] for name in _SHOWN))
    best = shown.order_by(suggestions.c.priority.desc(), suggestions.c.pair, suggestions.c.key).limit(_TOP)
    with workspace.database.reading() as connection:
        rows = [row for chunk in chunks(ids) for row in connection.execute(best.where(suggestions.c.id.in_(chunk)))]
        return list(connection.execute(best.where(suggestions.c.id.in_([row.id for row in rows]))))


def _list(title: str, items: Sequence[str]) -> str:
    return "\n".join([f"## {title}", "", *(f"- {_escaped(item)}" for item in items)]) if items else ""


def _table(title: str, heads: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    body = [[f"{cell}" if isinstance(cell, int) else _escaped(str(cell)) for cell in row] for row in rows]
    lines = [f"| {' | '.join(cells)} |" for cells in (heads, ["---"] * len(heads), *body)]
    return "\n".join([f"## {title}", "", *lines]) if body else ""


def _escaped(text: str) -> str:
    """Put text on one line, and escape what Markdown would read as markup."""
    return _MARKUP.sub(r"\\\1", " ".join(text.split()))
