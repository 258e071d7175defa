"""Sentence pairs of about one length, padded into arrays so that they are aligned together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from pipeline.corpus.vocabulary import Entry

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Sentence = Sequence[Entry]

_CELLS = 60_000


@dataclass(frozen=True)
class Axis:
    """One side of a grid: arrays of (sentence, word)."""

    sentences: Sequence[Sentence]
    stems: NDArray[np.uint64]
    is_content: Flags

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> Self:
        shape = len(sentences), max(1, *map(len, sentences))
        stems, is_content = np.zeros(shape, dtype=np.uint64), np.zeros(shape, dtype=bool)
        for row, words in enumerate(sentences):
            stems[row, : len(words)] = [word.stem for word in words]
            is_content[row, : len(words)] = [word.spelling.is_content for word in words]
        return cls(sentences, stems, is_content)

    @cached_property
    def is_word(self) -> Flags:
        """False in the padding."""
        found: Flags = self.stems != 0
        return found

    def twins(self) -> Floats:
        """(sentence, word, word): 1 where two words of a sentence share a stem, and on the diagonal."""
        same: Flags = self.stems[:, :, None] == self.stems[:, None, :]
        return same.astype(np.float32)


@dataclass(frozen=True)
class Grid:
    """Cells are (sentence pair, source word, target word). `rows` says where each pair stood in the input."""

    rows: list[int]
    source: Axis
    target: Axis

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.rows), self.source.stems.shape[1], self.target.stems.shape[1]

    @cached_property
    def is_cell(self) -> Flags:
        return self.source.is_word[:, :, None] & self.target.is_word[:, None, :]

    def pair_keys(self) -> NDArray[np.uint64]:
        return (self.source.stems[:, :, None] << np.uint64(32)) | self.target.stems[:, None, :]

    @cached_property
    def likeness(self) -> Floats:
        """How alike two words sound, from 0 to 1. Short words look alike by chance, so they must match better."""
        found = np.zeros(self.shape, dtype=np.float32)
        lengths = np.ones(self.shape[:2], dtype=np.float32)
        for row, (source, target) in enumerate(zip(self.source.sentences, self.target.sentences, strict=True)):
            these, those = [word.sound for word in source], [word.sound for word in target]
            found[row, : len(these), : len(those)] = cdist(these, those, scorer=Indel.normalized_similarity)
            lengths[row, : len(these)] = [len(sound) or 1 for sound in these]
        return np.where(found == 1, found, found - np.float32(0.6) / lengths[:, :, None])


def length_groups(sources: Sequence[Sentence], targets: Sequence[Sentence]) -> Iterator[list[int]]:
    """The pairs' numbers, in groups that waste little padding and fit the processor's cache."""
    group: list[int] = []
    for row in sorted(range(len(sources)), key=lambda row: max(len(sources[row]), len(targets[row]))):
        if group and (len(group) + 1) * max(len(sources[row]), len(targets[row])) ** 2 > _CELLS:
            yield group
            group = []
        group.append(row)
    if group:
        yield group


def grid_of(rows: list[int], sources: Sequence[Sentence], targets: Sequence[Sentence]) -> Grid:
    return Grid(rows, Axis.of([sources[row] for row in rows]), Axis.of([targets[row] for row in rows]))
