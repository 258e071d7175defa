"""Splitting a long segment into sentences that correspond across its columns.

Aligning words costs the cube of a text's length, so a paragraph is worked on a sentence at a time. Sentences are
paired by their lengths (Gale and Church, 1993) and by the beginnings of the words that they share.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

Span = tuple[int, int]
Cut = tuple[int, ...]
"""An offset into each column."""

_TOKEN = re.compile(r"\w+|[^\w\s]")
_SENTENCE_END = re.compile(r"""[.!?…।؟۔]["'”’»)\]]*(?:\[\d+\])*\s+|[。！？]\s*|\n\s*""")
_CLAUSE_END = re.compile(r"[.!?;:,]\s+|[、，；]\s*")
_INITIAL = re.compile(r"(?:^|\W)[^\W\d]\.\Z")
_PARAGRAPH = 80
"""Tokens. A segment with no more is left whole."""
_LONGEST = 200
"""Tokens. A sentence with more is cut between its clauses, or failing that anywhere."""
_SHORTEST = 12
"""Characters between two cuts."""
_DRIFT = 20
"""How many sentences a translation may be ahead or behind."""
_STEPS = {(1, 1): 0.0, (2, 1): 2.5, (1, 2): 2.5, (2, 2): 5.0, (3, 1): 5.0, (1, 3): 5.0, (1, 0): 6.0, (0, 1): 6.0}
"""The cost of pairing so many sentences of one side with so many of the other."""
_SHARED_WORDS = 10.0


class _Sentence(NamedTuple):
    length: int
    openings: frozenset[str]


def split_columns(*columns: str) -> list[tuple[Span, ...]]:
    """Give the spans of each sentence in each column. Together they cover the text, and an omission is an empty span.

    Each column is paired with the next, so the MT goes between the source and the final.
    """
    whole = (0,) * len(columns), tuple(map(len, columns))
    cuts = [*_cuts(columns, *whole, _PARAGRAPH, (_SENTENCE_END, _CLAUSE_END)), whole[1]]
    return [tuple(zip(start, end, strict=True)) for start, end in pairwise(cuts)]


def sentence_pairs(source: str, final: str) -> list[tuple[str, str]]:
    """Give a segment's source and final, sentence by sentence if it is long."""
    return [(source[a:b].strip(), final[c:d].strip()) for (a, b), (c, d) in split_columns(source, final)]


def _cuts(columns: Sequence[str], start: Cut, end: Cut, most: int, ends: Sequence[re.Pattern[str]]) -> Iterator[Cut]:
    """Yield where each piece begins. A piece of over `most` tokens is cut at the first kind of `ends`, and so on."""
    texts = [column[a:b] for column, a, b in zip(columns, start, end, strict=True)]
    if max(map(len, texts)) <= most or max(len(_TOKEN.findall(text)) for text in texts) <= most:
        yield start
        return
    inner = _corresponding([_boundaries(text, ends[0]) for text in texts], texts) if ends else _even_cuts(texts)
    cuts = [tuple(map(sum, zip(start, cut, strict=True))) for cut in inner]
    for here, there in pairwise(cuts):
        yield from _cuts(columns, here, there, _LONGEST, ends[1:]) if ends else [here]


def _boundaries(text: str, end: re.Pattern[str]) -> list[int]:
    """Give the offsets at which a sentence or a clause may begin, and the text's length."""
    found = [0]
    for match in end.finditer(text):
        after = match.end()
        goes_on = text[after : after + 1].islower() or _INITIAL.search(
            text[max(match.start() - 2, 0) : match.start() + 1]
        )
        if min(after - found[-1], len(text) - after) >= _SHORTEST and not (end is _SENTENCE_END and goes_on):
            found.append(after)
    return [*found, len(text)] if text else found


def _even_cuts(texts: Sequence[str]) -> list[Cut]:
    """Cut every column into the same number of equal parts, between tokens."""
    starts = [[match.start() for match in _TOKEN.finditer(text)] or [0] for text in texts]
    parts = math.ceil(2 * max(map(len, starts)) / _LONGEST)
    inner = [tuple(these[len(these) * part // parts] for these in starts) for part in range(1, parts)]
    return [(0,) * len(texts), *inner, tuple(map(len, texts))]


def _corresponding(boundaries: Sequence[Sequence[int]], texts: Sequence[str]) -> list[Cut]:
    """Keep the boundaries that have a counterpart in every column."""
    sentences = [
        [
            _Sentence(b - a, frozenset(word[:4] for word in re.findall(r"\w{3,}|\d+", text[a:b].lower())))
            for a, b in pairwise(these)
        ]
        for these, text in zip(boundaries, texts, strict=True)
    ]
    path: list[Cut] = [(place,) for place in range(len(boundaries[0]))]
    for ours, theirs in pairwise(sentences):
        path = list(_joined(path, _paired(ours, theirs)))
    return [tuple(these[place] for these, place in zip(boundaries, cut, strict=True)) for cut in path]


def _joined(path: Iterable[Cut], pairs: Iterable[tuple[int, int]]) -> Iterator[Cut]:
    """Extend a path by one column, at the boundaries of its last column that `pairs` has too."""
    counterparts: dict[int, list[int]] = {}
    for ours, theirs in pairs:
        counterparts.setdefault(ours, []).append(theirs)
    for cut in path:
        if places := counterparts.get(cut[-1]):
            yield from ((*cut, place) for place in places)
            counterparts[cut[-1]] = places[-1:]


def _paired(ours: Sequence[_Sentence], theirs: Sequence[_Sentence]) -> list[tuple[int, int]]:
    """Give the cheapest way through both lists, as the numbers of sentences passed on each side."""
    ratio = (1 + sum(each.length for each in theirs)) / (1 + sum(each.length for each in ours))
    # Much may have been left out or added, and that says nothing of how long a translation is.
    ratio = ratio if 0.8 < ratio < 1.25 else 1.0
    slope = len(theirs) / max(len(ours), 1)
    reach = math.ceil(slope) + _DRIFT
    best: dict[tuple[int, int], tuple[float, tuple[int, int]]] = {(0, 0): (0.0, (0, 0))}
    for i in range(len(ours) + 1):
        for j in range(max(int(i * slope) - reach, int(i == 0)), min(int(i * slope) + reach, len(theirs)) + 1):
            ways = [
                (best[i - a, j - b][0] + cost + _unlikeness(ours[i - a : i], theirs[j - b : j], ratio), (i - a, j - b))
                for (a, b), cost in _STEPS.items()
                if (i - a, j - b) in best
            ]
            best[i, j] = min(ways)
    path = [(len(ours), len(theirs))]
    while path[-1] != (0, 0):
        path.append(best[path[-1]][1])
    return path[::-1]


def _unlikeness(ours: Sequence[_Sentence], theirs: Sequence[_Sentence], ratio: float) -> float:
    if not ours or not theirs:
        return 0.0
    expected, length = ratio * sum(each.length for each in ours), sum(each.length for each in theirs)
    these, those = (frozenset[str]().union(*(each.openings for each in side)) for side in (ours, theirs))
    shared = 2 * len(these & those) / (len(these) + len(those) + 1)
    return (length - expected) ** 2 / (6.8 * (length + expected)) - _SHARED_WORDS * shared
