"""From a suggestion's occurrences to its wording."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import orjson
from sqlalchemy import Connection, bindparam, select

from extractors.occurrences import Kind, TaggedOccurrence
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.queue.known_entries import Known
from pipeline.queue.traits import changes, query, traits
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import UNTOUCHED, update_each
from pipeline.system.parallel import parallel_map
from pipeline.workspace import Workspace

_KIND_ORDER = {kind: place for place, kind in enumerate(Kind)}
_FINAL = select(segments.c.final).filter_by(document_id=bindparam("document"), number=bindparam("number"))


class _Seen(NamedTuple):
    document_id: int
    segment: int
    confidence: float
    wording: str


class _Summary(NamedTuple):
    """A suggestion's columns: a run's alone, those that an edit takes over, and those that a decision does too."""

    counts: dict[str, Any]
    evidence: dict[str, Any]
    worded: dict[str, Any]
    typical: _Seen


def gather(workspace: Workspace, pair: str, only: Collection[int] | None = None) -> None:
    """Word each stale suggestion as its most typical occurrence, and withdraw the pending ones that have none left."""
    with workspace.database.reading() as connection:
        stale = set(connection.scalars(select(suggestions.c.id).filter_by(pair=pair, is_stale=True)))
    if not stale:
        return
    source, target = vocabularies(pair, workspace.configs)
    known = Known(workspace, pair)
    for chunk in chunks(sorted(stale if only is None else stale.intersection(only)), 10_000):
        with workspace.database.reading() as connection:
            seen = _occurrences(connection, chunk)
            found = parallel_map(
                lambda rows: _summarise(rows, source, target), list(seen.values()), workspace.settings.workers, 1_000
            )
            for *_, worded, typical in found:
                if worded["target_is_segment"]:
                    worded["target"] = connection.scalar(
                        _FINAL, {"document": typical.document_id, "number": typical.segment}
                    )
        for summary, is_known in zip(found, known.has([summary.worded for summary in found]), strict=True):
            summary.evidence["is_known"] = is_known
        summaries = dict(zip(seen, found, strict=True))
        gone = [number for number in chunk if number not in seen]
        with workspace.database.writing() as connection:
            update_each(connection, {number: summary.counts for number, summary in summaries.items()})
            update_each(
                connection, {number: each.evidence for number, each in summaries.items()}, ~suggestions.c.is_edited
            )
            update_each(connection, {number: summary.worded for number, summary in summaries.items()}, UNTOUCHED)
            update_each(connection, {number: {"occurrence_count": 0} for number in gone})
            update_each(
                connection, {number: {"status": "withdrawn", "recommended": False} for number in gone}, UNTOUCHED
            )


def _occurrences(connection: Connection, ids: Sequence[int]) -> dict[int, list[_Seen]]:
    columns = [occurrences.c[name] for name in ("suggestion_id", *_Seen._fields)]
    wanted = select(*columns).where(occurrences.c.suggestion_id.in_(ids))
    found = defaultdict(list)
    for number, *fields in connection.execute(wanted.order_by(occurrences.c.document_id, occurrences.c.segment)):
        found[number].append(_Seen._make(fields))
    return found


def _summarise(rows: Sequence[_Seen], source: Vocabulary, target: Vocabulary) -> _Summary:
    occurrence, typical = _typical(rows)
    evidence = {
        "source_key": occurrence.source.key,
        "target_key": occurrence.target.key if occurrence.target else "",
        "patterns": orjson.dumps(query(occurrence), default=tuple).decode(),
        "traits": " ".join(traits(occurrence, source, target)),
        "changes": " ".join(changes(occurrence, target)),
    }
    counts = {
        "occurrence_count": len(rows),
        "link_confidence": round(math.fsum(row.confidence for row in rows) / len(rows), 4),
    }
    worded = {
        "kind": occurrence.kind.value,
        "entry_type": occurrence.entry_types[0].value,
        "other_types": " ".join(occurrence.entry_types[1:]),
        "source": occurrence.source.text,
        "mt": occurrence.mt.text,
        "target": occurrence.target and occurrence.target.text,
        "target_is_segment": occurrence.target is None,
        "wording": typical.wording,
        "status": "pending",
    }
    return _Summary(counts, evidence, worded, typical)


def _typical(rows: Sequence[_Seen]) -> tuple[TaggedOccurrence, _Seen]:
    """The commonest kind, then within it the commonest wording and MT, whatever order the jobs came in."""
    seen = [(wording.load(row.wording, row.confidence), row) for row in rows]
    if len(seen) == 1:
        return seen[0]

    def aspects(occurrence: TaggedOccurrence) -> list[tuple[object, ...]]:
        classes = tuple(word.pos for word in occurrence.source.words)
        texts = occurrence.source.text, occurrence.target and occurrence.target.text
        return [
            (occurrence.kind,),
            (occurrence.kind, texts),
            (occurrence.kind, classes),
            (occurrence.kind, occurrence.mt.key),
        ]

    counts = Counter(aspect for occurrence, _ in seen for aspect in aspects(occurrence))

    def merit(each: tuple[TaggedOccurrence, _Seen]) -> tuple[object, ...]:
        occurrence, row = each
        kind, *others = (counts[aspect] for aspect in aspects(occurrence))
        # An article entry reads *el SARS*, not *del SARS*.
        is_plain = occurrence.kind is not Kind.ARTICLE or all(
            word.pos != "ADP" for each in (occurrence.source, occurrence.target) if each for word in each.words
        )
        return (
            kind,
            -_KIND_ORDER[occurrence.kind],
            occurrence.is_edit,
            is_plain,
            *others,
            occurrence.confidence,
            row.wording,
        )

    return max(seen, key=merit)
