"""`nightly` and `reprocess`."""

import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexglean.commands.reading import Columns, Encoding, Engine, Sheet, Skip

if TYPE_CHECKING:
    from flows.report import FlowReport

_WOULD = {"added": "add", "replaced": "replace", "reprocessed": "run again", "unchanged": "leave"}


def _day(meaning: str) -> object:
    return typer.Option(
        formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=f"Only jobs stored, or files changed, {meaning}."
    )


def nightly(
    context: typer.Context,
    once: Annotated[bool, typer.Option("--once", help="Run now and exit, with 1 if a job failed.")] = False,
) -> None:
    """Take in what is new in inbox/PAIR/, on the schedule in lexglean.toml or once."""
    from flows.launch import run_nightly, serve_schedule
    from lexglean.terminal import progress_bars
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    if not once:
        serve_schedule(workspace, lambda message: print(message, file=sys.stderr))
        return
    with progress_bars() as progress:
        report = run_nightly(workspace, progress)
    _report_and_exit(report)


def reprocess(
    context: typer.Context,
    paths: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[PATH...]", help="Files, folders, zip or tar archives. With none, the stored jobs."),
    ] = None,
    pair: Annotated[str | None, typer.Option("--pair", help="Only this pair, or the pair of the files.")] = None,
    name: Annotated[
        list[str] | None, typer.Option(metavar="PATTERN", help="Only jobs named so, such as 'who-*'. May be repeated.")
    ] = None,
    since: Annotated[datetime | None, _day("on or after this day")] = None,
    until: Annotated[datetime | None, _day("on or before this day")] = None,
    afresh: Annotated[
        bool, typer.Option("--afresh", help="Replace the jobs' MT with what the engine says today.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List what would be run, and change nothing.")] = False,
    columns: Columns = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
    engine: Engine = None,
) -> None:
    """Run stored jobs again, or take in an archive. Decisions, edits and answers are kept."""
    from flows.job_selection import ReprocessRequest
    from flows.launch import run_reprocess
    from lexglean.terminal import progress_bars
    from pipeline.workspace import Workspace

    days = since.date() if since else None, until.date() if until else None
    request = ReprocessRequest(
        tuple(map(str, paths or ())), pair, tuple(name or ()), *days, afresh, columns, encoding, sheet, skip, engine
    )
    with progress_bars() as progress:
        report = run_reprocess(Workspace(context.obj), request, progress, dry_run=dry_run)
    (_print_dry_run if dry_run else _report_and_exit)(report)


def _report_and_exit(report: "FlowReport") -> None:
    from lexglean.terminal import print_report

    if report.id:
        print_report(report)
    for line in [*(f"{path} is still being written, and waits." for path in report.waiting), *report.notes]:
        print(line)
    if report.page:
        print(f"Report: {report.page}")
    if report.error:
        print(f"error: {report.error}", file=sys.stderr)
    raise typer.Exit(0 if report.ok else 1)


def _print_dry_run(report: "FlowReport") -> None:
    from lexglean.terminal import counted

    for file in report.files:
        if file.error:
            print(f"error: {file.error}", file=sys.stderr)
        else:
            bad_rows = f", {counted(file.bad_rows, 'bad row')}" * bool(file.bad_rows)
            print(
                f"Would {_WOULD[file.outcome]} {file.file} ({file.pair}, {counted(file.segments, 'segment')}{bad_rows})"
            )
    print(*report.notes, "This was a dry run: nothing was changed.", sep="\n")
    raise typer.Exit(0 if report.ok else 1)


def register(app: typer.Typer) -> None:
    app.command()(nightly)
    app.command()(reprocess)
