"""From the files and folders that a user names to the jobs in them."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from pipeline.readers import parallel
from pipeline.readers.records import ReadOptions

_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")


def is_clutter(name: str) -> bool:
    """Whether a name is that of a hidden file, an Office lock file, or something that Windows or macOS left."""
    return name.startswith((".", "~$")) or name.lower() in _CLUTTER


def find_jobs(paths: Iterable[Path], options: ReadOptions | None = None) -> list[Path]:
    """One path for each job, in the order given and by name within a folder.

    A path that is missing, unreadable or of an unknown type is listed too, so that `open_job` reports it in its turn
    and the other jobs are still done.
    """
    options = options or ReadOptions()
    jobs: dict[Path, Path] = {}
    walked: set[Path] = set()
    for path in paths:
        try:
            if path.is_dir():
                for job in _walk(path, options, walked):
                    jobs.setdefault(_real_path(job), job)
            else:
                jobs.setdefault(_real_path(job_files(path, options)[0]), path)
        except OSError:
            jobs.setdefault(path, path)
    return list(jobs.values())


def job_files(path: Path, options: ReadOptions | None = None) -> list[Path]:
    """All the files that make up a job: the file itself, or it and its parallel files."""
    parts = parallel.parts_of(path, options or ReadOptions()) if path.is_file() else []
    return [part.path for part in parts] or [path]


def _walk(folder: Path, options: ReadOptions, walked: set[Path]) -> Iterator[Path]:
    if folder.resolve() in walked:
        return
    walked.add(folder.resolve())
    try:
        entries = sorted((entry for entry in folder.iterdir() if not is_clutter(entry.name)), key=_natural_order)
        groups = parallel.gather((entry for entry in entries if entry.is_file()), options)
    except OSError:
        yield folder
        return
    for entry in entries:
        if entry.is_dir():
            yield from _walk(entry, options, walked)
        else:
            yield groups[entry][0].path if entry in groups else entry


def _real_path(path: Path) -> Path:
    # Path.resolve raises on a link that leads to itself.
    return Path(os.path.realpath(path))


def _natural_order(path: Path) -> tuple[list[str], str]:
    """Return a sort key that puts job-2 before job-10, on any system."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", path.name.casefold())], path.name
