"""What goes in and what comes out: uploads, exports, and the figures of the overview."""

import shutil
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from pipeline.export import LeftOut
from pipeline.review import overview
from pipeline.review.downloads import download
from pipeline.review.uploads import Upload
from pipeline.settings.subjects import subject_name
from review_ui.state import Shared

router = APIRouter(tags=["Jobs"])

_A_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
Format = Literal["apertium", "tbx", "csv", "xlsx", "deepl", "google", "amazon", "azure", "omegat"]


class ExportNotes(BaseModel):
    left_out: list[LeftOut]
    warnings: list[str]


class Overview(BaseModel):
    kinds: list[overview.KindCounts]
    jobs: list[overview.JobFigures]
    runs: list[overview.RunSummary]


@router.get("/overview")
def show_overview(state: Shared, pair: str | None = None) -> Overview:
    """The queue by kind and status, every job with its edit rate and unknown words, and the latest runs."""
    pair = pair and state.workspace.pair(pair)
    with state.queue.current() as snapshot:
        kinds = overview.count_kinds(snapshot, pair)
    with state.database.reading() as connection:
        return Overview(kinds=kinds, jobs=overview.read_jobs(connection, pair), runs=overview.read_runs(connection))


@router.post("/uploads", status_code=202, openapi_extra={"requestBody": {"required": True, "content": _A_FILE}})
async def upload_job(state: Shared, request: Request, name: str, pair: str | None = None, subject: str = "") -> Upload:
    """Send a job as the request's body, to be extracted in the background."""
    pair = state.workspace.pair(pair)
    named = subject_name(subject) if subject.strip() else None
    path = state.uploads.place_for(name)
    try:
        with path.open("wb") as file:
            async for piece in request.stream():
                file.write(piece)
    except BaseException as error:
        shutil.rmtree(path.parent)
        if isinstance(error, ClientDisconnect | OSError):
            raise HTTPException(400, f"{path.name} was not saved: {str(error) or 'it was cut off'}.") from error
        raise
    return state.uploads.extract(path, pair, named)


@router.get("/uploads")
def list_uploads(state: Shared) -> list[Upload]:
    """How far the latest uploads have come, the newest first."""
    return state.uploads.latest()


@router.get("/exports/{pair}/{format}", response_class=Response, responses={200: {"content": _A_FILE}})
def download_export(state: Shared, pair: str, format: Format, subject: str | None = None) -> Response:
    """The accepted suggestions as a file. The headers Lexglean-Entries and Lexglean-Left-Out count them."""
    made = download(state.workspace, state.workspace.pair(pair), format, subject or None)
    headers = {
        "Content-Disposition": f'attachment; filename="{made.name}"',
        "Lexglean-Entries": str(made.entries),
        "Lexglean-Left-Out": str(len(made.left_out)),
        "Lexglean-Warnings": str(len(made.warnings)),
    }
    return Response(made.content, media_type="application/octet-stream", headers=headers)


@router.get("/exports/{pair}/{format}/notes")
def show_export_notes(state: Shared, pair: str, format: Format, subject: str | None = None) -> ExportNotes:
    """What that file leaves out and why, and any warnings."""
    made = download(state.workspace, state.workspace.pair(pair), format, subject or None)
    return ExportNotes(left_out=made.left_out, warnings=made.warnings)
