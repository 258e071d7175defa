"""Handing batches to the workers."""

import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from configs import ProfileError
from pipeline.analysis.batch import Batch, analyse_batch
from pipeline.errors import InputError, LexgleanError
from pipeline.system.spool import unspool
from pipeline.system.workers import Workers


def analyse(batch: Batch) -> Path | None:
    """Analyse a batch, so that a text that trips up the analysis costs its own job and no other."""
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
def parsing_ahead(workers: Workers, batches: Sequence[Batch], shares: int) -> Iterator[None]:
    """Keep the workers busy filling the cache of parses for as long as the block lasts.

    They begin at the end, so that a batch is not still being parsed when its analysis starts.
    """
    # Dask forgets a task as soon as nobody holds its future.
    _held = workers.start(analyse, batches[::-1], shares)
    yield
    if batches:
        _called_off(batches[0]).touch()


def _called_off(batch: Batch) -> Path:
    """Name the file that ends the parsing ahead. A file reaches workers of any kind, wherever they are."""
    return batch.segments.with_name(f"aligning-{batch.settings.pair}")
