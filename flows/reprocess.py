"""The reprocessing flow: stored jobs or an archive, with today's dictionaries, models and settings."""

from functools import partial
from pathlib import Path

from prefect import State, flow

from flows.job_selection import ReprocessRequest, select_jobs
from flows.report import FlowReport, write_report
from flows.tasks import process, run_flow, stage, try_rows
from pipeline.analysis.pair_data import learn_lexicon
from pipeline.analysis.signature import signature
from pipeline.ingest.documents import read_stored
from pipeline.ingest.jobs import with_mt
from pipeline.ingest.runs import Run, running
from pipeline.ingest.storing import index_of
from pipeline.progress import Progress
from pipeline.queue.outdating import notice_counts
from pipeline.store import documents
from pipeline.workspace import Workspace


@flow(name="lexglean-reprocess", persist_result=False)
def reprocess(workspace: str, request: ReprocessRequest) -> State[FlowReport]:
    """Run jobs again, and withdraw the pending suggestions that no longer hold."""
    opened = Workspace(Path(workspace))
    return run_flow("reprocess", opened, partial(_rerun, opened, request))


def _rerun(workspace: Workspace, request: ReprocessRequest, progress: Progress, is_last_try: bool) -> FlowReport:
    pairs = workspace.pairs(request.pair)
    with running(workspace, "reprocess", progress) as run:
        jobs, notes = stage("read", partial(select_jobs, run, request))
        if run.unreached and not is_last_try:
            raise OSError(run.unreached[0].error)
        jobs = stage("translate", partial(with_mt, run, jobs, afresh=request.afresh))
        for pair in pairs:
            stage(f"renew {pair}", partial(_renew_evidence, run, pair))
        process(run, jobs, pairs)
        notes += try_rows(run, pairs)
    report = FlowReport.of(run)
    report.notes = notes
    write_report("reprocess", workspace, report, run)
    return report


def _renew_evidence(run: Run, pair: str) -> None:
    """Index and learn from the texts again if a profile or library has changed their lemmas and stems."""
    workspace, current = run.workspace, signature(run.workspace, pair)
    with workspace.database.reading() as connection:
        stored = documents.of_pair(connection, pair)
    for row in stored:
        if row.signature | current != row.signature:
            index = index_of(workspace, read_stored(workspace, run.spool, row))
            with workspace.database.writing() as connection:
                documents.reindex(connection, row, index)
                # With no `run`, the job is not taken for one that a stopped run has done.
                documents.describe(connection, row.id, {"signature": row.signature | current | {"run": None}})
    with workspace.database.writing() as connection:
        documents.reconsider(connection, pair)
        learnt = documents.learnt_digests(connection, pair)
    notice_counts(workspace, pair, arriving=any(job.stored_as is None for job in run.given))
    leaving = {number for job in run.given for number in job.replaces}
    unlearnt = [row for row in stored if row.digest not in learnt and row.id not in leaving]
    if unlearnt:
        learn_lexicon(workspace, pair, [read_stored(workspace, run.spool, row) for row in unlearnt], run.progress)
