"""Changing many suggestions at once, and the mark on those that a run has yet to settle."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Text, bindparam, cast, select, update

from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions

UNTOUCHED = (suggestions.c.status != "accepted") & (suggestions.c.status != "rejected") & ~suggestions.c.is_edited
"""The rows whose wording a run may change."""
HAS_NEW_WORDS = cast(suggestions.c.paradigms, Text) != "[]"
IS_TRIED = suggestions.c.trial_verdict.in_((False, True))
"""The rows whose trial holds. SQLite would use no index for `IS NOT NULL`."""
HAS_HISTORY = suggestions.c.version > suggestions.c.rewordings
"""The rows that a person has ever decided or edited."""


def update_each(connection: Connection, values: Mapping[int, Mapping[str, Any]], *only: ColumnElement[bool]) -> None:
    """Set each row's columns to its `values`, if it meets the conditions."""
    statement = update(suggestions).where(suggestions.c.id == bindparam("wanted"), *only)
    by_columns = defaultdict(list)
    for number in sorted(values):
        by_columns[tuple(values[number])].append(number)
    for numbers in by_columns.values():
        for chunk in chunks(numbers):
            connection.execute(statement, [{"wanted": number, **values[number]} for number in chunk])


def mark_reworded(connection: Connection, ids: Iterable[int]) -> None:
    """Record that a run changed what these rows say, so that a decision on what they said before is refused."""
    raised = {"version": suggestions.c.version + 1, "rewordings": suggestions.c.rewordings + 1}
    for chunk in chunks(sorted(ids)):
        connection.execute(update(suggestions).where(suggestions.c.id.in_(chunk)).values(raised))


def stale_rows(connection: Connection, pair: str) -> Sequence[int]:
    """Give the rows whose occurrences have changed since they were last worded and counted."""
    return connection.scalars(select(suggestions.c.id).filter_by(pair=pair, is_stale=True)).all()


def mark_settled(connection: Connection, pair: str) -> None:
    """Record that the stale rows are worded and counted. Until then, a run that is killed leaves them to the next."""
    connection.execute(update(suggestions).filter_by(pair=pair, is_stale=True).values(is_stale=False))
