"""Entering what lexglean missed. An own entry is a row like any other, accepted from the start."""

import uuid
from typing import Any, get_args

from pydantic import BaseModel, Field
from sqlalchemy import Connection, Row, insert, select

from extractors.occurrences import Span, TaggedOccurrence
from pipeline.corpus.vocabulary import vocabularies
from pipeline.errors import MissingError, UsageError
from pipeline.queue import decisions, inflecting
from pipeline.queue.columns import evidence_columns, with_choices, wording_columns
from pipeline.queue.counting import count_row
from pipeline.review.concordance import Concordancer
from pipeline.review.own_words import Entered, OwnWords, PartOfSpeech, Texts
from pipeline.review.typed_words import Parsers, tidy
from pipeline.review.views import Id
from pipeline.settings.subjects import subject_name
from pipeline.store import wording
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, segments
from pipeline.workspace import Workspace


class Picked(BaseModel, extra="forbid"):
    """A stored segment, and the spans of the words that were picked in it. Spans stand for that side's text."""

    document: Id
    segment: int = Field(ge=0, le=2**31 - 1)
    source: list[Span] = Field([], max_length=50)
    final: list[Span] = Field([], max_length=50)


class OwnEntry(BaseModel, extra="forbid"):
    source: str = ""
    target: str = ""
    pair: str | None = None
    pos: PartOfSpeech | None = Field(None, description="Worked out from the stored texts and the words if left out.")
    subject: str | None = Field(None, description="The only subject in which it holds. With none, it holds everywhere.")
    picked: Picked | None = None


def add(
    workspace: Workspace, parsers: Parsers, concordancer: Concordancer, asked: OwnEntry, who: str
) -> tuple[int, decisions.BatchResult]:
    """Accept the row that has an entry's words, making it if there is none. Give its id, and what changed."""
    subject = None if asked.subject is None else subject_name(asked.subject)
    pair, segment = _segment(workspace, asked.picked) if asked.picked else (workspace.pair(asked.pair), None)
    spans = (asked.picked.source, asked.picked.final) if asked.picked else ([], [])
    entered = [
        Entered("", picked) if picked else Entered(tidy(text, side))
        for side, text, picked in zip(("source", "target"), (asked.source, asked.target), spans, strict=True)
    ]
    occurrence, texts = OwnWords(workspace, pair, parsers, concordancer).occurrence(entered, asked.pos, segment)
    paradigms = [_as_cited(each, occurrence) for each in inflecting.new_words(workspace, pair, occurrence, *texts)]
    values: dict[str, Any] = wording_columns(occurrence, "") | {"paradigms": paradigms}
    values |= evidence_columns(occurrence, occurrence, *vocabularies(pair, workspace.configs))
    with workspace.database.reading() as connection:
        known = _row_with(connection, pair, occurrence, subject)
        counts = count_row(connection, pair, known and known.id, values["patterns"])
    decided: dict[str, Any] = {"status": "accepted", "subject": subject, "is_subject_chosen": True}
    with workspace.database.writing() as connection:
        row = _row_with(connection, pair, occurrence, subject) or _new_row(connection, pair, occurrence, values)
        if row.status == "withdrawn" or not _says_the_same(row, occurrence, compares_tags=bool(asked.pos)):
            decided |= values | counts | {"has_own_words": True, "paradigms": with_choices(paradigms, row.paradigms)}
        elif row.status == "accepted":
            return row.id, decisions.BatchResult(None, [])
        if not row.occurrence_count and not row.accepted_evidence:
            decided["accepted_evidence"] = _evidence(occurrence, texts, counts["job_with_target"])
        return row.id, decisions.amend(connection, row, decided, "add", who)


def add_typed(
    workspace: Workspace, source: str, target: str, pos: str | None, subject: str | None, pair: str | None, who: str
) -> int:
    """Add an entry where no server keeps the parsers open, and give its row's id."""
    if pos not in {None, *get_args(PartOfSpeech)}:
        raise UsageError(f"'{pos}' is not a known part of speech. Choose from {', '.join(get_args(PartOfSpeech))}.")
    texts = {"source": tidy(source, "source"), "target": tidy(target, "target")}
    asked = OwnEntry.model_validate(texts | {"pos": pos, "subject": subject, "pair": pair})
    return add(workspace, Parsers(workspace), Concordancer(workspace), asked, who)[0]


