"""The way of the data, from files to a ranked queue. The flows run the same stages as tasks."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

from pipeline.analysis.jobs import analyse_jobs
from pipeline.analysis.signature import analysis_settings, signature
from pipeline.analysis.workers import Workers, local_workers
from pipeline.ingest.documents import Document
from pipeline.ingest.jobs import read_jobs
from pipeline.ingest.reports import RunReport
from pipeline.ingest.runs import Run, running
from pipeline.ingest.storing import store_job
from pipeline.progress import Progress
from pipeline.queue.counting import recount
from pipeline.queue.deduplicate import withdraw_echoes
from pipeline.queue.inflecting import assign_paradigms
from pipeline.queue.ranking.scoring import rank
from pipeline.queue.rows import gather
from pipeline.readers import ReadOptions
from pipeline.system.memory import release_memory
from pipeline.workspace import Workspace

WorkerFactory = Callable[[int], AbstractContextManager[Workers]]
"""Gives the workers for a number of segments."""


def extract_files(
    workspace: Workspace, files: Iterable[tuple[Path, ReadOptions]], progress: Progress | None = None
) -> RunReport:
    """Take files into the queue. Run again, it finishes what a killed run left."""
    with running(workspace, "extract", progress) as run:
        process(run, read_jobs(run, files))
    return run.report


def process(run: Run, jobs: Sequence[Document]) -> None:
    for pair in run.workspace.pairs():
        extract(run, pair, jobs)
        settle(run, pair)


def extract(run: Run, pair: str, jobs: Sequence[Document], start_workers: WorkerFactory | None = None) -> None:
    """Parse, align, extract and store those of the jobs that are of the pair."""
    start_workers = start_workers or partial(local_workers, run.workspace.settings.workers)
    if of_pair := [job for job in jobs if job.pair == pair]:
        with start_workers(sum(job.report.segments for job in of_pair)) as workers:
            settings = analysis_settings(run.workspace, pair, run.progress)
            signed = signature(run.workspace, pair, settings) | {"run": run.report.id}
            for job, analyses in analyse_jobs(run, settings, of_pair, workers):
                store_job(run.workspace, job, analyses, signed | {"afresh": job.is_translated_afresh})


def settle(run: Run, pair: str) -> None:
    steps = (gather, assign_paradigms, withdraw_echoes, recount, rank)
    advance = run.progress.stage("Counting and ranking", len(steps))
    for step in steps:
        release_memory()
        step(run.workspace, pair)
        advance(1)
