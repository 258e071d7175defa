"""Storing jobs and corpus files. Every function works within its caller's transaction."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Row, Table, Text, cast, delete, func, insert, select, update

from pipeline.store.database import chunks
from pipeline.store.records import StoredOccurrence, StoredSegment
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents, indexes, lexicons, segments
from pipeline.store.tables.trials import REPLAY, trials
from pipeline.store.updates import HAS_HISTORY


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
    """Store a document's row and its index, and give its id."""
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
    """Store occurrences, making the rows that are new. A row becomes stale unless its occurrence is `settled`."""
    named = select(suggestions.c.key, func.coalesce(suggestions.c.merged_into, suggestions.c.id).label("holder"))
    named = named.where(suggestions.c.pair == pair)
    for chunk in chunks(given):
        keys = list(dict.fromkeys(occurrence.key for occurrence in chunk))
        ids = {row.key: row.holder for row in connection.execute(named.where(suggestions.c.key.in_(keys)))}
        _make_stale(connection, {ids[each.key] for each in chunk if each.key in ids and _hash(each) not in settled})
        if new := [key for key in keys if key not in ids]:
            _insert(connection, suggestions, ("pair", "key", "is_stale"), ((pair, key, True) for key in new))
            ids |= {row.key: row.holder for row in connection.execute(named.where(suggestions.c.key.in_(new)))}
        rows = ((ids[each.key], document, each.segment, each.confidence, each.wording) for each in chunk)
        _insert(connection, occurrences, ("suggestion_id", "document_id", "segment", "confidence", "wording"), rows)


def replace_occurrences(
    connection: Connection, pair: str, document: int, given: Callable[[], Iterable[StoredOccurrence]], spare: bool
) -> None:
    """Replace a job's occurrences. With `spare`, a row that has the same ones as before does not go stale."""
    stored = select(occurrences).where(occurrences.c.document_id == document).execution_options(yield_per=5_000)
    holders = {_hash(row): row.suggestion_id for row in connection.execute(stored)}
    hashes = set(map(_hash, given())) if spare else set()
    if spare and hashes == holders.keys():
        return
    _make_stale(connection, {holder for each, holder in holders.items() if each not in hashes})
    connection.execute(delete(occurrences).where(occurrences.c.document_id == document))
    add_occurrences(connection, pair, document, given(), hashes & holders.keys())


def reconsider(connection: Connection, pair: str) -> None:
    """Make stale what can be outdated though its occurrences are not.

    Those are reopened rows, and rows withdrawn for repeating a decided one.
    """
    row = suggestions.c
    pending = (row.status == "pending") & HAS_HISTORY
    repeat = (row.status == "withdrawn") & (row.occurrence_count > 0)
    connection.execute(update(suggestions).where(row.pair == pair, pending | repeat).values(is_stale=True))


def empty(connection: Connection, document: int) -> None:
    """Take out a job's segments and occurrences."""
    unsettle(connection, document)
    connection.execute(delete(occurrences).where(occurrences.c.document_id == document))
    connection.execute(delete(segments).where(segments.c.document_id == document))


def remove(connection: Connection, pair: str, document: int) -> None:
    """Delete a document. Any frequency may have counted it, so all are counted again."""
    _outdate_trials(connection, document)
    empty(connection, document)
    connection.execute(delete(documents).where(documents.c.id == document))
    _uncount(connection, pair)


def reindex(connection: Connection, document: Row[Any], index: bytes) -> None:
    """Replace a document's index, when words are told apart in a new way, and forget what was learnt from it."""
    connection.execute(update(indexes).where(indexes.c.document_id == document.id).values(data=index))
    connection.execute(delete(lexicons).where(lexicons.c.pair == document.pair, lexicons.c.digest == document.digest))
    unsettle(connection, document.id)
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


def read_indexes(
    connection: Connection, pair: str, *, uncounted_only: bool = False
) -> Iterator[tuple[bool, bytes, str | None]]:
    """Yield whether each document is a job, its index and its subject."""
    wanted = (
        select(documents.c.is_job, indexes.c.data, documents.c.subject).join(indexes).where(documents.c.pair == pair)
    )
    if uncounted_only:
        wanted = wanted.where(~documents.c.is_counted)
    for row in connection.execute(wanted.order_by(documents.c.id).execution_options(yield_per=16)):
        yield row.is_job, row.data, row.subject


def _hash(stored: StoredOccurrence | Row[Any]) -> int:
    """Hash an occurrence, to compare those of one job in a fraction of the memory."""
    return hash((stored.segment, stored.confidence, stored.wording))


def _make_stale(connection: Connection, ids: Iterable[int]) -> None:
    for chunk in chunks(sorted(ids)):
        connection.execute(
            update(suggestions).where(suggestions.c.id.in_(chunk), ~suggestions.c.is_stale).values(is_stale=True)
        )


def _insert(connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[tuple[object, ...]]) -> None:
    for chunk in chunks(rows):
        connection.execute(insert(table), [dict(zip(columns, row, strict=True)) for row in chunk])


def unsettle(connection: Connection, document: int) -> None:
    """Make stale the rows that have an occurrence in a job."""
    held = select(occurrences.c.suggestion_id).where(occurrences.c.document_id == document)
    connection.execute(update(suggestions).where(suggestions.c.id.in_(held)).values(is_stale=True))


def _outdate_trials(connection: Connection, document: int) -> None:
    """Have the rows tried again that were found in a document, or whose trial shows one of its sentences."""
    held = select(occurrences.c.suggestion_id).where(occurrences.c.document_id == document)
    rests_on_it = trials.c.suggestion_id.in_(held) | cast(trials.c.sentences, Text).contains(f"[{document},")
    connection.execute(
        update(trials).where(rests_on_it, ~trials.c.fingerprint.startswith(REPLAY)).values(fingerprint="")
    )


def _uncount(connection: Connection, pair: str) -> None:
    connection.execute(update(documents).filter_by(pair=pair, is_counted=True).values(is_counted=False))
