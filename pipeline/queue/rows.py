"""Wording each suggestion as its most typical occurrence."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, select

from pipeline.corpus.vocabulary import vocabularies
from pipeline.queue.columns import evidence_columns, with_choices, wording_columns
from pipeline.queue.inflecting import NewWords
from pipeline.queue.known_entries import KnownEntries
from pipeline.queue.typical import most_typical, occurrences_by_row
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import HAS_HISTORY, UNTOUCHED, mark_reworded, stale_rows, update_each
from pipeline.workspace import Workspace

_FINAL = select(segments.c.final).filter_by(document_id=bindparam("document"), number=bindparam("number"))
_WITHDRAWN = {"status": "withdrawn", "recommended": False}
# They say which general entry a subject's own takes the place of, and which exceptions hold.
_AS_ACCEPTED = {"source_key", "traits"}
_SHOWN = ("status", "kind", "entry_type", "source", "target", "target_is_segment")


class _Columns(NamedTuple):
    """A row's new values. A decision or an edit takes over its `wording`, and own words its `evidence` too."""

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
    states = select(*row["id", "has_own_words", "wording", "paradigms", *_SHOWN])
    states = states.add_columns(UNTOUCHED.label("is_untouched"), HAS_HISTORY.label("has_history"))
    values: dict[int, dict[str, Any]] = {}
    reworded = []
    for state in connection.execute(states.where(row.id.in_(ids))).all():
        if (new := worded.get(state.id)) is None:
            values[state.id] = {"occurrence_count": 0} | (_WITHDRAWN if state.is_untouched else {})
        elif not state.is_untouched:
            values[state.id] = new.counts | ({} if state.has_own_words else new.evidence)
            if state.status == "accepted":
                values[state.id] = {name: value for name, value in values[state.id].items() if name not in _AS_ACCEPTED}
        else:
            words = new.wording["source"].lower(), new.wording["target"].lower()
            is_repeat = not state.has_history and words in decided
            paradigms = {"paradigms": with_choices(new.wording["paradigms"], state.paradigms)}
            values[state.id] = new.counts | new.evidence | new.wording | paradigms | (_WITHDRAWN if is_repeat else {})
        if (
            state.wording
            and state.is_untouched
            and _says(before := state._asdict()) != _says(before | values[state.id])
        ):
            reworded.append(state.id)
    update_each(connection, values)
    mark_reworded(connection, reworded)


def _says(columns: Mapping[str, Any]) -> tuple[object, ...]:
    """Give what a coder decides on: the texts and type, the words' lemmas and classes, and each new word's paradigm."""
    occurrence = wording.load(columns["wording"])
    phrases = filter(None, (occurrence.source, occurrence.target))
    words = [(word.lemma, word.pos) for phrase in phrases for word in phrase.words]
    best = [(each["stem"], each["paradigm"]) for item in columns["paradigms"] or () for each in item["candidates"][:1]]
    return [columns[name] for name in _SHOWN], words, best


def _decided_words(connection: Connection, pair: str) -> set[tuple[str, str]]:
    row = suggestions.c
    wanted = select(row.source, row.target).where(row.pair == pair, row.status.in_(("accepted", "rejected")))
    return {(source.lower(), target.lower()) for source, target in connection.execute(wanted)}
