"""The segments of the corpus and the jobs that hold a suggestion's source, in any inflection."""

import threading
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, select

from extractors.occurrences import TaggedOccurrence
from pipeline.corpus.frequencies import IndexedDocument
from pipeline.corpus.index import WINDOW, Index, Pattern
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.queue.traits import query
from pipeline.review.snapshot import Checkpoint
from pipeline.store.listing import Excerpt
from pipeline.store.tables.texts import documents, indexes, segments
from pipeline.workspace import Workspace

_LINES = 20


@dataclass(frozen=True)
class ConcordanceLine:
    file: str
    segment: int
    is_job: bool
    source: Excerpt
    final: Excerpt


@dataclass(frozen=True)
class Concordance:
    """A sample of `lines`, spread evenly over the `total` segments that hold a source."""

    total: int
    lines: list[ConcordanceLine]


@dataclass(frozen=True)
class _Corpus:
    """Both sides of all of a pair's documents, with each sentence's document and segment."""

    made_from: tuple[int, ...]
    index: Index
    final: Index
    places: NDArray[np.int64]


class Concordancer:
    """Finds a source in a pair's texts, whose joined index it keeps until they change."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._corpora: dict[str, _Corpus] = {}
        self._lock = threading.Lock()

    def find(self, pair: str, occurrence: TaggedOccurrence) -> Concordance:
        wanted = query(occurrence)
        with self._lock, self._workspace.database.reading() as connection:
            corpus = self._corpus(connection, pair)
            if corpus is None or not wanted.source.keys:
                return Concordance(0, [])
            hits = np.unique(corpus.places[corpus.index.find([wanted.source])[1]], axis=0)
            shown = hits[np.linspace(0, len(hits) - 1, min(len(hits), _LINES)).astype(int)]
            return Concordance(len(hits), self._lines(connection, pair, shown.tolist(), wanted.source, wanted.target))

    def find_kept(self, pair: str, occurrence: TaggedOccurrence, subject: str | None) -> Concordance:
        """Find the segments whose final has the MT's words and not the target: the subject's first, then the jobs'."""
        wanted = query(occurrence)
        with self._lock, self._workspace.database.reading() as connection:
            corpus = self._corpus(connection, pair)
            if corpus is None or not all(pattern.keys for pattern in wanted):
                return Concordance(0, [])
            found = corpus.index.find([wanted.source])
            is_kept = corpus.final.has([wanted.mt], *found) & ~corpus.final.has([wanted.target], *found)
            stored = connection.execute(select(*documents.c["id", "is_job", "subject"]).filter_by(pair=pair))
            order = {row.id: (subject not in (None, row.subject), not row.is_job) for row in stored}
            hits = sorted(np.unique(corpus.places[found[1][is_kept]], axis=0).tolist(), key=lambda hit: order[hit[0]])
            return Concordance(len(hits), self._lines(connection, pair, hits[:_LINES], wanted.source, wanted.mt))

    def _lines(
        self, connection: Connection, pair: str, places: list[list[int]], ours: Pattern, theirs: Pattern
    ) -> list[ConcordanceLine]:
        source, target = vocabularies(pair, self._workspace.configs)
        read = select(documents.c.name, documents.c.is_job, segments).join(documents)
        return [
            ConcordanceLine(
                row.name, row.number, row.is_job, _marked(row.source, ours, source), _marked(row.final, theirs, target)
            )
            for document, number in places
            for row in connection.execute(read.where(segments.c.document_id == document, segments.c.number == number))
        ]

    def _corpus(self, connection: Connection, pair: str) -> _Corpus | None:
        ids = list(connection.scalars(select(documents.c.id).filter_by(pair=pair).order_by(documents.c.id)))
        made_from = Checkpoint.of(connection).finished_runs, *ids
        if pair not in self._corpora or self._corpora[pair].made_from != made_from:
            parts, places = [], []
            for document in ids:
                data = connection.scalar(select(indexes.c.data).filter_by(document_id=document))
                numbers = select(segments.c.number).filter_by(document_id=document).order_by(segments.c.number)
                if data and (found := connection.scalars(numbers).all()):
                    indexed = IndexedDocument.from_bytes(False, data)
                    parts.append(indexed)
                    places.append(np.column_stack([np.full(len(found), document), found])[indexed.segments])
            if parts:
                sides = Index.join([each.source for each in parts]), Index.join([each.final for each in parts])
                self._corpora[pair] = _Corpus(made_from, *sides, np.concatenate(places))
        return self._corpora.get(pair)


def _marked(text: str, pattern: Pattern, vocabulary: Vocabulary) -> Excerpt:
    """Mark the first place where the pattern's words stand together."""
    side, keys = vocabulary.unparsed_side(text), pattern.keys.split()
    contractions = vocabulary.grammar.contractions
    places = [
        [n for n, word in enumerate(side.spellings) if key in {word.singular, word.lemma, contractions.get(word.form)}]
        for key in keys
    ]
    for first in places[0] if places and all(places) else ():
        found = [first]
        for these in places[1:]:
            found.append(min(these, key=lambda place: (abs(place - found[-1]), -place)))
        if max(found) - min(found) <= len(keys) + WINDOW:
            runs = [[n] for n in sorted(set(found))] if pattern.is_loose else [[min(found), max(found)]]
            return Excerpt(text, [(side[run[0]].start, side[run[-1]].end) for run in runs])
    return Excerpt(text, [])
