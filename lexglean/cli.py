"""The `lexglean` command: gathers the commands, and turns errors into messages and exit statuses."""

import atexit
import gc
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperGroup

from configs import ProfileError
from lexglean.commands import (
    demo,
    engine,
    entries,
    extract,
    flows,
    inspect,
    models,
    paradigm,
    queue,
    report,
    review,
    subjects,
    workspace,
)
from pipeline.errors import LexgleanError, UsageError
from pipeline.system.memory import RARE_COLLECTIONS


class _PlainHelp(TyperGroup):
    """Keeps Python's types out of `--help`, where Typer would print `--version <bool>` and `PATH <list[Path]>`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _name_values(self, ctx)
        return super().parse_args(ctx, args)


def _name_values(command: Any, context: Any) -> None:
    """Give the parameters of a command and its subcommands a plain word for their value, and a flag none."""
    for parameter in command.get_params(context):
        if isinstance(parameter, TyperArgument):
            # Typer adds the brackets and dots itself.
            parameter.metavar = (parameter.metavar or parameter.name.upper()).strip("[].")
            parameter.display_type_rich = lambda ctx: None  # type: ignore[method-assign]
        elif parameter.is_flag:
            parameter.metavar = ""
        elif parameter.metavar is None:
            label = parameter.display_type(context).strip("<>")
            word = "N" if label.startswith("int") else parameter.opts[0].lstrip("-").upper()
            parameter.metavar = label if "|" in label else word
    for subcommand in getattr(command, "commands", {}).values():
        _name_values(subcommand, context)


app = typer.Typer(
    name="lexglean",
    cls=_PlainHelp,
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


for module in (
    demo,
    workspace,
    inspect,
    extract,
    queue,
    entries,
    subjects,
    review,
    engine,
    flows,
    report,
    paradigm,
    models,
):
    module.register(app)


def main() -> None:
    # Imports and models make objects that live to the end, and the collector would walk them over and over.
    gc.set_threshold(*RARE_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        app()
    except (LexgleanError, ProfileError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, UsageError | ProfileError) else 1)
