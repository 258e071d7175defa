"""The ways in which a bilingual dictionary writes the tags of its word pairs, and how often it uses each."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import isqrt
from typing import NamedTuple

from pipeline.apertium.transducer import INPUT, Transducer
from pipeline.entries.lexemes import Tags

Lines = tuple[tuple[Tags, Tags], ...]
"""The tags on the left and on the right of each entry that joins the same two words."""
WordPair = tuple[str, str]

_TAGS = re.compile(r"(?:<[^<>]+>)+")
_WORD = re.compile(r"([^<#+ ]+)(<.*)")
_PATTERNS_A_CLASS = 120
# So many arcs between the same two states are a character class of a regular expression.
_CHARACTER_CLASS = 5


class TagPattern(NamedTuple):
    lines: Lines
    uses: int
    examples: list[WordPair]


Patterns = dict[str, list[TagPattern]]
"""The commonest patterns for each part of speech of the source."""


def source_patterns(entries: Mapping[str, Sequence[str]]) -> Patterns:
    """Find the patterns of a `.dix`, given the right sides of each left side."""
    tags: dict[WordPair, list[tuple[str, str]]] = defaultdict(list)
    for left, rights in entries.items():
        for right in rights:
            if (ours := _WORD.fullmatch(left)) and (theirs := _WORD.fullmatch(right)):
                tags[ours[1], theirs[1]].append((ours[2], theirs[2]))
    return _patterns((lines, [words]) for words, lines in tags.items())


def compiled_patterns(bilingual: Transducer) -> Patterns:
    """Find the patterns of a compiled dictionary."""

    @cache
    def tails(state: int) -> list[tuple[str, str]]:
        arcs = (arc for arc in bilingual.arcs(state) if len(arc[0]) != 1 != len(arc[1]))
        further = [(a + left, b + right) for a, b, to in arcs if to not in bilingual.loops for left, right in tails(to)]
        return [("", "")] * bilingual.is_final(state) + further

    openings: dict[WordPair, list[tuple[str, str, int]]] = defaultdict(list)
    for left, right, state in _openings(bilingual):
        ours, theirs = left.index("<"), right.index("<")
        openings[left[:ours], right[:theirs]].append((left[ours:], right[theirs:], state))
    alike: dict[frozenset[tuple[str, str, int]], list[WordPair]] = defaultdict(list)
    for words, these in openings.items():
        alike[frozenset(these)].append(words)
    return _patterns(
        ([(left + a, right + b) for left, right, state in these for a, b in tails(state)], words)
        for these, words in alike.items()
    )


def _openings(bilingual: Transducer) -> Iterator[tuple[str, str, int]]:
    """Both sides of each entry of two single words, until each has a tag, and the state that this leads to."""
    waiting = [("", "", state) for state, right in bilingual.walk("", INPUT) if not right]
    while waiting:
        left, right, state = waiting.pop()
        if "<" in left and "<" in right:
            yield left, right, state
            continue
        arcs = bilingual.arcs(state)
        if len(arcs) >= _CHARACTER_CLASS:
            parallel = Counter(arc[2] for arc in arcs if arc[0] == arc[1] and len(arc[0]) == 1)
            arcs = [arc for arc in arcs if parallel[arc[2]] < _CHARACTER_CLASS]
        for ours, theirs, following in arcs:
            if ours != " " != theirs and (left or ours or theirs) and following not in bilingual.loops:
                waiting.append((left + ours, right + theirs, following))


def _patterns(groups: Iterable[tuple[Sequence[tuple[str, str]], list[WordPair]]]) -> Patterns:
    users: dict[Lines, list[WordPair]] = defaultdict(list)
    for written, words in groups:
        by_class: dict[tuple[str, str], set[tuple[Tags, Tags]]] = defaultdict(set)
        for sides in written:
            if all(map(_TAGS.fullmatch, sides)):
                left, right = (tuple(side[1:-1].split("><")) for side in sides)
                by_class[left[0], right[0]].add((left, right))
        for lines in by_class.values():
            users[tuple(sorted(lines))] += words
    found: Patterns = {}
    for pattern, words in sorted(users.items(), key=lambda each: (-len(each[1]), each[0])):
        if len(kept := found.setdefault(pattern[0][0][0], [])) < _PATTERNS_A_CLASS:
            kept.append(TagPattern(pattern, len(words), sorted(words)[:: isqrt(len(words))]))
    return found
