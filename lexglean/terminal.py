"""What the commands show: progress on standard error, and results on standard output."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import rich.progress
from rich.box import SIMPLE_HEAD
from rich.console import Console
from rich.table import Table

from pipeline.ingest.reports import FileReport, RunReport
from pipeline.progress import Progress
from pipeline.store.listing import Suggestion

_PROBLEMS_SHOWN = 20
_WIDTH_IN_A_PIPE = 200


class _Bars(Progress):
    def __init__(self, bars: rich.progress.Progress) -> None:
        self._bars = bars

    def stage(self, name: str, total: int | None = None) -> Callable[[int], None]:
        if not self._bars.console.is_terminal:
            self.note(f"{name}…")
        task = self._bars.add_task(name, total=total)
        return lambda steps: self._bars.advance(task, steps)

    def note(self, message: str) -> None:
        self._bars.console.print(message, markup=False, highlight=False, soft_wrap=True, emoji=False)


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """Show progress on standard error: bars on a terminal, and a line for each stage in a log."""
    console = Console(stderr=True)
    with rich.progress.Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_terminal
    ) as bars:
        yield _Bars(bars)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def print_report(report: RunReport, unit: str = "segment") -> None:
    """Print a run's totals, and its warnings and errors to standard error."""
    for file in report.files:
        _print_troubles(file)
    done = [file for file in report.files if file.outcome not in {"failed", "unchanged"}]
    parts = [f"Read {counted(len(done), 'file')} with {counted(sum(file.segments for file in done), unit)}"]
    for outcome, wording in (
        ("replaced", "replaced an earlier version"),
        ("unchanged", "stored already"),
        ("failed", "failed"),
    ):
        if number := sum(file.outcome == outcome for file in report.files):
            parts.append(f"{number:,} {wording}")
    if bad_rows := sum(file.bad_rows for file in report.files):
        parts.append(f"{counted(bad_rows, 'bad row')} left out")
    print(f"{'; '.join(parts)}. It took {report.seconds:.1f} s.")
    if report.new:
        kinds = ", ".join(f"{number:,} {kind}" for kind, number in report.new_by_kind.items())
        print(f"{counted(report.new, 'new suggestion')}: {kinds}.")
    if report.withdrawn:
        print(f"{counted(report.withdrawn, 'suggestion')} left the queue.")


def print_queue(rows: Iterable[Suggestion], *, with_pair: bool = False) -> None:
    """Print rows as a table, with a star on those that are recommended."""
    rows = list(rows)
    with_status = any(row.status != "pending" for row in rows)
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
    table.add_column("id", justify="right", no_wrap=True, style="dim")
    with_subject = any(row.subject for row in rows)
    for heading in ["pair"] * with_pair + ["subject"] * with_subject + ["kind", "type"]:
        table.add_column(heading, no_wrap=True)
    for heading, style in (("source", ""), ("MT said", "dim"), ("target", "bold")):
        table.add_column(heading, style=style, overflow="fold")
    for heading in ("conf", "corpus", "doc"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("status" if with_status else "", no_wrap=True)
    for row in rows:
        target = f"(somewhere in) {row.target[:50]}…" if row.target_is_segment else row.target
        texts = [str(row.id), *[row.pair] * with_pair, *[row.subject or ""] * with_subject]
        texts += [row.kind, row.entry_type, row.source, row.mt, target]
        numbers = [f"{row.confidence:.2f}", str(row.corpus_frequency), str(row.document_frequency)]
        table.add_row(*texts, *numbers, f"{row.status * with_status}{'*' * row.recommended}")
    console = Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE
    )
    console.print(table)


def _print_troubles(file: FileReport) -> None:
    lines = [f"warning: {warning}" for warning in file.warnings]
    lines += [f"error: {problem}" for problem in file.problems[:_PROBLEMS_SHOWN]]
    if file.bad_rows > _PROBLEMS_SHOWN:
        lines.append(f"error: {file.file}: and {counted(file.bad_rows - _PROBLEMS_SHOWN, 'more bad row')}.")
    if file.error:
        lines.append(f"error: {file.error}")
    for line in lines:
        print(line, file=sys.stderr)
