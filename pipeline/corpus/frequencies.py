"""How often each suggestion's source occurs, and what the translators made of it there."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pipeline.corpus.index import Index, Pattern, Positions
from pipeline.corpus.sentences import sentence_pairs
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.system import arrays

_WORDS_AT_ONCE = 500_000
_QUERIES_AT_ONCE = 5_000


class Query(NamedTuple):
    source: Pattern
    target: Pattern
    mt: Pattern


class Counts(NamedTuple):
    """How often an expression occurs in the corpus, in the jobs, and at most in one job.

    `with_target` and `with_mt` count the occurrences whose final translation holds those words.
    """

    corpus_frequency: int = 0
    corpus_with_target: int = 0
    corpus_with_mt: int = 0
    job_frequency: int = 0
    job_with_target: int = 0
    job_with_mt: int = 0
    document_frequency: int = 0

    def plus(self, other: "Counts") -> "Counts":
        sums = (ours + theirs for ours, theirs in zip(self[:-1], other[:-1], strict=True))
        return Counts._make([*sums, max(self.document_frequency, other.document_frequency)])


class IndexedDocument(NamedTuple):
    is_job: bool
    source: Index
    final: Index
    segments: Positions
    """For each indexed sentence, the place of its segment in the document."""

    @classmethod
    def from_bytes(cls, is_job: bool, data: bytes) -> "IndexedDocument":
        parts = arrays.unpack(data)
        source, final = Index(*parts[:3]), Index(*parts[3:6])
        return cls(is_job, source, final, parts[6] if parts[6:] else np.arange(len(source.lengths)))


def index_document(sources: Iterable[str], finals: Iterable[str], source: Vocabulary, target: Vocabulary) -> bytes:
    """Index both sides of a document, a long segment sentence by sentence, and return the index as bytes to store."""
    split = list(map(sentence_pairs, sources, finals))
    pairs = [pair for these in split for pair in these]
    indexes = Index.build((each for each, _ in pairs), source), Index.build((each for _, each in pairs), target)
    places = [np.repeat(np.arange(len(split)), list(map(len, split)))] if len(pairs) > len(split) else []
    return arrays.pack([*indexes[0].arrays(), *indexes[1].arrays(), *places])


def count(queries: Sequence[Query], documents: Iterable[IndexedDocument]) -> list[Counts]:
    """Count each query's occurrences in the documents.

    The corpus figures take in the jobs too.
    """
    if not queries:
        return []
    totals = np.zeros((len(queries), len(Counts._fields)), dtype=np.int64)
    for group in _groups(documents):
        source, final = Index.join([each.source for each in group]), Index.join([each.final for each in group])
        document = np.repeat(np.arange(len(group)), [len(each.source.lengths) for each in group])
        is_job = np.array([each.is_job for each in group])[document]
        for start in range(0, len(queries), _QUERIES_AT_ONCE):
            some, part = queries[start : start + _QUERIES_AT_ONCE], totals[start : start + _QUERIES_AT_ONCE]
            query, segment = source.find([each.source for each in some])
            with_target = _also_in(final, [each.target for each in some], query, segment)
            with_mt = _also_in(final, [each.mt for each in some], query, segment) & ~with_target
            in_job = is_job[segment]
            wanted = [np.ones_like(in_job), with_target, with_mt, in_job, in_job & with_target, in_job & with_mt]
            for column, chosen in enumerate(wanted):
                part[:, column] += np.bincount(query[chosen], minlength=len(some))
            pairs, within = np.unique(query[in_job] * len(group) + document[segment[in_job]], return_counts=True)
            np.maximum.at(part[:, -1], pairs // len(group), within)
    return list(map(Counts._make, totals.tolist()))


def _also_in(final: Index, patterns: Sequence[Pattern], query: Positions, segment: Positions) -> NDArray[np.bool_]:
    met, renumbered = np.unique(query, return_inverse=True)
    return final.has([patterns[row] for row in met.tolist()], renumbered, segment)


def _groups(documents: Iterable[IndexedDocument]) -> Iterator[list[IndexedDocument]]:
    group: list[IndexedDocument] = []
    words = 0
    for document in documents:
        group.append(document)
        words += len(document.source.lemmas)
        if words >= _WORDS_AT_ONCE:
            yield group
            group, words = [], 0
    if group:
        yield group
