"""`extract`, `corpus add` and `glossary add`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexglean.commands.reading import Columns, Encoding, Sheet, Skip
from lexglean.commands.subjects import JobSubject

if TYPE_CHECKING:
    from lexglean import RunReport

Files = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")]
Pair = Annotated[
    str | None, typer.Option("--pair", help="Needed where the workspace has several and the file names none.")
]


def extract(
    context: typer.Context,
    paths: Files,
    pair: Pair = None,
    columns: Columns = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
    subject: JobSubject = None,
) -> None:
    """Read jobs (source, MT, final) and add their suggestions to the queue."""
    from lexglean import Workspace
    from lexglean.terminal import progress_bars

    with progress_bars() as progress:
        report = Workspace(context.obj).extract(
            paths,
            pair=pair,
            columns=columns,
            encoding=encoding,
            sheet=sheet,
            skip=skip,
            subject=subject,
            progress=progress,
        )
    _report_and_exit(report)


def add_corpus(
    context: typer.Context,
    paths: Files,
    pair: Pair = None,
    columns: Columns = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
    subject: JobSubject = None,
) -> None:
    """Add translations that give frequencies and alignment evidence, but no suggestions."""
    from lexglean import Workspace
    from lexglean.terminal import progress_bars

    with progress_bars() as progress:
        report = Workspace(context.obj).add_corpus(
            paths,
            pair=pair,
            columns=columns,
            encoding=encoding,
            sheet=sheet,
            skip=skip,
            subject=subject,
            progress=progress,
        )
    _report_and_exit(report)


def add_glossary(
    context: typer.Context, paths: Annotated[list[Path], typer.Argument(metavar="FILE...")], pair: Pair = None
) -> None:
    """Add a TBX, CSV or XLSX glossary, so that its entries are not suggested again."""
    from lexglean import Workspace
    from lexglean.terminal import progress_bars

    with progress_bars() as progress:
        report = Workspace(context.obj).add_glossary(paths, pair=pair, progress=progress)
    _report_and_exit(report, "term")


def _report_and_exit(report: "RunReport", unit: str = "segment") -> None:
    from lexglean.terminal import print_report

    print_report(report, unit)
    raise typer.Exit(0 if report.ok else 1)


def register(app: typer.Typer) -> None:
    app.command()(extract)
    for name, command, purpose in (
        ("corpus", add_corpus, "Past translations, for frequencies and alignment."),
        ("glossary", add_glossary, "Terms that you have already."),
    ):
        group = typer.Typer(help=purpose, no_args_is_help=True)
        group.command("add")(command)
        app.add_typer(group, name=name)
