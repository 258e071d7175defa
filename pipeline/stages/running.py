"""The way of the data, from files to a ranked queue."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from typing import Any

from sqlalchemy import select

from pipeline.errors import InputError
from pipeline.knowledge import Knowledge
from pipeline.parsing import open_parser
from pipeline.progress import Progress
from pipeline.ranking.scoring import rank
from pipeline.readers import ReadOptions
from pipeline.stages.analysis import Batch, Tools
from pipeline.stages.briefing import brief, learn
from pipeline.stages.counting import recount
from pipeline.stages.gathering import gather
from pipeline.stages.inflecting import assign_paradigms
from pipeline.stages.intake import Document, read_file, supply_mt
from pipeline.stages.reports import FileReport, RunReport, recorded
from pipeline.stages.spool import Spool, spooling
from pipeline.stages.storing import store_job
from pipeline.stages.versions import newcomers
from pipeline.stages.workers import Workers, local_workers, rare_collections
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace

Hiring = Callable[[int], AbstractContextManager[Workers]]
"""Gives the workers for a number of segments."""


@dataclass(frozen=True)
class Run:
    workspace: Workspace
    spool: Spool
    report: RunReport
    progress: Progress


@contextmanager
def running(workspace: Workspace, command: str, progress: Progress | None = None) -> Iterator[Run]:
    """One run at a time in a workspace, recorded with what it changed in the queue."""
    progress = progress or Progress()
    with workspace.exclusive(progress.note), recorded(workspace, command) as report, spooling(workspace.cache) as spool:
        before = _in_queue(workspace)
        with rare_collections():
            yield Run(workspace, spool, report, progress)
        after = _in_queue(workspace)
        report.new_by_kind = dict(Counter(kind for number, kind in after.items() if number not in before).most_common())
        report.withdrawn = len(before.keys() - after.keys())


def read_jobs(
    run: Run, files: Iterable[tuple[Path, ReadOptions]], *, same_path_replaces: bool = False, afresh: bool = False
) -> list[Document]:
    """The jobs that are new, with their MT. A file that cannot be used is reported, and the rest go on."""
    read = []
    for path, options in files:
        with reporting_on(run, path) as report:
            read.append(read_file(run.workspace, run.spool, path, options, report))
    jobs = []
    for job in newcomers(run.workspace, read, as_jobs=True, same_path_replaces=same_path_replaces):
        with _failing_alone(job.report):
            supply_mt(run.workspace, run.spool, job, afresh=afresh)
            jobs.append(job)
    return jobs


def process(run: Run, jobs: Sequence[Document], hiring: Hiring | None = None) -> None:
    """Parse, align, extract and store the jobs, then settle the queue. Run again, it finishes what a killed run left."""
    workspace = run.workspace
    hiring = hiring or partial(local_workers, workspace.settings.workers)
    for pair in workspace.pairs():
        if of_pair := [job for job in jobs if job.pair == pair]:
            with hiring(sum(job.report.segments for job in of_pair)) as workers:
                _extract(run, pair, of_pair, workers)
        settle(run, pair)


def settle(run: Run, pair: str) -> None:
    steps = (gather, assign_paradigms, recount, rank)
    advance = run.progress.stage("Counting and ranking", len(steps))
    for step in steps:
        step(run.workspace, pair)
        advance(1)


def signature(workspace: Workspace, pair: str, tools: Tools | None = None) -> dict[str, Any]:
    """What a result depends on besides the texts. A job that is stored with another would come out differently now."""
    libraries = {name: version(name) for name in ("lexglean", "simplemma", "pystemmer")}
    if tools is None:
        return {"versions": libraries}
    return {
        "versions": libraries,
        "parsers": dict(zip(pair.split("-"), tools.signatures, strict=True)),
        "dictionaries": Knowledge(pair, workspace.pair_settings(pair)).signature,
        "settings": workspace.settings.extraction.model_dump(mode="json"),
    }


def tools_for(workspace: Workspace, pair: str, progress: Progress) -> Tools:
    """Opens the parsers here first, so that a model is fetched, and a choice announced, only once."""
    settings, apertium = workspace.settings, workspace.pair_settings(pair).apertium
    choices = [(language, settings.parsers.get(language, "auto")) for language in pair.split("-")]
    source, target = (
        open_parser(*choice, apertium_mode=apertium, configs=workspace.configs, notify=progress.note)
        for choice in choices
    )
    return Tools(
        pair=pair,
        parsers=(choices[0][1], choices[1][1]),
        signatures=(source.signature, target.signature),
        apertium=apertium,
        configs=workspace.configs,
        cache=workspace.cache / "parses",
        kinds=settings.extraction.kinds,
        drop_doubtful_parses=settings.extraction.drop_doubtful_parses,
    )


@contextmanager
def reporting_on(run: Run, path: Path) -> Iterator[FileReport]:
    report = FileReport(path.name, str(path.absolute()))
    run.report.files.append(report)
    with _failing_alone(report):
        yield report


@contextmanager
def _failing_alone(report: FileReport) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        report.outcome, report.error, report.segments, report.words = "failed", str(error), 0, 0


def _extract(run: Run, pair: str, jobs: Sequence[Document], workers: Workers) -> None:
    workspace = run.workspace
    tools = tools_for(workspace, pair, run.progress)
    signed = signature(workspace, pair, tools)
    batches = [Batch(tools, path, job.has_marks) for job in jobs for path in job.batches]
    # The workers parse the first batches while this process learns.
    parsing = workers.start(batches[: len(batches) // 3 + 1])
    learn(workspace, pair, jobs, run.progress)
    briefing = run.spool.put(brief(workspace, pair, jobs))
    analyses = workers.start([replace(batch, briefing=briefing) for batch in batches])
    advance = run.progress.stage("Parsing, aligning and extracting", len(batches))
    list(parsing)
    for job in jobs:
        done = []
        for path in islice(analyses, len(job.batches)):
            done += [path] if path else []
            advance(1)
        store_job(workspace, job, done, signed)


def _in_queue(workspace: Workspace) -> dict[int, str]:
    """Decided rows count too, or a decision taken during the run would pass for a withdrawal."""
    wanted = select(suggestions.c.id, suggestions.c.kind).where(
        suggestions.c.is_listed, suggestions.c.status != "withdrawn"
    )
    with workspace.database.reading() as connection:
        return {row.id: row.kind for row in connection.execute(wanted)}
