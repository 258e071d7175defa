"""Opening the database, and its transactions."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import URL, Connection, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DatabaseError, DataError, IntegrityError, ProgrammingError, SQLAlchemyError

from pipeline.errors import LexgleanError, UsageError
from pipeline.store.checks import UTF8_CURE, check_encoding, keep_to_one_machine

REVISION = "0007"
"""The newest migration. Knowing it here spares every command the import of Alembic."""

_PATIENCE = 120
"""Seconds that a writer waits for another."""
_LOCKS, _RUN, _WRITER = 0x6C6578, 1, 2
"""The keys of PostgreSQL's advisory locks: lexglean's space, and the two in it."""
_HELD = text(
    "SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND granted"
    f" AND classid = {_LOCKS} AND objid = {_RUN} AND pid = :holder"
)

_Item = TypeVar("_Item")


class StoreError(LexgleanError):
    """The database cannot be reached, read or written. The transaction was rolled back; trying again may help."""


class Database:
    """A workspace's database, migrated to the newest revision as it is opened."""

    def __init__(self, url: str | None, root: Path) -> None:
        try:
            address = _address(url, root)
            self._name = address.set(query={}).render_as_string()
            self.is_sqlite = address.get_backend_name() == "sqlite"
            options = {"connect_args": {"timeout": _PATIENCE}} if self.is_sqlite else {"pool_pre_ping": True}
            self.engine = create_engine(address, **options)
        except (ArgumentError, ValueError) as error:
            raise UsageError("The database URL is not valid. It looks like postgresql://USER@HOST/NAME.") from error
        except ImportError as error:
            raise UsageError(
                f"The database driver is missing ({error}). Install lexglean's `cluster` extra."
            ) from error
        self._own = threading.local()
        if self.is_sqlite:
            keep_to_one_machine(Path(str(address.database)))
            event.listen(self.engine, "connect", _prepare_sqlite)
        if (revision := self._revision()) != REVISION:
            from pipeline.store.migrations import upgrade

            with self.writing() as connection:
                if revision is None and not self.is_sqlite:
                    check_encoding(connection, self._name)
                upgrade(connection)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Open a transaction that sees one moment's state. It neither waits for a writer nor holds one up."""
        with self._explaining(), self.engine.begin() as connection:
            connection.exec_driver_sql("BEGIN" if self.is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Open a transaction that writes. Writers take turns, so a run and a coder cannot deadlock."""
        with self._explaining(), self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(
                    f"SET LOCAL lock_timeout = '{_PATIENCE}s'; SELECT pg_advisory_xact_lock({_LOCKS}, {_WRITER})"
                )
                holder = getattr(self._own, "holder", None)
                if holder and not connection.scalar(_HELD, {"holder": holder}):
                    raise StoreError(f"The connection to {self._name} broke during the run. Run it again.")
            yield connection

    @contextmanager
    def exclusive(self, waiting: Callable[[], None]) -> Iterator[None]:
        """Keep out the runs of other machines. The lock goes with its connection, and then this thread cannot write."""
        if self.is_sqlite:
            yield
            return
        with self._explaining():
            connection = self.engine.connect().execution_options(isolation_level="AUTOCOMMIT")
        try:
            with self._explaining():
                # A machine that loses power says no goodbye, and would keep the lock for two hours.
                connection.exec_driver_sql(
                    "SET tcp_keepalives_idle = 60; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 6"
                )
                if not connection.scalar(text(f"SELECT pg_try_advisory_lock({_LOCKS}, {_RUN})")):
                    waiting()
                    connection.exec_driver_sql(f"SELECT pg_advisory_lock({_LOCKS}, {_RUN})")
                self._own.holder = connection.scalar(text("SELECT pg_backend_pid()"))
            yield
        finally:
            self._own.holder = None
            # Closing would release the lock too, but only a moment after the next run may have asked for it.
            with suppress(SQLAlchemyError):
                connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")
            connection.invalidate()
            connection.close()

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (DataError, IntegrityError, ProgrammingError) as error:
            if cure := self._cure(getattr(error.orig, "sqlstate", None)):
                cause = str(error.orig).splitlines()[0]
                raise UsageError(f"The database {self._name} answered: {cause}. {cure}") from error
            raise
        except DatabaseError as error:
            raise StoreError(f"The database {self._name} failed: {str(error.orig).strip()}") from error

    def _cure(self, sqlstate: str | None) -> str | None:
        """Give the cure for one of PostgreSQL's faults that lies in how the database was set up."""
        role = self.engine.url.username or "the role"
        if sqlstate in {"42501", "3F000"}:
            return (
                "lexglean's role must be able to create its tables, and must own them. "
                f"Have the database's owner run GRANT CREATE ON SCHEMA public TO {role}, and GRANT USAGE likewise."
            )
        return f"It cannot hold every character, since it is not in UTF8. {UTF8_CURE}" if sqlstate == "22P05" else None

    def _revision(self) -> str | None:
        with self.reading() as connection:
            if not inspect(connection).has_table("alembic_version"):
                return None
            revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
            return revision


def chunks(items: Iterable[_Item], size: int = 5_000) -> Iterator[list[_Item]]:
    """Cut items into lists, since both databases limit how many values one statement may hold."""
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def _address(url: str | None, root: Path) -> URL:
    address = make_url(url or "sqlite:///lexglean.db")
    if address.get_backend_name() == "sqlite":
        return address.set(database=str(root / (address.database or "lexglean.db")))
    if address.get_backend_name() not in {"postgres", "postgresql"}:
        raise UsageError(f"The database must be SQLite or PostgreSQL, not {address.get_backend_name()}.")
    address = address.update_query_dict({"connect_timeout": "30", "client_encoding": "utf8", **address.query})
    return address if "+" in address.drivername else address.set(drivername="postgresql+psycopg")


def _prepare_sqlite(connection: Any, record: Any) -> None:
    connection.isolation_level = None
    for pragma in ("journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "cache_size=-32000"):
        connection.execute(f"PRAGMA {pragma}")
