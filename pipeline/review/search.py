"""Searching for some text in many short lines at once, whatever its case and accents."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_ACCENTS = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    """Take the case and the accents out of text."""
    return text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold()))


class TextSearch:
    """Lines of folded text, laid out for substring search."""

    def __init__(self, lines: Sequence[str]) -> None:
        encoded = [f"{line}\n".encode(errors="replace") for line in lines]
        self._bytes = np.frombuffer(b"".join(encoded), dtype=np.uint8)
        self._starts = np.cumsum([0, *map(len, encoded)])
        self._frequency = np.bincount(self._bytes, minlength=256)
        self._replaced: dict[int, str] = {}

    def replace(self, number: int, line: str) -> None:
        stored = self._bytes[self._starts[number] : self._starts[number + 1] - 1]
        if stored.tobytes() == line.encode(errors="replace"):
            self._replaced.pop(number, None)
        else:
            self._replaced[number] = line

    def containing(self, text: str) -> NDArray[np.bool_]:
        """Say which lines hold the text. Its two rarest bytes are sought first, and the rest only there."""
        wanted = np.frombuffer(text.encode(errors="replace"), dtype=np.uint8)
        offsets = np.argsort(self._frequency[wanted], kind="stable").tolist()
        room = max(len(self._bytes) - len(wanted) + 1, 0)
        begins = np.zeros(len(self._bytes), dtype=bool)
        np.equal(self._bytes[offsets[0] :][:room], wanted[offsets[0]], out=begins[:room])
        if len(offsets) == 1:
            found: NDArray[np.bool_] = np.logical_or.reduceat(begins, self._starts[:-1])
        else:
            begins[:room] &= self._bytes[offsets[1] :][:room] == wanted[offsets[1]]
            places = np.flatnonzero(begins)
            for offset in offsets[2:]:
                places = places[self._bytes[places + offset] == wanted[offset]]
            found = np.zeros(len(self._starts) - 1, dtype=bool)
            found[np.searchsorted(self._starts, places, side="right") - 1] = True
        for number, line in self._replaced.items():
            found[number] = text in line
        return found
