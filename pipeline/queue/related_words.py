"""Reading the occurrences that bear on a run's new words: those that arrived, and earlier ones that look akin."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, Text, cast, select

from extractors.occurrences import TaggedOccurrence
from pipeline.inflection.guessing import Use
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries, NewWord
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import UNTOUCHED

_SHORTEST_STEM = 3
_HAS_NEW_WORDS = cast(suggestions.c.paradigms, Text) != "[]"


class Seen(NamedTuple):
    """An occurrence. A decided row whose jobs are gone stands in for its own, with no `occurrence`."""

    id: int | None
    holder: int
    home: str
    """The key of the row that it had before any merge."""
    occurrence: TaggedOccurrence
    new: list[NewWord]
    sentences: tuple[str, str]

    def uses(self) -> Iterator[Use]:
        return (Use(new, self.occurrence, self.sentences[SIDES.index(new.side)]) for new in self.new)


def read_stale(connection: Connection, pair: str, dictionaries: MonolingualDictionaries, workers: int) -> list[Seen]:
    """Those of the stale rows that have a new word, or had one before the dictionaries changed."""
    row = suggestions.c
    leaders = select(row.merged_into).where(row.pair == pair, row.merged_into.is_not(None))
    had_some = (_HAS_NEW_WORDS | row.id.in_(leaders.correlate(None))).label("had_some")
    wanted = select(row.id, row.wording, had_some).filter_by(pair=pair, is_stale=True).where(row.wording != "")
    ids = []
    for rows in chunks(connection.execute(wanted if dictionaries.paths else wanted.where(had_some)), 10_000):
        given = [wording.load(each.wording) for each in rows]
        dictionaries.look_up(given, workers)
        ids += [each.id for each, found in zip(rows, given, strict=True) if each.had_some or dictionaries.new_in(found)]
    return _read(connection, ids, dictionaries)


def read_kindred(
    connection: Connection, pair: str, dictionaries: MonolingualDictionaries, stale: Sequence[Seen]
) -> list[Seen]:
    """Those of the other rows with a word that begins as one of the new words does."""
    forms = {new.word.form.lower() for seen in stale for new in seen.new}
    if not forms:
        return []
    stems = set(map(_stem, forms))
    openings = {opening for form in forms for opening in _openings(form)}

    def is_akin(word: str) -> bool:
        return _stem(word) in openings or not stems.isdisjoint(_openings(word))

    row = suggestions.c
    wanted = select(row.id, row.source_key, row.target_key).filter_by(pair=pair, is_stale=False, merged_into=None)
    rows = connection.execute(wanted.where(_HAS_NEW_WORDS | ~UNTOUCHED, row.status != "withdrawn"))
    ids = [each.id for each in rows if any(map(is_akin, f"{each.source_key} {each.target_key}".split()))]
    return _read(connection, ids, dictionaries)


def _stem(word: str) -> str:
    """The part that any other form is taken to share."""
    return word[: max(_SHORTEST_STEM, len(word) // 2)]


def _openings(word: str) -> Iterator[str]:
    return (word[:length] for length in range(min(_SHORTEST_STEM, len(word)), len(word) + 1))


def _read(connection: Connection, ids: Collection[int], dictionaries: MonolingualDictionaries) -> list[Seen]:
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = select(occurrences, segments.c.source, segments.c.final).join(segments, in_segment)
    decided = select(suggestions.c.id, suggestions.c.key, suggestions.c.wording).where(~UNTOUCHED)
    found = []
    for chunk in chunks(ids):
        for row in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(chunk))):
            occurrence = wording.load(row.wording, row.confidence)
            home, new = wording.identity(occurrence), dictionaries.new_in(occurrence)
            found.append(Seen(row.id, row.suggestion_id, home, occurrence, new, (row.source, row.final)))
        homes = {seen.home for seen in found}
        for row in connection.execute(decided.where(suggestions.c.id.in_(chunk))):
            if row.key not in homes:
                occurrence = wording.load(row.wording, 0.0)
                found.append(Seen(None, row.id, row.key, occurrence, dictionaries.new_in(occurrence), ("", "")))
    return found
