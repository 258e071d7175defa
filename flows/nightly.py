"""The nightly flow: what is new in the inbox, from reading to the trial."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from prefect import State, flow

from flows.inbox import Arrival, Inbox
from flows.report import FlowReport, write_report
from flows.tasks import process, retried, run_flow, stage
from pipeline.errors import LexgleanError
from pipeline.ingest.documents import Document, storable
from pipeline.ingest.jobs import read_path, with_mt
from pipeline.ingest.reports import cut_short
from pipeline.ingest.runs import Run, running
from pipeline.ingest.versions import new_documents
from pipeline.progress import Progress
from pipeline.store import documents
from pipeline.trial import run_trial
from pipeline.workspace import Workspace


@flow(name="lexglean-nightly", persist_result=False)
def nightly(workspace: str) -> State[FlowReport]:
    """Take the new jobs in a workspace's inbox into its queue."""
    opened = Workspace(Path(workspace))
    return run_flow("nightly", opened, partial(_take_inbox, opened))


def _take_inbox(workspace: Workspace, progress: Progress, is_last_try: bool) -> FlowReport:
    with workspace.exclusive(progress.note):
        inbox = Inbox(workspace)
        with running(workspace, "nightly", progress) as run:
            ready, waiting = inbox.scan()
            jobs = stage("read", partial(_read, run, ready, waiting, is_last_try))
            process(run, jobs, workspace.pairs())
            trials = [_trial(run, pair) for pair, settings in workspace.settings.pairs.items() if settings.apertium]
        unreached = set(map(id, run.unreached))
        done = [arrival for arrival in ready if arrival.reports and unreached.isdisjoint(map(id, arrival.reports))]
        report = FlowReport.of(run)
        report.waiting = [storable(arrival.path.relative_to(workspace.root)) for arrival in waiting]
        report.notes = [*filter(None, trials), *_inbox_notes(inbox, done)]
        write_report("nightly", workspace, report, run)
        inbox.close(done, report.id)
    return report


def _read(run: Run, ready: Sequence[Arrival], waiting: list[Arrival], is_last_try: bool) -> list[Document]:
    """Read the `ready` files into jobs. One that changes while it is read joins the `waiting`."""
    files = run.report.files
    for arrival in ready:
        first = len(files)
        read = read_path(run, arrival.path, arrival.options)
        if arrival.has_changed:
            del files[first:]
            waiting.append(arrival)
        else:
            arrival.reports = files[first:]
            run.given.extend(read)
    if run.unreached and not is_last_try:
        raise OSError(run.unreached[0].error)
    jobs = with_mt(run, new_documents(run.workspace, run.given, as_jobs=True, same_path_replaces=True))
    _claim_unreported(run)
    return jobs


def _claim_unreported(run: Run) -> None:
    """Report as added the jobs that were stored by a run that did not end, and so were in no report."""
    unfinished = cut_short(run.workspace, "nightly")
    with run.workspace.database.reading() as connection:
        for job in run.given:
            stored = documents.by_digest(connection, job.pair, job.digest)
            if stored and stored.signature.get("run") in unfinished and stored.origin == job.report.path:
                job.report.outcome = "added"


def _trial(run: Run, pair: str) -> str | None:
    """Run a pair's trial, and give a note on it. The jobs stay in the queue even if it fails."""
    try:
        trial = retried(
            f"trial {pair}", run.workspace, run.progress, lambda _: run_trial(run.workspace, pair, run.progress)
        )
    except (LexgleanError, OSError) as error:
        run.report.error = f"The jobs are stored, but the trial of {pair} failed: {error}"
        return None
    return f"Trial of {pair}: {trial.tried:,} tried in the engine, {trial.recommended:,} recommended."


def _inbox_notes(inbox: Inbox, done: Sequence[Arrival]) -> list[str]:
    failed = [arrival for arrival in done if any(report.error for report in arrival.reports)]
    notes = [f"{path} is not read: jobs go in the folder of one of the workspace's pairs." for path in inbox.strays()]
    notes += [f"What failed is set aside, with its reason, in {inbox.aside}."] * bool(failed)
    return list(map(storable, notes))
