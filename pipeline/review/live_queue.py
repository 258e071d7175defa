"""The queue as a server holds it: a snapshot that is kept up to date, and the views that people have open."""

import logging
import pickle
import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from subprocess import Popen

from pipeline.review import processes
from pipeline.review.snapshot import Checkpoint, Snapshot
from pipeline.review.views import Filter, View, view_of
from pipeline.workspace import Workspace

_QUIET_SECONDS = 5.0
"""The queue is ranked again once nobody has decided anything for this long, or after `_LONGEST_DELAY` at the latest."""
_LONGEST_DELAY = 60.0
_OLDEST_SNAPSHOT = 60.0
"""Not every writer leaves a mark, so a snapshot that is in use is renewed at this age."""
_READ_AT_ONCE = 20_000
"""Up to this many rows, a request waits for a new snapshot sooner than show one from before a run."""
_VIEWS_KEPT = 5_000
_ROWS_KEPT = 8_000_000
"""In all views together. The view that has gone unused longest is forgotten first."""

log = logging.getLogger(__name__)


class LiveQueue:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        with workspace.database.reading() as connection:
            self._snapshot = Snapshot(connection)
        self._lock, self._wake = threading.Lock(), threading.Condition()
        self._views: OrderedDict[str, View] = OrderedDict()
        self._read_at = time.monotonic()
        self._due: float | None = None
        self._latest = 0.0
        self._must_rank = self._is_closed = False
        self._process: Popen[bytes] | None = None
        self._thread = threading.Thread(target=self._keep_fresh, name="reranking", daemon=True)
        self._thread.start()

    @contextmanager
    def current(self) -> Iterator[Snapshot]:
        """Give the snapshot, with every decision so far. It stays as it is until the block ends."""
        with self._lock:
            with self._workspace.database.reading() as connection:
                checkpoint = Checkpoint.of(connection)
                is_outdated = checkpoint.finished_runs != self._snapshot.checkpoint.finished_runs
                if checkpoint.last_decision > self._snapshot.checkpoint.last_decision:
                    # An own entry is a row that the snapshot does not have.
                    is_outdated |= not self._snapshot.catch_up(connection, checkpoint.last_decision)
                if is_outdated and len(self._snapshot.ids) <= _READ_AT_ONCE:
                    self._snapshot, self._read_at = Snapshot(connection), time.monotonic()
                elif self._process is None and (is_outdated or time.monotonic() > self._read_at + _OLDEST_SNAPSHOT):
                    self._renew_in(0)
            yield self._snapshot

    def open_view(self, wanted: Filter) -> tuple[str, View]:
        """Filter and sort the queue, and keep the result under a new name."""
        with self.current() as snapshot:
            name, view = secrets.token_urlsafe(9), view_of(snapshot, wanted)
            self._views[name] = view
            rows = sum(len(each.ids) for each in self._views.values()) - len(view.ids)
            while len(self._views) > _VIEWS_KEPT or rows > _ROWS_KEPT:
                rows -= len(self._views.popitem(last=False)[1].ids)
        return name, view

    def view(self, name: str) -> View | None:
        with self._lock:
            if name in self._views:
                self._views.move_to_end(name)
            return self._views.get(name)

    def rerank_soon(self) -> None:
        """Have the queue ranked again once decisions pause. Views that are open keep their order."""
        with self._wake:
            self._must_rank = True
            self._renew_in(_QUIET_SECONDS)

    def close(self) -> None:
        with self._wake:
            self._is_closed = True
            if self._process:
                self._process.terminate()
            self._wake.notify()
        self._thread.join()

    def _renew_in(self, seconds: float) -> None:
        with self._wake:
            if self._due is None:
                self._latest = time.monotonic() + _LONGEST_DELAY
            self._due = min(time.monotonic() + seconds, self._latest)
            self._wake.notify()

    def _keep_fresh(self) -> None:
        while process := self._start_when_due():
            output, errors = process.communicate()
            with self._lock:
                if process.returncode == 0:
                    self._snapshot = pickle.loads(output)
                elif not self._is_closed:
                    log.warning("The queue could not be ranked again: %s", processes.last_error_line(errors))
                self._process, self._read_at = None, time.monotonic()

    def _start_when_due(self) -> Popen[bytes] | None:
        with self._wake:
            while not self._is_closed and (self._due is None or self._due > time.monotonic()):
                self._wake.wait(None if self._due is None else self._due - time.monotonic())
            if self._is_closed:
                return None
            pairs = self._workspace.pairs() if self._must_rank else []
            self._due, self._must_rank = None, False
            self._process = processes.start("pipeline.review.rerank_process", self._workspace.root, *pairs)
            return self._process
