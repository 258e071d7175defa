"""`report` and `rollback`: whether the entries helped, and going back an engine."""

import json
import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from lexglean import ImpactReport

Pair = Annotated[str | None, typer.Option("--pair", help="Only this pair.")]

_ROWS_SHOWN = 10


def report(
    context: typer.Context,
    pair: Pair = None,
    output: Annotated[Literal["table", "json"], typer.Option("--format", help="How to print it.")] = "table",
) -> None:
    """Show the edits that accepted entries spared, the corrections made again, and what translators overturn."""
    from lexglean import Workspace

    found = Workspace(context.obj).report(pair=pair)
    if output == "json":
        print(json.dumps(asdict(found), ensure_ascii=False, indent=1))
    else:
        print_impact(found)


def rollback(
    context: typer.Context,
    pair: Pair = None,
    subject: Annotated[str | None, typer.Option(metavar="NAME", help="Only this subject's engine.")] = None,
) -> None:
    """Put the nightly engines back as they were before their last switch."""
    from lexglean import Workspace

    for each in Workspace(context.obj).rollback(pair=pair, subject=subject):
        print(each.message)


def print_impact(found: "ImpactReport") -> None:
    """Print a report as sentences and tables."""
    from lexglean.terminal import counted

    entries = found.entries
    kept, overturned, spared = (
        sum(getattr(each, name) for each in entries) for name in ("kept", "overturned", "spared")
    )
    if not entries:
        print("No entry has been accepted yet.")
    elif not kept + overturned:
        print(f"Accepted entries: {len(entries):,}. No job stored since has any of their sources yet.")
    else:
        print(
            f"Accepted entries: {len(entries):,}. In later jobs they spared {counted(spared, 'edit')}. "
            f"Translators kept their targets in {counted(kept, 'segment')}, and chose otherwise in {overturned:,}."
        )
    _print_table(
        "By month and subject. A correction is made again while its row waits, or until the engine has the entry.",
        ("month", "subject", "edits spared", "overturned", "again: waiting", "again: accepted"),
        [[month, subject or "", *counts] for month, subject, *counts in (vars(each).values() for each in found.months)],
    )
    _print_table(
        "The corrections that translators made again most often.",
        ("id", "source", "target", "status", "times"),
        [[each.id, each.source, each.target, each.status, each.times] for each in found.repeated[:_ROWS_SHOWN]],
    )
    if doubted := [each for each in entries if each.mostly_overturned]:
        print("\nMostly overturned. They stay accepted until you keep, reopen or reject them.")
    for each in doubted:
        print(f"\n{each.id}  {each.source} -> {each.target}: kept {each.kept}, overturned {each.overturned}")
        for sentence in each.sentences[:3]:
            print(f"    {sentence.source}\n      {sentence.final}  ({sentence.file}, segment {sentence.segment})")


def keep(context: typer.Context, ids: Annotated[list[int], typer.Argument(metavar="ID...")]) -> None:
    """Keep accepted entries that translators have overturned. They come back only if that goes on."""
    from lexglean import Workspace

    print(f"Kept {', '.join(map(str, Workspace(context.obj).keep(*ids)))}.")


def _print_table(title: str, headings: tuple[str, ...], rows: list[list[object]]) -> None:
    from rich.box import SIMPLE_HEAD
    from rich.console import Console
    from rich.table import Table

    if not rows:
        return
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading, cell in zip(headings, rows[0], strict=True):
        table.add_column(heading, justify="right" if isinstance(cell, int) else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(str, row))
    print(f"\n{title}\n")
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 120).print(table)


def register(app: typer.Typer) -> None:
    for command in (report, keep, rollback):
        app.command()(command)
