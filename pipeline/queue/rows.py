"""Wording each suggestion as its most typical occurrence."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, select

from pipeline.corpus.vocabulary import vocabularies
from pipeline.queue.columns import evidence_columns, with_choices, wording_columns
from pipeline.queue.inflecting import NewWords
from pipeline.queue.known_entries import KnownEntries
from pipeline.queue.typical import most_typical, occurrences_by_row
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import UNTOUCHED, stale_rows, update_each
from pipeline.workspace import Workspace

_FINAL = select(segments.c.final).filter_by(document_id=bindparam("document"), number=bindparam("number"))
_WITHDRAWN = {"status": "withdrawn", "recommended": False}


class _Columns(NamedTuple):
    """A row's new values. An edit takes over its `evidence` and `wording`, and a decision its `wording`."""

    counts: dict[str, Any]
    evidence: dict[str, Any]
    wording: dict[str, Any]


def word_rows(workspace: Workspace, pair: str, new_words: NewWords) -> None:
    """Write the wording of the stale rows and of those that share a new word with them, each row once.

    A pending row is withdrawn if it has no occurrence left, or if it repeats the words of a decided row, as it may
    when another parser gives them other lemmas.
    """
    with workspace.database.reading() as connection:
        ids = sorted({*stale_rows(connection, pair), *new_words.rows})
        decided = _decided_words(connection, pair) if ids else set()
    if not ids:
        return
    known = KnownEntries(workspace, pair)
    for chunk in chunks(ids):
        with workspace.database.reading() as connection:
            worded = _worded(connection, workspace, pair, chunk, new_words, known)
        with workspace.database.writing() as connection:
            _write(connection, chunk, worded, decided)


def _worded(
    connection: Connection, workspace: Workspace, pair: str, ids: Sequence[int], new: NewWords, known: KnownEntries
) -> dict[int, _Columns]:
    source, target = vocabularies(pair, workspace.configs)
    stored = occurrences_by_row(connection, ids)
    typical = {number: most_typical(rows) for number, rows in stored.items()}
    is_known = known.have([parsed for parsed, _ in typical.values()])
    worded = {}
    for (number, (parsed, row)), has_entry in zip(typical.items(), is_known, strict=True):
        cited, paradigms = new.cite(parsed, row.wording)
        place = {"document": row.document_id, "number": row.segment}
        segment = "" if parsed.target else connection.execute(_FINAL, place).scalar_one()
        worded[number] = _Columns(
            _counts(stored[number]),
            evidence_columns(parsed, cited, source, target) | {"is_known": has_entry},
            wording_columns(cited, segment) | {"paradigms": paradigms, "status": "pending"},
        )
    return worded


def _counts(stored: Sequence[Row[Any]]) -> dict[str, Any]:
    confidence = math.fsum(row.confidence for row in stored) / len(stored)
    return {"occurrence_count": len(stored), "link_confidence": round(confidence, 4)}


def _write(
    connection: Connection, ids: Sequence[int], worded: dict[int, _Columns], decided: set[tuple[str, str]]
) -> None:
    """Write what people have not taken over. That is read in this transaction, so a decision just taken is safe."""
    row = suggestions.c
    states = select(row.id, row.version, row.is_edited, row.paradigms, UNTOUCHED.label("is_untouched"))
    values: dict[int, dict[str, Any]] = {}
    for state in connection.execute(states.where(row.id.in_(ids))).all():
        if (new := worded.get(state.id)) is None:
            values[state.id] = {"occurrence_count": 0} | (_WITHDRAWN if state.is_untouched else {})
        elif not state.is_untouched:
            values[state.id] = new.counts | ({} if state.is_edited else new.evidence)
        else:
            is_repeat = not state.version and (new.wording["source"].lower(), new.wording["target"].lower()) in decided
            paradigms = {"paradigms": with_choices(new.wording["paradigms"], state.paradigms)}
            values[state.id] = new.counts | new.evidence | new.wording | paradigms | (_WITHDRAWN if is_repeat else {})
    update_each(connection, values)


def _decided_words(connection: Connection, pair: str) -> set[tuple[str, str]]:
    row = suggestions.c
    wanted = select(row.source, row.target).where(row.pair == pair, row.status.in_(("accepted", "rejected")))
    return {(source.lower(), target.lower()) for source, target in connection.execute(wanted)}
