"""An adverb and the verb that it modifies: *recomendar encarecidamente*, *strongly recommend*."""

from collections.abc import Iterator

from extractors.head_pairs import judge, locate, pairs
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.segment import AlignedSegment


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each adverb and verb that the translator rendered otherwise than the engine."""
    source = segment.source
    for verb, adverb in pairs(source, "advmod", {"VERB"}, {"ADV"}):
        # An adverb that is set off by a comma, or says when or how much, goes with any verb.
        is_set_off = any(source.is_punctuation(index) for index in range(min(verb, adverb), max(verb, adverb)))
        if is_set_off or source.key(adverb) in source.grammar.light_words:
            continue
        if occurrence := judge(segment, Kind.ADVERB_VERB, verb, adverb, locate(segment, verb, adverb)):
            yield occurrence
