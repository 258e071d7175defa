"""A suggestion as the writer of entries needs it: its words, and how they behaved wherever they were seen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, select

from extractors.occurrences import Phrase, TaggedOccurrence
from pipeline.entries.left_out import LeftOut
from pipeline.store import wording
from pipeline.store.accepted import SEEN, Sighting, evidence_of
from pipeline.store.database import chunks
from pipeline.store.subjects import home_subject
from pipeline.store.tables.queue import occurrences, suggestions

_LAST_WORD = re.compile(r"(\w+) $")
_AROUND = 60
"""Characters on each side of a phrase."""


class PhraseInText(NamedTuple):
    """One side of an occurrence. `before` is the word in front of it, which may tell its gender."""

    phrase: Phrase
    before: str
    text: str = ""
    """The segment, or of a long one the part around the phrase."""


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
    subject: str | None = None
    home: str | None = None
    """Its subject, or the one in which a general row was seen most."""
    exceptions: Sequence[Mapping[str, Any]] = ()
    has_own_words: bool = False
    """Whether a coder entered its words."""

    def left_out(self, reason: str) -> LeftOut:
        return LeftOut(self.id, self.occurrence.kind.value, self.source, self.target, reason)


def read_requests(connection: Connection, *conditions: ColumnElement[bool]) -> Iterator[EntryRequest]:
    """Read the matching suggestions, accepted ones first and then the most frequent: in a clash the earlier wins.

    An accepted row is read with its evidence as it stood when it was accepted.
    """
    row = suggestions.c
    order = row.status != "accepted", func.coalesce(SEEN, row.occurrence_count).desc(), row.key
    ids = connection.scalars(select(row.id).where(row.wording != "", *conditions).order_by(*order)).all()
    for chunk in chunks(ids, 1_000):
        rows = {each.id: each for each in connection.execute(select(suggestions).where(row.id.in_(chunk)))}
        evidence, places = evidence_of(connection, list(rows.values())), _places(connection, chunk)
        for each in map(rows.__getitem__, chunk):
            own, seen = wording.load(each.wording), map(Sighting._make, evidence[each.id]["occurrences"])
            in_text = list(filter(None, map(_occurrence, seen)))
            if each.has_own_words and own.target:
                in_text = [(_if_of(own.source, ours), _if_of(own.target, theirs)) for ours, theirs in in_text]
            texts = each.pair, each.version, each.status, each.entry_type, each.source, each.target
            home = each.subject or home_subject(each.seen_in, each.occurrence_count)
            exceptions = [found for found in each.exceptions or () if found["of"] == each.source_key]
            where = frozenset(places[each.id]), each.subject, home, exceptions
            yield EntryRequest(each.id, *texts, own, each.paradigms or [], in_text, *where, each.has_own_words)


def _places(connection: Connection, ids: Sequence[int]) -> dict[int, list[tuple[int, int]]]:
    wanted = select(*occurrences.c["suggestion_id", "document_id", "segment"])
    found = defaultdict(list)
    for number, document, segment in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(ids))):
        found[number].append((document, segment))
    return found


def _occurrence(seen: Sighting) -> tuple[PhraseInText, PhraseInText] | None:
    occurrence = wording.load(seen.wording)
    return occurrence.target and (_in_text(occurrence.source, seen.source), _in_text(occurrence.target, seen.final))


def _if_of(own: Phrase, seen: PhraseInText) -> PhraseInText:
    """Keep a side of an occurrence if it has a coder's words. Otherwise give those, with no gender or number."""
    if seen.phrase.key == own.key:
        return seen
    return PhraseInText(own._replace(words=tuple(word._replace(features="") for word in own.words)), "")


def _in_text(phrase: Phrase, text: str) -> PhraseInText:
    start = phrase.spans[0][0]
    before = _LAST_WORD.search(text[max(start - 20, 0) : start])
    opening, rest = text[: max(start - _AROUND, 0)].rfind(" ") + 1, text.find(" ", phrase.spans[-1][1] + _AROUND)
    return PhraseInText(phrase, before[1].lower() if before else "", text[opening : rest if rest > 0 else None])
