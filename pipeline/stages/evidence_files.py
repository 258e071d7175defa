"""Files that give no suggestions of their own: corpora, which give counts and alignment evidence, and glossaries."""

from collections.abc import Iterable
from pathlib import Path

from sqlalchemy import insert, select, update

from pipeline.readers import ReadOptions
from pipeline.stages.briefing import learn
from pipeline.stages.intake import read_file
from pipeline.stages.running import Run, reporting_on, settle, signature
from pipeline.stages.storing import store_corpus
from pipeline.stages.versions import newcomers
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import glossary


def add_corpus(run: Run, paths: Iterable[Path], options: ReadOptions) -> None:
    workspace, read = run.workspace, []
    for path in paths:
        with reporting_on(run, path) as report:
            read.append(read_file(workspace, run.spool, path, options, report))
    new = newcomers(workspace, read, as_jobs=False, same_path_replaces=False)
    for pair in workspace.pairs():
        if of_pair := [document for document in new if document.pair == pair]:
            learn(workspace, pair, of_pair, run.progress)
        for document in of_pair:
            store_corpus(workspace, document, signature(workspace, pair))
        settle(run, pair)


def add_glossaries(run: Run, paths: Iterable[Path], pair: str) -> None:
    from pipeline.readers import read_glossary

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
