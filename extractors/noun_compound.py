"""Noun-noun compounds, and each shorter compound nested in them."""

from collections.abc import Iterator

from extractors.noun_phrases import judge
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.segment import NOUNS, AlignedSegment, Side

_LONGEST = 5


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each noun compound that is worth an entry, in a language that has them."""
    if segment.source.grammar.has_noun_compounds:
        for words in compounds(segment.source):
            if occurrence := judge(segment, Kind.NOUN_COMPOUND, words):
                yield occurrence


def compounds(side: Side) -> Iterator[range]:
    """Yield the words of each compound, from each of its modifiers up to its head."""
    for head in sorted(side.content):
        if side[head].pos not in NOUNS:
            continue
        for modifier in reversed(side.tree.children(head, "compound")):
            words = range(side.tree.subtree(modifier)[0], head + 1)
            is_plain = all(index in side.content and side[index].text[0].isalpha() for index in words)
            if modifier < head and len(words) <= _LONGEST and is_plain:
                yield words
