"""The `lexglean` command: gathers the commands, and turns errors into messages and exit statuses."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from configs import ProfileError
from lexglean import commands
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
    workspace: Annotated[Path, typer.Option("--workspace", "-w", metavar="DIR", help="The workspace folder.")] = Path(),
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    context.obj = workspace


for found in pkgutil.iter_modules(commands.__path__):
    if register := getattr(import_module(f"{commands.__name__}.{found.name}"), "register", None):
        register(app)


def main() -> None:
    try:
        app()
    except (LexgleanError, ProfileError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError | ProfileError) else 1)
