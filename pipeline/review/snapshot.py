"""The listed suggestions as arrays, which sort and filter in milliseconds with no index to slow extraction.

A snapshot only says which rows to show and in what order. What a row says is always read from the database.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from sqlalchemy import Connection, Select, Text, cast, func, select

from extractors.occurrences import EntryType, Kind
from pipeline.corpus.vocabulary import word_id
from pipeline.review import nesting
from pipeline.review.search import TextSearch, fold
from pipeline.store.listing import STATUSES
from pipeline.store.subjects import rivalry
from pipeline.store.tables.queue import decisions, occurrences, suggestions
from pipeline.store.tables.texts import runs

Integers = NDArray[np.int64]

KINDS: list[str] = sorted(Kind)
TYPES: list[str] = sorted(EntryType, key=str.lower)
UNTRIED = 2**31 - 1
"""In the column `trial`, which otherwise holds how many more segments got better than worse."""
_TEXTS = ("source", "mt", "target")
_NUMBERS = ("id", "version", "corpus_frequency", "document_frequency")
_LABELS = ("pair", "source_key", "kind", "status", "entry_type", "other_types")
_READ = select(
    *(suggestions.c[name] for name in (*_NUMBERS, *_LABELS, *_TEXTS)),
    *suggestions.c["confidence", "recommended", "saving", "subject"],
    rivalry(suggestions)[1].label("is_verb"),
    suggestions.c.folded_under.is_not(None).label("is_folded"),
    func.coalesce(suggestions.c.trial_better - suggestions.c.trial_worse, UNTRIED).label("trial"),
    (func.length(cast(suggestions.c.paradigms, Text)) > len("[]")).label("has_paradigms"),
)
_OCCURRENCES = select(
    occurrences.c.suggestion_id,
    (occurrences.c.wording != suggestions.c.wording).label("is_atypical"),
    *occurrences.c["document_id", "segment"],
).join(suggestions)


class Checkpoint(NamedTuple):
    """How far the database had come."""

    finished_runs: int
    last_decision: int

    @classmethod
    def of(cls, connection: Connection) -> "Checkpoint":
        finished = select(func.count(runs.c.finished_at)).scalar_subquery()
        last = select(func.coalesce(func.max(decisions.c.id), 0)).scalar_subquery()
        return cls._make(connection.execute(select(finished, last)).one())


class Snapshot:
    """The listed rows as arrays in the order of priority. A *place* is a position in them."""

    def __init__(self, connection: Connection) -> None:
        self.checkpoint = Checkpoint.of(connection)
        order = suggestions.c.priority.desc(), suggestions.c.pair, suggestions.c.key
        read = _by_column(connection, _READ.where(suggestions.c.is_listed).order_by(*order))
        texts = [list(map(fold, read[name])) for name in _TEXTS]
        self._pairs: list[str] = sorted(set(read["pair"]))
        self.columns = _columns(read) | dict(zip(_TEXTS, map(_ranks, texts), strict=True))
        self.columns["pair"] = _codes(read["pair"], self._pairs)
        self.ids: Integers = self.columns["id"]
        self.lines = TextSearch(list(map("\n".join, zip(*texts, strict=True))))
        self._places = np.full(self.ids.max(initial=0) + 2, -1)
        self._places[self.ids] = np.arange(len(self.ids))

        numbers: dict[tuple[str, str], int] = {}
        sources = zip(read["pair"], read["source_key"], read["is_verb"], strict=True)
        keys = ((pair, key + "(verb)" * is_verb) for pair, key, is_verb in sources)
        self.sources: Integers = np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)
        """Rivals share a number. So do the rows of one of the `families`, and `parents` gives another row's number."""
        parents = nesting.parents(list(numbers))
        self.parents: Integers = np.array(parents, dtype=np.int64)[self.sources]
        self.families: Integers = np.array(nesting.roots(parents), dtype=np.int64)[self.sources]
        self.grouped = self.group(np.arange(len(self.ids)))

        occurring = _by_column(connection, _OCCURRENCES.where(suggestions.c.is_listed))
        numbered, is_atypical, documents, segments = (np.array(column, dtype=np.int64) for column in occurring.values())
        places, at = self.places(numbered), np.unique(documents << 32 | segments, return_inverse=True)[1]
        typical_first = np.lexsort((at, is_atypical, places))[np.count_nonzero(places < 0) :]
        self._rows, self._documents, self._segments = (each[typical_first] for each in (places, documents, at))

    def places(self, ids: Sequence[int] | Integers) -> Integers:
        """Give the place of each id, or -1 for a row that is not listed."""
        return self._places.take(np.asarray(ids, dtype=np.int64), mode="clip")

    def group(self, places: Integers) -> Integers:
        """Move each family up to its first row, and within it each source with its rivals."""
        for groups in (self.sources, self.families):
            own, first = groups[places], np.full(len(self.ids), len(places))
            np.minimum.at(first, own, np.arange(len(places)))
            places = sorted_by(places, first[own])
        return places

    def pair_code(self, pair: str) -> int:
        return self._pairs.index(pair) if pair in self._pairs else -1

    def segment_ranks(self, job: int | None) -> Integers:
        """Give each row's most typical segment as a rank among all segments, or -1 if `job` has none."""
        wanted = slice(None) if job is None else self._documents == job
        rows, found = self._rows[wanted], np.full(len(self.ids), -1)
        is_first = np.diff(rows, prepend=-1) > 0
        found[rows[is_first]] = self._segments[wanted][is_first]
        return found

    def catch_up(self, connection: Connection, last_decision: int) -> bool:
        """Take in the decisions and edits made since, and say whether all their rows have a place. Rows keep theirs."""
        decided = select(decisions.c.suggestion_id).where(decisions.c.id > self.checkpoint.last_decision)
        read = _by_column(connection, _READ.where(suggestions.c.id.in_(decided)))
        places = self.places(read["id"])
        for name, values in _columns(read).items():
            self.columns[name][places[places >= 0]] = values[places >= 0]
        for row, place in enumerate(places.tolist()):
            if place >= 0:
                self.lines.replace(place, "\n".join(fold(read[name][row]) for name in _TEXTS))
        self.checkpoint = self.checkpoint._replace(last_decision=last_decision)
        return bool((places >= 0).all())


