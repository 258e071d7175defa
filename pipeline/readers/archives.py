"""Unpack zip and tar archives of jobs: bounded, all or nothing, and never outside the folder given."""

import lzma
import os
import re
import stat
import tarfile
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO

from pipeline.errors import InputError
from pipeline.readers import limits
from pipeline.readers.job_files import is_clutter
from pipeline.readers.office import ZIP_FAILURES

_ARCHIVE = re.compile(r"\.(?:zip|tar|tgz|tar\.(?:gz|bz2|xz))$", re.IGNORECASE)
_UTF8_NAMES = 0x800


@dataclass(frozen=True)
class _Member:
    """A file or folder in an archive.

    `open` is None for a folder.
    """

    name: str
    size: int
    modified: float
    open: Callable[[], IO[bytes] | None] | None


@dataclass
class _Budget:
    """What an archive and those inside it may still unpack to."""

    most: int
    used: int = 0
    members: int = 0

    def spend(self, size: int) -> None:
        self.used += size
        self.members += 1
        if self.used > self.most:
            raise _Refusal(f"it unpacks to more than the limit of {limits.megabytes(self.most)} for its size")
        if self.members > limits.ARCHIVE_MEMBERS:
            raise _Refusal(f"it has more than the limit of {limits.ARCHIVE_MEMBERS:,} files")


class _Refusal(Exception):
    pass


def is_archive(path: Path) -> bool:
    return _ARCHIVE.search(path.name) is not None


def unpack(archive: Path, folder: Path) -> list[Path]:
    """Unpack an archive into `folder`, and return the files written, sorted by name.

    An archive inside is unpacked too, into a folder named as it is.
    """
    try:
        budget = _Budget(limits.most_unpacked(archive.stat().st_size, limits.UNPACKED_BYTES))
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".unpacking-", dir=folder) as staging:
            _extract(archive, Path(staging), budget, depth=1)
            staged = sorted(path for path in Path(staging).rglob("*") if path.is_file())
            targets = [folder / path.relative_to(staging) for path in staged]
            for target in targets:
                if not target.parent.resolve().is_relative_to(folder.resolve()):
                    raise _Refusal(f"a link in {folder} would take '{target.name}' outside it")
            for path, target in zip(staged, targets, strict=True):
                target.parent.mkdir(parents=True, exist_ok=True)
                path.replace(target)
    except _Refusal as refusal:
        raise InputError(f"{archive.name}: {refusal}. Nothing was unpacked.") from None
    except (*ZIP_FAILURES, tarfile.TarError, lzma.LZMAError, ValueError) as error:
        cause = str(error).splitlines()[0].rstrip(":") if str(error) else "it ends too early"
        raise InputError(f"{archive.name}: the archive is damaged or locked ({cause}). Pack it again.") from error
    except OSError as error:
        raise InputError(f"{archive.name}: cannot be unpacked: {error.strerror or error}.") from error
    return targets


def _extract(archive: Path, folder: Path, budget: _Budget, depth: int) -> None:
    if depth > limits.ARCHIVE_DEPTH:
        raise _Refusal(f"archives are nested deeper than the limit of {limits.ARCHIVE_DEPTH}")
    with archive.open("rb") as file:
        zipped = file.read(2) == b"PK"
    for member in _zip_members(archive) if zipped else _tar_members(archive):
        budget.spend(member.size)
        steps = _path_parts(member.name)
        if member.open is None or not steps or any(map(is_clutter, steps)) or (content := member.open()) is None:
            continue
        target = _unused_path(folder.joinpath(*steps))
        target.parent.mkdir(parents=True, exist_ok=True)
        with content, target.open("xb") as copy:
            while block := content.read(limits.MB):
                copy.write(block)
        with suppress(OverflowError, ValueError):
            os.utime(target, (member.modified, member.modified))
        if is_archive(target):
            _extract(target, _unused_path(target.with_name(_ARCHIVE.sub("", target.name))), budget, depth + 1)
            target.unlink()


def _path_parts(name: str) -> list[str]:
    steps = [step for step in re.split(r"[/\\]", name) if step not in ("", ".")]
    if ".." in steps or re.match(r"[/\\]|[A-Za-z]:", name):
        raise _Refusal(f"its member '{name}' would be written outside the folder")
    if len(steps) > limits.NESTING:
        raise _Refusal(f"its folders are nested deeper than the limit of {limits.NESTING}")
    return steps


def _unused_path(path: Path) -> Path:
    """Return the path, with a number added if it is taken.

    An archive may hold two files of one name, and both are jobs.
    """
    candidate, number = path, 1
    while candidate.exists():
        number += 1
        candidate = path.with_name(f"{path.stem} ({number}){path.suffix}")
    return candidate


def _not_a_file(name: str) -> _Refusal:
    return _Refusal(f"its member '{name}' is a link or a device, not a file")


def _zip_members(archive: Path) -> Iterator[_Member]:
    with zipfile.ZipFile(archive) as container:
        for info in container.infolist():
            name = info.filename
            if not info.flag_bits & _UTF8_NAMES:
                # macOS writes UTF-8 names without saying so.
                with suppress(UnicodeError):
                    name = name.encode("cp437").decode("utf-8")
            if stat.S_ISLNK(info.external_attr >> 16):
                raise _not_a_file(name)
            opener = None if name.endswith(("/", "\\")) else partial(container.open, info)
            yield _Member(name, info.file_size, time.mktime((*info.date_time, 0, 0, -1)), opener)


class _BoundedHeader(tarfile.TarInfo):
    """A tar header that refuses to be huge.

    tarfile reads a long name or an extended header into memory whole, whatever size it claims.
    """

    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> "_BoundedHeader":
        header = super().frombuf(buf, encoding, errors)
        if not header.isreg() and header.size > limits.MB:
            raise _Refusal("a member's header is over the limit of 1 MB")
        return header


def _tar_members(archive: Path) -> Iterator[_Member]:
    with tarfile.open(archive, tarinfo=_BoundedHeader) as container:
        for info in container:
            if not (info.isfile() or info.isdir()):
                raise _not_a_file(info.name)
            yield _Member(info.name, info.size, info.mtime, partial(container.extractfile, info))
        # gzip checks its sum only at the very end, which lies past the last member.
        container.fileobj.read(limits.MB)
