"""`trial`, `build` and `export`."""

import shlex
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from lexglean.commands.subjects import WithSubject

if TYPE_CHECKING:
    from pipeline.export import LeftOut
    from pipeline.workspace import Workspace

_LEFT_OUT_SHOWN = 20
Pairs = Annotated[str | None, typer.Option("--pair", help="Only this pair.")]
WithRecommended = Annotated[
    bool, typer.Option("--with-recommended", help="Add the recommended pending suggestions, for measuring only.")
]


def trial(
    context: typer.Context,
    pair: Pairs = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Also try those that an objection keeps off the short list.")
    ] = False,
) -> None:
    """Try the pending suggestions in the engine, or with none over the stored jobs, and recommend those that help."""
    from lexglean import api
    from lexglean.terminal import counted, progress_bars
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    for name in workspace.pairs(pair) or [workspace.pair()]:
        with progress_bars() as progress:
            report = api.Workspace(context.obj).trial(pair=name, everything=everything, progress=progress)
        verb, entries = ("replayed", "terms") if report.is_replay else ("tried", "entries")
        parts = [f"{verb} {counted(report.tried, 'suggestion')} on {counted(report.sentences, 'sentence')}"]
        parts += [f"{report.unchanged:,} had not changed since their last trial"] * bool(report.unchanged)
        parts += [f"{report.inexpressible:,} cannot be {entries}"] * bool(report.inexpressible)
        parts += [f"{report.untried:,} wait untried (see --all)"] * bool(
            report.untried and report.tried + report.unchanged
        )
        print(f"{name}: {'; '.join(parts)}. {report.recommended:,} recommended. It took {report.seconds:.1f} s.")


def build(
    context: typer.Context,
    out: Annotated[Path, typer.Option("--out", metavar="ENGINE", help="A new folder, or one that was built before.")],
    pair: Pairs = None,
    with_recommended: WithRecommended = False,
    subject: WithSubject = None,
) -> None:
    """Make a folder that `apertium -d` runs: the installed pair with the accepted entries."""
    from lexglean.terminal import counted
    from pipeline import export as exporting
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    for name in _with_engines(workspace, pair):
        report = exporting.build(workspace, name, out, with_recommended=with_recommended, subject=subject)
        _print_left_out(report.left_out)
        unreviewed = f" and {report.recommended:,} recommended, for measuring only" * with_recommended
        print(f"{name}: built with {counted(report.accepted, 'accepted suggestion')}{unreviewed}.")
        _say_what_subjects_keep(workspace, name, subject)
        print(f"Run it with: apertium -d {shlex.quote(str(report.out))} {report.mode}")


def export(
    context: typer.Context,
    form: Annotated[
        Literal["apertium", "tbx", "csv", "xlsx", "deepl", "google", "amazon", "azure", "omegat"],
        typer.Option("--format"),
    ],
    out: Annotated[Path, typer.Option("--out", metavar="PATH", help="A folder for apertium, and else a file.")],
    pair: Annotated[str | None, typer.Option("--pair", help="Needed where the workspace has several.")] = None,
    in_place: Annotated[
        bool, typer.Option("--in-place", help="Also apply the patch to the pair's sources, with a backup.")
    ] = False,
    subject: WithSubject = None,
    with_recommended: WithRecommended = False,
    two_way: Annotated[
        bool, typer.Option("--two-way", help="In the patch, let new words serve the pair's other direction too.")
    ] = False,
) -> None:
    """Write the accepted suggestions as Apertium entries, or as a glossary for any other tool."""
    from lexglean.terminal import counted
    from pipeline import export as exporting
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    report = exporting.export(
        workspace,
        workspace.pair(pair),
        form,
        out,
        in_place=in_place,
        subject=subject,
        with_recommended=with_recommended,
        two_way=two_way,
    )
    for warning in report.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    _print_left_out(report.left_out)
    unreviewed = f" and {report.recommended:,} recommended, for measuring only," * with_recommended
    print(f"Wrote {counted(report.entries, 'accepted suggestion')}{unreviewed} to {report.out}.")
    _say_what_subjects_keep(workspace, workspace.pair(pair), subject)
    for path, backup in zip(report.patched, report.backups, strict=True):
        print(f"Changed {path}. Its backup is {backup.name}.")
    for path in report.created:
        print(f"Made {path}.")
    if in_place and not report.patched:
        print("The sources are up to date.")


def _with_engines(workspace: "Workspace", pair: str | None) -> list[str]:
    """List the pairs that have an engine. Where none has one, list all, so that each can say so."""
    pairs = workspace.pairs(pair) or [workspace.pair()]
    return [name for name in pairs if workspace.settings.pairs[name].apertium] or pairs


def _say_what_subjects_keep(workspace: "Workspace", pair: str, subject: str | None) -> None:
    """Tell someone who named no subject that there are accepted entries which were therefore not written."""
    from pipeline.store.subjects import summarise_subjects

    with workspace.database.reading() as connection:
        found = summarise_subjects(connection) if subject is None else []
    if kept := [f"{each.accepted:,} in {each.subject}" for each in found if each.pair == pair and each.accepted]:
        print(f"note: more are accepted for one subject only ({', '.join(kept)}). See --subject.", file=sys.stderr)


def _print_left_out(left_out: Sequence["LeftOut"]) -> None:
    for each in left_out[:_LEFT_OUT_SHOWN]:
        print(f"warning: {each.id} ({each.source}) is left out. {each.reason}", file=sys.stderr)
    if len(left_out) > _LEFT_OUT_SHOWN:
        print(f"warning: and {len(left_out) - _LEFT_OUT_SHOWN:,} more are left out.", file=sys.stderr)


def register(app: typer.Typer) -> None:
    for command in (trial, build, export):
        app.command()(command)
