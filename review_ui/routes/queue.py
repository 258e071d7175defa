"""Reading the queue, and changing it."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, ConfigDict, Field

from pipeline.errors import ConflictError
from pipeline.queue import decisions, undoing
from pipeline.review import editing, paradigm_choice
from pipeline.review.rows import QueueRow, read_rows
from pipeline.review.views import Filter, Id, relation
from review_ui.state import AppState, Coder, Number, Shared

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
    action: decisions.Action


class Decisions(Body):
    rows: list[Decision]


class ViewDecision(Body):
    action: decisions.Action


class Undo(Body):
    batch: Name


class ParadigmChoice(Body):
    version: int
    stem: str
    paradigm: str


class Result(BaseModel):
    batch: str | None = Field(description="Undoes it. Null if nothing changed.")
    changed: int
    skipped: int = Field(description="Rows that someone had changed meanwhile, and that were left alone.")
    rows: list[QueueRow] = Field(description=f"The first {_ROWS_RETURNED:,} that changed, as they now stand.")


@router.get("/suggestions")
def list_suggestions(state: Shared, asked: Annotated[Paging, Query()]) -> Page:
    """A page of the queue. In its own order, rivals stand together and nested phrases beside their parent."""
    view = state.queue.view(asked.view) if asked.view else None
    name, view = (asked.view, view) if asked.view and view else state.queue.open_view(asked)
    ids = view.ids[asked.offset : asked.offset + asked.limit].tolist()
    with state.database.reading() as connection:
        rows = read_rows(connection, ids, asked.job)
    above = view.ids[max(asked.offset - 1, 0) : asked.offset].tolist() or [0]
    with state.queue.current() as snapshot:
        places = snapshot.places([*above, *(row.id for row in rows)]).tolist()
        for row, place, before in zip(rows, places[1:], places, strict=False):
            row.relation = relation(snapshot, place, before)
    return Page(view=name, total=len(view.ids), rows=rows)


@router.post("/decisions")
def decide(state: Shared, person: Coder, asked: Decisions) -> Result:
    """Accept, reject or reopen rows, each at the version last seen. If one has moved on, none is changed.

    A run that rewords or withdraws a row raises its version too. A withdrawn row is accepted only once reopened.
    """
    wanted = {row.id: (row.version, row.action) for row in asked.rows}
    with state.database.writing() as connection:
        outcome = decisions.decide(connection, wanted, person.name)
    return result_of(state, outcome)


@router.post("/views/{view}/decisions")
def decide_view(state: Shared, person: Coder, view: str, asked: ViewDecision) -> Result:
    """Decide every row of a view, except those that have changed since it was opened."""
    if (seen := state.queue.view(view)) is None:
        raise ConflictError("That view of the queue is too old, so nothing was changed. Try again.")
    wanted = {n: (version, asked.action) for n, version in zip(seen.ids.tolist(), seen.versions.tolist(), strict=True)}
    with state.database.writing() as connection:
        outcome = decisions.decide(connection, wanted, person.name, strict=False)
    return result_of(state, outcome)


@router.post("/undo")
def undo(state: Shared, person: Coder, asked: Undo) -> Result:
    """Take back one of your own batches, except in rows that have been changed since."""
    with state.database.writing() as connection:
        outcome = undoing.undo(connection, asked.batch, person.name)
    return result_of(state, outcome)


@router.patch("/suggestions/{number}")
def edit_suggestion(state: Shared, person: Coder, number: Number, asked: editing.Edit) -> Result:
    """Change the source, target or type. The paradigms are worked out again, and the trial no longer counts."""
    return result_of(state, editing.edit(state.workspace, state.parsers, number, asked, person.name))


@router.put("/suggestions/{number}/words/{word}/paradigm")
def choose_paradigm(state: Shared, person: Coder, number: Number, word: int, asked: ParadigmChoice) -> Result:
    """Choose the paradigm of one of a suggestion's new words, which count from 0."""
    wanted = {"stem": asked.stem, "paradigm": asked.paradigm}
    return result_of(state, paradigm_choice.choose(state.workspace, number, asked.version, word, wanted, person.name))


@router.post("/parsers/{pair}", include_in_schema=False, status_code=202)
def load_parsers(state: Shared, pair: str) -> None:
    state.parsers.load_soon(state.workspace.pair(pair))


def result_of(state: AppState, outcome: decisions.BatchResult) -> Result:
    if outcome.changed:
        state.queue.rerank_soon()
    with state.database.reading() as connection:
        rows = read_rows(connection, outcome.changed[:_ROWS_RETURNED])
    return Result(batch=outcome.batch, changed=len(outcome.changed), skipped=outcome.skipped, rows=rows)
