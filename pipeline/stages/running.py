"""The way of the data, from files to a ranked queue."""

import errno
import hashlib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import select

import configs
from pipeline.errors import InputError
from pipeline.knowledge import Knowledge
from pipeline.parsing import open_parser
from pipeline.progress import Progress
from pipeline.ranking.scoring import rank
from pipeline.readers import ReadOptions, find_jobs, is_archive, unpack
from pipeline.stages.analysis import Batch, Tools
from pipeline.stages.briefing import brief, learn
from pipeline.stages.counting import recount
from pipeline.stages.echoes import withdraw_echoes
from pipeline.stages.gathering import gather
from pipeline.stages.inflecting import assign_paradigms
from pipeline.stages.intake import Document, read_file, storable, supply_mt
from pipeline.stages.reports import FileReport, RunReport, recorded
from pipeline.stages.spool import Spool, spooling
from pipeline.stages.storing import index_of, store_job
from pipeline.stages.versions import newcomers
from pipeline.stages.workers import Workers, local_workers, parsing_ahead, rare_collections, release_memory
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace

Hiring = Callable[[int], AbstractContextManager[Workers]]
"""Gives the workers for a number of segments."""

_DISK_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LASTING = (errno.EACCES, errno.EPERM, errno.ENOENT, errno.ELOOP, errno.ENAMETOOLONG, None)


@dataclass(frozen=True)
class Run:
    workspace: Workspace
    spool: Spool
    report: RunReport
    progress: Progress
    given: list[Document] = field(default_factory=list)
    """All that was read, stored already or not. A resumed run is given the same, so it briefs its workers alike."""
    unreached: list[FileReport] = field(default_factory=list)
    """The files that failed through the disk or the network, and may be read another time."""
    came: list[int] = field(default_factory=list)
    went: list[int] = field(default_factory=list)
    """The suggestions that entered and left the queue, once the run has ended."""


@contextmanager
def running(workspace: Workspace, command: str, progress: Progress | None = None) -> Iterator[Run]:
    """One run at a time in a workspace, recorded with what it changed in the queue."""
    progress = progress or Progress()
    with workspace.exclusive(progress.note), recorded(workspace, command) as report, spooling(workspace.cache) as spool:
        run, before = Run(workspace, spool, report, progress), _in_queue(workspace)
        with rare_collections():
            yield run
        after = _in_queue(workspace)
        run.came.extend(sorted(after.keys() - before.keys()))
        run.went.extend(sorted(before.keys() - after.keys()))
        report.new_by_kind = dict(Counter(after[number] for number in run.came).most_common())
        report.withdrawn = len(run.went)


def read_jobs(
    run: Run, files: Iterable[tuple[Path, ReadOptions]], *, same_path_replaces: bool = False, afresh: bool = False
) -> list[Document]:
    """The jobs that are new, with their MT. A file that cannot be used is reported, and the rest go on."""
    read = [document for path, options in files for document in read_path(run, path, options)]
    run.given.extend(read)
    new = newcomers(run.workspace, read, as_jobs=True, same_path_replaces=same_path_replaces)
    return with_mt(run, new, afresh=afresh)


def read_path(
    run: Run, path: Path, options: ReadOptions, wanted: Callable[[Path], bool] = lambda path: True
) -> list[Document]:
    """A job, or those in an archive. Each has a report in the run's, and so has an archive that cannot be opened."""
    read = []

    def take_in(file: Path, origin: Path) -> None:
        if wanted(file):
            with reporting_on(run, origin) as report:
                read.append(read_file(run.workspace, run.spool, file, options, report))

    if not is_archive(path) or path.is_dir():
        take_in(path, path)
        return read
    with TemporaryDirectory(dir=run.spool.folder) as folder:
        with reporting_on(run, path) as whole:
            if not unpack(path, Path(folder)):
                raise InputError(f"{path.name}: the archive holds no files.")
            run.report.files.pop()
        for file in [] if whole.error else find_jobs([Path(folder)], options):
            take_in(file, path / file.relative_to(folder))
    return read


