"""Sharing pure work among the cores without loading anything twice: a forked process has its parent's memory."""

import gc
import os
import pickle
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import BinaryIO, TypeVar

from loky import cpu_count

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def parallel_map(work: Callable[[_Item], _Result], items: Sequence[_Item], workers: int, fewest: int) -> list[_Result]:
    """`work` for each item, by up to `workers` processes (0: one a core) that get at least `fewest` items each.

    `work` must only compute: a child may not touch the database or any lock. If one fails in any way, this process
    does its share again, and so raises whatever the fault was. Only on Linux is it safe to fork at all.
    """
    count = min(workers or cpu_count(), len(items) // fewest) if sys.platform == "linux" and len(items) > fewest else 1
    if count < 2:
        return list(map(work, items))
    children = [_fork(work, items[share::count]) for share in range(1, count)]
    try:
        shares = [list(map(work, items[::count]))]
        for share, (_, pipe) in enumerate(children, 1):
            try:
                shares.append(pickle.load(pipe))
            except (EOFError, pickle.UnpicklingError):
                shares.append(list(map(work, items[share::count])))
    finally:
        for child, pipe in children:
            pipe.close()
            with suppress(ChildProcessError):
                os.waitpid(child, 0)
    return [shares[place % count][place // count] for place in range(len(items))]


def _fork(work: Callable[[_Item], _Result], items: Sequence[_Item]) -> tuple[int, BinaryIO]:
    reading, writing = os.pipe()
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        child = os.fork()
    if child == 0:
        try:
            # A collection would write to every object, and so copy all of the parent's memory.
            gc.disable()
            # Were the parent killed, its lock on the workspace would live on in this process.
            os.closerange(3, writing)
            os.closerange(writing + 1, os.sysconf("SC_OPEN_MAX"))
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(list(map(work, items)), pipe, pickle.HIGHEST_PROTOCOL)
        finally:
            os._exit(0)
    os.close(writing)
    return child, os.fdopen(reading, "rb")
