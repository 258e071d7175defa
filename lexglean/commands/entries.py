"""`add` and `undo`."""

import sys
from typing import Annotated, Literal

import typer

_Who = Annotated[str | None, typer.Option(help="The name for the history, if not your login name.")]


def add(
    context: typer.Context,
    source: Annotated[str, typer.Argument(help="A word or a phrase, as a dictionary would list it.")],
    target: Annotated[str, typer.Argument(help="Its translation.")],
    pos: Annotated[
        Literal["noun", "verb", "adjective", "adverb", "name"] | None,
        typer.Option(help="The part of speech, or that of a phrase's head. Worked out if left out."),
    ] = None,
    subject: Annotated[str | None, typer.Option(metavar="NAME", help="The only subject in which it holds.")] = None,
    pair: Annotated[str | None, typer.Option(help="Needed where the workspace has several.")] = None,
    who: _Who = None,
) -> None:
    """Enter and accept an entry of your own, for the next build or export."""
    from lexglean import Workspace
    from pipeline import workspace as folder
    from pipeline.export import preview
    from pipeline.review.own_entries import accepted_rivals

    row = Workspace(context.obj).add(source, target, pos=pos, subject=subject, pair=pair, who=who)
    where = f", in {row.subject}" if row.subject else ""
    print(f"Accepted {row.id}: {row.source} → {row.target} ({row.entry_type}{where}).")
    print(f"Occurrences of the source in the corpus and the jobs: {row.corpus_frequency:,}.")
    for word in row.paradigms:
        if used := word.get("chosen") or next(iter(word["candidates"]), None):
            print(f"New word: {word['lemma']}, with the paradigm {used['paradigm']}.")
    workspace = folder.Workspace(context.obj)
    with workspace.database.reading() as connection:
        for rival in accepted_rivals(connection, row.id):
            said = f"{rival.source} → {rival.target} is accepted too, and only one can hold"
            print(f"warning: {said}. `lexglean reject {rival.id}` settles it.", file=sys.stderr)
    if workspace.pair_settings(row.pair).apertium and (reason := preview(workspace, row.id).reason):
        print(f"warning: the engine gets no entry for it. {reason}", file=sys.stderr)


def undo(context: typer.Context, who: _Who = None) -> None:
    """Take back your latest decision, edit or own entry. Call it again for the one before."""
    from lexglean import Workspace

    changed = Workspace(context.obj).undo(who=who)
    print(
        f"Undid the change to {f'suggestion {changed[0]}' if len(changed) == 1 else f'{len(changed):,} suggestions'}."
    )


def register(app: typer.Typer) -> None:
    app.command()(add)
    app.command()(undo)
