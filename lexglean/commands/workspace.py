"""`init` and `status`."""

import json
import shlex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer


def _dix(flag: str, what: str) -> object:
    return typer.Option(flag, metavar="FILE", help=f"The {what} dictionary (.dix or .metadix).")


def init(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="The workspace's folder. It is made if need be.")],
    pair: Annotated[
        str, typer.Option("--pair", help="Source and target language, such as es-en, or with a region es-en-GB.")
    ],
    apertium: Annotated[str | None, typer.Option(metavar="MODE", help="The Apertium mode, such as spa-eng.")] = None,
    apertium_folder: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A pair's checkout or a built engine, in place of an installed pair."),
    ] = None,
    source_dix: Annotated[Path | None, _dix("--source-dix", "source language's")] = None,
    target_dix: Annotated[Path | None, _dix("--target-dix", "target language's")] = None,
    bilingual_dix: Annotated[Path | None, _dix("--bilingual-dix", "bilingual")] = None,
    selection_rules: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The .lrx file that a patch adds its rules to.")
    ] = None,
    variant: Annotated[
        str | None, typer.Option(metavar="NAME", help="Which of the .dix files' variants (alt or v) to read.")
    ] = None,
    database: Annotated[str | None, typer.Option(metavar="URL", help="A PostgreSQL URL, in place of SQLite.")] = None,
) -> None:
    """Make a workspace. Run it again to add a pair, or to give a pair an engine or dictionaries."""
    from lexglean import Workspace
    from lexglean.terminal import progress_bars

    files = {"source_dix": source_dix, "target_dix": target_dix, "bilingual_dix": bilingual_dix}
    files |= {"apertium_folder": apertium_folder, "selection_rules": selection_rules}
    with progress_bars() as progress:
        workspace = Workspace.init(
            directory, pair, apertium=apertium, database=database, variant=variant, progress=progress, **files
        )
    print(f"{workspace.path} is a workspace for {', '.join(workspace.pairs)}.")
    print(f"Next: lexglean -w {shlex.quote(str(directory))} extract FILE...")


def status(
    context: typer.Context, form: Annotated[Literal["table", "json"], typer.Option("--format")] = "table"
) -> None:
    """Show what the workspace holds, and its last run."""
    from lexglean.terminal import counted
    from pipeline.store.summary import latest_runs, summarise
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    with workspace.database.reading() as connection:
        pairs, runs = [summarise(connection, pair) for pair in workspace.pairs()], latest_runs(connection, 1)
    if form == "json":
        print(
            json.dumps(
                {"pairs": list(map(asdict, pairs)), "last_run": runs[0] if runs else None}, default=str, indent=2
            )
        )
        return
    for each in pairs:
        engine = workspace.settings.pairs[each.pair].apertium
        print(f"{each.pair}, {f'Apertium {engine}' if engine else 'no engine'}")
        size = f"{counted(each.job_segments, 'segment')} and {counted(each.job_words, 'word')}"
        print(f"  jobs       {each.jobs:,}, with {size}")
        print(f"  corpus     {counted(each.corpus_files, 'file')}, with {counted(each.corpus_segments, 'segment')}")
        print(f"  queue      {_counts(each.by_status)}; {each.recommended:,} recommended, {each.held_back:,} held back")
        print(f"  pending    {_counts(each.pending_by_kind)}")
    for run in runs:
        report = run["report"] or {"error": "still running, or killed", "files": []}
        faults = list(filter(None, [report["error"], *(file["error"] for file in report["files"])]))
        print(f"Last run: {run['command']}, {run['started_at']:%Y-%m-%d %H:%M} UTC", *faults, sep="\n  ")


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items()) or "none"


def register(app: typer.Typer) -> None:
    app.command()(init)
    app.command()(status)