def accepted_rivals(connection: Connection, number: int) -> list[Row[Any]]:
    """Read the other accepted rows that translate a row's source in the same subject."""
    row = connection.execute(select(*suggestions.c["pair", "source_key", "subject"]).filter_by(id=number)).one()
    wanted = select(*suggestions.c["id", "source", "target"]).filter_by(status="accepted", **row._asdict())
    return list(connection.execute(wanted.where(suggestions.c.id != number).order_by(suggestions.c.id)))


def _segment(workspace: Workspace, picked: Picked) -> tuple[str, Texts]:
    wanted = select(documents.c.pair, segments.c.source, segments.c.final).join(documents)
    with workspace.database.reading() as connection:
        row = connection.execute(wanted.where(documents.c.id == picked.document, segments.c.number == picked.segment))
        if (found := row.first()) is None:
            raise MissingError("That segment is not stored any more. Its job may have been replaced.")
    if found.pair not in workspace.settings.pairs:
        raise UsageError(f"That segment is of {found.pair}, which this workspace no longer has.")
    return found.pair, (found.source, found.final)


def _as_cited(item: dict[str, Any], occurrence: TaggedOccurrence) -> dict[str, Any]:
    """Put first the paradigms whose lemma is the lone word that was entered, unless its translation is inflected."""
    assert occurrence.target
    ours, theirs = (occurrence.source, occurrence.target)[:: 1 if item["side"] == "source" else -1]
    fitting = [each for each in item["candidates"] if each["lemma"] == ours.text]
    if not fitting or any(word.form in theirs.text.split() and word.form != word.lemma for word in theirs.words):
        return item
    others = [each for each in item["candidates"] if each not in fitting]
    return item | {"lemma": ours.text, "candidates": fitting + others}


def _row_with(connection: Connection, pair: str, new: TaggedOccurrence, subject: str | None) -> Row[Any] | None:
    """Find the row that has these words, by lemma or as written. One that is accepted for another subject stays so."""
    assert new.target
    row = suggestions.c
    has_words = (
        ((row.source_key == new.source.key) & (row.target_key == new.target.key))
        | ((row.source == new.source.text) & (row.target == new.target.text))
        | ((row.key == wording.identity(new)) & ~row.has_own_words)
    )
    wanted = select(suggestions).where(row.pair == pair, row.merged_into.is_(None), has_words)
    wanted = wanted.where((row.status != "accepted") | row.subject.is_not_distinct_from(subject))
    return connection.execute(wanted.order_by(row.status != "accepted", row.occurrence_count.desc(), row.id)).first()


def _new_row(connection: Connection, pair: str, new: TaggedOccurrence, values: dict[str, Any]) -> Row[Any]:
    """Make a row under the key that extractors will look for. It starts withdrawn, to which an undo returns it."""
    key = wording.identity(new)
    if connection.scalar(select(suggestions.c.id).filter_by(pair=pair, key=key)):
        key = uuid.uuid4().hex
    made = insert(suggestions).values(pair=pair, key=key, status="withdrawn", link_confidence=1, confidence=1, **values)
    return connection.execute(made.returning(suggestions)).one()


def _says_the_same(row: Row[Any], new: TaggedOccurrence, *, compares_tags: bool) -> bool:
    def said(each: TaggedOccurrence) -> list[object]:
        phrases = filter(None, (each.source, each.target))
        return [(phrase.text, compares_tags and [word.pos for word in phrase.words]) for phrase in phrases]

    return bool(row.wording) and said(wording.load(row.wording)) == said(new)


def _evidence(occurrence: TaggedOccurrence, texts: Texts, count: int) -> dict[str, Any]:
    """Give the evidence of a row that has no occurrence: the segment in which both sides were found, if any."""
    seen = [[wording.dump(occurrence), *texts]] if all(texts) else []
    return {"count": count, "occurrences": seen}
