"""All that a coder may want to see of one suggestion. What is slow has a route of its own."""

from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel, Field
from sqlalchemy import Row

from pipeline.export import Preview, preview, why_refused
from pipeline.queue.decisions import HistoryEntry, history, last_change
from pipeline.review.concordance import Concordance
from pipeline.review.paradigm_choice import WordReport, describe_new_words
from pipeline.review.rows import QueueRow, read_contexts, read_rows, read_stored
from pipeline.review.translating import Translations
from pipeline.review.views import relatives
from pipeline.store import wording
from pipeline.store.listing import Occurrence
from pipeline.trial import Trial, read_trial
from review_ui.state import AppState, Number, Shared

router = APIRouter(prefix="/suggestions/{number}", tags=["Evidence"])


class Details(BaseModel):
    row: QueueRow
    occurrences: list[Occurrence] = Field(description="Up to 50, the most typical first. Spans count code points.")
    relatives: list[QueueRow] = Field(description="Rival targets, and phrases that hold this one or are part of it.")
    new_words: list[str]
    trial: Trial | None
    history: list[HistoryEntry]
    last_change: str | None = Field(description="Who last raised its version, and how: “A run reworded”.")
    has_engine: bool


class Sentence(BaseModel, extra="forbid"):
    text: str = Field(min_length=1, max_length=2_000, pattern=r"^[^\x00]*$")


@router.get("")
def show_suggestion(state: Shared, number: Number) -> Details:
    """The row with its segments, rivals, trial and history."""
    with state.queue.current() as snapshot:
        related = relatives(snapshot, number)
    with state.database.reading() as connection:
        stored = read_stored(connection, number)
        settings = state.workspace.settings.pairs.get(stored.pair)
        row, *others = read_rows(connection, [number, *related])
        for other in others:
            other.relation = related[other.id]
        return Details(
            row=row,
            occurrences=read_contexts(connection, stored),
            relatives=others,
            new_words=[word["form"] for word in stored.paradigms or ()],
            trial=read_trial(connection, number),
            history=history(connection, number),
            last_change=last_change(connection, stored) if stored.version else None,
            has_engine=bool(settings and settings.apertium),
        )


@router.get("/concordance")
def show_concordance(state: Shared, number: Number) -> Concordance:
    """Segments of the corpus and the jobs that hold the source, in any inflection."""
    stored = _stored(state, number)
    return state.concordancer.find(stored.pair, wording.load(stored.wording))


@router.get("/entries")
def show_entries(state: Shared, number: Number) -> Preview:
    """The Apertium entries that would be written, or why there can be none."""
    return preview(state.workspace, _stored(state, number).id)


@router.get("/proof")
def show_proof(state: Shared, number: Number) -> dict[str, str | None]:
    """Why `build` would leave the row's entries out, if they fail in the real engine."""
    return {"reason": why_refused(state.workspace, _stored(state, number).id)}


@router.post("/translations")
def translate_sentence(state: Shared, number: Number, asked: Sentence) -> Translations:
    """What the pair's engine makes of a text, without and with this row's entries. Nothing is stored."""
    return state.translator.translate(number, asked.text)


@router.get("/words")
def show_new_words(state: Shared, number: Number) -> list[WordReport]:
    """Each new word's paradigms with their inflection tables, and what speakers answered."""
    return describe_new_words(state.workspace, _stored(state, number))


def _stored(state: AppState, number: int) -> Row[Any]:
    with state.database.reading() as connection:
        return read_stored(connection, number)
