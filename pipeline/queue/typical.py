"""Reading a suggestion's occurrences, and choosing the one that it is worded as."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from extractors.occurrences import Flaw, Kind, TaggedOccurrence
from pipeline.store import wording
from pipeline.store.tables.queue import occurrences
from pipeline.store.tables.texts import segments

_KIND_ORDER = {kind: place for place, kind in enumerate(Kind)}


class HeldOccurrence(NamedTuple):
    """A stored occurrence, and if they were asked for the two texts of its segment."""

    id: int
    document: int
    segment: int
    confidence: float
    wording: str
    source: str = ""
    final: str = ""


def occurrences_by_row(
    connection: Connection, ids: Sequence[int], *, with_texts: bool = False
) -> dict[int, list[HeldOccurrence]]:
    """Read the stored occurrences of those rows that have any."""
    held = occurrences.c
    wanted = select(*held["suggestion_id", "id", "document_id", "segment", "confidence", "wording"])
    if with_texts:
        in_segment = (segments.c.document_id == held.document_id) & (segments.c.number == held.segment)
        wanted = wanted.add_columns(segments.c.source, segments.c.final).join(segments, in_segment)
    found = defaultdict(list)
    for number, *columns in connection.execute(wanted.where(held.suggestion_id.in_(ids))):
        found[number].append(HeldOccurrence(*columns))
    return {number: sorted(these, key=lambda each: (each[1:3], each.id)) for number, these in found.items()}


def most_typical(stored: Sequence[HeldOccurrence]) -> tuple[TaggedOccurrence, HeldOccurrence]:
    """Choose the commonest kind, then within it the commonest words and MT, whatever order the jobs came in.

    It is given the flaws that at least half of the occurrences have, since a parser's slip makes one here and there.
    """
    loaded = [(wording.load(row.wording, row.confidence), row) for row in stored]
    if len(loaded) == 1:
        return loaded[0]
    counts = Counter(aspect for occurrence, _ in loaded for aspect in _aspects(occurrence))

    def merit(each: tuple[TaggedOccurrence, HeldOccurrence]) -> tuple[object, ...]:
        occurrence, row = each
        kind, *others = (counts[aspect] for aspect in _aspects(occurrence))
        # An article entry reads *el SARS*, not *del SARS*.
        is_plain = occurrence.kind is not Kind.ARTICLE or all(
            word.pos != "ADP" for side in (occurrence.source, occurrence.target) if side for word in side.words
        )
        soundness = occurrence.is_edit, is_plain, not occurrence.flaws
        return kind, -_KIND_ORDER[occurrence.kind], *soundness, *others, row.confidence, row.wording

    typical, row = max(loaded, key=merit)
    flaws = Counter(flaw for occurrence, _ in loaded for flaw in occurrence.flaws)
    return replace(typical, flaws=tuple(flaw for flaw in Flaw if 2 * flaws[flaw] >= len(loaded))), row


def _aspects(occurrence: TaggedOccurrence) -> list[tuple[object, ...]]:
    kind, classes = occurrence.kind, tuple(word.pos for word in occurrence.source.words)
    texts = occurrence.source.text, occurrence.target and occurrence.target.text
    return [(kind,), (kind, texts), (kind, classes), (kind, occurrence.mt.key)]
