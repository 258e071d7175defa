"""Changes to a pair's files: as a patch, or made in place."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from pipeline.errors import EngineError, InputError
from pipeline.system.files import write_atomically


class SourceChange(NamedTuple):
    """A file's content before and after. `old` is None for a new file."""

    path: Path
    old: bytes | None
    new: bytes


def as_diff(changes: Iterable[SourceChange], root: Path) -> bytes:
    """Write a patch that names its files from `root`."""
    parts = []
    for path, old, new in changes:
        # The tab ends a name that has spaces in it.
        name = str(path.relative_to(root)) + "\t" * (" " in str(path.relative_to(root)))
        with tempfile.NamedTemporaryFile() as before:
            Path(before.name).write_bytes(old or b"")
            labels = [f"--label={os.devnull if old is None else f'a/{name}'}", f"--label=b/{name}"]
            command = ["diff", "--text", "--unified", *labels, before.name, "-"]
            done = subprocess.run(command, input=new, capture_output=True, check=False)
        if done.returncode > 1:
            raise EngineError(f"diff failed on {path}: {done.stderr.decode(errors='replace').strip()}")
        parts.append(done.stdout)
    return b"".join(parts)


def apply(changes: Sequence[SourceChange]) -> list[Path]:
    """Write all the files or none, and give the backups of those that were there."""
    for path, old, _ in changes:
        if (path.read_bytes() if path.exists() else None) != old:
            raise InputError(f"{path} changed during the export, so nothing was written. Export again.")
    stamp = f"{datetime.now():%Y%m%d-%H%M%S-%f}"
    backups = {path: path.with_name(f"{path.name}.{stamp}.bak") for path, old, _ in changes if old is not None}
    written = []
    try:
        for path, backup in backups.items():
            shutil.copy2(path, backup)
        for change in changes:
            write_atomically(change.path, change.new)
            written.append(change)
    except BaseException:
        for path, old, _ in written:
            if old is None:
                path.unlink()
            else:
                write_atomically(path, old)
        for backup in backups.values():
            backup.unlink(missing_ok=True)
        raise
    return list(backups.values())
