"""The zip container of Word, Excel and memoQ files."""

import zipfile
import zlib
from pathlib import Path
from typing import IO

from pipeline.errors import InputError
from pipeline.readers import limits
from pipeline.readers.decoding import TextFile, decode
from pipeline.readers.records import ReadOptions

# zipfile raises the last two for a password and for a method of compression that it lacks.
ZIP_FAILURES = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError)


def parts(path: Path) -> list[str]:
    """The names of the container's parts, once their sizes are known to be within the limits."""
    with zipfile.ZipFile(path) as container:
        members = container.infolist()
    # zipfile never gives more of a member than its stated size, so the stated sizes can be trusted.
    size = sum(member.file_size for member in members if "/media/" not in member.filename)
    most = limits.most_unpacked(path.stat().st_size, limits.OFFICE_BYTES)
    if size > most:
        raise InputError(
            f"{path.name}: it unpacks to {limits.megabytes(size)}, over the limit of {limits.megabytes(most)} for a "
            "file of its size. Split it, or export it as TSV."
        )
    return [member.filename for member in members]


def part(path: Path, name: str) -> TextFile:
    def opener() -> IO[bytes]:
        with zipfile.ZipFile(path) as container:
            return container.open(name)

    return decode(path.name, opener, ReadOptions())
