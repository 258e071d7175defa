"""Reading the queue."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from sqlalchemy import ColumnElement, Connection, Row, func, select

from extractors.occurrences import EntryType, Kind, Span
from pipeline.errors import UsageError
from pipeline.store.database import chunks
from pipeline.store.subjects import holds_in
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, segments

if TYPE_CHECKING:
    from pandas import DataFrame

_FLAT = (
    "id pair kind entry_type other_types source mt target target_is_segment confidence corpus_frequency "
    "document_frequency status recommended priority occurrences subject"
)
FLAT_COLUMNS = _FLAT.split()
STATUSES = ("pending", "accepted", "rejected", "withdrawn")
_ASCENDING = ("id", "pair", "kind", "entry_type", "other_types", "source", "mt", "target", "status", "subject")
_DESCENDING = (
    "priority",
    "confidence",
    "corpus_frequency",
    "document_frequency",
    "occurrences",
    "recommended",
    "target_is_segment",
)
SORT_FIELDS = (*_DESCENDING, *_ASCENDING)


@dataclass(frozen=True)
class Excerpt:
    """A segment's text on one side, and the half-open spans of the words in question."""

    text: str
    spans: list[Span]


@dataclass(frozen=True)
class Occurrence:
    file: str
    segment: int
    source: Excerpt
    mt: Excerpt
    final: Excerpt
    comment: str | None


@dataclass(frozen=True)
class Suggestion:
    """A row of the queue. Its fields are the keys of `list --format json`."""

    id: int
    pair: str
    kind: str
    entry_type: str
    other_types: list[str]
    source: str
    mt: str
    target: str
    target_is_segment: bool
    confidence: float
    corpus_frequency: int
    document_frequency: int
    status: str
    recommended: bool
    priority: float
    trial: dict[str, int] | None
    paradigms: list[dict[str, Any]]
    occurrences: list[Occurrence]
    subject: str | None = None
    """The only subject in which it holds, or None where it holds everywhere."""
    folded_under: int | None = None
    """The id of the row that covers it, or of the rival that beat it."""
    objection: str = ""
    """What keeps it off the short list whatever a trial finds."""
    exceptions: list[dict[str, Any]] = field(default_factory=list)
    """The words beside which the engine's own translation stays."""


@dataclass(frozen=True)
class Selection:
    """Which rows, and in what order. With no `status`, all but the withdrawn."""

    pair: str | None = None
    kind: str | None = None
    entry_type: str | None = None
    status: str | None = None
    min_frequency: int | None = None
    sort: str | None = None
    limit: int | None = None
    subject: str | None = None
    """Only the rows that hold there: the general ones and its own."""
    recommended: bool = False

    def conditions(self) -> list[ColumnElement[bool]]:
        row = suggestions.c
        status = row.status == _one_of("status", self.status, STATUSES) if self.status else row.status != "withdrawn"
        found = [row.is_listed, status]
        if self.pair:
            found.append(row.pair == self.pair)
        if self.subject:
            found.append(holds_in(self.subject))
        if self.recommended:
            found.append(row.recommended)
        if self.kind:
            found.append(row.kind == _one_of("kind", self.kind, list(Kind)))
        if self.entry_type:
            entry_type = _one_of("entry type", self.entry_type, list(EntryType))
            found.append((row.entry_type == entry_type) | row.other_types.contains(entry_type))
        if self.min_frequency:
            found.append(row.corpus_frequency >= min(self.min_frequency, 2**31 - 1))
        return found

    def order(self) -> list[ColumnElement[Any]]:
        """Give the sort keys: numbers from the highest and text from A, unless a minus sign precedes the field."""
        row = suggestions.c
        queue: list[ColumnElement[Any]] = [row.status != "pending", row.priority.desc(), row.pair, row.key]
        if not self.sort:
            return queue
        name = _one_of("field to sort by", self.sort.removeprefix("-").replace("-", "_"), SORT_FIELDS)
        column = _column(name)
        by = func.lower(func.coalesce(column, "")) if name in {"source", "mt", "target", "subject"} else column
        return [by.desc() if (name in _DESCENDING) != self.sort.startswith("-") else by.asc(), *queue]


def read_queue(connection: Connection, selection: Selection, *, with_occurrences: bool = True) -> Iterator[Suggestion]:
    """Yield the selected rows in order, reading a few hundred at a time."""
    wanted = select(suggestions.c.id).where(*selection.conditions()).order_by(*selection.order()).limit(selection.limit)
    for chunk in chunks(connection.scalars(wanted).all(), 500):
        rows = {row.id: row for row in connection.execute(select(suggestions).where(suggestions.c.id.in_(chunk)))}
        found = _read_occurrences(connection, chunk if with_occurrences else [])
        yield from (_suggestion(rows[number], found[number]) for number in chunk if number in rows)


def read_suggestion(connection: Connection, number: int) -> Suggestion:
    row = connection.execute(select(suggestions).filter_by(id=number)).one()
    return _suggestion(row, _read_occurrences(connection, [number])[number])


def read_frame(connection: Connection, selection: Selection) -> "DataFrame":
    """Read the selected rows into a data frame, whose columns keep their types even if it is empty."""
    from pandas import DataFrame

    wanted = select(*map(_column, FLAT_COLUMNS)).where(*selection.conditions()).order_by(*selection.order())
    frame = DataFrame(connection.execute(wanted.limit(selection.limit)).all(), columns=FLAT_COLUMNS)
    return frame.astype({name: _column(name).type.python_type for name in FLAT_COLUMNS} | {"subject": object})


def _read_occurrences(connection: Connection, ids: Sequence[int]) -> dict[int, list[Occurrence]]:
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = (
        select(occurrences.c.suggestion_id, occurrences.c.wording, documents.c.name, segments)
        .select_from(occurrences.join(segments, in_segment).join(documents, documents.c.id == segments.c.document_id))
        .where(occurrences.c.suggestion_id.in_(ids))
        .order_by(occurrences.c.document_id, occurrences.c.id)
    )
    found = defaultdict(list)
    for row in connection.execute(wanted):
        wording = json.loads(row.wording)
        source, mt, final = (
            Excerpt(text, [(start, end) for start, end in wording[side][2]] if wording[side] else [(0, len(text))])
            for side, text in (("source", row.source), ("mt", row.mt), ("target", row.final))
        )
        found[row.suggestion_id].append(Occurrence(row.name, row.number, source, mt, final, row.comment))
    return found


def _suggestion(row: Row[Any], found: list[Occurrence]) -> Suggestion:
    derived = {
        "other_types": row.other_types.split(),
        "trial": None if row.trial_better is None else {"better": row.trial_better, "worse": row.trial_worse},
        "paradigms": row.paradigms or [],
        "exceptions": [{name: each[name] for name in ("word", "side", "kept")} for each in row.exceptions or ()],
        "occurrences": found,
    }
    stored = row._mapping
    return Suggestion(**{name: stored[name] for name in Suggestion.__annotations__ if name not in derived}, **derived)


def _column(name: str) -> ColumnElement[Any]:
    return suggestions.c["occurrence_count" if name == "occurrences" else name]


def _one_of(what: str, value: str, choices: Sequence[str]) -> str:
    for choice in choices:
        if choice.lower() == value.lower():
            return str(choice)
    raise UsageError(f"'{value}' is not a known {what}. Choose from {', '.join(choices)}.")
