"""`extract` and `corpus add`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lexglean.commands import glossary
from lexglean.commands.reading import Columns, Encoding, Engine, Sheet, Skip
from lexglean.commands.subjects import JobSubject

if TYPE_CHECKING:
    from lexglean import RunReport

Files = Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files or folders.")]
Pair = Annotated[
    str | None, typer.Option("--pair", help="Needed where the file names no pair, or has several regions: es-en-GB.")
]


def extract(
    context: typer.Context,
    paths: Files,
    pair: Pair = None,
    columns: Columns = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
    engine: Engine = None,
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
            engine=engine,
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
    engine: Engine = None,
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
            engine=engine,
            subject=subject,
            progress=progress,
        )
    _report_and_exit(report)


def _report_and_exit(report: "RunReport") -> None:
    from lexglean.terminal import print_report

    print_report(report)
    raise typer.Exit(0 if report.ok else 1)


def register(app: typer.Typer) -> None:
    app.command()(extract)
    corpus = typer.Typer(help="Past translations, for frequencies and alignment.", no_args_is_help=True)
    corpus.command("add")(add_corpus)
    app.add_typer(corpus, name="corpus")
    glossary.register(app)
