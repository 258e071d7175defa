"""What the two parse trees say about links."""

from collections.abc import Sequence

import numpy as np

from extractors.trees import ROOT
from pipeline.alignment.grids import Axis, Floats
from pipeline.alignment.head_first import HeadFirst

_CLASSES = ["NOUN", "PROPN", "ADJ", "VERB", "ADV", "NUM", "other"]
# How much likelier than by chance a word of one class translates one of another.
_AFFINITY = np.array(
    [
        [2.0, 1.2, 0.7, 0.4, 0.2, 0.15, 0.4],
        [1.2, 3.0, 0.9, 0.2, 0.1, 0.3, 0.4],
        [0.7, 0.9, 3.0, 0.7, 0.7, 0.3, 0.8],
        [0.4, 0.2, 0.7, 3.5, 0.3, 0.05, 0.6],
        [0.2, 0.1, 0.7, 0.3, 5.0, 0.1, 0.8],
        [0.15, 0.3, 0.3, 0.05, 0.1, 6.0, 0.4],
        [0.4, 0.4, 0.8, 0.6, 0.8, 0.4, 1.0],
    ],
    dtype=np.float32,
)
_ACRONYMS = 8.0
_SWAPPED = 0.35


def class_affinity(sources: Sequence[HeadFirst], finals: Sequence[HeadFirst], shape: tuple[int, int, int]) -> Floats:
    """Return how much likelier than by chance each link is, by its words' parts of speech."""
    (source, source_acronyms), (final, final_acronyms) = _classes(sources, shape[1]), _classes(finals, shape[2])
    affinity: Floats = _AFFINITY[source[:, :, None], final[:, None, :]]
    affinity[source_acronyms[:, :, None] & final_acronyms[:, None, :]] = _ACRONYMS
    return affinity


def heads(sentences: Sequence[HeadFirst], axis: Axis) -> Floats:
    """(sentence, word, word): 1 from each content word to its head."""
    found = np.zeros((*axis.stems.shape, axis.stems.shape[1]), dtype=np.float32)
    for row, (side, order, _) in enumerate(sentences):
        place = {index: place for place, index in enumerate(order)}
        dependents = [index for index in side.content if side[index].head != ROOT]
        found[row, [place[index] for index in dependents], [place[side[index].head] for index in dependents]] = 1
    return found


def support(shares: Floats, source: Floats, final: Floats) -> Floats:
    """For each link, how many of the two words' relatives are linked too. Head to head counts most."""
    source_dependents, final_dependents = source.transpose(0, 2, 1), final.transpose(0, 2, 1)
    of_heads, of_dependents = source @ shares, source_dependents @ shares
    found: Floats = (of_heads + _SWAPPED * of_dependents) @ final_dependents + (
        of_dependents + _SWAPPED * of_heads
    ) @ final
    return found.clip(max=2.5)


def neighbours(axis: Axis) -> Floats:
    """(sentence, word, word): 1 between content words that are adjacent, and less across one function word."""
    length = axis.stems.shape[1]
    found = np.zeros((len(axis.stems), length, length), dtype=np.float32)
    content = axis.is_content
    next_word, across = np.arange(length - 1), np.arange(length - 2)
    found[:, next_word, next_word + 1] = content[:, :-1] & content[:, 1:]
    found[:, across, across + 2] = 0.5 * (content[:, :-2] & ~content[:, 1:-1] & content[:, 2:])
    return found + found.transpose(0, 2, 1)


def _classes(sides: Sequence[HeadFirst], length: int) -> tuple[np.typing.NDArray[np.int8], np.typing.NDArray[np.bool_]]:
    number = {name: place for place, name in enumerate(_CLASSES)}
    classes = np.full((len(sides), length), number["other"], dtype=np.int8)
    acronyms = np.zeros((len(sides), length), dtype=bool)
    for row, (side, order, _) in enumerate(sides):
        classes[row, : len(side)] = [number.get(side[index].pos, number["other"]) for index in order]
        acronyms[row, : len(side)] = [index in side.acronyms for index in order]
    return classes, acronyms
