"""Which source words the engine does not know, from the best evidence there is."""

import re

from extractors.segment import AlignedSegment
from pipeline.readers.marks import unmark
from pipeline.store.records import StoredSegment

WORD = re.compile(r"[^\W\d_]+")


def unknown_words(
    segment: AlignedSegment, row: StoredSegment, listed: frozenset[str] | None, has_marks: bool
) -> frozenset[int]:
    """Find the unknown words: by the dictionary (`listed`), else by the marks, else by what the MT copied through."""
    source = segment.source
    parts = {index: WORD.findall(source[index].text) for index in source.content}
    copied = {part for word in segment.mt.spellings for part in WORD.findall(word.form)}
    if listed is not None:
        # The engine knows some words only as part of a multiword. Where it wrote the MT, that shows.
        return frozenset(
            index
            for index, these in parts.items()
            if any(part in listed and (not has_marks or part.lower() in copied) for part in these)
        )
    if has_marks:
        marks = unmark(row.marked_mt or "", row.source)
        starred, untranslated = (
            {part for start, end in spans for part in WORD.findall(marks.text[start:end].lower())}
            for spans in (marks.unknown, marks.untranslated)
        )
        return frozenset(
            index
            for index, these in parts.items()
            if any(part.lower() in starred for part in these)
            or untranslated & {source[index].lemma.lower(), *source.spellings[index].readings}
        )
    kept, written = ({word.form for word in side.spellings} for side in (segment.final, segment.mt))
    return frozenset(
        index
        for index, these in parts.items()
        if these
        and (form := source.spellings[index].form) in written
        and form not in kept
        and not _is_loan(segment, form)
        and not (source.spellings[index].is_common and source.is_inside_name(index))
    )


def _is_loan(segment: AlignedSegment, form: str) -> bool:
    """Say whether both languages spell a word alike (*hospital*), so that it was translated and not copied."""
    return any(word.form == form and word.is_common for word in segment.mt.spellings)
