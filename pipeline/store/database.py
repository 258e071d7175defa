"""Opening the database, and its transactions."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import URL, Connection, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DatabaseError, DataError, IntegrityError, ProgrammingError

from pipeline.errors import LexgleanError, UsageError

REVISION = "0003"
"""The newest migration. Knowing it here spares every command the import of Alembic."""

_Item = TypeVar("_Item")


class StoreError(LexgleanError):
    """The database cannot be reached, read or written. The transaction was rolled back; trying again may help."""


class Database:
    def __init__(self, url: str | None, root: Path) -> None:
        try:
            address = _address(url, root)
            self.is_sqlite = address.get_backend_name() == "sqlite"
            options = {"connect_args": {"timeout": 120}} if self.is_sqlite else {"pool_pre_ping": True}
            self.engine = create_engine(address, **options)
        except (ArgumentError, ValueError) as error:
            raise UsageError("The database URL is not valid. It looks like postgresql://USER@HOST/NAME.") from error
        except ImportError as error:
            raise UsageError(
                f"The database driver is missing ({error}). Install lexglean's `cluster` extra."
            ) from error
        if self.is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        if self._revision() != REVISION:
            from pipeline.store.migrations import upgrade

            with self.writing() as connection:
                upgrade(connection)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """It neither waits for a writer nor holds one up."""
        with self._transaction("BEGIN") as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Committed at the end, or not at all. SQLite takes its lock first, since it cannot wait for it later."""
        with self._transaction("BEGIN IMMEDIATE") as connection:
            yield connection

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _transaction(self, sqlite_begin: str) -> Iterator[Connection]:
        try:
            with self.engine.begin() as connection:
                if self.is_sqlite:
                    connection.exec_driver_sql(sqlite_begin)
                yield connection
        except (DataError, IntegrityError, ProgrammingError):
            raise
        except DatabaseError as error:
            raise StoreError(f"The database {self.engine.url} failed: {str(error.orig).strip()}") from error

    def _revision(self) -> str | None:
        with self.reading() as connection:
            if not inspect(connection).has_table("alembic_version"):
                return None
            revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
            return revision


def chunks(items: Iterable[_Item], size: int = 5_000) -> Iterator[list[_Item]]:
    """Both databases limit how many values one statement may hold."""
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def _address(url: str | None, root: Path) -> URL:
    address = make_url(url or "sqlite:///lexglean.db")
    if address.get_backend_name() == "sqlite":
        return address.set(database=str(root / (address.database or "lexglean.db")))
    return address.set(drivername="postgresql+psycopg") if address.drivername in {"postgres", "postgresql"} else address


def _prepare_sqlite(connection: Any, record: Any) -> None:
    connection.isolation_level = None
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "cache_size=-32000"):
        connection.execute(f"PRAGMA {pragma}")
