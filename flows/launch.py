"""Starting the flows. Prefect is imported only once its server is on the way."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from flows.connection import is_private, session
from pipeline.errors import UsageError
from pipeline.progress import Progress
from pipeline.settings import FILE_NAME
from pipeline.workspace import Workspace

if TYPE_CHECKING:
    from uuid import UUID

    from flows.job_selection import ReprocessRequest
    from flows.report import FlowReport

_SECONDS_TO_RECORD = 5


def run_nightly(workspace: Workspace, progress: Progress | None = None) -> "FlowReport":
    """Run the nightly flow once, now. A fault that outlasts the retries is the report's `error`."""
    return _launch("nightly", workspace, progress or Progress())


def run_reprocess(
    workspace: Workspace, request: "ReprocessRequest", progress: Progress | None = None, *, dry_run: bool = False
) -> "FlowReport":
    """Run the reprocessing flow. With `dry_run`, only report the jobs that would be run."""
    request.check(workspace)
    request = replace(request, paths=tuple(str(Path(path).expanduser().absolute()) for path in request.paths))
    if dry_run:
        return _dry_run(workspace, request, progress or Progress())
    return _launch("reprocess", workspace, progress or Progress(), request=request)


def serve_schedule(workspace: Workspace, announce: Callable[[str], None]) -> None:
    """Serve the nightly flow until the process is interrupted or terminated. Each run reads the settings anew."""
    settings, path = workspace.settings.nightly, workspace.root / FILE_NAME
    try:
        zone = ZoneInfo(settings.timezone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise UsageError(f"{path}: '{settings.timezone}' is not a time zone, such as Europe/Madrid.") from None
    with session(workspace, "nightly", scheduling=True):
        from prefect.types.entrypoint import EntrypointType

        from flows.nightly import nightly
        from flows.tasks import workspace_label

        schedule = _schedule(settings.cron, zone, path)
        announce(f"Keeping the schedule '{settings.cron}' ({zone.key}) for {workspace.root}. Ctrl-C stops it.")
        nightly.serve(
            name=workspace_label(workspace),
            schedule=schedule,
            parameters={"workspace": str(workspace.root)},
            limit=1,
            entrypoint_type=EntrypointType.MODULE_PATH,
            print_starting_message=False,
        )


def _schedule(cron: str, zone: ZoneInfo, path: Path) -> Any:
    from prefect.schedules import Cron

    try:
        return Cron(cron, timezone=zone.key)
    except ValueError:
        raise UsageError(f"{path}: '{cron}' is not a cron schedule. Every night at two is \"0 2 * * *\".") from None


def _launch(name: str, workspace: Workspace, progress: Progress, **parameters: object) -> "FlowReport":
    if _is_in_event_loop():
        # There, as in a notebook, Prefect's functions would give coroutines in place of results.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(_launch, name, workspace, progress, **parameters).result()
    with session(workspace, name):
        from flows.report import FlowReport
        from flows.tasks import caller_progress

        token = caller_progress.set(progress)
        try:
            flow = getattr(import_module(f"flows.{name}"), name)
            state = flow(str(workspace.root), **parameters, return_state=True)
        finally:
            caller_progress.reset(token)
        if is_private():
            _await_record(state.state_details.flow_run_id)
        outcome = state.result(raise_on_failure=False)
        if not isinstance(outcome, FlowReport):
            raise outcome
        return outcome


def _is_in_event_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


def _await_record(flow_run: "UUID") -> None:
    """Wait until the server has recorded the tasks' ends. Stopped at once, it would show some running for ever."""
    from prefect import get_client
    from prefect.client.schemas.filters import FlowRunFilter, FlowRunFilterId

    deadline = time.monotonic() + _SECONDS_TO_RECORD
    with get_client(sync_client=True) as client:
        while time.monotonic() < deadline:
            tasks = client.read_task_runs(flow_run_filter=FlowRunFilter(id=FlowRunFilterId(any_=[flow_run])))
            if tasks and all(each.state and each.state.is_final() for each in tasks):
                return
            time.sleep(0.1)


def _dry_run(workspace: Workspace, request: "ReprocessRequest", progress: Progress) -> "FlowReport":
    from flows.job_selection import select_jobs
    from flows.report import FlowReport
    from pipeline.ingest.runs import Run
    from pipeline.system.spool import Spool

    report = FlowReport()
    with TemporaryDirectory(prefix="lexglean-") as folder:
        _, report.notes = select_jobs(Run(workspace, Spool(Path(folder)), report, progress), request)
    return report
