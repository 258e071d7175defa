"""Run as a process: extract and try one uploaded job, and write each change to its `Upload` as a line of JSON."""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from configs import ProfileError
from pipeline.errors import LexgleanError
from pipeline.ingest.jobs import read_jobs
from pipeline.ingest.runs import running
from pipeline.progress import Progress
from pipeline.readers import ReadOptions
from pipeline.run import process
from pipeline.trial import run_trial
from pipeline.workspace import Workspace

_OUTCOMES = ("added", "replaced", "unchanged", "failed")


class _Reporting(Progress):
    def __init__(self) -> None:
        self.notes: list[str] = []

    def stage(self, name: str, total: int | None = None) -> Callable[[int], None]:
        done = 0

        def advance(steps: int) -> None:
            nonlocal done
            done += steps
            _emit(stage=name, done=done, total=total)

        advance(0)
        return advance

    def note(self, message: str) -> None:
        self.notes.append(message)
        _emit(notes=self.notes)


def main(root: str, pair: str, file: str, subject: str = "") -> None:
    try:
        workspace = Workspace(Path(root))
        with running(workspace, "upload", _Reporting()) as run:
            given = [(Path(file), ReadOptions(pair, configs=workspace.configs))]
            process(run, read_jobs(run, given, subject=subject or None))
    except (LexgleanError, ProfileError, OSError) as error:
        _emit(error=str(error), state="failed")
        return
    # An archive gives several, and has failed only if all of them have.
    files = run.report.files
    best = min(files, key=lambda report: _OUTCOMES.index(report.outcome))
    failures = [report.error for report in files if report.error and report is not best]
    if best.outcome in {"added", "replaced"}:
        try:
            run_trial(workspace, pair, run.progress)
        except (LexgleanError, OSError) as error:
            failures.append(f"The job is stored, but the trial failed: {error}")
    _emit(
        segments=sum(report.segments for report in files),
        new_suggestions=run.report.new,
        notes=failures + [note for report in files for note in (*report.warnings, *report.problems)],
        error=best.error,
        state=best.outcome,
    )


def _emit(**fields: object) -> None:
    # The job is worth finishing even if the server has gone.
    with suppress(BrokenPipeError):
        print(json.dumps(fields), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
