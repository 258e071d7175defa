"""Decisions and edits that overwrite nobody's work, their history, and undoing them.

Every function that writes does so within its caller's transaction. Writers take turns, so what it has read still holds.
"""

import getpass
import uuid
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal

from sqlalchemy import Connection, Row, insert, select

from pipeline.errors import ConflictError, MissingError
from pipeline.store.database import chunks
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import decisions, suggestions
from pipeline.store.updates import update_each

Action = Literal["accept", "reject", "reopen"]
Values = Mapping[str, Any]

_STATUS_AFTER = {"accept": "accepted", "reject": "rejected", "reopen": "pending"}
_LARGEST_ID = 2**31 - 1
_PAST = {"accept": "accepted", "reject": "rejected", "reopen": "reopened", "undo": "undid a change to"}
_UNTRIED = dict.fromkeys(("trial_better", "trial_worse", "trial_verdict"))
_SHOWN = ("status", "source", "target", "entry_type")


@dataclass(frozen=True)
class Change:
    action: str
    version: int
    before: Values
    after: Values


@dataclass(frozen=True)
class BatchResult:
    """The rows that one call changed, and how many someone else got to first. `batch` undoes it, if any changed."""

    batch: str | None
    changed: list[int]
    skipped: int = 0


@dataclass(frozen=True)
class HistoryEntry:
    action: str
    who: str
    at: datetime
    before: dict[str, str]
    after: dict[str, str]


def login_name() -> str:
    """Give the name to record where nobody has signed in."""
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def decide(
    connection: Connection, wanted: Mapping[int, tuple[int | None, Action]], who: str, *, strict: bool = True
) -> BatchResult:
    """Accept, reject or reopen rows. `wanted` gives each id's action, and the version that the person saw or None.

    A row that is gone or at another version stops them all, or is only skipped if not `strict`.
    """
    stored = _read_statuses(connection, list(wanted))
    if unknown := [str(number) for number, (version, _) in wanted.items() if version is None and number not in stored]:
        raise MissingError(f"There is no suggestion {', '.join(unknown)}, so nothing was changed. See `lexglean list`.")
    changes, skipped = {}, 0
    for number, (version, action) in wanted.items():
        row = stored.get(number)
        if row is None or version not in {None, row.version}:
            if strict:
                raise _refusal(connection, number)
            skipped += 1
        elif row.status != _STATUS_AFTER[action]:
            changes[number] = Change(action, row.version, {"status": row.status}, {"status": _STATUS_AFTER[action]})
    return BatchResult(_write(connection, changes, who), list(changes), skipped)


def amend(connection: Connection, seen: Row[Any], values: Values, action: str, who: str) -> BatchResult:
    """Change a row's wording or paradigms, unless it has changed since `seen` was read, outside this transaction."""
    row = connection.execute(select(suggestions).filter_by(id=seen.id)).one()
    if (row.version, row.wording) != (seen.version, seen.wording):
        raise _refusal(connection, seen.id)
    after = {**values, "is_edited": True, **_UNTRIED}
    change = Change(action, row.version, {name: row._mapping[name] for name in after}, after)
    return BatchResult(_write(connection, {row.id: change}, who), [row.id])


def hold(connection: Connection, wanted: Mapping[int, int | None], subject: str | None, who: str) -> BatchResult:
    """Say that rows hold only in a subject, or everywhere. `wanted` gives the version of each that the person saw."""
    changes, after = {}, {"subject": subject, "is_subject_chosen": True}
    stored = _read_statuses(connection, list(wanted))
    for number, version in wanted.items():
        if number not in stored or version not in {None, stored[number].version}:
            raise _refusal(connection, number)
        before = connection.execute(select(*suggestions.c[tuple(after)]).filter_by(id=number)).one()._asdict()
        if before != after:
            changes[number] = Change("hold", stored[number].version, before, after)
    return BatchResult(_write(connection, changes, who), list(changes))


def expect_version(connection: Connection, row: Row[Any], version: int) -> None:
    """Raise a `ConflictError` that says who changed the row, unless it is still at `version`."""
    if row.version != version:
        raise _refusal(connection, row.id)


