"""What the routes share: the workspace with all that is kept warm for it, and who is asking."""

import hashlib
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, HTTPException, Path, Request

from pipeline.queue.decisions import login_name
from pipeline.review.accounts import Person, signed_in
from pipeline.review.concordance import Concordancer
from pipeline.review.live_queue import LiveQueue
from pipeline.review.overturned import OverturnedEntries
from pipeline.review.translating import Translator
from pipeline.review.typed_words import Parsers
from pipeline.review.uploads import Uploads
from pipeline.workspace import Workspace
from review_ui.attempts import Attempts

_NAME_COOKIE = "lexglean-name"


class AppState:
    def __init__(self, workspace: Workspace, demands_sign_in: bool) -> None:
        self.workspace, self.database, self.demands_sign_in = workspace, workspace.database, demands_sign_in
        self.queue = LiveQueue(workspace)
        self.parsers = Parsers(workspace)
        self.concordancer = Concordancer(workspace)
        self.translator = Translator(workspace)
        self.uploads = Uploads(workspace)
        self.overturned = OverturnedEntries(workspace)
        self.attempts = Attempts()
        # Browsers share cookies between ports, and one machine may serve several workspaces.
        self.cookie = f"lexglean-{hashlib.sha256(bytes(workspace.root)).hexdigest()[:8]}"

    def close(self) -> None:
        self.uploads.close()
        self.queue.close()
        self.translator.close()


async def _state(request: Request) -> AppState:
    state: AppState = request.app.state.shared
    return state


Shared = Annotated[AppState, Depends(_state)]


def _visitor(request: Request, state: Shared) -> Person | None:
    """Say who is asking. With no sign-in it is a coder, under the name given to the page or else the login name."""
    if not state.demands_sign_in:
        given = "".join(filter(str.isprintable, unquote(request.cookies.get(_NAME_COOKIE, "")))).strip()
        return Person(given[:64] or login_name(), "coder")
    with state.database.reading() as connection:
        return signed_in(connection, request.cookies.get(state.cookie, ""))


Visitor = Annotated[Person | None, Depends(_visitor)]


async def anyone(visitor: Visitor) -> Person:
    """Give the person who is asking, or refuse with 401."""
    if visitor is None:
        raise HTTPException(401, "Sign in first.")
    return visitor


Anyone = Annotated[Person, Depends(anyone)]


async def coder(person: Anyone) -> Person:
    """Give the person who is asking, or refuse with 403 if it is not a coder."""
    if person.role != "coder":
        raise HTTPException(403, "Only a coder may do this.")
    return person


Coder = Annotated[Person, Depends(coder)]
Number = Annotated[int, Path(ge=1, le=2**31 - 1)]
