"""Trying suggestions in the engine before anyone decides."""

from pipeline.progress import Progress
from pipeline.trial.results import Trial, TrialReport, TrialSentence, read_trial
from pipeline.workspace import Workspace

__all__ = ["Trial", "TrialReport", "TrialSentence", "read_trial", "run_trial"]


def run_trial(workspace: Workspace, pair: str, progress: Progress | None = None) -> TrialReport:
    """Try the pair's pending suggestions, store what each changed, and rank the queue again."""
    from pipeline.trial import stage

    return stage.run_trial(workspace, pair, progress or Progress())