def with_mt(run: Run, jobs: Iterable[Document], *, afresh: bool = False) -> list[Document]:
    """The jobs that have MT or can be given it. The others fail."""
    supplied = []
    for job in jobs:
        with _failing_alone(run, job.report):
            supply_mt(run.workspace, run.spool, job, afresh=afresh)
            supplied.append(job)
    return supplied


def process(run: Run, jobs: Sequence[Document], hiring: Hiring | None = None) -> None:
    """Extract from the jobs, then settle the queue. Run again, it finishes what a killed run left."""
    for pair in run.workspace.pairs():
        extract(run, pair, jobs, hiring)
        settle(run, pair)


def extract(run: Run, pair: str, jobs: Sequence[Document], hiring: Hiring | None = None) -> None:
    """Parse, align, extract and store those of the jobs that are of the pair."""
    hiring = hiring or partial(local_workers, run.workspace.settings.workers)
    if of_pair := [job for job in jobs if job.pair == pair]:
        with hiring(sum(job.report.segments for job in of_pair)) as workers:
            _extract(run, pair, of_pair, workers)


def settle(run: Run, pair: str) -> None:
    steps = (gather, assign_paradigms, withdraw_echoes, recount, rank)
    advance = run.progress.stage("Counting and ranking", len(steps))
    for step in steps:
        release_memory()
        step(run.workspace, pair)
        advance(1)


def signature(workspace: Workspace, pair: str, tools: Tools | None = None) -> dict[str, Any]:
    """What a result depends on besides the texts. A job that is stored with another would come out differently now."""
    libraries = {name: version(name) for name in ("lexglean", "simplemma", "pystemmer")}
    words = [configs.language(language, workspace.configs).get("words") for language in pair.split("-")]
    profiles = json.dumps([*words, configs.pair(pair, workspace.configs)], sort_keys=True, default=str)
    of_any_text = {"versions": libraries, "profiles": hashlib.sha256(profiles.encode()).hexdigest()[:16]}
    if tools is None:
        return of_any_text
    return of_any_text | {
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
    report = FileReport(storable(path.name), storable(path.absolute()))
    run.report.files.append(report)
    with _failing_alone(run, report):
        yield report


@contextmanager
def _failing_alone(run: Run, report: FileReport) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        cause = error.__cause__
        if isinstance(cause, OSError) and cause.errno in _DISK_FULL:
            raise cause from None
        if isinstance(cause, OSError) and cause.errno not in _LASTING:
            run.unreached.append(report)
        _fail(report, str(error))


def _fail(report: FileReport, reason: str) -> None:
    report.outcome, report.error, report.segments, report.words = "failed", storable(reason), 0, 0


def _extract(run: Run, pair: str, jobs: Sequence[Document], workers: Workers) -> None:
    workspace = run.workspace
    tools = tools_for(workspace, pair, run.progress)
    signed = signature(workspace, pair, tools)
    batches = [Batch(tools, path, job.has_marks) for job in jobs for path in job.batches]
    with parsing_ahead(workers, batches if any(job.stored_as is None for job in jobs) else batches[-1:]):
        learn(workspace, pair, jobs, run.progress)
        briefing = run.spool.put(brief(workspace, pair, [each for each in run.given if each.pair == pair] or jobs))
    release_memory()
    analyses = workers.start([replace(batch, briefing=briefing) for batch in batches])
    advance = run.progress.stage("Parsing, aligning and extracting", len(batches))
    for job in jobs:
        done: list[Path] = []
        index = b"" if job.stored_as else index_of(workspace, job)
        for _ in job.batches:
            try:
                done += filter(None, [next(analyses)])
            except InputError as error:
                _fail(job.report, f"{job.report.file}: {error}")
            advance(1)
        if not job.report.error:
            store_job(workspace, job, index, done, signed | {"run": run.report.id, "afresh": job.is_translated_afresh})


def _in_queue(workspace: Workspace) -> dict[int, str]:
    """Decided rows count too, or a decision taken during the run would pass for a withdrawal."""
    wanted = select(suggestions.c.id, suggestions.c.kind).where(
        suggestions.c.is_listed, suggestions.c.status != "withdrawn"
    )
    with workspace.database.reading() as connection:
        return {row.id: row.kind for row in connection.execute(wanted)}
