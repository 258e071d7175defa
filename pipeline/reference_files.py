"""Files that give no suggestions of their own: corpora, which give counts and alignment evidence, and glossaries."""

import re
from collections.abc import Iterable
from pathlib import Path

from pipeline.analysis.pair_data import learn_lexicon
from pipeline.analysis.signature import signature
from pipeline.ingest.documents import Document, read_file, spooled
from pipeline.ingest.jobs import read_path
from pipeline.ingest.reports import FileReport
from pipeline.ingest.runs import Run, reporting_on
from pipeline.ingest.storing import store_corpus
from pipeline.ingest.subjects import label
from pipeline.ingest.versions import new_documents
from pipeline.readers import ReadOptions, Segment, is_plain_text, job_files, read_glossary, read_text
from pipeline.run import settle
from pipeline.store.glossary import Term, store_terms
from pipeline.system.locales import parse_locale
from pipeline.system.spool import Spool
from pipeline.workspace import Workspace

_TAG = re.compile(r"\.[a-z]{2,3}(?:[-_](?:[A-Z]{2}|\d{3}))?")


def add_corpus(run: Run, paths: Iterable[Path], options: ReadOptions, subject: str | None = None) -> None:
    """Store corpus files, learn from them, and count the queue's rows in them."""
    workspace = run.workspace
    read = [document for path in paths for document in read_path(run, path, options, reader=_read_corpus_file)]
    label(workspace, read, subject)
    new = new_documents(workspace, read, as_jobs=False, same_path_replaces=False)
    for pair in workspace.pairs():
        if of_pair := [document for document in new if document.pair == pair]:
            learn_lexicon(workspace, pair, of_pair, run.progress)
        for document in of_pair:
            store_corpus(workspace, document, signature(workspace, pair))
        settle(run, pair)


def _read_corpus_file(
    workspace: Workspace, spool: Spool, path: Path, options: ReadOptions, report: FileReport
) -> Document:
    """Read translations or running text, which is the source's unless its name has the target's code: `news.en.txt`."""
    if len(job_files(path, options)) > 1 or not is_plain_text(path, options):
        return read_file(workspace, spool, path, options, report)
    pair = workspace.pair(options.pair)
    is_target = any(
        parse_locale(suffix[1:]).language == pair.split("-")[1] for suffix in path.suffixes if _TAG.fullmatch(suffix)
    )
    lines = enumerate(read_text(path, options), 1)
    segments = (
        Segment(number, "", None, line) if is_target else Segment(number, line, None, "") for number, line in lines
    )
    return spooled(spool, pair, segments, report)


def add_glossaries(run: Run, paths: Iterable[Path], options: ReadOptions) -> None:
    """Store the terms of glossaries, and hold back the rows that they have. A bad row is reported and left out."""
    pair = run.workspace.pair(options.pair)
    for path in paths:
        with reporting_on(run, path) as report:
            glossary = read_glossary(path, run.workspace.with_regions(options.pair), options)
            terms = dict.fromkeys(Term(*each) for each in glossary)
            with run.workspace.database.writing() as connection:
                report.outcome = "added" if store_terms(connection, pair, terms) else "unchanged"
            report.pair, report.segments, report.skipped = pair, len(terms), glossary.skipped
            report.bad_rows, report.problems, report.warnings = (
                glossary.problem_count,
                glossary.problems,
                glossary.warnings,
            )
    settle(run, pair)
