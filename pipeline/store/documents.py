"""Storing jobs and corpus files. Every function works within its caller's transaction."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Row, delete, func, insert, select, update

from pipeline.stages.records import Sighting, StoredSegment
from pipeline.store.database import chunks
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, indexes, lexicons, segments


def of_pair(connection: Connection, pair: str) -> Sequence[Row[Any]]:
    return connection.execute(select(documents).where(documents.c.pair == pair).order_by(documents.c.id)).all()


def by_digest(connection: Connection, pair: str, digest: str) -> Row[Any] | None:
    return connection.execute(select(documents).where(documents.c.pair == pair, documents.c.digest == digest)).first()


def by_name(connection: Connection, pair: str, name: str) -> Sequence[Row[Any]]:
    wanted = select(documents).where(documents.c.pair == pair, documents.c.name == name)
    return connection.execute(wanted.order_by(documents.c.id)).all()


def read_segments(connection: Connection, document: int) -> Iterator[StoredSegment]:
    wanted = select(*(segments.c[name] for name in StoredSegment._fields)).where(segments.c.document_id == document)
    return map(StoredSegment._make, connection.execute(wanted.order_by(segments.c.number)))


def add(connection: Connection, values: Mapping[str, Any], index: bytes) -> int:
    added = insert(documents).values(added_at=now(), is_counted=False, **values).returning(documents.c.id)
    document: int = connection.execute(added).scalar_one()
    connection.execute(insert(indexes).values(document_id=document, data=index))
    return document


def describe(connection: Connection, document: int, values: Mapping[str, Any]) -> None:
    connection.execute(update(documents).where(documents.c.id == document).values(values))


def add_segments(connection: Connection, document: int, rows: Iterable[StoredSegment]) -> None:
    for chunk in chunks(rows):
        connection.execute(insert(segments), [{"document_id": document, **row._asdict()} for row in chunk])


def add_sightings(connection: Connection, pair: str, document: int, sightings: Sequence[Sighting]) -> None:
    """Their suggestions are made where they are new, and are left stale for `pipeline.stages.running.settle`."""
    for chunk in chunks(sightings):
        keys = list(dict.fromkeys(sighting.key for sighting in chunk))
        named = select(suggestions.c.key, func.coalesce(suggestions.c.merged_into, suggestions.c.id))
        named = named.where(suggestions.c.pair == pair, suggestions.c.key.in_(keys))
        ids = {key: number for key, number in connection.execute(named)}  # noqa: C416  (dict() takes a result for a mapping)
        connection.execute(update(suggestions).where(suggestions.c.id.in_(ids.values())).values(is_stale=True))
        if new := [{"pair": pair, "key": key, "is_stale": True} for key in keys if key not in ids]:
            connection.execute(insert(suggestions), new)
            ids = {key: number for key, number in connection.execute(named)}  # noqa: C416
        rows = [
            {"suggestion_id": ids[key], "document_id": document, "segment": at, "confidence": sure, "wording": wording}
            for key, at, sure, wording in chunk
        ]
        connection.execute(insert(occurrences), rows)


def empty(connection: Connection, document: int) -> None:
    """Take out a job's segments and occurrences, to put them in afresh."""
    seen = select(occurrences.c.suggestion_id).where(occurrences.c.document_id == document)
    connection.execute(update(suggestions).where(suggestions.c.id.in_(seen)).values(is_stale=True))
    connection.execute(delete(occurrences).where(occurrences.c.document_id == document))
    connection.execute(delete(segments).where(segments.c.document_id == document))


def remove(connection: Connection, pair: str, document: int) -> None:
    """Any frequency may have counted it, so all are counted again."""
    empty(connection, document)
    connection.execute(delete(documents).where(documents.c.id == document))
    _uncount(connection, pair)


def reindex(connection: Connection, document: Row[Any], index: bytes) -> None:
    """For when words are told apart in a new way. What was learnt from the document is forgotten too."""
    connection.execute(update(indexes).where(indexes.c.document_id == document.id).values(data=index))
    connection.execute(delete(lexicons).where(lexicons.c.pair == document.pair, lexicons.c.digest == document.digest))
    _uncount(connection, document.pair)


def _uncount(connection: Connection, pair: str) -> None:
    connection.execute(update(documents).filter_by(pair=pair, is_counted=True).values(is_counted=False))


def learnt_digests(connection: Connection, pair: str) -> set[str]:
    return set(connection.scalars(select(lexicons.c.digest).where(lexicons.c.pair == pair)))


def read_lexicons(connection: Connection, pair: str) -> Iterator[bytes]:
    wanted = select(lexicons.c.data).where(lexicons.c.pair == pair).order_by(lexicons.c.digest)
    return iter(connection.scalars(wanted.execution_options(yield_per=16)))


def add_lexicons(connection: Connection, pair: str, by_digest: Mapping[str, bytes]) -> None:
    connection.execute(
        insert(lexicons), [{"pair": pair, "digest": key, "data": data} for key, data in by_digest.items()]
    )


def keep_lexicons(connection: Connection, pair: str, digests: set[str]) -> None:
    """Forget what was learnt from any other file: one that was replaced, or that failed."""
    for chunk in chunks(learnt_digests(connection, pair) - digests):
        connection.execute(delete(lexicons).where(lexicons.c.pair == pair, lexicons.c.digest.in_(chunk)))


def read_indexes(connection: Connection, pair: str, *, uncounted_only: bool = False) -> Iterator[tuple[bool, bytes]]:
    wanted = select(documents.c.is_job, indexes.c.data).join(indexes).where(documents.c.pair == pair)
    if uncounted_only:
        wanted = wanted.where(~documents.c.is_counted)
    for row in connection.execute(wanted.order_by(documents.c.id).execution_options(yield_per=16)):
        yield row.is_job, row.data
