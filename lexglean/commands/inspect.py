"""`lexglean inspect`: show what would be read from a file."""

import json
import sys
from collections.abc import Iterable
from io import TextIOWrapper
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lexglean.commands.reading import Columns, Encoding, Engine, Sheet, Skip

if TYPE_CHECKING:
    from pipeline.readers import OpenedJob, Segment

_TABLE_ROWS = 20


def inspect(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A job, or any one of its parallel text files.")],
    pair: Annotated[
        str | None, typer.Option(metavar="es-en", help="The job's languages, source first, with any region: es-en-GB.")
    ] = None,
    output: Annotated[Literal["table", "json"], typer.Option("--format", help="How to print the segments.")] = "table",
    limit: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help=f"Print N segments. A table has {_TABLE_ROWS} by default, JSON all."),
    ] = None,
    columns: Columns = None,
    encoding: Encoding = None,
    sheet: Sheet = None,
    skip: Skip = 0,
    engine: Engine = None,
) -> None:
    """Show what would be read from a file, and what is wrong with it. Needs no workspace and stores nothing."""
    from pipeline.readers import ReadOptions, open_job

    profiles = Path(context.obj or "") / "configs"
    options = ReadOptions(pair, columns, encoding, sheet, profiles if profiles.is_dir() else None, skip, engine)
    reading = open_job(file, options)
    # Read through once first, so that damage near the end leaves no half-printed result.
    count = without_mt = 0
    for segment in reading.segments():
        count += 1
        without_mt += segment.mt is None
    report = _report(reading, count, without_mt)
    failed = reading.problem_count > 0
    if output == "json":
        _print_json(islice(reading.segments(), limit))
    else:
        _print_table(list(islice(reading.segments(), _TABLE_ROWS if limit is None else limit)), count)
    print(*report, sep="\n", file=sys.stderr)
    if failed:
        raise typer.Exit(1)


def _print_json(segments: Iterable["Segment"]) -> None:
    unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    print("[", end="")
    for count, segment in enumerate(segments):
        record = {"segment": segment.number, "source": segment.source, "mt": segment.mt, "final": segment.final}
        if segment.comment:
            record["comment"] = segment.comment
        print(",\n " if count else "", json.dumps(record, ensure_ascii=not unicode), sep="", end="")
    print("]")


def _print_table(segments: list["Segment"], count: int) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if not segments:
        return
    headings = ["Source", "MT", "Final", *(["Comment"] if any(segment.comment for segment in segments) else [])]
    more = f"{count - len(segments):,} more: use --limit or --format json" if count > len(segments) else None
    table = Table(show_lines=True, caption=more)
    table.add_column("#", justify="right", no_wrap=True)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for segment in segments:
        texts = (segment.source, segment.mt, segment.final, segment.comment)[: len(headings)]
        table.add_row(str(segment.number), *(Text(text or "") for text in texts))
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    Console().print(table)


def _report(reading: "OpenedJob", count: int, without_mt: int) -> list[str]:
    from pipeline.readers.cleaning import counted

    lines = [f"bad row: {problem}" for problem in reading.problems]
    if unlisted := reading.problem_count - len(reading.problems):
        lines.append(f"… and {counted(unlisted, 'more bad row')}")
    lines += [f"warning: {warning}" for warning in reading.warnings]
    facts = [counted(count, "segment")]
    facts += [f"{reading.skipped:,} untranslated and skipped"] if reading.skipped else []
    facts += [counted(reading.problem_count, "bad row")] if reading.problem_count else []
    lines.append(f"{reading.name} ({', '.join(filter(None, (reading.format, reading.pair)))}): {', '.join(facts)}.")
    if without_mt:
        lines.append(
            f"No MT for {counted(without_mt, 'segment')}: `extract` has the pair's engine make it. "
            "With no engine, give the file to `corpus add`."
        )
    return lines


def register(app: typer.Typer) -> None:
    app.command()(inspect)
