"""An adjective and the noun that it modifies: *censura previa*, *prior censorship*."""

from collections.abc import Iterator

from extractors.head_pairs import judge, locate, pairs
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.segment import NOUNS, AlignedSegment


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each adjective and noun that the translator rendered otherwise than the engine."""
    for noun, adjective in pairs(segment.source, "amod", NOUNS, {"ADJ", "VERB"}):
        # In *new work centre* the adjective qualifies the compound, whose head alone may mean something else.
        if segment.source.tree.children(noun, "compound"):
            continue
        # A parser may take a short clause for a noun phrase, but a finite verb is no adjective.
        if segment.source[adjective].pos == "VERB" and segment.source[adjective].has("VerbForm=Fin"):
            continue
        if occurrence := judge(segment, Kind.ADJECTIVE_NOUN, noun, adjective, locate(segment, noun, adjective)):
            yield occurrence
