"""Subjects: their names, the jobs that have one, and the entries that are in force for each."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, FromClause, Row, case, func, select, tuple_, union, update

from pipeline.errors import UsageError
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents


@dataclass(frozen=True)
class SubjectSummary:
    """A subject in one pair. `accepted` and `recommended` count the rows that hold only there."""

    subject: str
    pair: str
    jobs: int
    words: int
    accepted: int
    recommended: int


def in_force(pair: str, subject: str | None = None, *, with_recommended: bool = False) -> ColumnElement[bool]:
    """Give the condition for the accepted rows, or those and the recommended, that a subject's engine or glossary has.

    They are the general rows and the subject's own. Where both have a target for one source, only the subject's is met.
    """

    def wanted(table: FromClause) -> ColumnElement[bool]:
        row = table.c
        return (row.pair == pair) & (stands(table) if with_recommended else row.status == "accepted")

    general = wanted(suggestions) & suggestions.c.subject.is_(None)
    if subject is None:
        return general
    own = suggestions.alias("own")
    overridden = select(*rivalry(own)).where(wanted(own), own.c.subject == subject, ~own.c.target_is_segment)
    is_own = wanted(suggestions) & (suggestions.c.subject == subject)
    return is_own | (general & tuple_(*rivalry(suggestions)).not_in(overridden))


def stands(table: FromClause) -> ColumnElement[bool]:
    """Give the condition for the accepted rows and the recommended."""
    return table.c.status.in_(("accepted", "pending")) & ((table.c.status == "accepted") | table.c.recommended)


def holds_in(subject: str) -> ColumnElement[bool]:
    """Give the condition for the rows of any status that are general or the subject's."""
    return suggestions.c.subject.is_(None) | (suggestions.c.subject == subject)


def home_subject(seen_in: Mapping[str, int] | None, occurrences: int) -> str | None:
    """Give the subject in whose jobs a row was seen most, unless it was seen more in jobs that have none."""
    if not seen_in:
        return None
    subject = max(sorted(seen_in), key=seen_in.__getitem__)
    return subject if seen_in[subject] >= occurrences - sum(seen_in.values()) else None


def names(connection: Connection) -> list[str]:
    """List the subjects that a document or a row has."""
    both = union(select(documents.c.subject), select(suggestions.c.subject).where(suggestions.c.status != "withdrawn"))
    return sorted(filter(None, connection.scalars(both)))


def known_subject(connection: Connection, asked: str | None) -> str | None:
    """Give a subject's name as it is stored. An unknown one is refused: it would give only the general rows."""
    if asked is None:
        return None
    name, known = " ".join(asked.lower().split()), names(connection)
    if name not in known:
        cure = f"Choose from {', '.join(known)}." if known else "A job gets one from `lexglean extract --subject NAME`."
        raise UsageError(f"There is no subject '{name}'. {cure}")
    return name


def give_subject(connection: Connection, ids: Collection[int], subject: str | None) -> list[int]:
    """Give stored documents a subject, or none, and list those that changed. Their pairs are counted again."""
    changed: list[Row[Any, Any]] = []
    for chunk in chunks(ids):
        others = documents.c.id.in_(chunk), documents.c.subject.is_distinct_from(subject)
        changed += connection.execute(select(documents.c.id, documents.c.pair).where(*others)).all()
        connection.execute(update(documents).where(*others).values(subject=subject))
    pairs = {row.pair for row in changed}
    connection.execute(update(documents).where(documents.c.pair.in_(pairs)).values(is_counted=False))
    return [row.id for row in changed]


def summarise_subjects(connection: Connection) -> list[SubjectSummary]:
    """Count each subject's jobs and rows, pair by pair."""
    document, row = documents.c, suggestions.c
    sizes = select(document.subject, document.pair, _count(document.is_job), func.sum(document.word_count))
    states = select(
        row.subject, row.pair, _count(row.status == "accepted"), _count((row.status == "pending") & row.recommended)
    ).where(row.status != "withdrawn")
    texts, rows = (
        {
            (subject, pair): (int(first), int(second))
            for subject, pair, first, second in connection.execute(
                wanted.where(table.subject.is_not(None)).group_by(table.subject, table.pair)
            )
        }
        for wanted, table in ((sizes, document), (states, row))
    )
    return [SubjectSummary(*key, *texts.get(key, (0, 0)), *rows.get(key, (0, 0))) for key in sorted({*texts, *rows})]


def rivalry(table: FromClause) -> tuple[ColumnElement[str], ColumnElement[bool]]:
    """Give what rivals share. A verb is no rival of the noun that is spelt like it."""
    return table.c.source_key, (" " + table.c.traits + " ").contains(" verb ")


def _count(condition: ColumnElement[bool]) -> ColumnElement[int]:
    return func.sum(case((condition, 1), else_=0))
