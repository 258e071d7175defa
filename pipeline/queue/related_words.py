"""Reading the occurrences that bear on a run's new words: those that arrived, and earlier ones that look related."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, select

from extractors.occurrences import TaggedOccurrence
from pipeline.inflection.guessing import Use
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries, NewWord
from pipeline.queue.typical import occurrences_by_row
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import HAS_NEW_WORDS, UNTOUCHED

_SHORTEST_STEM, _LONGEST_ENDING = 3, 4


class OccurrenceInRow(NamedTuple):
    """An occurrence, the row that holds it, and its new words."""

    id: int | None
    """None where a decided row whose jobs are gone stands in for its own occurrence."""
    holder: int
    home: str
    """The key of the row that held it before any merge."""
    occurrence: TaggedOccurrence
    new: list[NewWord]
    sentences: tuple[str, str]

    def uses(self) -> Iterator[Use]:
        return (Use(new, self.occurrence, self.sentences[SIDES.index(new.side)]) for new in self.new)


def related_rows(
    connection: Connection, pair: str, dictionaries: MonolingualDictionaries, arrived: Iterable[NewWord]
) -> list[int]:
    """List the settled rows with a word that may be another form of a new word that arrived."""
    forms = {(new.side, form) for new in arrived for form in dictionaries.without_prefixes(new) if form}
    if not forms:
        return []
    stems = {(side, _stem(form)) for side, form in forms}
    openings = {(side, opening) for side, form in forms for opening in _openings(form)}

    @cache
    def is_related(side: str, word: str) -> bool:
        is_alike = (side, _stem(word)) in openings or any((side, opening) in stems for opening in _openings(word))
        return is_alike and ((side, word) in openings or dictionaries.lacks(side, word))

    row = suggestions.c
    wanted = select(row.id, row.source_key, row.target_key).filter_by(pair=pair, is_stale=False, merged_into=None)
    return [
        number
        for number, *keys in connection.execute(wanted.where(HAS_NEW_WORDS | ~UNTOUCHED, row.status != "withdrawn"))
        if any(is_related(side, word) for side, key in zip(SIDES, keys, strict=True) for word in key.split())
    ]


def _stem(word: str) -> str:
    """Give the part of a word that any other form is taken to share."""
    return word[: max(_SHORTEST_STEM, len(word) // 2, len(word) - _LONGEST_ENDING)]


def _openings(word: str) -> Iterator[str]:
    return (word[:length] for length in range(min(_SHORTEST_STEM, len(word)), len(word) + 1))


def read_occurrences(
    connection: Connection, ids: Iterable[int], dictionaries: MonolingualDictionaries
) -> Iterator[OccurrenceInRow]:
    """Yield the occurrences of some rows, with their new words."""
    decided = select(suggestions.c.id, suggestions.c.key, suggestions.c.wording).where(~UNTOUCHED)
    for chunk in chunks(ids, 1_000):
        homes = set()
        for holder, held in occurrences_by_row(connection, chunk, with_texts=True).items():
            for each in held:
                parsed = wording.load(each.wording, each.confidence)
                homes.add(home := wording.identity(parsed))
                yield OccurrenceInRow(
                    each.id, holder, home, parsed, dictionaries.new_in(parsed), (each.source, each.final)
                )
        for row in connection.execute(decided.where(suggestions.c.id.in_(chunk))).all():
            if row.key not in homes:
                parsed = wording.load(row.wording, 0.0)
                yield OccurrenceInRow(None, row.id, row.key, parsed, dictionaries.new_in(parsed), ("", ""))
