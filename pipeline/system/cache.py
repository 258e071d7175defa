"""Keep what is slow to make in the user's cache, under a digest of all that it was made from."""

import contextlib
import hashlib
import logging
import os
import pickle
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from pipeline.system.files import write_atomically
from pipeline.system.memory import rare_collections

Made = TypeVar("Made")

# Every edit of a dictionary or a corpus makes a new file, so those used longest ago have to go. A workspace
# with many pairs needs more than the first number of a kind, and has them as long as they take little room.
_KEPT_FILES, _KEPT_BYTES = 40, 2**30

log = logging.getLogger(__name__)


def user_cache() -> Path:
    """Give the folder for models and compiled dictionaries, which all of a user's workspaces share."""
    if chosen := os.environ.get("LEXGLEAN_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "lexglean"


def digest(*parts: bytes | str | Path) -> str:
    """Hash the parts into one key. A path stands for its content, so a source file outdates what its code made."""
    whole = hashlib.sha256()
    for part in parts:
        content = part.read_bytes() if isinstance(part, Path) else part.encode() if isinstance(part, str) else part
        whole.update(hashlib.sha256(content).digest())
    return whole.hexdigest()[:32]


def cached(kind: str, key: str, make: Callable[[], Made]) -> Made:
    """Give what is cached under the key, or else call `make`. A damaged or unwritable cache costs only time."""
    path = user_cache() / kind / f"{key}.pickle"
    with rare_collections():
        # A pickle whose classes have moved can fail in any way at all.
        with contextlib.suppress(Exception):
            kept = pickle.loads(_verified(path.read_bytes()))
            with contextlib.suppress(OSError):
                path.touch()
            return cast(Made, kept)
        made = make()
    content = pickle.dumps(made, pickle.HIGHEST_PROTOCOL)
    try:
        _store(path, content + _checksum(content))
    except OSError as error:
        log.warning("Cannot write to the cache in %s (%s); set LEXGLEAN_CACHE to another folder.", path.parent, error)
    return made


def _checksum(content: bytes | memoryview) -> bytes:
    return zlib.crc32(content).to_bytes(4)


def _verified(stored: bytes) -> memoryview:
    """The pickle in a cache file. A damaged or foreign one might well load, and fail only when it is used."""
    content = memoryview(stored)[:-4]
    if _checksum(content) != stored[-4:]:
        raise ValueError("wrong checksum")
    return content


def _store(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
    with contextlib.suppress(FileNotFoundError):
        files, size = sorted(path.parent.glob("*.pickle"), key=lambda file: -file.stat().st_mtime), 0
        for place, file in enumerate(files):
            size += file.stat().st_size
            if place >= _KEPT_FILES and size > _KEPT_BYTES:
                file.unlink()
