"""NumPy arrays as bytes, for the database."""

import io
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


def pack(arrays: Iterable[NDArray[Any]]) -> bytes:
    """Write the arrays one after the other, each in NumPy's own `.npy` format."""
    stream = io.BytesIO()
    for array in arrays:
        np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def unpack(data: bytes) -> list[NDArray[Any]]:
    stream, arrays = io.BytesIO(data), []
    while stream.tell() < len(data):
        arrays.append(np.load(stream, allow_pickle=False))
    return arrays
