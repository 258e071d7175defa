"""The nightly flow: what is new in the inbox, from reading to the engines that translators use."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from prefect import State, flow

from flows.inbox import Arrival, Inbox
from flows.report import FlowReport, write_report
from flows.tasks import process, run_flow, stage, try_rows
from pipeline.ingest.documents import Document, storable
from pipeline.ingest.jobs import read_path, with_mt
from pipeline.ingest.reports import cut_short
from pipeline.ingest.runs import Run, running
from pipeline.ingest.versions import new_documents
from pipeline.production.builds import nightly_folder
from pipeline.production.impact import impact_report
from pipeline.production.release import Release, release
from pipeline.progress import Progress
from pipeline.store import documents
from pipeline.workspace import Workspace


@flow(name="lexglean-nightly", persist_result=False)
def nightly(workspace: str) -> State[FlowReport]:
    """Take the new jobs in a workspace's inbox into its queue."""
    opened = Workspace(Path(workspace))
    return run_flow("nightly", opened, partial(_take_inbox, opened))


def _take_inbox(workspace: Workspace, progress: Progress, is_last_try: bool) -> FlowReport:
    with workspace.exclusive(progress.note):
        nightly_folder(workspace)
        inbox = Inbox(workspace)
        with running(workspace, "nightly", progress) as run:
            ready, waiting = inbox.scan()
            jobs = stage("read", partial(_read, run, ready, waiting, is_last_try))
            process(run, jobs, workspace.pairs())
            trials = try_rows(run, workspace.pairs())
            releases = _release(run)
        unreached = set(map(id, run.unreached))
        done = [arrival for arrival in ready if arrival.reports and unreached.isdisjoint(map(id, arrival.reports))]
        report = FlowReport.of(run)
        report.waiting = [storable(arrival.path.relative_to(workspace.root)) for arrival in waiting]
        report.notes = [*trials, *_notes(workspace, releases), *_inbox_notes(inbox, done)]
        report.releases = releases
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


def _release(run: Run) -> list[Release]:
    """Bring the nightly folder up to date. An engine that has to stay as it was fails the run, so that it is seen."""
    pairs = run.workspace.pairs() if run.workspace.settings.nightly.folder else []
    work = partial(release, run.workspace, run=run.report.id or 0)
    releases = [each for pair in pairs for each in stage(f"release {pair}", partial(work, pair))]
    faults = [run.report.error, *(each.message for each in releases if not each.ok)]
    run.report.error = " ".join(filter(None, faults)) or None
    return releases


def _notes(workspace: Workspace, releases: Sequence[Release]) -> list[str]:
    doubted = [entry for entry in impact_report(workspace, workspace.pairs()).entries if entry.mostly_overturned]
    named = "; ".join(f"{entry.source} -> {entry.target} (row {entry.id})" for entry in doubted[:10])
    overturned = f"Translators mostly overturn {len(doubted):,} of the entries, which `lexglean report` shows: {named}."
    return [each.message for each in releases if each.ok] + [overturned] * bool(doubted)


def _inbox_notes(inbox: Inbox, done: Sequence[Arrival]) -> list[str]:
    failed = [arrival for arrival in done if any(report.error for report in arrival.reports)]
    notes = [f"{path} is not read: jobs go in the folder of one of the workspace's pairs." for path in inbox.strays()]
    notes += [f"What failed is set aside, with its reason, in {inbox.aside}."] * bool(failed)
    return list(map(storable, notes))
