"""Decisions and edits that overwrite nobody's work, and their history.

Every function that writes does so within its caller's transaction. Writers take turns, so what it has read still holds.
"""

import getpass
import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal

from sqlalchemy import Connection, Row, insert, select

from pipeline.errors import ConflictError, MissingError, UsageError
from pipeline.store.accepted import evidence_of
from pipeline.store.database import chunks
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import decisions, suggestions
from pipeline.store.updates import update_each

Action = Literal["accept", "reject", "reopen"]
Values = Mapping[str, Any]

_STATUS_AFTER = {"accept": "accepted", "reject": "rejected", "reopen": "pending"}
_LARGEST_ID = 2**31 - 1
_PAST = {
    "accept": "accepted",
    "reject": "rejected",
    "reopen": "reopened",
    "add": "entered",
    "keep": "kept",
    "undo": "undid a change to",
}
UNTRIED = dict.fromkeys(("trial_better", "trial_worse", "trial_verdict"))
_SHOWN = ("status", "source", "target", "entry_type")
_STATE = suggestions.c[
    "id",
    "pair",
    "source",
    "status",
    "version",
    "rewordings",
    "trial_verdict",
    "occurrence_count",
    "accepted_evidence",
]
# A run may touch these up once a row is reopened, so the reopening keeps them for its undo.
_AS_ACCEPTED = suggestions.c["wording", "paradigms", "subject", "exceptions", "accepted_evidence"]


@dataclass(frozen=True)
class Change:
    """What an action does to a `row`, as `read_states` gave it in this transaction."""

    action: str
    row: Row[Any]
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

    A row that is gone, at another version, or withdrawn and to be accepted stops them all. If not `strict`, it is
    only skipped.
    """
    stored = read_states(connection, list(wanted))
    if unknown := [str(number) for number, (version, _) in wanted.items() if version is None and number not in stored]:
        raise MissingError(f"There is no suggestion {', '.join(unknown)}, so nothing was changed. See `lexglean list`.")
    changes, skipped = {}, 0
    for number, (version, action) in wanted.items():
        row = stored.get(number)
        if row is None or version not in {None, row.version} or (row.status, action) == ("withdrawn", "accept"):
            if strict:
                raise refusal(connection, number)
            skipped += 1
        elif row.status != _STATUS_AFTER[action]:
            before = {"status": row.status}
            if row.status == "accepted":
                before |= connection.execute(select(*_AS_ACCEPTED).filter_by(id=number)).one()._asdict()
            changes[number] = Change(action, row, before, {"status": _STATUS_AFTER[action]})
    return BatchResult(write(connection, changes, who), list(changes), skipped)


def amend(connection: Connection, seen: Row[Any], values: Values, action: str, who: str) -> BatchResult:
    """Change a row's columns, unless it has changed since `seen` was read, outside this transaction."""
    row = connection.execute(select(suggestions).filter_by(id=seen.id)).one()
    if (row.version, row.wording) != (seen.version, seen.wording):
        raise refusal(connection, seen.id)
    after = {**values, "is_edited": True, **UNTRIED}
    change = Change(action, row, {name: row._mapping[name] for name in after}, after)
    return BatchResult(write(connection, {row.id: change}, who), [row.id])


def hold(connection: Connection, wanted: Mapping[int, int | None], subject: str | None, who: str) -> BatchResult:
    """Say that rows hold only in a subject, or everywhere. `wanted` gives the version of each that the person saw."""
    changes, after = {}, {"subject": subject, "is_subject_chosen": True}
    stored = read_states(connection, list(wanted))
    for number, version in wanted.items():
        if number not in stored or version not in {None, stored[number].version}:
            raise refusal(connection, number)
        before = connection.execute(select(*suggestions.c[tuple(after)]).filter_by(id=number)).one()._asdict()
        if before != after:
            changes[number] = Change("hold", stored[number], before, after)
    return BatchResult(write(connection, changes, who), list(changes))


def keep(connection: Connection, wanted: Mapping[int, int | None], who: str) -> BatchResult:
    """Record that accepted rows stand, although translators have overturned them."""
    stored = read_states(connection, list(wanted))
    for number, version in wanted.items():
        if number not in stored or version not in {None, stored[number].version}:
            raise refusal(connection, number)
        if stored[number].status != "accepted":
            raise UsageError(f"Suggestion {number} is {stored[number].status}, and only an accepted one can be kept.")
    changes = {number: Change("keep", row, {}, {}) for number, row in stored.items()}
    return BatchResult(write(connection, changes, who), list(changes))


