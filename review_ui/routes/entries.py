"""A coder's own entries, and the stored segments and comments that they start from."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from pipeline.review import own_entries
from pipeline.review.rows import read_rows
from pipeline.review.segments import FoundSegments, SegmentFilter, find_segments
from review_ui.routes.queue import Result
from review_ui.state import Coder, Shared

router = APIRouter(tags=["Own entries"])


class Added(Result):
    rivals: list[str] = Field(description="The other targets that are accepted for this source. Only one can hold.")


@router.post("/suggestions")
def add_entry(state: Shared, person: Coder, asked: own_entries.OwnEntry) -> Added:
    """Enter and accept an entry, typed or picked from a stored segment. `rows` has it, even if it was there already."""
    number, outcome = own_entries.add(state.workspace, state.parsers, state.concordancer, asked, person.name)
    if outcome.changed:
        state.queue.rerank_soon()
    with state.database.reading() as connection:
        rows, rivals = read_rows(connection, [number]), own_entries.accepted_rivals(connection, number)
    targets = [rival.target for rival in rivals]
    return Added(batch=outcome.batch, changed=len(outcome.changed), skipped=0, rows=rows, rivals=targets)


@router.get("/segments")
def list_segments(state: Shared, asked: Annotated[SegmentFilter, Query()]) -> FoundSegments:
    """The stored segments that have a text, or a translator's comment. The newest file comes first."""
    asked.pair = asked.pair and state.workspace.pair(asked.pair)
    with state.database.reading() as connection:
        return find_segments(connection, asked)
