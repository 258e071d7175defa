"""How often each suggestion's source occurs, and what the translators made of it there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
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

    `with_target` and `with_mt` count the occurrences whose final translation holds those words. `by_subject` has the
    first three counts again for the documents of each subject in which the expression occurs.
    """

    corpus_frequency: int = 0
    corpus_with_target: int = 0
    corpus_with_mt: int = 0
    job_frequency: int = 0
    job_with_target: int = 0
    job_with_mt: int = 0
    document_frequency: int = 0
    by_subject: dict[str, list[int]] | None = None

    def plus(self, other: "Counts") -> "Counts":
        sums = (ours + theirs for ours, theirs in zip(self[:-2], other[:-2], strict=True))
        by_subject = dict(self.by_subject or {})
        for subject, counts in (other.by_subject or {}).items():
            _add(by_subject, subject, counts)
        return Counts._make([*sums, max(self.document_frequency, other.document_frequency), by_subject or None])


class IndexedDocument(NamedTuple):
    is_job: bool
    source: Index
    final: Index
    segments: Positions
    """For each indexed sentence, the place of its segment in the document."""
    subject: str | None = None

    @classmethod
    def from_bytes(cls, is_job: bool, data: bytes, subject: str | None = None) -> "IndexedDocument":
        parts = arrays.unpack(data)
        source, final = Index(*parts[:3]), Index(*parts[3:6])
        return cls(is_job, source, final, parts[6] if parts[6:] else np.arange(len(source.lengths)), subject)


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
    totals = np.zeros((len(queries), len(Counts._fields) - 1), dtype=np.int64)
    by_subject: dict[int, dict[str, list[int]]] = defaultdict(dict)
    for group in in_groups(documents):
        source, final = Index.join([each.source for each in group]), Index.join([each.final for each in group])
        document = np.repeat(np.arange(len(group)), [len(each.source.lengths) for each in group])
        is_job = np.array([each.is_job for each in group])[document]
        for start in range(0, len(queries), _QUERIES_AT_ONCE):
            some, part = queries[start : start + _QUERIES_AT_ONCE], totals[start : start + _QUERIES_AT_ONCE]
            query, segment = source.find([each.source for each in some])
            with_target = also_in(final, [each.target for each in some], query, segment)
            with_mt = also_in(final, [each.mt for each in some], query, segment) & ~with_target
            in_job = is_job[segment]
            wanted = [np.ones_like(in_job), with_target, with_mt, in_job, in_job & with_target, in_job & with_mt]
            for column, chosen in enumerate(wanted):
                part[:, column] += np.bincount(query[chosen], minlength=len(some))
            pairs, within = np.unique(query[in_job] * len(group) + document[segment[in_job]], return_counts=True)
            np.maximum.at(part[:, -1], pairs // len(group), within)
            for number, subject, counts in _in_subjects(group, query, document[segment], wanted[:3]):
                _add(by_subject[start + number], subject, counts)
    return [Counts._make([*counts, by_subject.get(number)]) for number, counts in enumerate(totals.tolist())]


def _in_subjects(
    group: Sequence[IndexedDocument], query: Positions, document: Positions, wanted: Sequence[NDArray[np.bool_]]
) -> Iterator[tuple[int, str, list[int]]]:
    """Count the `wanted` matches of each query in each subject's documents."""
    for subject in sorted({each.subject for each in group if each.subject}):
        inside = np.array([each.subject == subject for each in group])[document]
        met, renumbered = np.unique(query[inside], return_inverse=True)
        counts = np.column_stack([np.bincount(renumbered[each[inside]], minlength=len(met)) for each in wanted])
        yield from zip(met.tolist(), repeat(subject), counts.tolist())


def _add(by_subject: dict[str, list[int]], subject: str, counts: Sequence[int]) -> None:
    before = by_subject.get(subject, (0, 0, 0))
    by_subject[subject] = [ours + theirs for ours, theirs in zip(before, counts, strict=True)]


def also_in(final: Index, patterns: Sequence[Pattern], query: Positions, segment: Positions) -> NDArray[np.bool_]:
    """For each pair of a query's number and a segment's, say whether the final has the query's pattern."""
    met, renumbered = np.unique(query, return_inverse=True)
    return final.has([patterns[row] for row in met.tolist()], renumbered, segment)


def in_groups(documents: Iterable[IndexedDocument]) -> Iterator[list[IndexedDocument]]:
    """Group documents into as much text as can be searched at once."""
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
