"""What runs on a Dask worker. It imports neither Prefect nor the database."""

import hashlib
import threading
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from threadpoolctl import threadpool_limits

from pipeline.analysis.batch import AnalysisSettings, Batch
from pipeline.errors import EngineError, UsageError
from pipeline.parsing import open_parser
from pipeline.system.memory import rare_collections
from pipeline.system.workers import Item, Result

# A process has one copy of each model, which its threads cannot share.
_turn = threading.Lock()
_profiles_read: dict[Path, str] = {}
_fit: set[tuple[AnalysisSettings, Path]] = set()


def run(work: Callable[[Item], Result], item: Item, release: str) -> Result:
    """Do one item of work. Each worker checks its own set-up, since one may join at any time."""
    with _turn, threadpool_limits(1), rare_collections():
        if isinstance(item, Batch) and (this_run := (item.settings, item.segments.parent)) not in _fit:
            _check(item, release)
            _fit.clear()
            _fit.add(this_run)
        return work(item)


def _check(batch: Batch, release: str) -> None:
    """Refuse a worker that differs from the flow's machine: it would give another queue, and nobody would know."""
    from distributed import get_worker

    worker, settings = f"The Dask worker {get_worker().address}", batch.settings
    if (own := version("lexglean")) != release:
        raise UsageError(f"{worker} has lexglean {own}, and this machine has {release}. Install the same on both.")
    try:
        batch.segments.stat()
        (batch.segments.parent / "written-by-a-worker").write_bytes(b"")
    except (FileNotFoundError, NotADirectoryError, PermissionError) as error:
        raise UsageError(
            f"{worker} cannot use {batch.segments.parent}: {error.strerror}. Every worker needs to read and write "
            "the workspace's folder, at the same path as on this machine."
        ) from None
    files = sorted(settings.configs.rglob("*.toml"))
    profiles = hashlib.sha256(repr([(file, file.read_bytes()) for file in files]).encode()).hexdigest()
    if _profiles_read.setdefault(settings.configs, profiles) != profiles:
        raise UsageError(f"{worker} read the profiles in {settings.configs} before they changed. Restart the workers.")
    for language, choice, signature in zip(
        settings.pair.split("-"), settings.parsers, settings.signatures, strict=True
    ):
        try:
            own = open_parser(
                language,
                choice,
                apertium_mode=settings.apertium,
                apertium_folder=settings.apertium_folder,
                configs=settings.configs,
            ).signature
        except EngineError as error:
            raise EngineError(f"{worker}: {error}") from None
        if own != signature:
            raise UsageError(f"{worker} parses '{language}' with {own}, and this machine with {signature}.")
