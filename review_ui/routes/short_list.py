"""The short list: how far it has come, why a row is on it or not, and where a row holds."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from pipeline.queue import decisions
from pipeline.review.grounds import Grounds, read_grounds, try_row
from pipeline.review.rows import QueueRow, read_rows, read_stored
from pipeline.review.views import Filter, Id, Standing, standing
from pipeline.store import wording
from pipeline.store.subjects import known_subject
from review_ui.routes.queue import Body, Result, result_of
from review_ui.state import Coder, Number, Shared

router = APIRouter(tags=["Short list"])


class Seen(Body):
    id: Id
    version: int


class Holding(Body):
    rows: list[Seen]
    subject: str | None = Field(description="Null for everywhere.")


@router.get("/short-list")
def show_short_list(state: Shared, asked: Annotated[Filter, Query()]) -> Standing:
    """How many of the pending rows that match are on the short list and behind it, and the saving that is decided."""
    with state.queue.current() as snapshot:
        return standing(snapshot, asked)


@router.post("/holdings")
def hold(state: Shared, person: Coder, asked: Holding) -> Result:
    """Say that rows hold only in one subject, or everywhere. No run changes that afterwards."""
    with state.database.writing() as connection:
        subject = known_subject(connection, asked.subject)
        outcome = decisions.hold(connection, {row.id: row.version for row in asked.rows}, subject, person.name)
    return result_of(state, outcome)


@router.get("/suggestions/{number}/grounds")
def show_grounds(state: Shared, number: Number) -> Grounds:
    """What is folded under the row, its counts by subject, its exceptions, and where translators kept the MT."""
    with state.database.reading() as connection:
        stored = read_stored(connection, number)
    kept = state.concordancer.find_kept(stored.pair, wording.load(stored.wording), stored.subject)
    with state.database.reading() as connection:
        return read_grounds(connection, stored, kept)


@router.post("/suggestions/{number}/trial")
def try_suggestion(state: Shared, number: Number) -> QueueRow:
    """Try a row that the trial passed over, and answer when that is done."""
    with state.database.reading() as connection:
        stored = read_stored(connection, number)
    try_row(state.workspace, stored)
    with state.database.reading() as connection:
        return read_rows(connection, [number])[0]