def undo(connection: Connection, batch: str, who: str) -> BatchResult:
    """Take back one's own batch, in the rows where it is still the last thing done."""
    own = decisions.c.batch == batch, decisions.c.who == who, decisions.c.action != "undo"
    done = {row.suggestion_id: row for row in connection.execute(select(decisions).where(*own))}
    if not done:
        raise MissingError("You made no such change, so there is nothing to undo.")
    stored = _read_statuses(connection, list(done))
    standing = _not_undone(connection, list(done))
    changes = {
        number: Change("undo", stored[number].version, row.after, _restored(row.before, stored[number]))
        for number, row in done.items()
        if standing[number][-1:] == [row.id]
    }
    if not changes:
        raise _refusal(connection, next(iter(done)))
    return BatchResult(_write(connection, changes, who), list(changes), len(done) - len(changes))


def history(connection: Connection, number: int) -> list[HistoryEntry]:
    """List a row's decisions and edits, the latest first, with the values that a person would recognise."""
    events = []
    for row in connection.execute(select(decisions).filter_by(suggestion_id=number).order_by(decisions.c.id.desc())):
        before, after = _shown_values(row.before), _shown_values(row.after)
        differ = [name for name in after if before.get(name) != after[name]]
        before, after = ({name: side.get(name, "") for name in differ} for side in (before, after))
        events.append(HistoryEntry(row.action, row.who, row.at.replace(tzinfo=UTC), before, after))
    return events


def _restored(before: Values, row: Row[Any]) -> Values:
    """Give the values that an undo writes. The trial from before an edit holds again, unless there is a later one."""
    return {**before, **_UNTRIED} if "trial_verdict" in before and row.trial_verdict is not None else before


def _shown_values(values: Values) -> dict[str, str]:
    chosen = [word for word in values.get("paradigms") or () if word.get("chosen")]
    paradigms = {f"paradigm of {word['form']}": word["chosen"]["paradigm"] for word in chosen}
    holds = {"holds": f"in {values['subject']}" if values["subject"] else "everywhere"} if "subject" in values else {}
    return {name: values[name] for name in _SHOWN if name in values} | paradigms | holds


def _read_statuses(connection: Connection, ids: Sequence[int]) -> dict[int, Row[Any]]:
    wanted = select(*suggestions.c["id", "status", "version", "trial_verdict"]).where(suggestions.c.kind != "")
    possible = chunks(number for number in ids if 0 < number <= _LARGEST_ID)
    return {row.id: row for chunk in possible for row in connection.execute(wanted.where(suggestions.c.id.in_(chunk)))}


def _not_undone(connection: Connection, ids: Sequence[int]) -> dict[int, list[int]]:
    """Each row's decisions that have not been undone. An undo always takes back the last of them."""
    stacks: dict[int, list[int]] = defaultdict(list)
    wanted = select(decisions.c.id, decisions.c.suggestion_id, decisions.c.action).order_by(decisions.c.id)
    for chunk in chunks(ids):
        for decision, number, action in connection.execute(wanted.where(decisions.c.suggestion_id.in_(chunk))):
            if action == "undo":
                stacks[number].pop()
            else:
                stacks[number].append(decision)
    return stacks


def _write(connection: Connection, changes: Mapping[int, Change], who: str) -> str | None:
    if not changes:
        return None
    common = {"batch": uuid.uuid4().hex, "who": who, "at": now()}
    values = {n: {**change.after, "version": change.version + 1, "is_listed": True} for n, change in changes.items()}
    update_each(connection, values)
    for chunk in chunks(changes.items()):
        events = [
            {"suggestion_id": number, "action": each.action, "before": each.before, "after": each.after, **common}
            for number, each in chunk
        ]
        connection.execute(insert(decisions), events)
    return str(common["batch"])


def _refusal(connection: Connection, number: int) -> ConflictError | MissingError:
    source = connection.scalar(select(suggestions.c.source).filter_by(id=number))
    if not source:
        return MissingError(f"There is no suggestion {number}, so nothing was changed.")
    events = history(connection, number)
    who, did = (events[0].who, _PAST.get(events[0].action, "edited")) if events else ("A run", "changed")
    return ConflictError(f"{who} {did} “{source}” in the meantime, so nothing was changed.")
