"""Yes-or-no questions about new words."""

from fastapi import APIRouter
from pydantic import BaseModel, Field, StrictBool

from pipeline.review.interviews import Interviewer, Prompt
from pipeline.review.paradigm_choice import word_at
from pipeline.review.rows import read_stored
from pipeline.review.views import with_new_words
from review_ui.state import Anyone, Coder, Number, Shared

router = APIRouter(tags=["Interviews"])


class SpokenLanguage(BaseModel):
    language: str = Field(pattern="^[a-z]{2,3}$")


class PromptAnswer(BaseModel):
    answered: int = Field(description="As in the prompt that is being answered.")
    answer: StrictBool | None = Field(description="Null is “I don't know”.")


@router.post("/interviews")
def next_word(state: Shared, person: Anyone, asked: SpokenLanguage) -> Prompt | None:
    """Go on with your unfinished interview, or begin one about the queue's next doubtful word. Null if none is left."""
    with state.queue.current() as snapshot:
        queue = with_new_words(snapshot)
    return Interviewer(state.workspace, person.name).next_word(asked.language, queue)


@router.post("/suggestions/{number}/words/{word}/interview")
def ask_about_word(state: Shared, person: Coder, number: Number, word: int) -> Prompt:
    """Begin or resume your own interview about one of a suggestion's new words."""
    with state.database.reading() as connection:
        stored = read_stored(connection, number)
    return Interviewer(state.workspace, person.name).begin(stored.pair, word_at(stored, word))


@router.post("/interviews/{number}/answers")
def answer(state: Shared, person: Anyone, number: Number, asked: PromptAnswer) -> Prompt:
    """Answer the waiting question. It changes no suggestion: a coder sees the answers, and decides."""
    return Interviewer(state.workspace, person.name).answer(number, asked.answered, asked.answer)


@router.post("/interviews/{number}/back")
def go_back(state: Shared, person: Anyone, number: Number) -> Prompt:
    """Take back your last answer, which may be about the word before."""
    return Interviewer(state.workspace, person.name).back(number)


@router.post("/interviews/{number}/skip", status_code=204)
def skip_word(state: Shared, person: Anyone, number: Number) -> None:
    """Be asked no more about this word."""
    Interviewer(state.workspace, person.name).skip(number)
