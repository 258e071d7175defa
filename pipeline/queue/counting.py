"""Bringing a pair's frequencies up to date."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import orjson
from sqlalchemy import Connection, Row, Select, bindparam, func, select, update

from pipeline.corpus.frequencies import Counts, IndexedDocument, Query, count
from pipeline.corpus.index import Pattern
from pipeline.corpus.vocabulary import word_id
from pipeline.store.database import chunks
from pipeline.store.documents import of_pair, read_indexes
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import documents
from pipeline.store.updates import update_each
from pipeline.workspace import Workspace

_AT_ONCE = 40_000


def recount(workspace: Workspace, pair: str) -> None:
    """Count the stale suggestions in every document, and the others in the documents that are new to them.

    What is added to a count is written together with the documents' `is_counted`, so a killed run never counts a
    document twice.
    """
    row, database = suggestions.c, workspace.database
    wanted = select(*row[("id", "patterns", *Counts._fields)]).where(row.pair == pair, row.patterns != "")
    # A row whose words a coder changed meanwhile was counted by the edit.
    unedited = row.patterns == bindparam("counted")
    with database.reading() as connection:
        counted = [document.is_counted for document in of_pair(connection, pair)]
        afresh = wanted.where(row.is_stale) if any(counted) else wanted
        ids = connection.scalars(afresh.with_only_columns(row.id).order_by(row.id)).all()
    for chunk in chunks(ids, _AT_ONCE):
        with database.reading() as connection:
            changed = _counted_afresh(connection, pair, afresh.where(row.id.between(chunk[0], chunk[-1])))
        with database.writing() as connection:
            update_each(connection, changed, unedited)
    changed = {}
    with database.reading() as connection:
        is_partly_counted = any(counted) and not all(counted)
        settled = (
            _possible(connection, pair, connection.execute(wanted.where(~row.is_stale))) if is_partly_counted else ()
        )
        for rows in chunks(settled, _AT_ONCE):
            for each, counts in zip(rows, _count(connection, pair, rows, uncounted_only=True), strict=True):
                if counts.corpus_frequency:
                    changed[each.id] = counts.plus(Counts._make(each[2:]))._asdict() | {"counted": each.patterns}
    with database.writing() as connection:
        update_each(connection, changed, unedited)
        connection.execute(update(documents).filter_by(pair=pair, is_counted=False).values(is_counted=True))


def _counted_afresh(connection: Connection, pair: str, wanted: Select[Any]) -> dict[int, dict[str, Any]]:
    rows = connection.execute(wanted).all()
    own, seen_in = _own_counts(connection, pair, [row.id for row in rows])
    return {
        row.id: _at_least(counts, *own.get(row.id, (0, 0)))._asdict()
        | {"seen_in": seen_in.get(row.id), "counted": row.patterns}
        for row, counts in zip(rows, _count(connection, pair, rows, uncounted_only=False), strict=True)
    }


def count_row(connection: Connection, pair: str, number: int | None, patterns: str) -> dict[str, Any]:
    """Count one row's words in every document, outside a run, and give its new columns.

    If a run has yet to count some documents, the row becomes stale, or the run would add them a second time.
    """
    stored = (IndexedDocument.from_bytes(*each) for each in read_indexes(connection, pair))
    in_jobs = select(func.count()).where(occurrences.c.suggestion_id == number).group_by(occurrences.c.document_id)
    own = connection.scalars(in_jobs).all()
    counts = _at_least(count([_query(patterns)], stored)[0], sum(own), max(own, default=0))._asdict()
    return counts if all(each.is_counted for each in of_pair(connection, pair)) else counts | {"is_stale": True}


def _query(patterns: str) -> Query:
    return Query._make(map(Pattern._make, orjson.loads(patterns)))


def _possible(connection: Connection, pair: str, rows: Iterable[Row[Any]]) -> Iterator[Row[Any]]:
    """Keep the rows whose source words all occur in the new documents. After a small job, they are few."""
    present: set[int] = set()
    for stored in read_indexes(connection, pair, uncounted_only=True):
        source = IndexedDocument.from_bytes(*stored).source
        present.update(source.singulars.tolist(), source.lemmas.tolist())
    return (row for row in rows if present.issuperset(map(word_id, orjson.loads(row.patterns)[0][0].split())))


def _count(connection: Connection, pair: str, rows: Sequence[Row[Any]], *, uncounted_only: bool) -> list[Counts]:
    queries = [_query(row.patterns) for row in rows]
    stored = read_indexes(connection, pair, uncounted_only=uncounted_only)
    return count(queries, (IndexedDocument.from_bytes(*each) for each in stored))


def _own_counts(
    connection: Connection, pair: str, ids: Sequence[int]
) -> tuple[dict[int, tuple[int, int]], dict[int, Counter[str]]]:
    """Count each suggestion's occurrences: in all and the most in one job, and in the jobs of each subject."""
    subjects = {document.id: document.subject for document in of_pair(connection, pair)}
    place = occurrences.c.suggestion_id, occurrences.c.document_id
    wanted = select(*place, func.count()).group_by(*place)
    found: dict[int, tuple[int, int]] = {}
    seen_in: dict[int, Counter[str]] = defaultdict(Counter)
    for number, document, times in chain.from_iterable(
        connection.execute(wanted.where(place[0].in_(each))) for each in chunks(ids)
    ):
        total, most = found.get(number, (0, 0))
        found[number] = total + times, max(most, times)
        if subject := subjects[document]:
            seen_in[number][subject] += times
    return found, seen_in


def _at_least(counts: Counts, total: int, most: int) -> Counts:
    """Raise the counts to the occurrences', since the parser finds pairs further apart than the index looks."""
    missed = max(total - counts.job_frequency, 0)
    return counts.plus(Counts(corpus_frequency=missed, job_frequency=missed, document_frequency=most))
