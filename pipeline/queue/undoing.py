"""Taking back decisions and edits, within the caller's transaction."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Row, func, select

from pipeline.errors import MissingError
from pipeline.queue.counting import count_row
from pipeline.queue.decisions import (
    UNTRIED,
    BatchResult,
    Change,
    Values,
    is_reworded_since,
    read_states,
    refusal,
    write,
)
from pipeline.store.database import chunks
from pipeline.store.tables.queue import decisions


def undo(connection: Connection, batch: str, who: str) -> BatchResult:
    """Take back one's own batch, in the rows where it is still the last thing done.

    A decision does not come back to a row that a run has reworded since it was reopened.
    """
    own = decisions.c.batch == batch, decisions.c.who == who, decisions.c.action != "undo"
    done = {row.suggestion_id: row for row in connection.execute(select(decisions).where(*own))}
    if not done:
        raise MissingError("You made no such change, so there is nothing to undo.")
    stored, standing = read_states(connection, list(done)), _not_undone(connection, list(done))
    changes = {
        number: Change("undo", stored[number], decision.after, _restored(connection, decision.before, stored[number]))
        for number, decision in done.items()
        if standing[number][-1:] == [decision.id]
        and not (
            decision.before.get("status") in {"accepted", "rejected"} and is_reworded_since(decision, stored[number])
        )
    }
    if not changes:
        raise refusal(connection, next(iter(done)))
    return BatchResult(write(connection, changes, who), list(changes), len(done) - len(changes))


def last_batch(connection: Connection, who: str) -> str:
    """Find a person's latest batch that has not been undone."""
    own = decisions.c.who == who, decisions.c.action != "undo"
    batches = (
        select(decisions.c.batch).where(*own).group_by(decisions.c.batch).order_by(func.max(decisions.c.id).desc())
    )
    for batch in connection.scalars(batches).all():
        done = connection.execute(select(*decisions.c["id", "suggestion_id"]).filter_by(batch=batch)).all()
        standing = _not_undone(connection, [number for _, number in done])
        if all(decision in standing[number] for decision, number in done):
            return str(batch)
    raise MissingError(f"{who} has made no change that is left to undo.")


def _restored(connection: Connection, before: Values, row: Row[Any]) -> Values:
    """Give what an undo writes. Old words are counted anew. Their trial holds, unless there is a later one."""
    values = {name: value for name, value in before.items() if name != "is_stale"}
    if "trial_verdict" in before and row.trial_verdict is not None:
        values |= UNTRIED
    if "patterns" in before:
        counts = count_row(connection, row.pair, row.id, before["patterns"])
        values |= counts
        if any(before.get(name, now) != now for name, now in counts.items()):
            # Jobs have come or gone since, so the next run words it again.
            values["is_stale"] = True
    if before.get("status") == "withdrawn" and "wording" in before and row.occurrence_count:
        # An own entry that the jobs have borne out since is a suggestion like any other.
        values |= {"status": "pending", "is_stale": True}
    return values


def _not_undone(connection: Connection, ids: Sequence[int]) -> dict[int, list[int]]:
    """Give each row's decisions that have not been undone. An undo always takes back the last of them."""
    stacks: dict[int, list[int]] = defaultdict(list)
    wanted = select(decisions.c.id, decisions.c.suggestion_id, decisions.c.action).order_by(decisions.c.id)
    for chunk in chunks(ids):
        for decision, number, action in connection.execute(wanted.where(decisions.c.suggestion_id.in_(chunk))):
            if action == "undo":
                stacks[number].pop()
            else:
                stacks[number].append(decision)
    return stacks
