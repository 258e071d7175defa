"""Parsing, aligning and extracting a run's jobs."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from pathlib import Path
from typing import Any, NamedTuple

from pipeline.analysis.batch import AnalysisSettings, Batch
from pipeline.analysis.dispatch import analyse, parsing_ahead
from pipeline.analysis.pair_data import learn_lexicon, read_pair_data
from pipeline.analysis.signature import Inputs
from pipeline.errors import InputError
from pipeline.ingest.documents import Document
from pipeline.ingest.runs import Run, mark_failed
from pipeline.store import documents
from pipeline.system.memory import release_memory

_WORTH_A_PROCESS = 300
"""Segments, or sentences of 30 words. For fewer, a worker takes longer to load its models than it saves."""


class AnalysedJob(NamedTuple):
    job: Document
    inputs: str
    analyses: list[Path] | None
    """The spooled `BatchAnalysis` of each batch, or None where the job is stored with the same inputs."""


def analyse_jobs(
    run: Run, settings: AnalysisSettings, signed: Mapping[str, Any], jobs: Sequence[Document]
) -> Iterator[AnalysedJob]:
    """Analyse the jobs whose inputs are new, and yield every job in turn. One that fails is reported and left out."""
    workspace, pair = run.workspace, settings.pair
    arriving = [job for job in jobs if job.stored_as is None]
    with parsing_ahead(run.workers, _batches(settings, arriving), _shares(arriving)):
        lexicon = learn_lexicon(workspace, pair, jobs, run.progress)
        data = read_pair_data(workspace, pair, [each for each in run.given if each.pair == pair] or jobs, lexicon)
        inputs, spooled = list(map(Inputs(settings, signed, data).of, jobs)), run.spool.put(data)
        del data, lexicon
    release_memory()
    with workspace.database.reading() as connection:
        before = {row.id: row.signature.get("inputs") for row in documents.of_pair(connection, pair)}
    is_due = [before.get(job.stored_as) != own for job, own in zip(jobs, inputs, strict=True)]
    due = list(compress(jobs, is_due))
    batches = _batches(settings, due, spooled)
    analyses = run.workers.start(analyse, batches, _shares(due))
    advance = run.progress.stage("Parsing, aligning and extracting", len(batches))
    for job, own, is_analysed in zip(jobs, inputs, is_due, strict=True):
        done: list[Path] = []
        for _ in job.batches if is_analysed else ():
            try:
                done += filter(None, [next(analyses)])
            except InputError as error:
                mark_failed(job.report, f"{job.report.file}: {error}")
            advance(1)
        if not job.report.error:
            yield AnalysedJob(job, own, done if is_analysed else None)


def _batches(settings: AnalysisSettings, jobs: Sequence[Document], pair_data: Path | None = None) -> list[Batch]:
    return [Batch(settings, path, job.has_marks, pair_data) for job in jobs for path in job.batches]


def _shares(jobs: Sequence[Document]) -> int:
    return sum(max(job.report.segments, job.report.words // 30) for job in jobs) // _WORTH_A_PROCESS
