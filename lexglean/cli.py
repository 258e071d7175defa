"""The `lexglean` command: gathers the commands, and turns errors into messages and exit statuses."""

import atexit
import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from configs import ProfileError
from lexglean.commands import demo, engine, extract, flows, inspect, models, paradigm, queue, review, workspace
from pipeline.errors import LexgleanError, UsageError

app = typer.Typer(
    name="lexglean",
    help="Find the dictionary entries that would have spared translators their edits. Try `lexglean demo`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"lexglean {version('lexglean')}")
        raise typer.Exit


@app.callback()
def options(
    context: typer.Context,
    folder: Annotated[Path, typer.Option("--workspace", "-w", metavar="DIR", help="The workspace folder.")] = Path(),
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    context.obj = folder


for module in (demo, workspace, inspect, extract, queue, review, engine, flows, paradigm, models):
    module.register(app)


def main() -> None:
    # Imports and models make objects that live to the end, and the collector would walk them over and over.
    gc.set_threshold(100_000, 20, 100)
    atexit.register(gc.freeze)
    try:
        app()
    except (LexgleanError, ProfileError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError | ProfileError) else 1)
