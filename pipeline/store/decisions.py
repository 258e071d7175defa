"""People's decisions. No run writes here, and no row here is ever changed."""

import getpass
import uuid
from collections.abc import Collection

from sqlalchemy import Connection, insert, select, update

from pipeline.errors import UsageError
from pipeline.store.database import chunks
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import decisions, suggestions

STATUS_AFTER = {"accept": "accepted", "reject": "rejected", "reopen": "pending"}
_LARGEST_ID = 2**31 - 1


def login_name() -> str:
    """Who decides, where nobody has signed in."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def decide(connection: Connection, ids: Collection[int], action: str, who: str) -> list[int]:
    """Accept, reject or reopen all of `ids`, or none if one does not exist. Gives those whose status changed."""
    status, batch = STATUS_AFTER[action], uuid.uuid4().hex
    before: dict[int, str] = {}
    for chunk in chunks(sorted(number for number in ids if 0 < number <= _LARGEST_ID)):
        rows = select(suggestions.c.id, suggestions.c.status).where(
            suggestions.c.id.in_(chunk), suggestions.c.kind != ""
        )
        before |= {row.id: row.status for row in connection.execute(rows.with_for_update())}
    if missing := [str(number) for number in ids if number not in before]:
        raise UsageError(f"There is no suggestion {', '.join(missing)}, so nothing was changed. See `lexglean list`.")
    changed = [number for number, old in before.items() if old != status]
    for chunk in chunks(changed):
        values = {"status": status, "is_listed": True, "version": suggestions.c.version + 1}
        connection.execute(update(suggestions).where(suggestions.c.id.in_(chunk)).values(values))
        common = {"batch": batch, "action": action, "who": who, "at": now(), "after": {"status": status}}
        history = [{"suggestion_id": number, "before": {"status": before[number]}, **common} for number in chunk]
        connection.execute(insert(decisions), history)
    return changed
