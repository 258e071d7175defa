"""Files that give no suggestions of their own: corpora, which give counts and alignment evidence, and glossaries."""

from collections.abc import Iterable
from pathlib import Path

from sqlalchemy import insert, select, update

from pipeline.analysis.pair_data import learn_lexicon
from pipeline.analysis.signature import signature
from pipeline.ingest.documents import Document, read_file, spooled
from pipeline.ingest.reports import FileReport
from pipeline.ingest.runs import Run, reporting_on
from pipeline.ingest.storing import store_corpus
from pipeline.ingest.subjects import label
from pipeline.ingest.versions import new_documents
from pipeline.readers import ReadOptions, Segment, is_plain_text, job_files, read_glossary, read_text
from pipeline.run import settle
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import glossary
from pipeline.system.spool import Spool
from pipeline.workspace import Workspace


def add_corpus(run: Run, paths: Iterable[Path], options: ReadOptions, subject: str | None = None) -> None:
    """Store corpus files, learn from them, and count the queue's rows in them."""
    workspace, read = run.workspace, []
    for path in paths:
        with reporting_on(run, path) as report:
            is_running_text = len(job_files(path, options)) == 1 and is_plain_text(path, options)
            read.append(
                (_read_running_text if is_running_text else read_file)(workspace, run.spool, path, options, report)
            )
    label(workspace, read, subject)
    new = new_documents(workspace, read, as_jobs=False, same_path_replaces=False)
    for pair in workspace.pairs():
        if of_pair := [document for document in new if document.pair == pair]:
            learn_lexicon(workspace, pair, of_pair, run.progress)
        for document in of_pair:
            store_corpus(workspace, document, signature(workspace, pair))
        settle(run, pair)


def _read_running_text(
    workspace: Workspace, spool: Spool, path: Path, options: ReadOptions, report: FileReport
) -> Document:
    """Read text with no translation. It is the source's, unless its name ends in the target's code: `news.en.txt`."""
    pair = workspace.pair(options.pair)
    is_target = f".{pair.split('-')[1]}" in path.suffixes
    lines = enumerate(read_text(path, options), 1)
    segments = (
        Segment(number, "", None, line) if is_target else Segment(number, line, None, "") for number, line in lines
    )
    return spooled(spool, pair, segments, report)


def add_glossaries(run: Run, paths: Iterable[Path], pair: str) -> None:
    """Store the terms of glossaries, and hold back the rows that they have."""
    for path in paths:
        with reporting_on(run, path) as report:
            terms = dict.fromkeys(read_glossary(path, pair))
            with run.workspace.database.writing() as connection:
                known = {
                    tuple(row)
                    for row in connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair))
                }
                new = [
                    {"pair": pair, "source": source, "target": target}
                    for source, target in terms
                    if (source, target) not in known
                ]
                if new:
                    connection.execute(insert(glossary), new)
                    connection.execute(update(suggestions).filter_by(pair=pair).values(is_stale=True))
            report.pair, report.segments, report.outcome = pair, len(terms), "added" if new else "unchanged"
    settle(run, pair)
