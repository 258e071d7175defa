"""Reading the occurrences that bear on a run's new words: those that arrived, and earlier ones that look related."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, Text, cast, select

from extractors.occurrences import TaggedOccurrence
from pipeline.inflection.guessing import Use
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries, NewWord
from pipeline.queue.typical import most_typical, occurrences_by_row
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import UNTOUCHED

_SHORTEST_STEM = 3
_HAS_NEW_WORDS = cast(suggestions.c.paradigms, Text) != "[]"


class OccurrenceInRow(NamedTuple):
    """An occurrence, the row that holds it, and its new words."""

    id: int | None
    """None where a decided row whose jobs are gone stands in for its own occurrence."""
    holder: int
    home: str
    """The key of the row that held it before any merge."""
    wording: str
    occurrence: TaggedOccurrence
    new: list[NewWord]
    sentences: tuple[str, str]

    def uses(self) -> Iterator[Use]:
        return (Use(new, self.occurrence, self.sentences[SIDES.index(new.side)]) for new in self.new)


def read_arrived(connection: Connection, pair: str, dictionaries: MonolingualDictionaries) -> list[OccurrenceInRow]:
    """Read the occurrences of the stale rows that have a new word, or had one before the dictionaries changed."""
    row = suggestions.c
    leaders = select(row.merged_into).where(row.pair == pair, row.merged_into.is_not(None))
    had_some = (_HAS_NEW_WORDS | row.id.in_(leaders.correlate(None))).label("had_some")
    wanted = select(row.id, row.wording, had_some, UNTOUCHED.label("is_untouched")).filter_by(pair=pair, is_stale=True)
    ids = []
    for rows in chunks(connection.execute(wanted if dictionaries.files else wanted.where(had_some))):
        stored = occurrences_by_row(connection, [each.id for each in rows if each.is_untouched and not each.had_some])
        typical = {number: most_typical(these)[0] for number, these in stored.items()}
        typical |= {each.id: wording.load(each.wording) for each in rows if not each.is_untouched}
        ids += [
            each.id for each in rows if each.had_some or (each.id in typical and dictionaries.new_in(typical[each.id]))
        ]
    return _read(connection, ids, dictionaries)


def read_related(
    connection: Connection, pair: str, dictionaries: MonolingualDictionaries, arrived: Sequence[OccurrenceInRow]
) -> list[OccurrenceInRow]:
    """Read the occurrences of the other rows with a word that begins as one of the new words does."""
    forms = {form for each in arrived for new in each.new for form in dictionaries.without_prefixes(new) if form}
    if not forms:
        return []
    stems = set(map(_stem, forms))
    openings = {opening for form in forms for opening in _openings(form)}

    def is_related(word: str) -> bool:
        return _stem(word) in openings or not stems.isdisjoint(_openings(word))

    row = suggestions.c
    wanted = select(row.id, row.source_key, row.target_key).filter_by(pair=pair, is_stale=False, merged_into=None)
    rows = connection.execute(wanted.where(_HAS_NEW_WORDS | ~UNTOUCHED, row.status != "withdrawn"))
    ids = [each.id for each in rows if any(map(is_related, f"{each.source_key} {each.target_key}".split()))]
    return _read(connection, ids, dictionaries)


def _stem(word: str) -> str:
    """Give the part of a word that any other form is taken to share."""
    return word[: max(_SHORTEST_STEM, len(word) // 2)]


def _openings(word: str) -> Iterator[str]:
    return (word[:length] for length in range(min(_SHORTEST_STEM, len(word)), len(word) + 1))


def _read(connection: Connection, ids: Collection[int], dictionaries: MonolingualDictionaries) -> list[OccurrenceInRow]:
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    wanted = select(occurrences, segments.c.source, segments.c.final).join(segments, in_segment)
    decided = select(suggestions.c.id, suggestions.c.key, suggestions.c.wording).where(~UNTOUCHED)
    found = []
    for chunk in chunks(ids):
        for row in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(chunk))):
            parsed = wording.load(row.wording, row.confidence)
            home, new, texts = wording.identity(parsed), dictionaries.new_in(parsed), (row.source, row.final)
            found.append(OccurrenceInRow(row.id, row.suggestion_id, home, row.wording, parsed, new, texts))
        homes = {each.home for each in found}
        for row in connection.execute(decided.where(suggestions.c.id.in_(chunk))):
            if row.key not in homes:
                parsed = wording.load(row.wording, 0.0)
                new = dictionaries.new_in(parsed)
                found.append(OccurrenceInRow(None, row.id, row.key, row.wording, parsed, new, ("", "")))
    return found
