"""The zip container of office documents and of translation tools' packages."""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from pipeline.errors import InputError
from pipeline.readers import limits
from pipeline.readers.compression import open_bytes
from pipeline.readers.decoding import TextFile, decode
from pipeline.readers.records import ReadOptions

# zipfile raises the last two for a password and for a method of compression that it lacks.
ZIP_FAILURES = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)
_PICTURE = re.compile(r"/media/|^Pictures/")


def parts(path: Path, is_read: Callable[[str], bool] = lambda name: True) -> list[str]:
    """The names of the container's parts that are read, once their sizes are known to be within the limits."""
    with open_bytes(path) as file, zipfile.ZipFile(file) as container:
        members = [member for member in container.infolist() if is_read(member.filename)]
    # zipfile never gives more of a member than its stated size, so the stated sizes can be trusted.
    size = sum(member.file_size for member in members if not _PICTURE.search(member.filename))
    most = limits.most_unpacked(path.stat().st_size, limits.OFFICE_BYTES)
    if size > most:
        raise InputError(
            f"{path.name}: it unpacks to {limits.megabytes(size)}, over the limit of {limits.megabytes(most)} for a "
            "file of its size. Split it, or export it as TSV."
        )
    return [member.filename for member in members]


def names(path: Path) -> list[str]:
    with open_bytes(path) as file, zipfile.ZipFile(file) as container:
        return container.namelist()


def part(path: Path, name: str) -> TextFile:
    @contextmanager
    def opener() -> Iterator[IO[bytes]]:
        with open_bytes(path) as file, zipfile.ZipFile(file) as container, container.open(name) as member:
            yield member

    return decode(path.name, opener, ReadOptions())
