"""`list`, `accept`, `reject` and `reopen`."""

import csv
import json
import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Annotated, Literal

import typer

if TYPE_CHECKING:
    from lexglean import Suggestion

_ROWS_IN_A_TABLE = 50


def list_queue(
    context: typer.Context,
    form: Annotated[Literal["table", "json", "csv"], typer.Option("--format")] = "table",
    pair: Annotated[str | None, typer.Option(help="Only this pair.")] = None,
    kind: Annotated[str | None, typer.Option(help="Only this kind, such as not-found or complex-np.")] = None,
    entry_type: Annotated[str | None, typer.Option(help="Only this type: word, SU, AU, NN1, NN2 or TU.")] = None,
    status: Annotated[str | None, typer.Option(help="Only pending, accepted, rejected or withdrawn.")] = None,
    min_frequency: Annotated[int | None, typer.Option(min=0, help="The lowest corpus frequency.")] = None,
    sort: Annotated[
        str | None,
        typer.Option(
            metavar="FIELD", help="A JSON key: numbers from the highest, text from A. --sort=-FIELD reverses."
        ),
    ] = None,
    limit: Annotated[
        int | None,
        typer.Option(min=0, max=2**31, help=f"The most rows. A table stops at {_ROWS_IN_A_TABLE} unless told."),
    ] = None,
    subject: Annotated[
        str | None, typer.Option(metavar="NAME", help="Only the rows that hold in this subject: general, or its own.")
    ] = None,
    recommended: Annotated[bool, typer.Option("--recommended", help="Only the short list.")] = False,
) -> None:
    """Print the queue, with what would save the most editing first."""
    from sqlalchemy import func, select

    from pipeline.queue.shown import note_listed
    from pipeline.store.listing import Selection, read_queue
    from pipeline.store.subjects import known_subject
    from pipeline.workspace import Workspace

    workspace = Workspace(context.obj)
    shown = _ROWS_IN_A_TABLE if limit is None and form == "table" else limit
    wanted = pair and workspace.pair(pair), kind, entry_type, status, min_frequency, sort, shown
    with workspace.database.reading() as connection:
        selection = Selection(*wanted, known_subject(connection, subject), recommended)
        # A wrong --sort is refused even where nothing matches.
        selection.order()
        total = connection.execute(select(func.count()).where(*selection.conditions())).scalar_one()
        note_listed(workspace, connection, selection)
        rows = read_queue(connection, selection, with_occurrences=form != "table")
        if form != "table":
            (_print_json if form == "json" else _print_csv)(rows)
        elif not total:
            print("No suggestions match. `lexglean extract FILE` fills the queue.", file=sys.stderr)
        else:
            from lexglean.terminal import print_queue

            print_queue(rows, with_pair=len(workspace.pairs(pair)) > 1)
            print(f"\n{min(total, shown or 0):,} of {total:,} shown; see --limit. * is recommended.", file=sys.stderr)


def _print_json(rows: Iterable["Suggestion"]) -> None:
    opening = "["
    for row in rows:
        sys.stdout.write(f"{opening}\n{json.dumps(row, default=vars, ensure_ascii=False)}")
        opening = ","
    print("[]" if opening == "[" else "\n]")


def _print_csv(rows: Iterable["Suggestion"]) -> None:
    from pipeline.store.listing import FLAT_COLUMNS

    writer = csv.DictWriter(sys.stdout, FLAT_COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for row in rows:
        # A spreadsheet would run such a cell as a formula.
        texts = {
            name: f"'{text}"
            for name in ("source", "mt", "target")
            if (text := getattr(row, name)).startswith(tuple("=+-@"))
        }
        writer.writerow(
            vars(row) | texts | {"other_types": " ".join(row.other_types), "occurrences": len(row.occurrences)}
        )


def _decision(action: str, past: str) -> Callable[..., None]:
    def command(
        context: typer.Context,
        ids: Annotated[list[int], typer.Argument(metavar="ID...", help="As `list` shows them.")],
        who: Annotated[str | None, typer.Option(help="The name for the history, if not your login name.")] = None,
    ) -> None:
        from lexglean import Workspace

        changed = getattr(Workspace(context.obj), action)(*ids, who=who)
        already = len(set(ids)) - len(changed)
        print(f"{past} {len(changed):,}" + (f"; {already:,} had that status already." if already else "."))

    return command


def register(app: typer.Typer) -> None:
    app.command("list")(list_queue)
    app.command("accept", help="Accept suggestions, for the next build or export.")(_decision("accept", "Accepted"))
    app.command("reject", help="Reject suggestions. No later run brings them back.")(_decision("reject", "Rejected"))
    app.command("reopen", help="Make decided suggestions pending again.")(_decision("reopen", "Reopened"))
