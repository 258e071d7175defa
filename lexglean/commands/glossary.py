"""`glossary add` and `glossary list`."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

from lexglean.commands.reading import Encoding, Sheet, Skip

Pair = Annotated[str | None, typer.Option("--pair", help="Needed where the workspace has several.")]
_COLUMNS = (
    "The columns of terms, by header, number or letter: source=2,target=English. "
    "For a table with a row for each term: concept=1,language=3,term=4."
)


def add(
    context: typer.Context,
    paths: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Glossaries, or folders of them.")],
    pair: Pair = None,
    columns: Annotated[str | None, typer.Option("--columns", metavar="COLUMNS", help=_COLUMNS)] = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
) -> None:
    """Add a glossary or a termbase's export, so that its terms are not suggested again."""
    from lexglean import Workspace
    from lexglean.terminal import print_report, progress_bars

    with progress_bars() as progress:
        report = Workspace(context.obj).add_glossary(
            paths, pair=pair, columns=columns, encoding=encoding, sheet=sheet, skip=skip, progress=progress
        )
    print_report(report, "term")
    raise typer.Exit(0 if report.ok else 1)


def list_terms(
    context: typer.Context,
    pair: Pair = None,
    form: Annotated[Literal["table", "json"], typer.Option("--format", help="How to print the terms.")] = "table",
) -> None:
    """List the terms that `glossary add` has stored."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from lexglean import Workspace
    from lexglean.terminal import counted

    terms = Workspace(context.obj).glossary(pair=pair)
    if form == "json":
        unicode = (sys.stdout.encoding or "").lower().startswith("utf")
        print(json.dumps(list(map(asdict, terms)), ensure_ascii=not unicode, indent=1))
        return
    table = Table(box=None, pad_edge=False)
    for heading in ("source", "target"):
        table.add_column(heading, overflow="fold")
    for term in terms:
        table.add_row(Text(term.source), Text(term.target))
    if terms:
        Console().print(table)
    print(f"{counted(len(terms), 'term')}.", file=sys.stderr)


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Terms that you have already.", no_args_is_help=True)
    group.command("add")(add)
    group.command("list")(list_terms)
    app.add_typer(group, name="glossary")
