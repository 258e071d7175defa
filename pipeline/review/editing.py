"""A coder's edit of a suggestion's source, target or type."""

import unicodedata
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, Field
from sqlalchemy import Row

from extractors.occurrences import EntryType, Kind, Phrase, Span, TaggedOccurrence
from pipeline.corpus.frequencies import IndexedDocument, count
from pipeline.corpus.vocabulary import vocabularies, vocabulary
from pipeline.errors import UsageError
from pipeline.queue import decisions, inflecting, traits
from pipeline.queue.columns import evidence_columns, with_choices, wording_columns
from pipeline.review import typed_words
from pipeline.review.rows import read_contexts, read_stored
from pipeline.store import wording
from pipeline.store.documents import read_indexes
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
    """Apply an edit, and work out the row's counts and paradigms again before the transaction that writes."""
    with workspace.database.reading() as connection:
        row = read_stored(connection, number)
        decisions.expect_version(connection, row, asked.version)
        texts = next(((seen.source.text, seen.final.text) for seen in read_contexts(connection, row, 1)), ("", ""))
    old = wording.load(row.wording)
    new = _reworded(workspace, parsers, row, old, asked, texts)
    if new == old:
        return decisions.BatchResult(None, [])
    values = _columns(workspace, row, old, new)
    values["paradigms"] = with_choices(inflecting.new_words(workspace, row.pair, new, *texts), row.paradigms)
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
    if asked.source is not None and (text := _tidy(asked.source, "source")) != row.source:
        source = worded(0, text, source, target if keeps_target else None)
    if asked.picked:
        target = typed_words.picked(
            parsers.side(row.pair, languages[1], texts[1]), asked.picked, replace(old, source=source)
        )
    elif not keeps_target and (text := _tidy(asked.target, "target")) != row.target:
        target = worded(1, text, target, source)
    links = old.links
    if target and (source, target) != (old.source, old.target):
        links = tuple(typed_words.relinked(old, source, target, vocabularies(row.pair, workspace.configs)))
    types = old.entry_types if asked.entry_type in {None, old.entry_types[0]} else (EntryType(str(asked.entry_type)),)
    return replace(old, source=source, target=target, links=links, entry_types=types)


def _columns(workspace: Workspace, row: Row[Any], old: TaggedOccurrence, new: TaggedOccurrence) -> dict[str, Any]:
    values = wording_columns(new, row.target) | evidence_columns(new, new, *vocabularies(row.pair, workspace.configs))
    query = traits.query(new)
    if query != traits.query(old):
        with workspace.database.reading() as connection:
            stored = (IndexedDocument.from_bytes(*each) for each in read_indexes(connection, row.pair))
            values |= count([query], stored)[0]._asdict()
    return values


def _tidy(text: str | None, side: str) -> str:
    tidy = " ".join(unicodedata.normalize("NFC", text or "").split())
    if not any(map(str.isalnum, tidy)):
        raise UsageError(f"The {side} needs at least one word.")
    if any(unicodedata.category(letter) in {"Cc", "Cs"} for letter in tidy):
        raise UsageError(f"The {side} holds a control character. Type it again without.")
    return tidy
