"""The terms that `glossary add` has stored."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import Connection, insert, select, update

from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import glossary


@dataclass(frozen=True)
class Term:
    """A glossary's source term with one of its translations."""

    source: str
    target: str


def read_terms(connection: Connection, pair: str) -> list[Term]:
    """List a pair's terms in the order in which they were added."""
    rows = connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair).order_by(glossary.c.id))
    return [Term(*row) for row in rows]


def store_terms(connection: Connection, pair: str, terms: Iterable[Term]) -> int:
    """Store the terms that are new, and say how many were. The pair's rows become stale."""
    stored = set(read_terms(connection, pair))
    new = [{"pair": pair, "source": term.source, "target": term.target} for term in terms if term not in stored]
    if new:
        connection.execute(insert(glossary), new)
        connection.execute(update(suggestions).filter_by(pair=pair).values(is_stale=True))
    return len(new)
