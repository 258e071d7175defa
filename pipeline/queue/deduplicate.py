"""Keeping a decided suggestion from coming back under another identity."""

from sqlalchemy import select

from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import UNTOUCHED, update_each
from pipeline.workspace import Workspace


def withdraw_echoes(workspace: Workspace, pair: str) -> None:
    """Identity goes by lemma, so another parser can make a new row of the very words that a coder has decided on.

    It runs while the rows that `gather` has worded are still stale.
    """
    row = suggestions.c
    worded = select(row.id, row.source, row.target).where(row.pair == pair)
    with workspace.database.reading() as connection:
        decided = connection.execute(worded.where(row.status.in_(("accepted", "rejected"))))
        if not (words := {(each.source.lower(), each.target.lower()) for each in decided}):
            return
        fresh = connection.execute(worded.where(row.is_stale, row.status == "pending", row.version == 0))
        echoes = [each.id for each in fresh if (each.source.lower(), each.target.lower()) in words]
    if echoes:
        with workspace.database.writing() as connection:
            update_each(connection, {each: {"status": "withdrawn", "recommended": False} for each in echoes}, UNTOUCHED)