def subject_code(subject: str | None) -> int:
    """Give a subject's number in the column `subject`, which has 0 for a general row."""
    return word_id(subject) if subject else 0


def sorted_by(places: Integers, keys: Integers) -> Integers:
    """Sort places by keys, stably. Laying out a sparse matrix is a counting sort, many times faster than argsort."""
    if not len(keys):
        return places
    matrix = csr_array((np.ones(len(keys), dtype=bool), (keys - keys.min(), np.arange(len(keys)))))
    return places[matrix.indices]


def _by_column(connection: Connection, wanted: Select[*tuple[Any, ...]]) -> dict[str, Sequence[Any]]:
    result = connection.execute(wanted)
    names, rows = list(result.keys()), result.all()
    return dict(zip(names, zip(*rows, strict=True), strict=True)) if rows else dict.fromkeys(names, ())


def _columns(read: dict[str, Sequence[Any]]) -> dict[str, NDArray[Any]]:
    types = [f"{first} {others}" for first, others in zip(read["entry_type"], read["other_types"], strict=True)]
    bits = {each: sum(1 << TYPES.index(name) for name in set(each.split())) for each in set(types)}
    return {
        **{name: np.array(read[name], dtype=np.int64) for name in (*_NUMBERS, "trial")},
        "confidence": (np.array(read["confidence"], dtype=float) * 1e5).astype(np.int64),
        **{name: np.array(read[name], dtype=bool) for name in ("has_paradigms", "recommended", "is_folded")},
        "saving": np.array(read["saving"], dtype=float),
        "subject": np.array(list(map(subject_code, read["subject"])), dtype=np.int64),
        "kind": _codes(read["kind"], KINDS),
        "status": _codes(read["status"], STATUSES),
        "entry_type": _codes(read["entry_type"], TYPES),
        "types": np.array([bits[each] for each in types], dtype=np.int64),
    }


def _codes(values: Sequence[str], names: Sequence[str]) -> Integers:
    code = {name: number for number, name in enumerate(names)}
    return np.array([code[value] for value in values], dtype=np.int64)


def _ranks(texts: Sequence[str]) -> Integers:
    return _codes(texts, sorted(set(texts)))
