"""A suggestion as the writer of entries needs it: its words, and how they behaved wherever they were seen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from extractors.occurrences import Kind, Phrase, TaggedOccurrence
from pipeline.entries.left_out import LeftOut
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, segments

_OCCURRENCES_READ = 24
_LAST_WORD = re.compile(r"(\w+) $")


class PhraseInText(NamedTuple):
    """One side of an occurrence. `before` is the word in front of it, which may tell its gender."""

    phrase: Phrase
    before: str


@dataclass(frozen=True)
class EntryRequest:
    id: int
    pair: str
    version: int
    status: str
    entry_type: str
    source: str
    target: str
    occurrence: TaggedOccurrence
    paradigms: Sequence[Mapping[str, Any]]
    occurrences: Sequence[tuple[PhraseInText, PhraseInText]]
    places: frozenset[tuple[int, int]]
    """The document and segment of each occurrence."""
    consistency: float
    """The share of the source's occurrences in the jobs whose final translation has the target."""

    def left_out(self, reason: str) -> LeftOut:
        return LeftOut(self.id, self.occurrence.kind.value, self.source, self.target, reason)


def read_requests(connection: Connection, *conditions: ColumnElement[bool]) -> Iterator[EntryRequest]:
    """Read the matching suggestions, accepted ones first and then the most frequent: in a clash the earlier wins."""
    row = suggestions.c
    order = row.status != "accepted", row.occurrence_count.desc(), row.key
    ids = connection.scalars(select(row.id).where(row.wording != "", *conditions).order_by(*order)).all()
    for chunk in chunks(ids, 1_000):
        rows = {each.id: each for each in connection.execute(select(suggestions).where(row.id.in_(chunk)))}
        seen = _occurrences(connection, chunk)
        for each in map(rows.__getitem__, chunk):
            # An edit has changed the words that the occurrences speak of.
            in_text = [] if each.is_edited else list(filter(None, map(_occurrence, seen[each.id][:_OCCURRENCES_READ])))
            places = frozenset((found.document_id, found.segment) for found in seen[each.id])
            texts = each.pair, each.version, each.status, each.entry_type, each.source, each.target
            share = max(each.job_with_target, each.occurrence_count) / max(each.job_frequency, each.occurrence_count, 1)
            # The counts know neither a coder's own target nor articles, so only the trial can speak for those.
            evidence = in_text, places, 1.0 if each.is_edited or each.kind == Kind.ARTICLE else share
            yield EntryRequest(each.id, *texts, wording.load(each.wording), each.paradigms or [], *evidence)


def _occurrences(connection: Connection, ids: Sequence[int]) -> dict[int, list[Any]]:
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = (
        select(occurrences, segments.c.source, segments.c.final)
        .select_from(occurrences.join(segments, in_segment).join(documents, documents.c.id == segments.c.document_id))
        .where(occurrences.c.suggestion_id.in_(ids))
        .order_by(occurrences.c.segment, documents.c.digest, occurrences.c.id)
    )
    found = defaultdict(list)
    for row in connection.execute(wanted):
        found[row.suggestion_id].append(row)
    return found


def _occurrence(row: Any) -> tuple[PhraseInText, PhraseInText] | None:
    occurrence = wording.load(row.wording)
    return occurrence.target and (_in_text(occurrence.source, row.source), _in_text(occurrence.target, row.final))


def _in_text(phrase: Phrase, text: str) -> PhraseInText:
    start = phrase.spans[0][0]
    before = _LAST_WORD.search(text[max(start - 20, 0) : start])
    return PhraseInText(phrase, before[1].lower() if before else "")
