"""An adjective and the noun that it modifies: *censura previa*, *prior censorship*."""

from collections.abc import Iterator

from extractors.findings import Finding, Kind
from extractors.head_pairs import judge, locate, pairs
from extractors.segment import NOUNS, AlignedSegment


def extract(segment: AlignedSegment) -> Iterator[Finding]:
    for noun, adjective in pairs(segment.source, "amod", NOUNS, {"ADJ", "VERB"}):
        # In *new work centre* the adjective qualifies the compound, whose head alone may mean something else.
        if segment.source.tree.children(noun, "compound"):
            continue
        if finding := judge(segment, Kind.ADJECTIVE_NOUN, noun, adjective, locate(segment, noun, adjective)):
            yield finding
