"""Running batches on a Dask cluster, through prefect-dask."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from functools import cached_property
from importlib.metadata import version
from typing import Any

from prefect import State, task
from prefect.cache_policies import NO_CACHE

from flows import dask_worker
from flows.connection import is_private
from pipeline.errors import EngineError, UsageError
from pipeline.ingest.runs import Run
from pipeline.system.workers import Item, Result, Workers

try:
    from distributed import KilledWorker
    from prefect_dask import DaskTaskRunner
except ImportError as error:
    raise UsageError(f"`cluster.scheduler` needs lexglean's `cluster` extra, which is missing ({error}).") from error

_POLL_SECONDS = 2

_on_a_worker = task(cache_policy=NO_CACHE, persist_result=False)(dask_worker.run)


class Cluster:
    """The workers of a Dask cluster. Dask itself gives the item of a worker that died to another."""

    def __init__(self, run: Run, stack: ExitStack) -> None:
        self._run, self._stack, self._patience = run, stack, run.workspace.settings.cluster.wait_seconds
        self._setup = dask_worker.Setup(version("lexglean"), run.spool.folder, run.workspace.configs)

    @cached_property
    def _runner(self) -> DaskTaskRunner:
        return _connect(self._run, self._stack)

    @property
    def count(self) -> int:
        with self._explaining():
            return max(len(self._runner.client.nthreads()), 1)

    def start(self, work: Callable[[Item], Result], items: Sequence[Item], shares: int) -> Iterator[Result]:
        return map(self._result, [self._submit(work, item) for item in items])

    def _submit(self, work: Callable[[Item], Result], item: Item) -> Any:
        runner = self._runner
        with self._explaining():
            if is_private():
                # Other machines cannot report to this one's loopback, so the item is no task run of its own.
                return runner.client.submit(dask_worker.run, work, item, self._setup, pure=False)
            named = _on_a_worker.with_options(name=getattr(work, "func", work).__name__)
            return runner.submit(named, {"work": work, "item": item, "setup": self._setup}).wrapped_future

    def _result(self, future: Any) -> Any:
        deadline = time.monotonic() + self._patience
        with self._explaining():
            while not self._is_done(future):
                if self._runner.client.nthreads():
                    deadline = time.monotonic() + self._patience
                elif time.monotonic() > deadline:
                    raise EngineError(
                        f"The Dask scheduler at {self._runner.address} has had no workers for {self._patience:g} s. "
                        f"Start some: dask worker {self._runner.address} --nthreads 1"
                    )
            outcome = future.result()
        return outcome.result() if isinstance(outcome, State) else outcome

    @staticmethod
    def _is_done(future: Any) -> bool:
        try:
            future.exception(timeout=_POLL_SECONDS)
        except TimeoutError:
            return False
        return True

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker as error:
            raise EngineError("One Dask worker after another died on a batch, perhaps for want of memory.") from error
        except Exception as error:
            if isinstance(error, CancelledError) or self._runner.client.status != "running":
                raise EngineError(f"The Dask scheduler at {self._runner.address} was lost during the run.") from error
            raise


@contextmanager
def cluster_workers(run: Run) -> Iterator[Workers]:
    """Give the workers of the workspace's Dask scheduler. The first work connects to it, for the rest of the block."""
    with ExitStack() as stack:
        yield Cluster(run, stack)


def _connect(run: Run, stack: ExitStack) -> DaskTaskRunner:
    settings = run.workspace.settings.cluster
    runner = DaskTaskRunner(address=settings.scheduler, client_kwargs={"timeout": settings.wait_seconds})
    # Dask logs a traceback for each fault that it also raises.
    for logger in map(logging.getLogger, ("distributed", "distributed.client")):
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
    stack.enter_context(runner)
    try:
        client = runner.client
    except ValueError as error:
        raise UsageError(f"`cluster.scheduler` should look like tcp://HOST:8786, not {settings.scheduler}.") from error
    except OSError as error:
        raise EngineError(
            f"The Dask scheduler at {settings.scheduler} does not answer. "
            "Start it, or take `scheduler` out of lexglean.toml to work on this machine."
        ) from error
    if not client.nthreads():
        run.progress.note("The Dask cluster has no workers. Waiting for one.")
    return runner
