"""Reading a file, or a stored job, into batches for the later stages."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sqlalchemy import Row

from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.sentences import sentence_pairs
from pipeline.errors import InputError
from pipeline.ingest.reports import FileReport
from pipeline.readers import ReadOptions, Segment, open_job
from pipeline.readers.marks import unmark
from pipeline.store import documents
from pipeline.store.records import StoredSegment
from pipeline.system.spool import Spool, unspool
from pipeline.workspace import Workspace

BATCH = 250
"""Segments that a worker takes at a time. It is the same for any number of workers, and so is the result."""
_BATCH_CHARACTERS = 100_000


@dataclass
class Document:
    """A job or a corpus file on its way to the database."""

    pair: str
    digest: str
    report: FileReport
    batches: list[Path] = field(default_factory=list)
    has_marks: bool = False
    replaces: list[int] = field(default_factory=list)
    """The stored documents that are earlier versions of it."""
    stored_as: int | None = None
    """Its id, where a stored job is run again."""
    is_translated_afresh: bool = False
    subject: str | None = None

    def segments(self) -> Iterator[StoredSegment]:
        for batch in self.batches:
            yield from unspool(batch)

    def sentence_pairs(self) -> Iterator[tuple[str, str]]:
        """Yield each source with its final, those of a long segment sentence by sentence."""
        for row in self.segments():
            yield from sentence_pairs(row.source, row.final)


def read_file(workspace: Workspace, spool: Spool, path: Path, options: ReadOptions, report: FileReport) -> Document:
    """Read a file into batches. Its pair is the one in `options`, else the only one, else the one that it names."""
    only = next(iter(workspace.settings.pairs)) if len(workspace.settings.pairs) == 1 else None
    asked = options.pair
    options = replace(options, pair=(asked or only) and workspace.with_regions(asked), configs=workspace.configs)
    reading = open_job(path, options)
    if not asked and only and reading.declares_pair and reading.pair != only:
        raise InputError(
            f"{reading.name}: it is {reading.pair}, and this workspace has only {only}. "
            f"Add the pair with `lexglean init`, or give --pair {only} if the file is wrong."
        )
    pair = workspace.pair(asked) if options.pair else reading.pair
    if pair is None or pair not in workspace.settings.pairs:
        said = f"it is {pair}" if pair else "it does not name its languages"
        raise InputError(f"{reading.name}: {said}. Give --pair, one of {', '.join(workspace.settings.pairs)}.")
    if not options.pair and (regional := workspace.with_regions(pair)) != pair:
        reading = open_job(path, replace(options, pair=regional))
    report.file = storable(reading.name)
    document = spooled(spool, pair, reading.segments(), report)
    report.bad_rows, report.skipped, report.warnings = reading.problem_count, reading.skipped, reading.warnings
    report.problems = list(map(str, reading.problems))
    return document


def read_stored(workspace: Workspace, spool: Spool, job: Row[Any]) -> Document:
    """Read a stored job into batches, to run it again."""
    with workspace.database.reading() as connection:
        rows = documents.read_segments(connection, job.id)
        segments = (Segment(row.number, row.source, row.marked_mt or row.mt, row.final, row.comment) for row in rows)
        document = spooled(spool, job.pair, segments, FileReport(job.name, job.origin, outcome="reprocessed"))
    return replace(document, digest=job.digest, stored_as=job.id)


def spooled(spool: Spool, pair: str, segments: Iterable[Segment], report: FileReport) -> Document:
    """Write segments to the spool in batches, counting them into the report."""
    document, digest = Document(pair, "", report), hashlib.sha256()
    report.pair = pair
    for batch in _batches(segments):
        for segment in batch:
            digest.update(f"{segment.source}\0{segment.mt or ''}\0{segment.final}\0".encode())
        rows = [
            _stored(segment.number, segment.source, segment.mt, segment.final, segment.comment) for segment in batch
        ]
        document.batches.append(spool.put(rows))
        document.has_marks |= any(row.marked_mt for row in rows)
        report.segments += len(batch)
        report.words += sum(len(segment.source.split()) for segment in batch)
    document.digest = digest.hexdigest()
    return document


def supply_mt(workspace: Workspace, spool: Spool, document: Document, *, afresh: bool = False) -> None:
    """Have the engine translate the sources that have no MT, or with `afresh` all of them."""
    missing = [row.source for row in document.segments() if afresh or row.mt is None]
    if not missing:
        return
    name, engine = document.report.file, PairDictionaries(document.pair, workspace.pair_settings(document.pair)).engine
    if engine is None and len(missing) == document.report.segments:
        cause = "cannot be translated afresh" if afresh else "has no MT"
        raise InputError(
            f"{name} {cause}, and {document.pair} has no engine. Set one with `lexglean init --apertium MODE`, "
            "or use the file as evidence only, with `lexglean corpus add`."
        )
    if engine is None:
        document.report.warnings.append(f"{name}: {len(missing):,} without MT are counted, but give no suggestions.")
        return
    made = dict(zip(missing, engine.translate(missing), strict=True))
    document.has_marks, document.is_translated_afresh = True, afresh
    document.batches = [
        spool.put(
            [
                _stored(row.number, row.source, made[row.source], row.final, row.comment)
                if afresh or row.mt is None
                else row
                for row in unspool(batch)
            ]
        )
        for batch in document.batches
    ]


def storable(name: str | Path) -> str:
    """Give a file's name in valid UTF-8, as the database needs it."""
    return str(name).encode(errors="replace").decode()


def _batches(segments: Iterable[Segment]) -> Iterator[list[Segment]]:
    """Cut segments into batches, smaller ones where the segments are paragraphs."""
    batch, size = [], 0
    for segment in segments:
        batch.append(segment)
        size += len(segment.source)
        if len(batch) >= BATCH or size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _stored(number: int, source: str, mt: str | None, final: str, comment: str | None) -> StoredSegment:
    plain = mt and unmark(mt, source).text
    return StoredSegment(number, source, plain, mt if plain != mt else None, final, comment)
