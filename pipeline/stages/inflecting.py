"""Giving each new word its ranked paradigms."""

from pipeline.workspace import Workspace


def assign_paradigms(workspace: Workspace, pair: str) -> None:
    """Runs after `gather` and before `recount`, while the suggestions whose occurrences changed are still stale."""
