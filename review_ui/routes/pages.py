"""The pages. They hold no text from a job: their scripts fetch it, and only ever set it as text."""

from pathlib import Path
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.templating import Jinja2Templates

from extractors.occurrences import EntryType, Kind
from pipeline.inflection.speaker_texts import speaker_texts
from pipeline.review.accounts import Person
from pipeline.review.overview import read_jobs
from pipeline.store.subjects import names
from review_ui.state import AppState, Shared, Visitor

router = APIRouter()

_templates = Jinja2Templates(Path(__file__).parents[1] / "templates")


@router.get("/")
def queue(request: Request, state: Shared, visitor: Visitor) -> Response:
    with state.database.reading() as connection:
        choices: dict[str, Any] = {"jobs": read_jobs(connection)[::-1], "subjects": names(connection)}
    return _page(request, state, visitor, "queue", **choices, kinds=list(Kind), types=list(EntryType))


@router.get("/comments")
def comments(request: Request, state: Shared, visitor: Visitor) -> Response:
    with state.database.reading() as connection:
        return _page(request, state, visitor, "comments", subjects=names(connection))


@router.get("/overview")
def overview(request: Request, state: Shared, visitor: Visitor) -> Response:
    return _page(request, state, visitor, "overview")


@router.get("/jobs")
def jobs(request: Request, state: Shared, visitor: Visitor) -> Response:
    with state.database.reading() as connection:
        subjects = names(connection)
    megabytes = state.workspace.settings.review.upload_megabytes
    return _page(request, state, visitor, "jobs", megabytes=megabytes, subjects=subjects)


@router.get("/speaker")
def speaker(request: Request, state: Shared, visitor: Visitor, language: str | None = None) -> Response:
    """Show the page in the language that is asked for, else the one last chosen, else the first."""
    languages = [
        code
        for pair, given in state.workspace.settings.pairs.items()
        for code, dictionary in zip(pair.split("-"), (given.source_dix, given.target_dix), strict=True)
        if dictionary or given.apertium
    ]
    wanted = (language, request.cookies.get("lexglean-language"), *languages)
    chosen = next((code for code in wanted if code in languages), None) or "en"
    return _page(request, state, visitor, "speaker", chosen, languages=list(dict.fromkeys(languages)))


@router.get("/api")
def api(request: Request, state: Shared, visitor: Visitor) -> Response:
    return _page(request, state, visitor, "api", schema=request.app.openapi())


def _page(
    request: Request, state: AppState, visitor: Person | None, name: str, language: str = "en", **values: Any
) -> Response:
    """Render a page, or in its place the form to sign in, so that a link still leads where it should afterwards."""
    values |= {"language": language, "say": speaker_texts(language, state.workspace.configs)}
    if visitor is None:
        return _templates.TemplateResponse(
            request, "sign-in.html", {"page": "sign-in", "say": values["say"]}, status_code=401
        )
    if visitor.role != "coder" and name != "speaker":
        return RedirectResponse("/speaker", 303)
    shared = {"page": name, "person": visitor, "signed_in": state.demands_sign_in, "pairs": state.workspace.pairs()}
    return _templates.TemplateResponse(request, f"{name}.html", shared | values)
