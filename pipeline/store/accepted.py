"""The evidence that shapes a row's entries. An accepted row keeps a copy, which no later job alters."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, select

from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, segments

_OCCURRENCES_KEPT = 24

SEEN = suggestions.c.accepted_evidence["count"].as_integer()
"""How often an accepted row had been seen when it was accepted."""


class Sighting(NamedTuple):
    """An occurrence's wording, with the two texts of its segment."""

    wording: str
    source: str
    final: str


def evidence_of(connection: Connection, rows: Sequence[Row[Any]]) -> dict[int, dict[str, Any]]:
    """Give each row's evidence as `accepted_evidence` holds it: its own copy, or else what the jobs show today.

    `count` is the number of its occurrences, and `occurrences` are the first few as `Sighting`s.
    """
    seen = _sightings(connection, [row.id for row in rows if not row.accepted_evidence])
    return {
        row.id: row.accepted_evidence or {"count": row.occurrence_count, "occurrences": seen[row.id]} for row in rows
    }


def _sightings(connection: Connection, ids: Sequence[int]) -> dict[int, list[list[str]]]:
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = (
        select(occurrences.c.suggestion_id, occurrences.c.wording, segments.c.source, segments.c.final)
        .select_from(occurrences.join(segments, in_segment).join(documents, documents.c.id == segments.c.document_id))
        .order_by(occurrences.c.segment, documents.c.digest, occurrences.c.id)
    )
    found: dict[int, list[list[str]]] = defaultdict(list)
    for chunk in chunks(ids):
        for number, *sighting in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(chunk))):
            if len(found[number]) < _OCCURRENCES_KEPT:
                found[number].append(sighting)
    return found
