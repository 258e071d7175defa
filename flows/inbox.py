"""What is new in a workspace's inbox, what is still being written, and what is set aside.

Files stay where they were put, so that a folder can be mirrored into the inbox. A ledger says which have been taken.
"""

import json
import os
import shutil
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import select

from pipeline.errors import UsageError
from pipeline.ingest.reports import FileReport
from pipeline.readers import ReadOptions, find_jobs, job_files
from pipeline.readers.job_files import is_clutter
from pipeline.store.tables.base import now
from pipeline.store.tables.texts import runs
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", ".uploading")

Stamp = list[int]


@dataclass
class Arrival:
    """A job or an archive in the inbox, with its files as they were when it was found."""

    path: Path
    options: ReadOptions
    stamps: dict[Path, Stamp]
    reports: list[FileReport] = field(default_factory=list)

    @property
    def size(self) -> int:
        return sum(stamp[0] for stamp in self.stamps.values() if stamp)

    @property
    def has_changed(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self.stamps.items())


class Inbox:
    """The jobs in the inbox, and the ledger of those taken. Hold the workspace's lock from `scan` to `close`."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._root = workspace, workspace.root / "inbox"
        self._ledger = self._root / ".taken.json"
        self.aside = workspace.root / "failed" / f"{now():%Y-%m-%d-%H%M%S}"
        self._taken: dict[str, Stamp] = {}

    def new(self) -> list[Arrival]:
        taken, new = self._read_ledger(), []
        for arrival in self._arrivals():
            stamps = self._by_name(arrival.stamps)
            if all(taken.get(name) == stamp for name, stamp in stamps.items()):
                self._taken |= stamps
            else:
                new.append(arrival)
        return new

    def scan(self) -> tuple[list[Arrival], list[Arrival]]:
        """List the new and changed files: those that are complete, and those that are still being written."""
        if not (new := self.new()):
            return [], []
        quiet = self._workspace.settings.nightly.quiet_seconds
        last_change = max((stamp[-1] for arrival in new for stamp in arrival.stamps.values() if stamp), default=0)
        time.sleep(min(max(last_change / 1e9 + quiet - time.time(), 0), quiet))
        written = _open_for_writing()
        unfinished = {path for arrival in new for path in arrival.stamps if path.name.lower().endswith(_UNFINISHED)}
        ready: list[Arrival] = []
        waiting: list[Arrival] = []
        for arrival in new:
            is_open = any(os.path.realpath(path) in written for path in arrival.stamps)
            (waiting if is_open or arrival.has_changed or _is_being_copied(arrival, unfinished) else ready).append(
                arrival
            )
        return ready, waiting

    def strays(self) -> list[Path]:
        """List what lies beside the pairs' folders, where no run looks."""
        return sorted(path for path in self._root.glob("*") if not self._is_read(path) and not is_clutter(path.name))

    def close(self, arrivals: Iterable[Arrival], run: int | None) -> None:
        """Set aside what failed, and enter the rest in the ledger. Until then, another run would take them again."""
        for arrival in arrivals:
            reasons = [report.error for report in arrival.reports if report.error]
            if reasons:
                target = self.aside / arrival.path.relative_to(self._root)
                target.parent.mkdir(parents=True, exist_ok=True)
                # A name may be too long to take an ending, and then several may share one file of reasons.
                name = os.fsdecode(os.fsencode(target.name)[:240])
                with target.with_name(f"{name}.reason.txt").open("a", encoding="utf-8") as note:
                    print(*reasons, sep="\n", file=note)
            if len(reasons) < len(arrival.reports) or not self._move_aside(arrival):
                self._taken |= self._by_name(arrival.stamps)
        ledger = {"run": run, "started": self._started(run), "files": self._taken}
        write_atomically(self._ledger, json.dumps(ledger).encode())

    def _move_aside(self, arrival: Arrival) -> bool:
        """Move a failed job out, unless it has been put right since it was read or the inbox is read-only."""
        if arrival.has_changed:
            return False
        try:
            for path in arrival.stamps:
                shutil.move(path, self.aside / path.relative_to(self._root))
        except OSError:
            return False
        return True

    def _arrivals(self) -> Iterator[Arrival]:
        for pair in self._workspace.pairs():
            self._workspace.inbox(pair).mkdir(parents=True, exist_ok=True)
        for folder in filter(self._is_read, sorted(self._root.glob("*"))):
            options = ReadOptions(folder.name, configs=self._workspace.configs)
            # A pair's own folder that cannot be listed is a fault of the run, and not a job to set aside.
            next(folder.iterdir(), None)
            for path in find_jobs([folder], options):
                yield Arrival(path, options, {file: _stamp(file) for file in job_files(path, options)})

    def _is_read(self, folder: Path) -> bool:
        """Whether a folder is named for one of the workspace's pairs, with regions or without."""
        with suppress(UsageError):
            return bool(self._workspace.pair(folder.name)) and folder.is_dir()
        return False

    def _by_name(self, stamps: Mapping[Path, Stamp]) -> dict[str, Stamp]:
        return {path.relative_to(self._root).as_posix(): stamp for path, stamp in stamps.items()}

    def _read_ledger(self) -> dict[str, Stamp]:
        """Read what has been taken: nothing, if the database lacks the run that wrote it, as after a restore."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            ledger = json.loads(self._ledger.read_bytes())
            if ledger["started"] == self._started(int(ledger["run"])):
                return dict(ledger["files"])
        return {}

    def _started(self, run: int | None) -> str:
        with self._workspace.database.reading() as connection:
            return str(connection.scalar(select(runs.c.started_at).where(runs.c.id == run)))


def _stamp(path: Path) -> Stamp:
    """Give a file's size, its modification time and its change time, which no copying program can set back."""
    try:
        status = path.stat()
    except OSError:
        return []
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns]


def _is_being_copied(arrival: Arrival, unfinished: set[Path]) -> bool:
    """Whether it has a name that copying programs use until they are done, or is a parallel file of one that has."""

    def job_of(path: Path) -> Path:
        return path.with_name(path.name.partition(".")[0])

    is_parallel = len(arrival.stamps) > 1 or arrival.path.suffix.lower() == ".txt"
    return arrival.path in unfinished or (is_parallel and job_of(arrival.path) in map(job_of, unfinished))


def _open_for_writing() -> set[str]:
    """List the files that are open for writing, as far as Linux shows: this user's, or all of them to root."""
    found = set()
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            for link in (process / "fd").iterdir():
                with suppress(OSError):
                    # The link's own permissions say how the file was opened.
                    if link.lstat().st_mode & 0o200:
                        found.add(str(link.readlink()))
    return found
