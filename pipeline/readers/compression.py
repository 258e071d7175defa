"""A file's bytes, unpacked as they are read if it is compressed with gzip, bzip2 or xz."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from pipeline.errors import InputError
from pipeline.readers import limits

SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")
_UNPACKERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


def unpacked_name(path: Path) -> Path:
    """The path without the suffix of its compression: `job.tsv` for `job.tsv.gz`."""
    return path.with_suffix("") if path.suffix.lower() in SUFFIXES else path


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """Open a file for reading. Compression is told by the first bytes, whatever the name."""
    with path.open("rb") as file:
        head = file.peek(10)
        unpacker = next((unpacker for magic, unpacker in _UNPACKERS.items() if re.match(magic, head)), None)
        if unpacker is None:
            yield file
            return
        most = max(limits.PACKING_GRACE_BYTES, path.stat().st_size * limits.STREAM_PACKING_RATIO)
        with unpacker(file) as stream, io.BufferedReader(_Unpacking(path.name, stream, most)) as unpacked:
            yield unpacked


class _Unpacking(io.RawIOBase):
    """A decompressing stream that names its file when it is damaged, and stops at `most` bytes."""

    def __init__(self, name: str, stream: io.BufferedIOBase, most: int) -> None:
        self._name, self._stream, self._most = name, stream, most

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._stream.tell()

    def readinto(self, buffer: Any) -> int:
        with self._checked():
            return self._stream.readinto(buffer)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        while whence == io.SEEK_END and self.read(limits.MB):
            pass
        with self._checked():
            return self._stream.seek(offset, whence)

    @contextmanager
    def _checked(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
            if isinstance(error, OSError) and error.errno is not None:
                raise
            raise InputError(
                f"{self._name}: the compressed file is damaged or cut short ({error}). Fetch or pack it again."
            ) from None
        if self._stream.tell() > self._most:
            raise InputError(
                f"{self._name}: it unpacks to more than the limit of {limits.megabytes(self._most)} for a file of its "
                "size. Unpack it first."
            )
