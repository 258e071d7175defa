"""An acronym and its counterpart: *OPS*, *PAHO*."""

from collections.abc import Iterator

from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import AlignedSegment, Side
from extractors.targets import Target, is_new_wording, linked_words, mt_words

_ONLY_ONE_LEFT = 0.8


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each source acronym that the translator replaced with another that the engine had not written."""
    replaced, introduced = _own_acronyms(segment.source, segment.final), _own_acronyms(segment.final, segment.source)
    for index in replaced:
        target = linked_words(segment, [index])
        if target is None or not is_pinned(target):
            target = Target((introduced[0],), _ONLY_ONE_LEFT) if len(replaced) == len(introduced) == 1 else None
        if target is None or len(target.words) != 1 or target.words[0] not in introduced:
            continue
        mt = mt_words(segment, [index])
        if is_new_wording(segment, mt, target.words):
            yield report(segment, Kind.ACRONYM, [EntryType.SU], [index], mt, target)


def _own_acronyms(side: Side, other: Side) -> list[int]:
    """The acronyms of one side that the other does not have."""
    elsewhere = {_without_stops_or_plural(token.text) for token in other.tree.tokens}
    return [
        index
        for index in range(len(side))
        if side.is_acronym(index) and _without_stops_or_plural(side[index].text) not in elsewhere
    ]


def _without_stops_or_plural(text: str) -> str:
    return text.replace(".", "").removesuffix("s")
