"""What runs on a Dask worker. It neither imports Prefect nor opens the database."""

import hashlib
import threading
from collections.abc import Callable
from dataclasses import dataclass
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
_fit: set[object] = set()


@dataclass(frozen=True)
class Setup:
    """What a worker must share with the flow's machine."""

    release: str
    spool: Path
    configs: Path


def run(work: Callable[[Item], Result], item: Item, setup: Setup) -> Result:
    """Do one item of work. Each worker checks its own set-up, since one may join at any time.

    One that differs from the flow's machine is refused: it would give another queue, and nobody would know.
    """
    with _turn, threadpool_limits(1), rare_collections():
        if setup not in _fit:
            _check(setup)
            _fit.clear()
            _fit.add(setup)
        if isinstance(item, Batch) and item.settings not in _fit:
            _check_parsers(item.settings)
            _fit.add(item.settings)
        return work(item)


def _name() -> str:
    from distributed import get_worker

    return f"The Dask worker {get_worker().address}"


def _check(setup: Setup) -> None:
    worker = _name()
    if (own := version("lexglean")) != setup.release:
        raise UsageError(
            f"{worker} has lexglean {own}, and this machine has {setup.release}. Install the same on both."
        )
    try:
        (setup.spool / "written-by-a-worker").write_bytes(b"")
    except (FileNotFoundError, NotADirectoryError, PermissionError) as error:
        raise UsageError(
            f"{worker} cannot use {setup.spool}: {error.strerror}. Every worker needs to read and write "
            "the workspace's folder, at the same path as on this machine."
        ) from None
    files = sorted(setup.configs.rglob("*.toml"))
    profiles = hashlib.sha256(repr([(file, file.read_bytes()) for file in files]).encode()).hexdigest()
    if _profiles_read.setdefault(setup.configs, profiles) != profiles:
        raise UsageError(f"{worker} read the profiles in {setup.configs} before they changed. Restart the workers.")


def _check_parsers(settings: AnalysisSettings) -> None:
    worker = _name()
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
