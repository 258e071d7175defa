"""What goes in and what comes out: uploads, exports, and the figures of the overview."""

import shutil
from typing import Literal

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from pipeline.review import overview
from pipeline.review.downloads import download
from pipeline.review.uploads import Upload
from review_ui.desk import AtDesk

router = APIRouter(tags=["Jobs"])

_A_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


class Overview(BaseModel):
    kinds: list[overview.KindCounts]
    jobs: list[overview.Job]
    runs: list[overview.Run]


@router.get("/overview")
def show_overview(desk: AtDesk, pair: str | None = None) -> Overview:
    """The queue by kind and status, every job with its edit rate and unknown words, and the latest runs."""
    pair = pair and desk.workspace.pair(pair)
    with desk.queue.current() as snapshot:
        kinds = overview.count_kinds(snapshot, pair)
    with desk.database.reading() as connection:
        return Overview(kinds=kinds, jobs=overview.read_jobs(connection, pair), runs=overview.read_runs(connection))


@router.post("/uploads", status_code=202, openapi_extra={"requestBody": {"required": True, "content": _A_FILE}})
async def upload_job(desk: AtDesk, request: Request, name: str, pair: str | None = None) -> Upload:
    """Send a job as the request's body, to be extracted in the background."""
    pair = desk.workspace.pair(pair)
    path = desk.uploads.place_for(name)
    try:
        with path.open("wb") as file:
            async for piece in request.stream():
                file.write(piece)
    except BaseException as error:
        shutil.rmtree(path.parent)
        if isinstance(error, ClientDisconnect | OSError):
            raise HTTPException(400, f"{path.name} was not saved: {str(error) or 'it was cut off'}.") from error
        raise
    return desk.uploads.extract(path, pair)


@router.get("/uploads")
def list_uploads(desk: AtDesk) -> list[Upload]:
    """How far the latest uploads have come, the newest first."""
    return desk.uploads.latest()


@router.get("/exports/{pair}/{format}", response_class=Response, responses={200: {"content": _A_FILE}})
def download_export(desk: AtDesk, pair: str, format: Literal["apertium", "tbx", "csv", "xlsx"]) -> Response:
    """The accepted suggestions as a file. The headers Lexglean-Entries and Lexglean-Left-Out count them."""
    made = download(desk.workspace, desk.workspace.pair(pair), format)
    headers = {
        "Content-Disposition": f'attachment; filename="{made.name}"',
        "Lexglean-Entries": str(made.entries),
        "Lexglean-Left-Out": str(made.left_out),
    }
    return Response(made.content, media_type="application/octet-stream", headers=headers)
