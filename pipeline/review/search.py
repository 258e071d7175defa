"""Finding some text in many short lines at once, whatever its case and accents."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_ACCENTS = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    return text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold()))


class Lines:
    """Takes text that is folded already."""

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

    def holding(self, text: str) -> NDArray[np.bool_]:
        """Only the places of the text's rarest byte are visited."""
        wanted = np.frombuffer(text.encode(errors="replace"), dtype=np.uint8)
        rarest, *others = np.argsort(self._frequency[wanted], kind="stable").tolist()
        places = np.flatnonzero(self._bytes == wanted[rarest]) - rarest
        for offset in others:
            places = places[self._bytes.take(places + offset, mode="clip") == wanted[offset]]
        found: NDArray[np.bool_] = np.diff(np.searchsorted(places, self._starts)) > 0
        for number, line in self._replaced.items():
            found[number] = text in line
        return found
