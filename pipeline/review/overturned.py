"""The entries that are mostly overturned, as the queue page points to them."""

import threading

from sqlalchemy import func, select

from pipeline.production.impact import impact_report
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents
from pipeline.workspace import Workspace


class OverturnedEntries:
    """Keeps them until another job is stored, since finding them reads all the jobs since the first acceptance."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._lock = workspace, threading.Lock()
        self._last_job: int | None = None
        self._versions: dict[int, int] = {}

    def waiting(self) -> list[int]:
        """Give the ids of those that no coder has dealt with."""
        workspace = self._workspace
        with self._lock, workspace.database.reading() as connection:
            if (last_job := connection.scalar(select(func.max(documents.c.id)))) != self._last_job:
                entries = impact_report(workspace, workspace.pairs()).entries
                self._versions = {each.id: each.version for each in entries if each.mostly_overturned}
                self._last_job = last_job
            wanted = select(suggestions.c.id, suggestions.c.version).where(suggestions.c.id.in_(self._versions))
            return [number for number, version in connection.execute(wanted) if version == self._versions[number]]
