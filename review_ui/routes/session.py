"""Signing in and out."""

from fastapi import APIRouter, HTTPException, Request, Response
from pydantic import BaseModel, Field

from pipeline.review import accounts
from review_ui.attempts import WINDOW_SECONDS
from review_ui.state import Shared

router = APIRouter(prefix="/session", tags=["Signing in"])


class Credentials(BaseModel):
    name: str = Field(max_length=200)
    password: str = Field(max_length=1_000)


@router.post("", status_code=204)
def sign_in(state: Shared, given: Credentials, request: Request, response: Response) -> None:
    """Sign in, and set the cookie that every other route needs unless the page is on loopback."""
    attempt = given.name.strip().lower(), request.client.host if request.client else ""
    if not state.attempts.allow(*attempt):
        wait = f"Too many attempts. Try again in {WINDOW_SECONDS // 60} minutes."
        raise HTTPException(429, wait, {"Retry-After": str(WINDOW_SECONDS)})
    if (token := accounts.sign_in(state.database, given.name, given.password)) is None:
        raise HTTPException(401, "The name or the password is wrong.")
    state.attempts.succeeded(*attempt)
    life, is_https = int(accounts.SESSION_LIFE.total_seconds()), request.url.scheme == "https"
    response.set_cookie(state.cookie, token, max_age=life, httponly=True, samesite="lax", secure=is_https)


@router.delete("", status_code=204)
def sign_out(state: Shared, request: Request, response: Response) -> None:
    """Ends the session."""
    if token := request.cookies.get(state.cookie):
        with state.database.writing() as connection:
            accounts.sign_out(connection, token)
    response.delete_cookie(state.cookie)
