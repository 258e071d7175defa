"""Storing jobs and corpus files. Every function works within its caller's transaction."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Row, Table, Text, cast, delete, func, insert, select, update

from pipeline.store.database import chunks
from pipeline.store.records import StoredOccurrence, StoredSegment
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


def signature_of(connection: Connection, document: int) -> dict[str, Any]:
    return dict(connection.execute(select(documents.c.signature).where(documents.c.id == document)).scalar_one())


def add_segments(connection: Connection, document: int, rows: Iterable[StoredSegment]) -> None:
    _insert(connection, segments, ("document_id", *StoredSegment._fields), ((document, *row) for row in rows))


def replace_segments(connection: Connection, document: int, rows: Iterable[StoredSegment]) -> None:
    connection.execute(delete(segments).where(segments.c.document_id == document))
    add_segments(connection, document, rows)


def add_occurrences(
    connection: Connection, pair: str, document: int, given: Iterable[StoredOccurrence], settled: Container[int] = ()
) -> None:
    """Their suggestions are made where they are new, and are left stale but for occurrences that are `settled`."""
    named = select(suggestions.c.key, func.coalesce(suggestions.c.merged_into, suggestions.c.id).label("holder"))
    named = named.where(suggestions.c.pair == pair)
    for chunk in chunks(given):
        keys = list(dict.fromkeys(occurrence.key for occurrence in chunk))
        ids = {row.key: row.holder for row in connection.execute(named.where(suggestions.c.key.in_(keys)))}
        _make_stale(connection, {ids[each.key] for each in chunk if each.key in ids and _mark(each) not in settled})
        if new := [key for key in keys if key not in ids]:
            _insert(connection, suggestions, ("pair", "key", "is_stale"), ((pair, key, True) for key in new))
            ids |= {row.key: row.holder for row in connection.execute(named.where(suggestions.c.key.in_(new)))}
        rows = ((ids[each.key], document, each.segment, each.confidence, each.wording) for each in chunk)
        _insert(connection, occurrences, ("suggestion_id", "document_id", "segment", "confidence", "wording"), rows)


def replace_occurrences(
    connection: Connection, pair: str, document: int, given: Callable[[], Iterable[StoredOccurrence]], spare: bool
) -> None:
    """With `spare`, a suggestion that has the same occurrences as before does not go stale."""
    stored = select(occurrences).where(occurrences.c.document_id == document).execution_options(yield_per=5_000)
    holders = {_mark(row): row.suggestion_id for row in connection.execute(stored)}
    marks = set(map(_mark, given())) if spare else set()
    if spare and marks == holders.keys():
        return
    _make_stale(connection, {holder for mark, holder in holders.items() if mark not in marks})
    connection.execute(delete(occurrences).where(occurrences.c.document_id == document))
    add_occurrences(connection, pair, document, given(), marks & holders.keys())


def reconsider(connection: Connection, pair: str) -> None:
    """Make stale what can be outdated though its occurrences are not.

    Those are reopened rows, paradigms, which go by counts, and rows withdrawn for repeating a decided one.
    """
    row = suggestions.c
    pending = (row.status == "pending") & ((row.version > 0) | (cast(row.paradigms, Text) != "[]"))
    echo = (row.status == "withdrawn") & (row.occurrence_count > 0)
    connection.execute(update(suggestions).where(row.pair == pair, pending | echo).values(is_stale=True))


def empty(connection: Connection, document: int) -> None:
    """Take out a job's segments and occurrences."""
    _unsettle(connection, document)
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
    _unsettle(connection, document.id)
    _uncount(connection, document.pair)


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


def _mark(seen: StoredOccurrence | Row[Any]) -> int:
    """Stands for an occurrence within one job, in a fraction of the memory."""
    return hash((seen.segment, seen.confidence, seen.wording))


def _make_stale(connection: Connection, ids: Iterable[int]) -> None:
    for chunk in chunks(sorted(ids)):
        connection.execute(
            update(suggestions).where(suggestions.c.id.in_(chunk), ~suggestions.c.is_stale).values(is_stale=True)
        )


def _insert(connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[tuple[object, ...]]) -> None:
    """Plain values go straight to the driver: preparing each row would take SQLAlchemy longer than the insert."""
    names = ", ".join(map(connection.dialect.identifier_preparer.quote, columns))
    places = ", ".join(["?" if connection.dialect.paramstyle == "qmark" else "%s"] * len(columns))
    for chunk in chunks(rows):
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({places})", chunk)


def _unsettle(connection: Connection, document: int) -> None:
    seen = select(occurrences.c.suggestion_id).where(occurrences.c.document_id == document)
    connection.execute(update(suggestions).where(suggestions.c.id.in_(seen)).values(is_stale=True))


def _uncount(connection: Connection, pair: str) -> None:
    connection.execute(update(documents).filter_by(pair=pair, is_counted=True).values(is_counted=False))
