"""Sentence pairs of about one length, padded into arrays so that they are aligned together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Indel
from rapidfuzz.process import cdist

from pipeline.alignment.head_first import guessed_order
from pipeline.corpus.vocabulary import WordFacts

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Sentence = Sequence[WordFacts]

_CELLS = 60_000


@dataclass(frozen=True)
class Axis:
    """One side of a grid: arrays of (sentence, word)."""

    sentences: Sequence[Sentence]
    stems: NDArray[np.uint64]
    is_content: Flags
    other_order: NDArray[np.intp] | None
    """A second order that the words may have in translation, where no tree tells. Applied twice, it undoes itself."""

    @classmethod
    def of(cls, sentences: Sequence[Sentence], *, guess_order: bool = False) -> Self:
        shape = len(sentences), max(1, *map(len, sentences))
        stems, is_content = np.zeros(shape, dtype=np.uint64), np.zeros(shape, dtype=bool)
        for row, words in enumerate(sentences):
            stems[row, : len(words)] = [word.stem for word in words]
            is_content[row, : len(words)] = [word.spelling.is_content for word in words]
        orders = [[*guessed_order(words), *range(len(words), shape[1])] for words in sentences] if guess_order else None
        return cls(sentences, stems, is_content, None if orders is None else np.array(orders))

    @cached_property
    def is_word(self) -> Flags:
        """True for a word, and False in the padding."""
        found: Flags = self.stems != 0
        return found

    @cached_property
    def lengths(self) -> Floats:
        found = np.ones(self.stems.shape, dtype=np.float32)
        for row, words in enumerate(self.sentences):
            found[row, : len(words)] = [len(word.sound) or 1 for word in words]
        return found

    @cached_property
    def twins(self) -> Floats:
        """(sentence, word, word): 1 where two words of a sentence share a stem, and on the diagonal."""
        same: Flags = self.stems[:, :, None] == self.stems[:, None, :]
        return same.astype(np.float32)


@dataclass(frozen=True)
class Grid:
    """A batch of sentence pairs, with a cell for each pair of words.

    Cells are (sentence pair, source word, target word). `rows` says where each pair stood in the input.
    """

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
        for row, (source, target) in enumerate(zip(self.source.sentences, self.target.sentences, strict=True)):
            these, those = [word.sound for word in source], [word.sound for word in target]
            found[row, : len(these), : len(those)] = cdist(these, those, scorer=Indel.normalized_similarity)
        return np.where(found == 1, found, found - np.float32(0.6) / self.source.lengths[:, :, None])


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
