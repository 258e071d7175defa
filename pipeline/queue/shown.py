"""What each person was last shown by `list`, since a decision by command names no version.

It is kept in the cache and not in the database, so that listing never waits for a writer.
"""

from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import orjson
from sqlalchemy import Connection, select

from pipeline.queue.decisions import is_reworded_since, login_name, read_states, refusal
from pipeline.store.listing import Selection
from pipeline.store.tables.queue import decisions, suggestions
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace


def note_listed(workspace: Workspace, connection: Connection, selection: Selection) -> None:
    """Remember how often runs had reworded the selected rows when they were shown."""
    wanted = select(suggestions.c.id, suggestions.c.rewordings).where(*selection.conditions())
    if selection.limit is not None:
        wanted = wanted.order_by(*selection.order()).limit(selection.limit)
    _remember(workspace, {str(number): times for number, times in connection.execute(wanted)})


def expect_as_listed(workspace: Workspace, connection: Connection, ids: Collection[int]) -> None:
    """Raise a `ConflictError` if a run has reworded one of the rows since it was listed, and nobody has seen to it.

    The error shows the row as it now reads, so the same call then goes through.
    """
    shown = _read(workspace)
    for number, row in read_states(connection, list(ids)).items():
        if shown.get(str(number), row.rewordings) < row.rewordings:
            latest = select(decisions).filter_by(suggestion_id=number).order_by(decisions.c.id.desc()).limit(1)
            decision = connection.execute(latest).first()
            if decision is None or is_reworded_since(decision, row):
                _remember(workspace, {str(number): row.rewordings})
                raise refusal(connection, number)


def _remember(workspace: Workspace, rewordings: dict[str, int]) -> None:
    shown, path = _read(workspace), _path(workspace)
    if not rewordings.items() <= shown.items():
        # Someone who may only read the workspace can still list it.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, orjson.dumps(shown | rewordings))


def _read(workspace: Workspace) -> dict[str, int]:
    try:
        return {number: int(times) for number, times in orjson.loads(_path(workspace).read_bytes()).items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def _path(workspace: Workspace) -> Path:
    return workspace.cache / "listed" / f"{login_name().encode(errors='replace').hex()}.json"
