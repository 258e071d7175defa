"""A new default's exceptions: the company in which translators keep the word that they mostly replace."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import Connection, Row, select

from extractors.occurrences import Kind
from pipeline.corpus.frequencies import IndexedDocument, Query
from pipeline.corpus.index import Pattern
from pipeline.corpus.vocabulary import Vocabulary, vocabularies, word_id
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, indexes, segments
from pipeline.store.updates import mark_reworded, update_each
from pipeline.workspace import Workspace

# Translators must have kept the word this often, and this many times as often as they did anything else.
_BESIDE_A_WORD, _BESIDE_A_PREPOSITION = 2, 3
_MOST = 8
_FORMS_READ = 3


class _Company(NamedTuple):
    """A word before or after the source, with at most `gap` words between them."""

    word: int
    side: str
    gap: int


class _Use(NamedTuple):
    """A place where the source stands. `segment` counts from 0."""

    document: int
    segment: int
    place: int
    is_job: bool


@dataclass
class _Uses:
    kept: set[_Use] = field(default_factory=set)
    others: int = 0


def find_exceptions(workspace: Workspace, pair: str) -> None:
    """Store the exceptions of each pending word choice, from the documents in which it would hold.

    Each is `{"of", "word", "forms", "side", "gap", "kept", "kept_in_jobs"}`. `of` is the source's key.
    """
    row, source = suggestions.c, vocabularies(pair, workspace.configs)[0]
    wanted = select(*row["id", "source_key", "subject", "patterns", "exceptions", "corpus_with_mt", "job_with_target"])
    wanted = wanted.where(row.pair == pair, row.status == "pending", row.is_listed, row.kind == Kind.WORD_CHOICE)
    is_mixed = (row.corpus_with_mt >= _BESIDE_A_WORD) & (3 * row.job_with_target >= row.job_with_mt)
    with workspace.database.reading() as connection:
        rows = connection.execute(wanted.where(is_mixed, row.occurrence_count > 1, ~row.target_is_segment)).all()
        rows = [each for each in rows if each.patterns and " " not in each.source_key]
        found = _companies(connection, pair, rows, source)
        new = {each.id: _exceptions(connection, each.source_key, found[each.id], source) or None for each in rows}
        stored = connection.execute(wanted.where(row.exceptions.is_not(None)))
        old = {each.id: each.exceptions for each in stored}
    changed = {number: new.get(number) for number in {*old, *new} if old.get(number) != new.get(number)}
    with workspace.database.writing() as connection:
        pending = set(connection.scalars(select(row.id).filter_by(pair=pair, status="pending"))) & changed.keys()
        update_each(connection, {number: {"exceptions": changed[number]} for number in pending})
        mark_reworded(connection, (each for each in pending if _rules(old.get(each)) != _rules(changed[each])))


def _rules(exceptions: Sequence[dict[str, Any]] | None) -> set[tuple[str, str, int]]:
    return {(each["word"], each["side"], each["gap"]) for each in exceptions or ()}


def _companies(
    connection: Connection, pair: str, rows: Sequence[Row[Any]], source: Vocabulary
) -> dict[int, dict[_Company, _Uses]]:
    """Count, for each row and each word beside its source, how often translators kept the MT's word."""
    queries = [Query._make(map(Pattern._make, orjson.loads(row.patterns))) for row in rows]
    targets, mts = [each.target for each in queries], [each.mt for each in queries]
    prepositions = {word_id(word) for word in (*source.grammar.prepositions, *source.grammar.contractions)}
    found: dict[int, dict[_Company, _Uses]] = defaultdict(lambda: defaultdict(_Uses))
    stored = (
        select(*documents.c["id", "is_job", "subject"], indexes.c.data).join(indexes).where(documents.c.pair == pair)
    )
    for document in connection.execute(stored.execution_options(yield_per=16)) if rows else ():
        indexed = IndexedDocument.from_bytes(document.is_job, document.data)
        holds = [row.subject in (None, document.subject) for row in rows]
        query, place, sentence = indexed.source.places([each.source for each in queries], np.flatnonzero(holds))
        if not len(query):
            continue
        is_kept = indexed.final.has(mts, query, sentence) & ~indexed.final.has(targets, query, sentence)
        ends = indexed.source.lengths.cumsum().tolist()
        lengths, words, numbers = (
            each.tolist() for each in (indexed.source.lengths, indexed.source.lemmas, indexed.segments)
        )
        for number, at, within, kept in zip(
            *(each.tolist() for each in (query, place, sentence, is_kept)), strict=True
        ):
            before, after = (
                words[max(at - 2, ends[within] - lengths[within]) : at],
                words[at + 1 : min(at + 3, ends[within])],
            )
            for company in _beside(before[::-1], after, prepositions):
                uses = found[rows[number].id][company]
                if kept:
                    uses.kept.add(_Use(document.id, numbers[within], at, document.is_job))
                else:
                    uses.others += 1
    return found


def _beside(before: Sequence[int], after: Sequence[int], prepositions: set[int]) -> Iterator[_Company]:
    """Yield the nearest word on each side, past a preposition, and the preposition that follows.

    The index has no articles, so a gap leaves room for one.
    """
    for side, words in (("before", before), ("after", after)):
        if words and words[0] not in prepositions:
            yield _Company(words[0], side, 1)
        elif words:
            yield from (_Company(word, side, 2) for word in words[1:] if word not in prepositions)
            yield from [_Company(words[0], side, 0)] * (side == "after")


def _exceptions(
    connection: Connection, key: str, companies: dict[_Company, _Uses], source: Vocabulary
) -> list[dict[str, Any]]:
    """Choose the companies that explain the most kept words, each only for those that no earlier one explains."""
    found: list[dict[str, Any]] = []
    explained: set[_Use] = set()
    for company, uses in sorted(companies.items(), key=lambda each: (-len(each[1].kept), each[0])):
        kept, least = uses.kept - explained, _BESIDE_A_WORD if company.gap else _BESIDE_A_PREPOSITION
        if len(kept) < least * max(uses.others, 1) or len(found) == _MOST:
            continue
        if forms := _forms(connection, company, sorted(kept)[:_FORMS_READ], source):
            explained |= kept
            facts = {"of": key, "word": forms[0], "forms": forms, "side": company.side, "gap": company.gap}
            found.append(facts | {"kept": len(kept), "kept_in_jobs": sum(use.is_job for use in kept)})
    return found


def _forms(connection: Connection, company: _Company, uses: Sequence[_Use], source: Vocabulary) -> list[str]:
    """Read how a word of the index is spelt. Punctuation, numbers and function words but prepositions give nothing."""
    texts = select(segments.c.source).order_by(segments.c.number).limit(1)
    spellings = (
        entry.spelling
        for use in uses
        for text in connection.scalars(texts.filter_by(document_id=use.document).offset(use.segment))
        for entry in source.entries(text)
    )
    return sorted(
        {
            source.grammar.contractions.get(word.form, word.form)
            for word in spellings
            if word_id(word.infinitive) == company.word and word.form.isalpha() and (word.is_content or not company.gap)
        },
        key=lambda form: (len(form), form),
    )
