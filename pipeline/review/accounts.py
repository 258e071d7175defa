"""Named accounts, and the sessions of those who have signed in."""

import hashlib
import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Connection, delete, insert, select, update

from pipeline.errors import UsageError
from pipeline.store.database import Database
from pipeline.store.tables.base import now
from pipeline.store.tables.review import accounts, sessions

SESSION_LIFE = timedelta(days=14)
_SHORTEST_PASSWORD = 8
_NAME = re.compile(r"\w[\w.@-]{0,63}")
_HASHER = PasswordHasher()


@dataclass(frozen=True)
class Person:
    """Someone who uses the page. `role` is "coder" or "speaker"."""

    name: str
    role: str


def read_accounts(connection: Connection) -> list[Person]:
    return [Person(*row) for row in connection.execute(select(accounts.c.name, accounts.c.role).order_by("name"))]


def add(connection: Connection, name: str, role: str, password: str) -> None:
    name = name.lower()
    if not _NAME.fullmatch(name):
        raise UsageError(f"'{name}' will not do as a name. Use up to 64 letters, digits and . - _ @, with no space.")
    if connection.scalar(select(accounts.c.name).filter_by(name=name)):
        raise UsageError(f"There is an account '{name}' already. `lexglean account password` changes its password.")
    connection.execute(insert(accounts).values(name=name, role=role, password_hash=_hashed(password), added_at=now()))


def set_password(connection: Connection, name: str, password: str) -> None:
    """Change an account's password, and sign it out everywhere."""
    name = _existing(connection, name)
    connection.execute(update(accounts).filter_by(name=name).values(password_hash=_hashed(password)))
    connection.execute(delete(sessions).filter_by(account=name))


def remove(connection: Connection, name: str) -> None:
    """Delete an account. Its decisions and answers stay, under its name."""
    connection.execute(delete(accounts).filter_by(name=_existing(connection, name)))


def sign_in(database: Database, name: str, password: str) -> str | None:
    """Start a session and give its token, or None if refused. A wrong name takes as long as a wrong password."""
    name, stored = name.strip().lower(), None
    if _NAME.fullmatch(name):
        with database.reading() as connection:
            stored = connection.scalar(select(accounts.c.password_hash).filter_by(name=name))
    try:
        _HASHER.verify(stored or _decoy(), password.encode(errors="replace"))
    except (VerificationError, InvalidHashError):
        return None
    token = secrets.token_urlsafe(32)
    with database.writing() as connection:
        connection.execute(delete(sessions).where(sessions.c.expires_at < now()))
        connection.execute(
            insert(sessions).values(digest=_digest(token), account=name, expires_at=now() + SESSION_LIFE)
        )
    return token


def signed_in(connection: Connection, token: str) -> Person | None:
    """Give the person whose session this is, or None if it is unknown or has expired."""
    wanted = select(accounts.c.name, accounts.c.role).join(sessions)
    row = connection.execute(wanted.where(sessions.c.digest == _digest(token), sessions.c.expires_at > now())).first()
    return Person(*row) if row else None


def sign_out(connection: Connection, token: str) -> None:
    connection.execute(delete(sessions).filter_by(digest=_digest(token)))


def _existing(connection: Connection, name: str) -> str:
    if not connection.scalar(select(accounts.c.name).filter_by(name=name.lower())):
        raise UsageError(f"There is no account '{name}'. See `lexglean account list`.")
    return name.lower()


def _hashed(password: str) -> str:
    if len(password) < _SHORTEST_PASSWORD:
        raise UsageError(f"A password needs at least {_SHORTEST_PASSWORD} characters.")
    return _HASHER.hash(password.encode(errors="replace"))


@cache
def _decoy() -> str:
    return _HASHER.hash(secrets.token_bytes())


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
