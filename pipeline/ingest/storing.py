"""Putting a job or a corpus file into the database, in one transaction."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sqlalchemy import Connection

from pipeline.corpus.frequencies import index_document
from pipeline.corpus.vocabulary import vocabularies
from pipeline.ingest.documents import Document
from pipeline.ingest.subjects import subject_of
from pipeline.store import documents
from pipeline.store.records import StoredOccurrence
from pipeline.system.spool import unspool
from pipeline.workspace import Workspace

_SETTLED_WITH = ("versions", "profiles", "dictionaries", "rules")


def index_of(workspace: Workspace, document: Document) -> bytes:
    sources, finals = (row.source for row in document.segments()), (row.final for row in document.segments())
    return index_document(sources, finals, *vocabularies(document.pair, workspace.configs))


def store_corpus(workspace: Workspace, document: Document, signature: Mapping[str, Any]) -> None:
    index = index_of(workspace, document)
    with workspace.database.writing() as connection:
        _add(workspace, connection, document, index, {"is_job": False, "signature": signature})


def store_job(
    workspace: Workspace, job: Document, analyses: Sequence[Path] | None, signature: Mapping[str, Any]
) -> None:
    """Store a job and its occurrences in one transaction.

    A job that is stored already keeps its index, and with no `analyses` its occurrences too.
    """
    if analyses is None:
        assert job.stored_as is not None
        with workspace.database.writing() as connection:
            if not _settles_alike(connection, job.stored_as, signature):
                documents.unsettle(connection, job.stored_as)
            documents.describe(connection, job.stored_as, {"signature": signature})
        return
    index = b"" if job.stored_as else index_of(workspace, job)
    with workspace.database.writing() as connection:
        if (number := job.stored_as) is None:
            number = _add(workspace, connection, job, index, {"is_job": True, "signature": signature})
            documents.add_occurrences(connection, job.pair, number, _occurrences(analyses))
        else:
            _renew(connection, job, number, analyses, signature)
        edits = words = unknown = 0
        for analysis in map(unspool, analyses):
            edits += analysis.edits
            words += analysis.final_words
            unknown += analysis.unknown_words
        measures = {"edit_rate": edits / max(words, 1), "unknown_words": unknown, "signature": signature}
        documents.describe(connection, number, measures)


def _renew(
    connection: Connection, job: Document, number: int, analyses: Sequence[Path], signature: Mapping[str, Any]
) -> None:
    """Replace a stored job's segments and occurrences. Rows that keep theirs go stale only if the signature changed."""
    if any(old != new for old, new in zip_longest(documents.read_segments(connection, number), job.segments())):
        documents.replace_segments(connection, number, job.segments())
    spare = _settles_alike(connection, number, signature)
    documents.replace_occurrences(connection, job.pair, number, partial(_occurrences, analyses), spare)


def _settles_alike(connection: Connection, number: int, signature: Mapping[str, Any]) -> bool:
    """Say whether the same occurrences would give the same rows as when the job was last stored."""
    before = documents.signature_of(connection, number)
    return all(before.get(aspect) == signature.get(aspect) for aspect in _SETTLED_WITH)


def _occurrences(analyses: Sequence[Path]) -> Iterator[StoredOccurrence]:
    for path in analyses:
        yield from unspool(path).occurrences


def _add(
    workspace: Workspace, connection: Connection, document: Document, index: bytes, values: Mapping[str, Any]
) -> int:
    subject = subject_of(workspace, connection, document)
    for earlier in document.replaces:
        documents.remove(connection, document.pair, earlier)
    report = document.report
    facts = {"pair": document.pair, "name": report.file, "origin": report.path, "digest": document.digest}
    sizes = {"segment_count": report.segments, "word_count": report.words}
    number = documents.add(connection, {**facts, **sizes, **values, "subject": subject}, index)
    documents.add_segments(connection, number, document.segments())
    return number
