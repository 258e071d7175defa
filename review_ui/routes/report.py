"""Whether the accepted entries helped."""

from fastapi import APIRouter
from pydantic import BaseModel

from pipeline.production.impact import ImpactReport, impact_report
from pipeline.queue import decisions
from review_ui.state import Coder, Number, Shared

router = APIRouter(tags=["Report"])


class Keeping(BaseModel):
    version: int


@router.get("/report")
def show_report(state: Shared, pair: str | None = None) -> ImpactReport:
    """The edits that accepted entries spared, the corrections made again, and the entries that are overturned."""
    return impact_report(state.workspace, state.workspace.pairs(pair))


@router.get("/report/overturned")
def list_overturned(state: Shared) -> list[int]:
    """The ids of the accepted entries that translators mostly overturn, and that no coder has dealt with."""
    return state.overturned.waiting()


@router.post("/suggestions/{number}/keep")
def keep_entry(state: Shared, person: Coder, number: Number, asked: Keeping) -> decisions.BatchResult:
    """Keep an accepted entry that translators have overturned. It comes back only if later jobs overturn it too."""
    with state.database.writing() as connection:
        return decisions.keep(connection, {number: asked.version}, person.name)
