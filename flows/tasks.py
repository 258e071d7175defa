"""What the two flows share: stages as tasks, retries, and the way they end."""

import hashlib
import re
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from prefect import State, get_run_logger, task
from prefect.artifacts import create_markdown_artifact
from prefect.cache_policies import NO_CACHE
from prefect.runtime import task_run
from prefect.states import Completed, Failed

from configs import ProfileError
from flows.report import FlowReport, write_report
from pipeline.errors import InputError, LexgleanError, UsageError
from pipeline.ingest.documents import Document
from pipeline.ingest.runs import Run
from pipeline.progress import Progress
from pipeline.run import extract, settle
from pipeline.trial import TrialReport, run_trial
from pipeline.workspace import Workspace

_Result = TypeVar("_Result")

caller_progress: ContextVar[Progress | None] = ContextVar("caller_progress", default=None)
"""Whoever started the flow and wants to follow it. A flow's parameters are stored, so it cannot be one."""


class LoggedProgress(Progress):
    """Tells the flow run's log, and the flow's caller if there is one."""

    def __init__(self) -> None:
        self._log, self._caller = get_run_logger(), caller_progress.get() or Progress()

    def stage(self, name: str, total: int | None = None) -> Callable[[int], None]:
        self._log.info("%s", name)
        return self._caller.stage(name, total)

    def note(self, message: str) -> None:
        self._log.warning("%s", message)
        self._caller.note(message)


class _Work:
    """Hides a run's state from Prefect, which walks through a task's arguments and sends them along to the cluster."""

    def __init__(self, do: Callable[[], Any]) -> None:
        self.do = do

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, ("work that stays with the flow",)


@task(cache_policy=NO_CACHE, persist_result=False)
def _stage(work: _Work) -> Any:
    return work.do()


def stage(name: str, work: Callable[[], _Result]) -> _Result:
    """Run `work` as a Prefect task of this name."""
    result: _Result = _stage.with_options(name=name, task_run_name=name)(_Work(work))
    return result


def retried(name: str, workspace: Workspace, progress: Progress, work: Callable[[bool], _Result]) -> _Result:
    """Run `work` as a task that is tried again after a transient fault. It is told whether this try is its last."""
    settings = workspace.settings.nightly

    def attempt() -> _Result:
        is_last = task_run.run_count > settings.retries
        try:
            return work(is_last)
        except Exception as error:
            if _is_transient(error) and not is_last:
                progress.note(f"{str(error).rstrip('.')}. Trying again in {settings.retry_seconds:g} s.")
            raise

    result: _Result = _stage.with_options(
        name=name,
        task_run_name=name,
        retries=settings.retries,
        retry_delay_seconds=settings.retry_seconds,
        retry_condition_fn=lambda task, run, state: _is_transient(state.data),
    )(_Work(attempt))
    return result


def process(run: Run, jobs: Sequence[Document], pairs: Sequence[str]) -> None:
    """Do what `pipeline.run.process` does, with each stage a task."""
    for pair in pairs:
        if of_pair := [job for job in jobs if job.pair == pair]:
            stage(f"extract {pair}", partial(_shared, run, partial(extract, pair=pair, jobs=of_pair)))
        stage(f"settle {pair}", partial(_shared, run, partial(settle, pair=pair)))


def _shared(run: Run, work: Callable[[Run], _Result]) -> _Result:
    """Do a stage with the cluster's workers, if the workspace has a cluster."""
    if not run.workspace.settings.cluster.scheduler:
        return work(run)
    from flows.cluster import cluster_workers

    with cluster_workers(run) as workers:
        return work(replace(run, workers=workers))


def try_rows(run: Run, pairs: Sequence[str]) -> list[str]:
    """Run each pair's trial, and give notes on them. The jobs stay in the queue even if one fails."""
    return list(filter(None, (_trial(run, pair) for pair in pairs)))


def _trial(run: Run, pair: str) -> str | None:
    """Run a pair's trial, and give a note on it. The jobs stay in the queue even if it fails."""

    def work(shared: Run) -> TrialReport:
        return run_trial(shared.workspace, pair, shared.progress, workers=shared.workers)

    try:
        trial = retried(f"trial {pair}", run.workspace, run.progress, lambda _: _shared(run, work))
    except (LexgleanError, OSError) as error:
        run.report.error = f"The jobs are stored, but the trial of {pair} failed: {error}"
        return None
    how = "replayed over the jobs" if trial.is_replay else "tried in the engine"
    return f"Trial of {pair}: {trial.tried:,} {how}, {trial.recommended:,} recommended."


def run_flow(command: str, workspace: Workspace, work: Callable[[Progress, bool], FlowReport]) -> State[FlowReport]:
    """Do a flow's work and publish its report. The flow run fails if a job did, so Prefect can raise an alarm."""
    progress = LoggedProgress()
    try:
        report = retried(command, workspace, progress, partial(work, progress))
    except Exception as error:
        report = FlowReport(error=str(error) or repr(error))
        write_report(command, workspace, report)
        if not _is_transient(error):
            _publish(command, workspace, report)
            raise
    _publish(command, workspace, report)
    summary = f"{report.error or report.headline} The report is {report.page or 'in its artifact'}."
    get_run_logger().info("%s", summary)
    return (Completed if report.ok else Failed)(message=summary, data=report)


def _publish(command: str, workspace: Workspace, report: FlowReport) -> None:
    key = f"lexglean-{command}-{workspace_label(workspace)}"
    create_markdown_artifact(report.text, key=key, description=f"The last {command} run in {workspace.root}")


def workspace_label(workspace: Workspace) -> str:
    """Name a workspace apart from the others on a server, in the characters that an artifact's key may have."""
    words = re.findall(r"[a-z0-9]+", workspace.root.resolve().name.lower())
    return "-".join([*words, hashlib.sha256(bytes(workspace.root.resolve())).hexdigest()[:6]])[-100:].lstrip("-")


def _is_transient(error: object) -> bool:
    """Say whether trying again may help: after a lost connection or a full disk, but not after bad input."""
    lasting = UsageError | InputError | ProfileError
    return isinstance(error, LexgleanError | OSError) and not isinstance(error, lasting)
