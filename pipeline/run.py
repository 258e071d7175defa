"""The way of the data, from files to a ranked queue. The flows run the same stages as tasks."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from pipeline.analysis.jobs import analyse_jobs
from pipeline.analysis.signature import analysis_settings, signature
from pipeline.ingest.documents import Document
from pipeline.ingest.jobs import read_jobs
from pipeline.ingest.reports import RunReport
from pipeline.ingest.runs import Run, running
from pipeline.ingest.storing import store_job
from pipeline.progress import Progress
from pipeline.queue.counting import recount
from pipeline.queue.inflecting import guess_new_words
from pipeline.queue.merging import merge_forms
from pipeline.queue.outdating import note_counts, notice_dictionaries
from pipeline.queue.ranking.scoring import rank
from pipeline.queue.rows import StaleRows
from pipeline.readers import ReadOptions
from pipeline.store.updates import mark_settled
from pipeline.system.memory import release_memory
from pipeline.workspace import Workspace


def extract_files(
    workspace: Workspace,
    files: Iterable[tuple[Path, ReadOptions]],
    progress: Progress | None = None,
    subject: str | None = None,
) -> RunReport:
    """Take files into the queue. Run again, it finishes what a killed run left."""
    with running(workspace, "extract", progress) as run:
        process(run, read_jobs(run, files, subject=subject))
    return run.report


def process(run: Run, jobs: Sequence[Document]) -> None:
    """Take the jobs that were read into each pair's queue."""
    for pair in run.workspace.pairs():
        if of_pair := [job for job in jobs if job.pair == pair]:
            extract(run, pair, of_pair)
        settle(run, pair)


def extract(run: Run, pair: str, jobs: Sequence[Document]) -> None:
    """Parse, align and extract a pair's jobs, and store each with its occurrences. Their rows become stale."""
    settings = analysis_settings(run.workspace, pair, run.progress)
    signed = signature(run.workspace, pair, settings)
    for job, inputs, analyses in analyse_jobs(run, settings, signed, jobs):
        of_this_run = {"run": run.report.id, "afresh": job.is_translated_afresh, "inputs": inputs}
        store_job(run.workspace, job, analyses, signed | of_this_run)


def settle(run: Run, pair: str) -> None:
    """Bring the stale rows up to date with their occurrences, in one pass forwards, and rank the queue."""
    workspace, advance = run.workspace, run.progress.stage("Counting and ranking", 4)

    def step_done() -> None:
        release_memory()
        advance(1)

    notice_dictionaries(workspace, pair)
    note_counts(workspace, pair)
    rows = StaleRows(workspace, pair, run.spool)
    with_new_words = rows.word_plain(run.workers)
    step_done()
    new_words = guess_new_words(workspace, pair, with_new_words, run.workers)
    rows.word_rest(new_words, merge_forms(workspace, pair, new_words))
    del new_words
    step_done()
    recount(workspace, pair)
    with workspace.database.writing() as connection:
        mark_settled(connection, pair)
    step_done()
    rank(workspace, pair)
    step_done()
