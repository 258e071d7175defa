"""Suggestions as the page shows them: a row of the table, and all the evidence for one."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sqlalchemy import BindParameter, Connection, Executable, Row, bindparam, func, select

from pipeline.errors import MissingError
from pipeline.review.views import Relation
from pipeline.store.listing import Excerpt, Occurrence
from pipeline.store.tables.queue import decisions, occurrences, suggestions
from pipeline.store.tables.texts import documents, segments

_OCCURRENCES_SHOWN = 50


@dataclass
class QueueRow:
    """A row of the table. `job` and `segment` are its typical occurrence; `relation` is to the row above or in view."""

    id: int
    version: int
    pair: str
    kind: str
    entry_type: str
    source: str
    mt: str
    target: str
    target_is_segment: bool
    confidence: float
    corpus_frequency: int
    document_frequency: int
    occurrence_count: int
    trial_better: int | None
    trial_worse: int | None
    status: str
    recommended: bool
    is_edited: bool
    other_types: list[str]
    job: str | None = None
    segment: int | None = None
    relation: Relation | None = None
    subject: str | None = None
    is_subject_chosen: bool = False
    seen_in: dict[str, int] | None = None
    objection: str = ""
    folded_under: int | None = None


_IDS: BindParameter[list[int]] = bindparam("ids", expanding=True)
_STORED = [column for column in suggestions.c if column.name in QueueRow.__annotations__]
_ROWS = select(*_STORED).where(suggestions.c.id.in_(_IDS))


@cache
def _typical_places(*, in_job: bool) -> Executable:
    occurrence = occurrences.c
    typical_first = [occurrence.wording != suggestions.c.wording, occurrence.document_id, occurrence.segment]
    place = func.row_number().over(partition_by=occurrence.suggestion_id, order_by=typical_first).label("place")
    ranked = select(occurrence.suggestion_id, occurrence.document_id, occurrence.segment, place).join(suggestions)
    # Adding 0 keeps the planner from walking the whole job.
    ranked = ranked.where(occurrence.document_id + 0 == bindparam("job")) if in_job else ranked
    found = ranked.where(occurrence.suggestion_id.in_(_IDS)).subquery().c
    wanted = select(found.suggestion_id, documents.c.name, found.segment)
    return wanted.where(found.place == 1, documents.c.id == found.document_id)


def read_rows(connection: Connection, ids: Sequence[int], job: int | None = None) -> list[QueueRow]:
    """Read rows in the order of `ids`, each with its most typical occurrence, within `job` if one is given."""
    names, rows = [column.name for column in _STORED], {}
    for values in connection.execute(_ROWS, {"ids": ids}).all():
        fields = dict(zip(names, values, strict=True))
        rows[fields["id"]] = QueueRow(**fields | {"other_types": fields["other_types"].split()})
    for number, name, segment in connection.execute(_typical_places(in_job=bool(job)), {"ids": ids, "job": job}).all():
        rows[number].job, rows[number].segment = name, segment
    return [rows[number] for number in ids if number in rows]


def read_stored(connection: Connection, number: int) -> Row[Any]:
    """Read all of a suggestion's columns, or raise a `MissingError`."""
    found = connection.execute(select(suggestions).where(suggestions.c.id == number, suggestions.c.kind != "")).first()
    if found is None:
        raise MissingError(f"There is no suggestion {number}.")
    return found


def read_contexts(connection: Connection, stored: Row[Any], limit: int = _OCCURRENCES_SHOWN) -> list[Occurrence]:
    """Read a row's occurrences. The one that gave it its wording comes first, marked as the row now reads."""
    occurrence, own = occurrences.c, json.loads(stored.wording)
    in_segment = (segments.c.document_id == occurrence.document_id) & (segments.c.number == occurrence.segment)
    origin = _unedited_wording(connection, stored)
    edited = {side: own[side] for side, before in json.loads(origin).items() if own[side] != before}
    wanted = (
        select(occurrence.wording, documents.c.name, segments)
        .select_from(occurrences.join(segments, in_segment).join(documents, documents.c.id == occurrence.document_id))
        .where(occurrence.suggestion_id == stored.id)
        .order_by(occurrence.wording != origin, occurrence.document_id, occurrence.segment, occurrence.id)
    )
    found: list[Occurrence] = []
    for row in connection.execute(wanted.limit(limit)):
        marks = json.loads(row.wording) | ({} if found else edited)
        source, mt, final = (
            Excerpt(text or "", [(start, end) for start, end in marks[side][2]] if marks[side] else [])
            for side, text in (("source", row.source), ("mt", row.mt), ("target", row.final))
        )
        found.append(Occurrence(row.name, row.number, source, mt, final, row.comment))
    return found


def _unedited_wording(connection: Connection, stored: Row[Any]) -> str:
    edits = select(decisions.c.before).filter_by(suggestion_id=stored.id, action="edit").order_by(decisions.c.id)
    before = connection.scalar(edits.limit(1)) if stored.is_edited else None
    return str(before["wording"] if before else stored.wording)
