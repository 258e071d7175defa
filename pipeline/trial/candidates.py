"""The rows to try and the rows under them, known by their columns alone, so that finding what is due costs little."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, select

from pipeline.apertium.engine import Engine
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.subjects import home_subject, in_force, stands
from pipeline.store.tables.queue import suggestions
from pipeline.system.cache import digest
from pipeline.trial.sampling import FEWEST, sample_size

LONGEST = 3
"""Entries of this many content words or more are tried in one round."""
_GROWTH = 1.5
"""A row is tried again each time that its counts have grown so many times."""
_SAYS = ("id", "rewordings", "source", "target", "entry_type", "subject")
_COUNTS = ("occurrence_count", "job_frequency", "corpus_frequency", "by_subject", "seen_in")


class Candidate(NamedTuple):
    id: int
    source_key: str
    words: frozenset[str]
    """The keys of its source's content words."""
    forms: tuple[str, ...]
    """Its source and each of those words, as they are written."""
    round: int
    home: str | None
    sentences: int
    """About how many its sample will have."""
    says: str
    evidence: tuple[int, ...]


def read_candidates(connection: Connection, wanted: ColumnElement[bool]) -> list[Candidate]:
    """Read the wanted rows in the order of their sources, which keeps together those that share sentences."""
    row = suggestions.c
    columns = select(*row[(*_SAYS, *_COUNTS, "key", "source_key", "wording")]).where(wanted, row.wording != "")
    keyed = [(each.source_key, each.key, _candidate(each)) for each in connection.execute(columns)]
    return [candidate for *_, candidate in sorted(keyed)]


def _candidate(row: Row[Any]) -> Candidate:
    words = wording.load(row.wording).source.words
    content = frozenset(word.key for word in words if word.is_content)
    in_jobs = (row.by_subject or {}).get(row.subject, [0])[0] if row.subject else row.job_frequency
    counts = row.occurrence_count, in_jobs, min(row.corpus_frequency - in_jobs, FEWEST)
    return Candidate(
        id=row.id,
        source_key=row.source_key,
        words=content,
        forms=tuple(dict.fromkeys([row.source, *(word.form for word in words if word.is_content)])),
        # A verb with its preposition counts as two words.
        round=min(max(len(content), min(len(words), 2)), LONGEST),
        home=row.subject or home_subject(row.seen_in, row.occurrence_count),
        sentences=max(min(sample_size(row.occurrence_count), in_jobs), 1),
        says=repr(row[: len(_SAYS)]),
        evidence=tuple(int(math.log(count, _GROWTH)) if count > 0 else -1 for count in counts),
    )


class Groundwork:
    """Finds the entries on top of which another is tried, as the queue stands now."""

    def __init__(
        self, connection: Connection, pair: str, homes: Iterable[str | None], read: Mapping[int, Candidate]
    ) -> None:
        """`read` has the rows that need not be read again."""
        row = suggestions.c
        ids = set(connection.scalars(select(row.id).where(row.pair == pair, stands(suggestions))))
        standing = [read[number] for number in ids & read.keys()]
        for some in chunks(ids - read.keys()):
            standing += read_candidates(connection, row.id.in_(some))
        self._by_word: dict[str, list[Candidate]] = defaultdict(list)
        for each in standing:
            for word in each.words:
                self._by_word[word].append(each)
        self._in_force = {
            (home, both): set(connection.scalars(select(row.id).where(in_force(pair, home, with_recommended=both))))
            for home in (set(homes) if standing else ())
            for both in (False, True)
        }

    def under(self, row: Candidate) -> list[Candidate]:
        """List a row's accepted rivals, parts and wholes, and its recommended parts of an earlier round."""
        near = {each for word in row.words for each in self._by_word[word] if self._is_under(each, row)}
        return sorted(each for each in near if each.id != row.id)

    def _is_under(self, other: Candidate, row: Candidate) -> bool:
        is_part = other.words <= row.words
        if not is_part and not other.words >= row.words:
            return False
        is_accepted, is_in_force = (other.id in self._in_force[row.home, both] for both in (False, True))
        if other.source_key == row.source_key:
            return is_accepted
        return is_in_force and (is_accepted or (is_part and other.round < row.round))


class Fingerprints:
    """Digests what each row's trial depends on. While that stays the same, the row is not tried again.

    Of the engine's dictionaries and lexical selection, only what they say of the row's own words counts.
    """

    def __init__(self, engine: Engine, rows: Iterable[Candidate]) -> None:
        self._common = engine.mode.rules_signature + _code_digest()
        senses = engine.lookup(form for row in rows for form in row.forms)
        defaults = engine.defaults(each for these in senses.values() for each in these)
        self._senses = {form: repr([(each, defaults.get(each)) for each in these]) for form, these in senses.items()}

    def of(self, row: Candidate, under: Iterable[Candidate]) -> str:
        senses = [self._senses[form] for form in row.forms]
        return digest(self._common + repr((row.says, row.evidence, senses, [each.says for each in under])))


@cache
def _code_digest() -> str:
    folders = Path(__file__).parent, Path(__file__).parents[1] / "entries"
    return digest(*(file for folder in folders for file in sorted(folder.glob("*.py"))))
