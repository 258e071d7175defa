"""Changing many suggestions in one statement."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, update

from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions

UNTOUCHED = (suggestions.c.status != "accepted") & (suggestions.c.status != "rejected") & ~suggestions.c.is_edited
"""The rows whose wording a run may change. It is tested as the row is written, so a decision just taken is safe."""


def update_each(connection: Connection, values: Mapping[int, Mapping[str, Any]], *only: ColumnElement[bool]) -> None:
    """`values` gives the same columns for each id."""
    statement = update(suggestions).where(suggestions.c.id == bindparam("wanted"), *only)
    for chunk in chunks(sorted(values)):
        connection.execute(statement, [{"wanted": number, **values[number]} for number in chunk])
