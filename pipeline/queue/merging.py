"""Making one suggestion of those that differ only in the form of a new word, and parting them again.

An occurrence's wording says which row it came from, its *home*. So a merge is worked out afresh from the occurrences
each time, and undoes itself when a changed dictionary no longer bears it out.
"""

import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row, bindparam, select, update

from pipeline.queue.inflecting import NewWords
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.updates import HAS_HISTORY, UNTOUCHED, mark_reworded, update_each
from pipeline.workspace import Workspace

_LEFT_THE_QUEUE = {
    "status": "withdrawn",
    "is_listed": False,
    "recommended": False,
    "occurrence_count": 0,
    "paradigms": None,
}


class _Held(NamedTuple):
    id: int
    holder: int
    home: str


def merge_forms(workspace: Workspace, pair: str, new_words: NewWords) -> set[int]:
    """Give the occurrences of rows that mean the same to one of them. Give the rows that change, which become stale.

    A home means what most of its occurrences do.
    """
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    held = []
    with workspace.database.reading() as connection:
        for each, meaning in new_words.meanings(connection):
            votes[each.home][meaning] += 1
            if each.id:
                held.append(_Held(each.id, each.holder, sys.intern(each.home)))
    if not votes:
        return set()
    meanings = {home: max(sorted(counts), key=counts.__getitem__) for home, counts in votes.items()}
    with workspace.database.writing() as connection:
        return _merge(connection, pair, meanings, held)


def _merge(connection: Connection, pair: str, meanings: Mapping[str, str], held: Sequence[_Held]) -> set[int]:
    rows = _rows(connection, pair, meanings.keys(), {each.holder for each in held})
    leaders = _leaders(rows, meanings)
    by_key = {row.key: leaders[row.id] for row in rows.values()}
    moves = [(each, to) for each in held if (to := by_key.get(each.home, each.holder)) != each.holder]
    statement = update(occurrences).where(occurrences.c.id == bindparam("moving"))
    for chunk in chunks(moves):
        connection.execute(statement, [{"moving": each.id, "suggestion_id": to} for each, to in chunk])
    links = {number: None if leader == number else leader for number, leader in leaders.items()}
    relinked = {number: {"merged_into": to} for number, to in links.items() if to != rows[number].merged_into}
    update_each(connection, relinked)
    update_each(connection, {number: _LEFT_THE_QUEUE for number in relinked if links[number]})
    mark_reworded(connection, [number for number in relinked if links[number] and rows[number].kind])
    changed = {number for each, to in moves for number in (each.holder, to)}
    update_each(connection, {number: {"is_stale": True} for number in changed})
    return changed


def _rows(connection: Connection, pair: str, keys: Collection[str], holders: Collection[int]) -> dict[int, Row[Any]]:
    """Read the rows and lock them, so that no coder decides a row between the choice of leaders and the move."""
    row = suggestions.c
    wanted = select(row.id, row.key, row.merged_into, row.status, row.kind)
    wanted = wanted.add_columns(HAS_HISTORY.label("has_history"), (~UNTOUCHED).label("is_touched"))
    wanted = wanted.where(row.pair == pair).order_by(row.id).with_for_update()
    return {
        found.id: found
        for column, values in ((row.key, keys), (row.merged_into, holders))
        for chunk in chunks(sorted(values))
        for found in connection.execute(wanted.where(column.in_(chunk)))
    }


def _leaders(rows: Mapping[int, Row[Any]], meanings: Mapping[str, str]) -> dict[int, int]:
    """Give, for each row, the one that is to have its occurrences.

    A row with a history is never merged away. A decision covers the forms that its row had, and keeps them for good.
    """

    def standing(number: int) -> tuple[object, ...]:
        row = rows[number]
        return not row.is_touched, row.status != "accepted", not row.has_history, row.merged_into is not None, number

    settled = {}
    for row in rows.values():
        if row.is_touched or row.has_history:
            settled[row.id] = row.id
        elif row.merged_into in rows and rows[row.merged_into].is_touched:
            settled[row.id] = row.merged_into
    rivals = defaultdict(list)
    for row in rows.values():
        rivals[meanings.get(row.key, row.key)].append(row.id)
    leaders: dict[int, int] = {}
    for numbers in rivals.values():
        leaders |= dict.fromkeys(numbers, min((settled.get(number, number) for number in numbers), key=standing))
    return leaders | settled
