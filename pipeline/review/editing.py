"""A coder's edit of a suggestion's source, target or type."""

from dataclasses import replace
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Row

from extractors.occurrences import EntryType, Kind, Phrase, Span, TaggedOccurrence
from pipeline.corpus.vocabulary import vocabularies, vocabulary
from pipeline.queue import decisions, inflecting
from pipeline.queue.columns import evidence_columns, with_choices, wording_columns
from pipeline.queue.counting import count_row
from pipeline.review import typed_words
from pipeline.review.rows import read_contexts, read_stored
from pipeline.store import wording
from pipeline.workspace import Workspace


class Edit(BaseModel, extra="forbid"):
    """A change to the row at `version`. What is left out stays as it is, and `picked` stands for `target`."""

    version: int
    source: str | None = Field(None, max_length=300)
    target: str | None = Field(None, max_length=300)
    entry_type: EntryType | None = None
    picked: list[Span] | None = Field(None, max_length=50, description="Spans in the first occurrence's final.")


def edit(
    workspace: Workspace, parsers: typed_words.Parsers, number: int, asked: Edit, who: str
) -> decisions.BatchResult:
    """Apply an edit. Other words are counted and given paradigms before the transaction that writes."""
    with workspace.database.reading() as connection:
        row = read_stored(connection, number)
        decisions.expect_version(connection, row, asked.version)
        texts = next(((seen.source.text, seen.final.text) for seen in read_contexts(connection, row, 1)), ("", ""))
    old = wording.load(row.wording)
    new = _reworded(workspace, parsers, row, old, asked, texts)
    if new == old:
        return decisions.BatchResult(None, [])
    values = wording_columns(new, row.target)
    if (new.source, new.target) != (old.source, old.target):
        values |= _own_words(workspace, row, new, texts)
    with workspace.database.writing() as connection:
        return decisions.amend(connection, row, values, "edit", who)


def _reworded(
    workspace: Workspace,
    parsers: typed_words.Parsers,
    row: Row[Any],
    old: TaggedOccurrence,
    asked: Edit,
    texts: tuple[str, str],
) -> TaggedOccurrence:
    languages = row.pair.split("-")

    def worded(side: int, text: str, before: Phrase | None, other: Phrase | None) -> Phrase:
        words = vocabulary(languages[side], workspace.configs)
        if texts[side]:
            segment = parsers.side(row.pair, languages[side], texts[side])
            near = before.spans[0][0] if before and before.spans else 0
            if indexes := typed_words.located(text, segment, words, near):
                written = [token.text for token in words.unparsed_side(text).tree.tokens]
                return typed_words.typed(text, segment, indexes, written, old.kind)
        alone = parsers.side(row.pair, languages[side], text)
        written = [token.text for token in alone.tree.tokens]
        found = typed_words.typed(text, alone, range(len(alone)), written, old.kind)._replace(spans=())
        return typed_words.tagged_like(found, other) if other and old.kind is not Kind.ARTICLE else found

    source, target = old.source, old.target
    keeps_target = not asked.picked and asked.target in {None, row.target}
    if asked.source is not None and (text := typed_words.tidy(asked.source, "source")) != row.source:
        source = worded(0, text, source, target if keeps_target else None)
    if asked.picked:
        target = typed_words.picked(
            parsers.side(row.pair, languages[1], texts[1]), asked.picked, replace(old, source=source)
        )
    elif not keeps_target and (text := typed_words.tidy(asked.target, "target")) != row.target:
        target = worded(1, text, target, source)
    links = old.links
    if target and (source, target) != (old.source, old.target):
        links = tuple(typed_words.relinked(old, source, target, vocabularies(row.pair, workspace.configs)))
    types = old.entry_types if asked.entry_type in {None, old.entry_types[0]} else (EntryType(str(asked.entry_type)),)
    return replace(old, source=source, target=target, links=links, entry_types=types)


def _own_words(workspace: Workspace, row: Row[Any], new: TaggedOccurrence, texts: tuple[str, str]) -> dict[str, Any]:
    """Give the columns that follow from other words. A new word that stays keeps what all its forms had shown."""
    values = evidence_columns(new, new, *vocabularies(row.pair, workspace.configs))
    with workspace.database.reading() as connection:
        values |= count_row(connection, row.pair, row.id, values["patterns"])
    earlier = {(item["side"], item["form"]): item for item in row.paradigms or ()}
    items = [
        earlier.get((item["side"], item["form"]), item)
        for item in inflecting.new_words(workspace, row.pair, new, *texts)
    ]
    return values | {"has_own_words": True, "paradigms": with_choices(items, row.paradigms)}
