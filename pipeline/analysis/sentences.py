"""A long segment as the sentences that are analysed, and their occurrences back in the stored text."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from extractors.occurrences import Phrase, TaggedOccurrence
from pipeline.corpus.sentences import split_columns
from pipeline.store.records import StoredSegment


class SegmentSentence(NamedTuple):
    """All or part of a segment, and where it begins in the stored source, MT and final."""

    row: StoredSegment
    starts: tuple[int, ...] = (0, 0, 0)

    def in_segment(self, occurrence: TaggedOccurrence) -> TaggedOccurrence:
        """Move an occurrence's spans from the sentence to the stored text."""
        if not any(self.starts):
            return occurrence
        source, mt, final = self.starts
        target = occurrence.target and _moved(occurrence.target, final)
        return replace(
            occurrence, source=_moved(occurrence.source, source), mt=_moved(occurrence.mt, mt), target=target
        )


def sentences_of(row: StoredSegment) -> Iterator[SegmentSentence]:
    """Yield a segment that has MT: whole if it is short, and else sentence by sentence."""
    columns = row.source, row.mt or "", row.final
    pieces = split_columns(*columns)
    if len(pieces) == 1:
        yield SegmentSentence(row)
        return
    marked = _marked_offsets(columns[1], row.marked_mt) if row.marked_mt else []
    for spans in pieces:
        source, mt, final = (text[start:end].rstrip() for text, (start, end) in zip(columns, spans, strict=True))
        with_marks = row.marked_mt and row.marked_mt[marked[spans[1][0]] : marked[spans[1][1]]].rstrip()
        yield SegmentSentence(
            row._replace(source=source, mt=mt, marked_mt=with_marks, final=final), tuple(start for start, _ in spans)
        )


def _moved(phrase: Phrase, by: int) -> Phrase:
    return phrase._replace(spans=tuple((start + by, end + by) for start, end in phrase.spans))


def _marked_offsets(plain: str, marked: str) -> list[int]:
    """Give, for each offset into the MT, the offset into the same text with Apertium's marks."""
    offsets = [0]
    for letter in plain:
        offsets.append(marked.index(letter, offsets[-1]) + 1)
    return offsets
