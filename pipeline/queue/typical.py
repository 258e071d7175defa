"""Reading a suggestion's occurrences, and choosing the one that it is worded as."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, Row, select

from extractors.occurrences import Flaw, Kind, TaggedOccurrence
from pipeline.store import wording
from pipeline.store.tables.queue import occurrences

_KIND_ORDER = {kind: place for place, kind in enumerate(Kind)}


def occurrences_by_row(connection: Connection, ids: Sequence[int]) -> dict[int, list[Row[Any]]]:
    """Read the stored occurrences of those rows that have any."""
    wanted = select(occurrences).where(occurrences.c.suggestion_id.in_(ids))
    found = defaultdict(list)
    for stored in connection.execute(wanted.order_by(occurrences.c.document_id, occurrences.c.segment)):
        found[stored.suggestion_id].append(stored)
    return dict(found)


def most_typical(stored: Sequence[Row[Any]]) -> tuple[TaggedOccurrence, Row[Any]]:
    """Choose the commonest kind, then within it the commonest words and MT, whatever order the jobs came in.

    It is given the flaws that at least half of the occurrences have, since a parser's slip makes one here and there.
    """
    loaded = [(wording.load(row.wording, row.confidence), row) for row in stored]
    if len(loaded) == 1:
        return loaded[0]
    counts = Counter(aspect for occurrence, _ in loaded for aspect in _aspects(occurrence))

    def merit(each: tuple[TaggedOccurrence, Row[Any]]) -> tuple[object, ...]:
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
