"""Sharing work among this machine's cores. The flows bring a cluster's workers, with the same interface."""

import gc
import os
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Protocol, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count
from threadpoolctl import threadpool_limits

from pipeline.errors import EngineError
from pipeline.system.memory import RARE_COLLECTIONS

Item = TypeVar("Item")
Result = TypeVar("Result")

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"), "1")


class Workers(Protocol):
    @property
    def count(self) -> int:
        """How many items can be worked on at once."""

    def start(self, work: Callable[[Item], Result], items: Sequence[Item], shares: int) -> Iterator[Result]:
        """Begin `work` on each item, and give the results in order as they are asked for.

        `shares` is how many processes the work is worth starting. `work` and the items are pickled, and `work` may
        not use the database. Asking for an item that failed raises its error, and the next can still be asked for.
        """


class LocalWorkers:
    """Up to `wanted` processes, or with 0 one a core. They start with the first work that is worth two of them."""

    def __init__(self, wanted: int = 1) -> None:
        self.count = wanted or cpu_count()
        self._pool: ProcessPoolExecutor | None = None

    def start(self, work: Callable[[Item], Result], items: Sequence[Item], shares: int) -> Iterator[Result]:
        if (count := min(self.count, shares)) < 2:
            return map(work, items)
        if self._pool is None:
            # loky replaces a worker that has grown, as one does with each model. That is welcome, and no news.
            warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while", UserWarning)
            self._pool = ProcessPoolExecutor(count, initializer=_prepare, initargs=(os.getpid(),), env=_ONE_THREAD)
        with _explaining_death():
            return map(_result, [self._pool.submit(work, item) for item in items])

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(kill_workers=True)


def streamed(workers: Workers, work: Callable[[Item], Result], items: Iterable[Item], shares: int) -> Iterator[Result]:
    """Do as `Workers.start` does, but take the items only as the workers are ready for them."""
    started: deque[Iterator[Result]] = deque()
    for item in items:
        started.append(workers.start(work, [item], shares))
        if len(started) > 2 * workers.count:
            yield from started.popleft()
    while started:
        yield from started.popleft()


@contextmanager
def local_workers(wanted: int) -> Iterator[LocalWorkers]:
    """Give workers that end with the block. Meanwhile this process keeps to one core, as each of them does."""
    workers = LocalWorkers(wanted)
    try:
        with threadpool_limits(1):
            yield workers
    finally:
        workers.close()


def _result(future: Future[Result]) -> Result:
    with _explaining_death():
        return future.result()


@contextmanager
def _explaining_death() -> Iterator[None]:
    try:
        yield
    except BrokenProcessPool as error:
        raise EngineError(
            "A worker was killed, perhaps for want of memory. The finished jobs are stored: run the command again, "
            "with fewer `workers` in lexglean.toml if it recurs."
        ) from error


def _prepare(parent: int) -> None:
    """Set up a worker, which must not outlive a parent that is killed."""
    gc.set_threshold(*RARE_COLLECTIONS)

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
