"""A word that the engine knows and the translator rendered otherwise."""

from collections.abc import Iterator

from extractors.lexical_units import lexical_unit
from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import AlignedSegment
from extractors.targets import is_new_wording, linked_phrase, mt_phrase

_OPEN_CLASSES = frozenset({"NOUN", "PROPN", "VERB", "ADJ", "ADV"})
_LONGEST_TARGET = 4
_PART_OF_A_NAME = 0.85


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each known word for which the translator chose another translation than the engine."""
    source = segment.source
    for index in sorted(source.content - segment.unknown):
        if segment.added.isdisjoint(segment.to_final[index]):
            continue
        if source[index].pos not in _OPEN_CLASSES or not source[index].text.replace("-", "").isalpha():
            continue
        words = lexical_unit(segment, index)
        target = linked_phrase(segment, words)
        if target is None or not is_pinned(target) or len(target.words) > _LONGEST_TARGET:
            continue
        if source.is_inside_name(index):
            # A name is translated as a whole, and its words often do not correspond.
            target = target.doubted(_PART_OF_A_NAME)
        mt = mt_phrase(segment, words)
        if mt and is_new_wording(segment, mt, target.words):
            yield report(segment, Kind.WORD_CHOICE, [EntryType.WORD], words, mt, target)