def expect_version(connection: Connection, row: Row[Any], version: int) -> None:
    """Raise a `ConflictError` that says who changed the row, unless it is still at `version`."""
    if row.version != version:
        raise refusal(connection, row.id)


def history(connection: Connection, number: int) -> list[HistoryEntry]:
    """List a row's decisions and edits, the latest first, with the values that a person would recognise."""
    events = []
    for row in connection.execute(select(decisions).filter_by(suggestion_id=number).order_by(decisions.c.id.desc())):
        before, after = _shown_values(row.before), _shown_values(row.after)
        differ = [name for name in after if before.get(name) != after[name]]
        before, after = ({name: side.get(name, "") for name in differ} for side in (before, after))
        events.append(HistoryEntry(row.action, row.who, row.at.replace(tzinfo=UTC), before, after))
    return events


def last_change(connection: Connection, row: Row[Any]) -> str:
    """Say who changed a row last, and how: "ana accepted", "A run reworded"."""
    latest = select(decisions).filter_by(suggestion_id=row.id).order_by(decisions.c.id.desc()).limit(1)
    decision = connection.execute(latest).first()
    if decision is None or is_reworded_since(decision, row):
        return "A run withdrew" if row.status == "withdrawn" else "A run reworded"
    return f"{decision.who} {_PAST.get(decision.action, 'edited')}"


def is_reworded_since(decision: Row[Any], row: Row[Any]) -> bool:
    return bool(row.rewordings > decision.after.get("rewordings", 0))


def refusal(connection: Connection, number: int) -> ConflictError | MissingError:
    """Make the error for a change to a row that is not as the person saw it."""
    row = connection.execute(select(suggestions).filter_by(id=number)).first()
    if row is None or not row.source:
        return MissingError(f"There is no suggestion {number}, so nothing was changed.")
    said = f"{last_change(connection, row)} “{row.source}” in the meantime, so nothing was changed."
    if row.merged_into:
        return ConflictError(f"{said} Suggestion {row.merged_into} stands for it now.")
    if row.status == "withdrawn":
        return ConflictError(f"{said} To accept suggestion {number} all the same, reopen it first.")
    target = "no target" if row.target_is_segment else row.target
    return ConflictError(f"{said} It now reads “{row.source} → {target}” ({row.entry_type}, {row.status}).")


def read_states(connection: Connection, ids: Sequence[int]) -> dict[int, Row[Any]]:
    """Read what it takes to change those of the rows that exist."""
    wanted = select(*_STATE).where(suggestions.c.kind != "")
    possible = chunks(number for number in ids if 0 < number <= _LARGEST_ID)
    return {row.id: row for chunk in possible for row in connection.execute(wanted.where(suggestions.c.id.in_(chunk)))}


def write(connection: Connection, changes: Mapping[int, Change], who: str) -> str | None:
    """Make the changes and record them as one batch. A row that becomes accepted keeps its evidence as it stands."""
    if not changes:
        return None
    common = {"batch": uuid.uuid4().hex, "who": who, "at": now()}
    for chunk in chunks(changes.values()):
        evidence = evidence_of(connection, [each.row for each in chunk if each.after.get("status") == "accepted"])
        values, events = {}, []
        for each in chunk:
            row = each.row
            kept = {"accepted_evidence": evidence.get(row.id)} if "status" in each.after else {}
            values[row.id] = {**kept, **each.after, "version": row.version + 1, "is_listed": True}
            after = {**each.after, "rewordings": row.rewordings}
            events.append({"suggestion_id": row.id, "action": each.action, "before": each.before, "after": after})
        update_each(connection, values)
        connection.execute(insert(decisions).values(common), events)
    return str(common["batch"])


def _shown_values(values: Values) -> dict[str, str]:
    chosen = [word for word in values.get("paradigms") or () if word.get("chosen")]
    paradigms = {f"paradigm of {word['form']}": word["chosen"]["paradigm"] for word in chosen}
    holds = {"holds": f"in {values['subject']}" if values["subject"] else "everywhere"} if "subject" in values else {}
    return {name: values[name] for name in _SHOWN if name in values} | paradigms | holds
