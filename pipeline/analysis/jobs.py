"""Parsing, aligning and extracting a run's jobs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from pipeline.analysis.batch import AnalysisSettings, Batch
from pipeline.analysis.dispatch import analyse, parsing_ahead
from pipeline.analysis.pair_data import learn_lexicon, read_pair_data
from pipeline.errors import InputError
from pipeline.ingest.documents import Document
from pipeline.ingest.runs import Run, mark_failed
from pipeline.system.memory import release_memory

_WORTH_A_PROCESS = 300
"""Segments, or sentences of 30 words. For fewer, a worker takes longer to load its models than it saves."""


def analyse_jobs(
    run: Run, settings: AnalysisSettings, jobs: Sequence[Document]
) -> Iterator[tuple[Document, list[Path]]]:
    """Yield each job with the spooled `Analysis` of its batches. A job that fails is reported and left out."""
    workspace, pair = run.workspace, settings.pair
    batches = [Batch(settings, path, job.has_marks) for job in jobs for path in job.batches]
    shares = sum(max(job.report.segments, job.report.words // 30) for job in jobs) // _WORTH_A_PROCESS
    with parsing_ahead(run.workers, batches if any(job.stored_as is None for job in jobs) else batches[-1:], shares):
        learn_lexicon(workspace, pair, jobs, run.progress)
        given = [each for each in run.given if each.pair == pair] or jobs
        pair_data = run.spool.put(read_pair_data(workspace, pair, given))
    release_memory()
    analyses = run.workers.start(analyse, [replace(batch, pair_data=pair_data) for batch in batches], shares)
    advance = run.progress.stage("Parsing, aligning and extracting", len(batches))
    for job in jobs:
        done: list[Path] = []
        for _ in job.batches:
            try:
                done += filter(None, [next(analyses)])
            except InputError as error:
                mark_failed(job.report, f"{job.report.file}: {error}")
            advance(1)
        if not job.report.error:
            yield job, done
