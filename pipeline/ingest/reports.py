"""What a run did."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Literal

from sqlalchemy import insert, select, update

from pipeline.store.database import StoreError
from pipeline.store.tables.base import now
from pipeline.store.tables.texts import runs
from pipeline.workspace import Workspace


@dataclass
class FileReport:
    """What became of one file. It is "unchanged" where its content was stored already, and "failed" with an `error`."""

    file: str
    path: str
    pair: str | None = None
    outcome: Literal["added", "replaced", "reprocessed", "unchanged", "failed"] = "added"
    segments: int = 0
    words: int = 0
    bad_rows: int = 0
    skipped: int = 0
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None


@dataclass
class RunReport:
    """What a run read, and how it changed the queue."""

    files: list[FileReport] = field(default_factory=list)
    new_by_kind: dict[str, int] = field(default_factory=dict)
    withdrawn: int = 0
    seconds: float = 0.0
    error: str | None = None
    """What stopped the whole run, if anything did."""
    id: int | None = None

    @property
    def new(self) -> int:
        return sum(self.new_by_kind.values())

    @property
    def ok(self) -> bool:
        """Whether every file and every row was read."""
        return not self.error and not any(file.error or file.bad_rows for file in self.files)


@contextmanager
def recorded(workspace: Workspace, command: str) -> Iterator[RunReport]:
    """Give a report that is kept in the database when the block ends, however it ends."""
    report, started = RunReport(), now()
    with workspace.database.writing() as connection:
        report.id = connection.scalar(insert(runs).values(command=command, started_at=started).returning(runs.c.id))
    try:
        yield report
    except BaseException as error:
        report.error = str(error) or type(error).__name__
        raise
    finally:
        report.seconds = round((now() - started).total_seconds(), 2)
        try:
            with workspace.database.writing() as connection:
                connection.execute(
                    update(runs).where(runs.c.id == report.id).values(finished_at=now(), report=asdict(report))
                )
        except StoreError:
            if not report.error:
                raise


def cut_short(workspace: Workspace, command: str) -> set[int]:
    """Give the command's runs that were killed or failed since it last came to its end."""
    found: set[int] = set()
    wanted = select(runs.c.id, runs.c.report["error"].as_string(), runs.c.finished_at).where(runs.c.command == command)
    with workspace.database.reading() as connection:
        for number, error, finished_at in connection.execute(wanted.order_by(runs.c.id.desc()).limit(100)).all():
            if finished_at and not error:
                break
            found.add(number)
    return found
