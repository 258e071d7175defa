"""The application: routes, guards, and errors as answers."""

import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version
from pathlib import Path

from fastapi import Depends, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel

from configs import ProfileError
from pipeline.errors import ConflictError, EngineError, LexgleanError, MissingError
from pipeline.store.database import StoreError
from pipeline.workspace import Workspace
from review_ui.guards import Guards, demands_sign_in
from review_ui.routes import entries, evidence, interviews, jobs, pages, queue, report, session, short_list
from review_ui.state import AppState, coder

_STATUS: dict[type, int] = {MissingError: 404, ConflictError: 409, StoreError: 503, EngineError: 503}


class Refusal(BaseModel):
    detail: str


def create_app(workspace: Workspace, host: str = "127.0.0.1") -> FastAPI:
    """Build the application. `host` is the address that it will listen on, which settles whether people sign in."""
    state = AppState(workspace, demands_sign_in(host, workspace.settings.review))

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        state.close()

    app = FastAPI(
        title="lexglean",
        summary="The JSON API behind the review page.",
        version=version("lexglean"),
        openapi_url="/api/openapi.json",
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
        responses={"4XX": {"model": Refusal, "description": "Refused, and nothing was changed. 409 is a conflict."}},
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.shared = state
    for for_coders in (queue, short_list, evidence, entries, report, jobs):
        app.include_router(for_coders.router, prefix="/api", dependencies=[Depends(coder)])
    for for_all in (interviews, session):
        app.include_router(for_all.router, prefix="/api")
    app.include_router(pages.router, include_in_schema=False)
    # Windows may have .js down as plain text, which browsers refuse to run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    for error in (LexgleanError, ProfileError, RequestValidationError):
        app.add_exception_handler(error, _explain)
    app.add_middleware(Guards, host=host, settings=workspace.settings.review)
    return app


async def _explain(request: Request, error: Exception) -> JSONResponse:
    if isinstance(error, RequestValidationError):
        faults = (f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors())
        return JSONResponse({"detail": " ".join(faults)}, 422)
    return JSONResponse({"detail": str(error)}, _STATUS.get(type(error), 400))
