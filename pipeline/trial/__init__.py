"""Trying suggestions in the engine before anyone decides."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from pipeline.progress import Progress
from pipeline.trial.results import Trial, TrialReport, TrialSentence, read_trial
from pipeline.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.system.workers import Workers

__all__ = ["Trial", "TrialReport", "TrialSentence", "read_trial", "run_trial"]


def run_trial(
    workspace: Workspace,
    pair: str,
    progress: Progress | None = None,
    *,
    everything: bool = False,
    ids: Collection[int] = (),
    workers: "Workers | None" = None,
) -> TrialReport:
    """Try the suggestions that could reach the short list, store what each changed, and rank the queue again.

    `everything` tries the other pending ones too, and `ids` only those, however lately they were tried. With no
    `workers`, it uses this machine's cores.
    """
    from pipeline.trial import stage

    return stage.run_trial(workspace, pair, progress or Progress(), everything, ids, workers)
