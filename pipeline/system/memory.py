"""Keeping a long run's garbage collection cheap, and its memory small."""

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

RARE_COLLECTIONS = (200_000, 20, 100)
"""The collector's thresholds."""


@contextmanager
def rare_collections() -> Iterator[None]:
    """Collect cycles rarely. A run makes millions of small tuples and hardly a cycle.

    At Python's own thresholds, the collector takes a seventh of an extraction's time.
    """
    thresholds = gc.get_threshold()
    gc.set_threshold(*RARE_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def release_memory() -> None:
    """Give back what a stage's arrays have freed: glibc keeps it, and small objects do not reuse it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
