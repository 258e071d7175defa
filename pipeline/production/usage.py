"""Finding the sentences of stored jobs that have an entry's source, and what the MT and the translator made of it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import orjson
from sqlalchemy import Connection, Row

from extractors.occurrences import Kind
from pipeline.corpus.frequencies import Query
from pipeline.corpus.index import Index, Pattern
from pipeline.corpus.sentences import split_columns
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.store import documents


class JobSentence(NamedTuple):
    """A job's segment, or one sentence of a long one."""

    segment: int
    source: str
    mt: str
    final: str


class EntryUse(NamedTuple):
    """A sentence with an entry's source, and whether its MT and its final have the entry's target."""

    entry: Row[Any]
    sentence: JobSentence
    in_mt: bool
    in_final: bool


def job_sentences(connection: Connection, job: int) -> list[JobSentence]:
    found = []
    for row in documents.read_segments(connection, job):
        texts = row.source, row.mt or "", row.final
        for spans in split_columns(*texts):
            found.append(
                JobSentence(row.number, *(text[a:b].strip() for text, (a, b) in zip(texts, spans, strict=True)))
            )
    return [each for each in found if each.source and each.final]


def uses_in(
    sentences: Sequence[JobSentence], entries: Sequence[Row[Any]], source: Vocabulary, target: Vocabulary
) -> Iterator[EntryUse]:
    """Yield each sentence once for each entry whose source it has, in any inflection."""
    entries = [entry for entry in entries if entry.patterns]
    if not (entries and sentences):
        return
    queries = [Query._make(map(Pattern._make, orjson.loads(entry.patterns))) for entry in entries]
    hits = Index.build((each.source for each in sentences), source).find([each.source for each in queries])
    which, where = np.unique(np.array(hits), axis=1)
    if not len(which):
        return
    targets = [each.target for each in queries]
    in_mt = Index.build((each.mt for each in sentences), target).has(targets, which, where)
    in_final = Index.build((each.final for each in sentences), target).has(targets, which, where)
    for number, place, mt_has, final_has in zip(
        *(each.tolist() for each in (which, where, in_mt, in_final)), strict=True
    ):
        entry, sentence = entries[number], sentences[place]
        if entry.kind == Kind.ARTICLE:
            # The index has no articles, so it finds the noun with or without one.
            if not final_has:
                continue
            mt_has, final_has = (_with_its_article(entry.target, text, target) for text in sentence[2:])
        yield EntryUse(entry, sentence, mt_has, final_has)


def _with_its_article(wanted: str, text: str, vocabulary: Vocabulary) -> bool:
    """Say whether the text has the words with an article just if `wanted` has one."""
    articles = {*vocabulary.grammar.definite_articles, *vocabulary.grammar.contractions}
    ours, theirs = ([word.spelling.form for word in vocabulary.entries(each)] for each in (wanted, text))
    first = next((form for form in ours if form not in articles), "")
    return any(
        form == first and (before in articles) == (ours[0] in articles)
        for before, form in zip(["", *theirs], theirs, strict=False)
    )
