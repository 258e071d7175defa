"""A run's scratch files. Work passes between processes as paths, so memory does not grow with the run."""

import pickle
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


class Spool:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def put(self, value: object) -> Path:
        path = self.folder / uuid.uuid4().hex
        path.write_bytes(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        return path


def unspool(path: Path) -> Any:
    return pickle.loads(path.read_bytes())


@contextmanager
def spooling(cache: Path) -> Iterator[Spool]:
    """Give a run its scratch folder. The caller holds the lock, so any other was left by a run that was killed."""
    parent = cache / "spool"
    shutil.rmtree(parent, ignore_errors=True)
    folder = parent / uuid.uuid4().hex
    folder.mkdir(parents=True)
    try:
        yield Spool(folder)
    finally:
        shutil.rmtree(folder, ignore_errors=True)
