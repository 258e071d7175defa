"""`demo`: the whole way of the data, on the sample that ships with lexglean."""

import shlex
import shutil
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from configs import SAMPLE
from pipeline.errors import UsageError

if TYPE_CHECKING:
    from lexglean import Suggestion, Workspace

_PAIRS = ("es-en", "en-es")
_TOP_ROWS = 20
_ACCEPTED = 5


def demo(
    serve: Annotated[bool, typer.Option("--serve", help="Then serve the review page, until Ctrl-C.")] = False,
    keep: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Make the workspace in this new folder, and keep it.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="For --serve: 8377 unless set; 0 takes any free port.")
    ] = None,
) -> None:
    """Extract a queue from a small model-written sample. It needs no workspace and no Apertium."""
    from lexglean.terminal import print_queue, print_report, progress_bars

    with nullcontext(keep) if keep else TemporaryDirectory(prefix="lexglean-demo-") as folder:
        root = Path(folder).expanduser()
        workspace = _set_up(root)
        print("The sample is model-written: public-health sentences, their MT and its post-edit.", flush=True)
        with progress_bars() as progress:
            report = workspace.extract(sorted((root / SAMPLE.name).glob("*.tsv")), progress=progress)
        print_report(report)
        queue = workspace.suggestions()
        print("\nThe top of the queue, then the best row of each other kind. * is recommended.\n")
        print_queue(_top(queue), with_pair=True)
        print("\nThe words that the dictionaries lack, each with its likeliest paradigm.\n")
        _print_new_words(queue)
        _print_later_report(root)
        _print_next_steps(root if keep else None, queue)
        if serve:
            import review_ui
            from pipeline.workspace import Workspace as Folder

            sys.stdout.flush()
            review_ui.serve(Folder(root), host=None, port=port, open_browser=False)
    raise typer.Exit(0 if report.ok else 1)


def _set_up(root: Path) -> "Workspace":
    """Make the demo's workspace. The sample is copied in, so that a kept one outlives this installation."""
    from lexglean import Workspace

    sample = root / SAMPLE.name
    is_earlier_demo = (sample / "es.dix").exists() and (sample / "bulletin.es-en.tsv").exists()
    if not is_earlier_demo:
        if root.is_file() or (root.exists() and any(root.iterdir())):
            raise UsageError(f"{root} is in use, and the demo would mix its sample into it. Give --keep a new folder.")
        sample.mkdir(parents=True)
        for file in filter(Path.is_file, SAMPLE.iterdir()):
            shutil.copyfile(file, sample / file.name)
    for pair in _PAIRS:
        source, target = (sample / f"{language}.dix" for language in pair.split("-"))
        Workspace.init(root, pair, source_dix=source, target_dix=target)
    return Workspace(root)


def _top(queue: Sequence["Suggestion"]) -> list["Suggestion"]:
    best_of_kind = {row.kind: row.id for row in reversed(queue)}
    return [row for place, row in enumerate(queue) if place < _TOP_ROWS or best_of_kind[row.kind] == row.id]


def _print_new_words(queue: Sequence["Suggestion"]) -> None:
    from rich.box import SIMPLE_HEAD
    from rich.console import Console
    from rich.table import Table

    words = {(word["side"], word["lemma"]): word for row in reversed(queue) for word in row.paradigms}
    table = Table(box=SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
    for heading in ("seen as", "lemma", "paradigm", "sure", "forms"):
        table.add_column(heading, justify="right" if heading == "sure" else "left", overflow="fold")
    for _, word in sorted(words.items(), key=lambda each: (each[0][0], each[0][1].lower())):
        if best := next(iter(word["candidates"]), None):
            cells = [best["paradigm"], f"{best['probability']:.0%}", ", ".join(best["samples"][:3])]
            table.add_row(word["form"], word["lemma"], *cells)
        else:
            table.add_row(word["form"], word["lemma"], "none fits")
    Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 120).print(table)


def _print_later_report(root: Path) -> None:
    """Show `report` on a copy of the workspace, so that the demo's own queue is left to its user."""
    from lexglean import Workspace
    from lexglean.commands.report import print_impact

    with TemporaryDirectory(prefix="lexglean-demo-") as folder:
        copy = Workspace(shutil.copytree(root, Path(folder, "copy")))
        top = copy.suggestions(pair="es-en", status="pending", limit=_ACCEPTED)
        copy.accept(*(row.id for row in top), who="the demo")
        copy.extract(SAMPLE / "later", pair="es-en")
        print(
            f"\nIn a copy, the first {len(top)} rows are accepted and a later job comes in. `lexglean report` says:\n"
        )
        print_impact(copy.report())


def _print_next_steps(kept: Path | None, queue: Sequence["Suggestion"]) -> None:
    if kept is None:
        steps = {
            "demo --serve": "work this queue in a browser",
            "demo --keep DIR": "keep the workspace, to try the other commands on it",
        }
    else:
        at, dix = f"-w {shlex.quote(str(kept))}", shlex.quote(str(kept / SAMPLE.name / "es.dix"))
        steps = {
            f"{at} list": "see the whole queue",
            **{f"{at} accept {row.id}": f"accept “{row.source}” as “{row.target}”" for row in queue[:1]},
            f"{at} review": "work the queue in a browser",
            f"paradigm ask hisopados --dix {dix} --language es": "settle a paradigm by yes-or-no questions",
        }
    steps["init DIR --pair es-en"] = "start on your own jobs; then `lexglean -w DIR extract FILE...`"
    print("\nTry next:")
    for command, purpose in steps.items():
        print(f"  lexglean {command:<24}  # {purpose}")


def register(app: typer.Typer) -> None:
    app.command()(demo)
