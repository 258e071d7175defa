"""Running batches on this machine's cores. The flows bring workers of their own, with the same interface."""

import gc
import os
import threading
import time
import traceback
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from typing import Protocol

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count
from threadpoolctl import threadpool_limits

from configs import ProfileError
from pipeline.analysis.batch import Batch, analyse_batch
from pipeline.errors import EngineError, InputError, LexgleanError
from pipeline.system.memory import rare_collections
from pipeline.system.spool import unspool

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"), "1")
_WORTH_A_PROCESS = 300
"""Segments. For fewer, a worker takes longer to load its models than it saves."""


class Workers(Protocol):
    def start(self, batches: Sequence[Batch]) -> Iterator[Path | None]:
        """Begin `analyse` for each batch, and give the results in order as they are asked for.

        Asking for a batch that failed raises its error, and the next can still be asked for.
        """


class InProcess:
    def start(self, batches: Sequence[Batch]) -> Iterator[Path | None]:
        return map(analyse, batches)


class Processes:
    def __init__(self, pool: ProcessPoolExecutor) -> None:
        self._pool = pool

    def start(self, batches: Sequence[Batch]) -> Iterator[Path | None]:
        with _explaining_death():
            return map(self._result, [self._pool.submit(analyse, batch) for batch in batches])

    @staticmethod
    def _result(future: Future[Path | None]) -> Path | None:
        with _explaining_death():
            return future.result()


def analyse(batch: Batch) -> Path | None:
    """`analyse_batch`, where a text that trips up the analysis costs its own job and no other."""
    if batch.pair_data is None and _called_off(batch).exists():
        return None
    try:
        return analyse_batch(batch)
    except (LexgleanError, ProfileError, OSError, MemoryError, ImportError):
        raise
    except Exception as error:
        if batch.pair_data is None:
            return None
        rows, frame = unspool(batch.segments), traceback.extract_tb(error.__traceback__)[-1]
        raise InputError(
            f"segments {rows[0].number} to {rows[-1].number} cannot be analysed, which is a fault in lexglean: "
            f"{error!r} in {frame.name} ({Path(frame.filename).name}, line {frame.lineno})."
        ) from error


@contextmanager
def parsing_ahead(workers: Workers, batches: Sequence[Batch]) -> Iterator[None]:
    """Keep the workers busy filling the cache of parses for as long as the block lasts.

    They begin at the end, so that a batch is not still being parsed when its analysis starts.
    """
    # Dask forgets a task as soon as nobody holds its future.
    _held = workers.start(batches[::-1])
    yield
    if batches:
        _called_off(batches[0]).touch()


def _called_off(batch: Batch) -> Path:
    """A file reaches the workers of any kind, wherever they are."""
    return batch.segments.with_name(f"aligning-{batch.settings.pair}")


@contextmanager
def local_workers(wanted: int, segments: int) -> Iterator[Workers]:
    """`wanted` processes, or with 0 one a core, but no more than `segments` can keep busy."""
    count = min(wanted or cpu_count(), segments // _WORTH_A_PROCESS)
    with threadpool_limits(1), rare_collections():
        if count < 2:
            yield InProcess()
            return
        pool = ProcessPoolExecutor(count, initializer=_prepare_worker, initargs=(os.getpid(),), env=_ONE_THREAD)
        try:
            yield Processes(pool)
        finally:
            pool.shutdown(kill_workers=True)


@contextmanager
def _explaining_death() -> Iterator[None]:
    try:
        yield
    except BrokenProcessPool as error:
        raise EngineError(
            "A worker was killed, perhaps for want of memory. The finished jobs are stored: run the command again, "
            "with fewer `workers` in lexglean.toml if it recurs."
        ) from error


def _prepare_worker(parent: int) -> None:
    gc.set_threshold(200_000, 20, 100)

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
