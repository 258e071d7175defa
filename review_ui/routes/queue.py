"""Reading the queue, and changing it."""

from contextlib import suppress
from typing import Annotated

from fastapi import APIRouter, BackgroundTasks, Query
from pydantic import BaseModel, ConfigDict, Field

from extractors.findings import EntryType, Span
from pipeline.errors import LexgleanError
from pipeline.review import changes, editing, new_words
from pipeline.review.errors import ConflictError
from pipeline.review.rows import QueueRow, read_rows
from pipeline.review.views import Filter, Id, relation
from review_ui.desk import AtDesk, Coder, Desk, Number

router = APIRouter(tags=["Queue"])

_ROWS_RETURNED = 2_000
Name = Annotated[str, Field(pattern=r"^[\w-]{1,32}$")]


class Paging(Filter):
    view: Name | None = Field(
        None, description="From an earlier page, to go on through the same rows in the same order."
    )
    offset: int = Field(0, ge=0)
    limit: int = Field(100, ge=0, le=500)


class Page(BaseModel):
    view: str = Field(description="Differs from the one asked for if the server has forgotten that.")
    total: int
    rows: list[QueueRow]


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Decision(Body):
    id: Id
    version: int
    action: changes.Action


class Decisions(Body):
    rows: list[Decision]


class ViewDecision(Body):
    action: changes.Action


class Undo(Body):
    batch: Name


class Edit(Body):
    version: int
    source: str | None = Field(None, max_length=300)
    target: str | None = Field(None, max_length=300)
    entry_type: EntryType | None = None
    picked: list[Span] | None = Field(None, max_length=50, description="Spans in the first occurrence's final.")


class Choice(Body):
    version: int
    stem: str
    paradigm: str


class Result(BaseModel):
    batch: str | None = Field(description="Undoes it. Null if nothing changed.")
    changed: int
    skipped: int = Field(description="Rows that someone had changed meanwhile, and that were left alone.")
    rows: list[QueueRow] = Field(description=f"The first {_ROWS_RETURNED:,} that changed, as they now stand.")


@router.get("/suggestions")
def list_suggestions(desk: AtDesk, asked: Annotated[Paging, Query()]) -> Page:
    """A page of the queue. In its own order, rivals stand together and nested phrases beside their parent."""
    view = desk.queue.view(asked.view) if asked.view else None
    name, view = (asked.view, view) if asked.view and view else desk.queue.open_view(asked)
    ids = view.ids[asked.offset : asked.offset + asked.limit].tolist()
    with desk.database.reading() as connection:
        rows = read_rows(connection, ids, asked.job)
    above = view.ids[max(asked.offset - 1, 0) : asked.offset].tolist() or [0]
    with desk.queue.current() as snapshot:
        places = snapshot.places([*above, *(row.id for row in rows)]).tolist()
        for row, place, before in zip(rows, places[1:], places, strict=False):
            row.relation = relation(snapshot, place, before)
    return Page(view=name, total=len(view.ids), rows=rows)


@router.post("/decisions")
def decide(desk: AtDesk, person: Coder, asked: Decisions) -> Result:
    """Accept, reject or reopen rows, each at the version last seen. If one has moved on, none is changed."""
    wanted = {row.id: (row.version, row.action) for row in asked.rows}
    with desk.database.writing() as connection:
        outcome = changes.decide(connection, wanted, person.name, strict=True)
    return _result(desk, outcome)


@router.post("/views/{view}/decisions")
def decide_view(desk: AtDesk, person: Coder, view: str, asked: ViewDecision) -> Result:
    """Decide every row of a view, except those that have changed since it was opened."""
    if (seen := desk.queue.view(view)) is None:
        raise ConflictError("That view of the queue is too old, so nothing was changed. Try again.")
    wanted = {n: (version, asked.action) for n, version in zip(seen.ids.tolist(), seen.versions.tolist(), strict=True)}
    with desk.database.writing() as connection:
        outcome = changes.decide(connection, wanted, person.name, strict=False)
    return _result(desk, outcome)


@router.post("/undo")
def undo(desk: AtDesk, person: Coder, asked: Undo) -> Result:
    """Take back one of your own batches, except in rows that have been changed since."""
    with desk.database.writing() as connection:
        outcome = changes.undo(connection, asked.batch, person.name)
    return _result(desk, outcome)


@router.patch("/suggestions/{number}")
def edit_suggestion(desk: AtDesk, person: Coder, number: Number, asked: Edit) -> Result:
    """Change the source, target or type. The paradigms are worked out again, and the trial no longer counts."""
    edit = editing.Edit(**dict(asked))
    return _result(desk, editing.edit(desk.workspace, desk.parsers, number, edit, person.name))


@router.put("/suggestions/{number}/words/{word}/paradigm")
def choose_paradigm(desk: AtDesk, person: Coder, number: Number, word: int, asked: Choice) -> Result:
    """Choose the paradigm of one of a suggestion's new words, which count from 0."""
    wanted = {"stem": asked.stem, "paradigm": asked.paradigm}
    return _result(desk, new_words.choose(desk.workspace, number, asked.version, word, wanted, person.name))


@router.post("/parsers/{pair}", include_in_schema=False, status_code=202)
def load_parsers(desk: AtDesk, pair: str, later: BackgroundTasks) -> None:
    def load(pair: str) -> None:
        # The edit that follows will say what is wrong.
        with suppress(LexgleanError):
            desk.parsers.load(pair)

    later.add_task(load, desk.workspace.pair(pair))


def _result(desk: Desk, outcome: changes.Outcome) -> Result:
    if outcome.changed:
        desk.queue.learn_soon()
    with desk.database.reading() as connection:
        rows = read_rows(connection, outcome.changed[:_ROWS_RETURNED])
    return Result(batch=outcome.batch, changed=len(outcome.changed), skipped=outcome.skipped, rows=rows)
