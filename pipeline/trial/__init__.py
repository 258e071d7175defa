"""Trying suggestions in the engine before anyone decides."""

from collections.abc import Collection

from pipeline.progress import Progress
from pipeline.trial.results import Trial, TrialReport, TrialSentence, read_trial
from pipeline.workspace import Workspace

__all__ = ["Trial", "TrialReport", "TrialSentence", "read_trial", "run_trial"]


def run_trial(
    workspace: Workspace,
    pair: str,
    progress: Progress | None = None,
    *,
    everything: bool = False,
    ids: Collection[int] = (),
) -> TrialReport:
    """Try the suggestions that could reach the short list, store what each changed, and rank the queue again.

    `everything` tries the other pending ones too, and `ids` only those.
    """
    from pipeline.trial import stage

    return stage.run_trial(workspace, pair, progress or Progress(), everything, ids)
