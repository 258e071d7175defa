"""Changing many suggestions in one statement."""

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

from sqlalchemy import ColumnElement, Connection, bindparam, update

from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions

UNTOUCHED = (suggestions.c.status != "accepted") & (suggestions.c.status != "rejected") & ~suggestions.c.is_edited
"""The rows whose wording a run may change. It is tested as the row is written, so a decision just taken is safe."""


def update_each(connection: Connection, values: Mapping[int, Mapping[str, Any]], *only: ColumnElement[bool]) -> None:
    """`values` gives the same columns for each id."""
    if not values:
        return
    names = list(next(iter(values.values())))
    statement = update(suggestions).where(suggestions.c.id == bindparam("wanted", required=False), *only)
    if connection.dialect.name != "sqlite" or "paradigms" in names:
        for chunk in chunks(sorted(values)):
            connection.execute(statement, [{"wanted": number, **values[number]} for number in chunk])
        return
    # SQLAlchemy spends longer on each row's parameters than SQLite does on writing the row.
    compiled = statement.compile(dialect=connection.dialect, column_keys=names)
    row_of = itemgetter(*compiled.positiontup or ())
    constants = compiled.construct_params(dict.fromkeys(names))
    for chunk in chunks(sorted(values)):
        connection.exec_driver_sql(
            str(compiled), [row_of({**constants, "wanted": each, **values[each]}) for each in chunk]
        )
