"""The entries on top of which another is tried: the accepted ones, and the recommended ones of fewer words."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from sqlalchemy import Connection, select

from pipeline.entries.plan import Entry
from pipeline.store.subjects import in_force
from pipeline.store.tables.queue import suggestions
from pipeline.trial.sampling import TrialSegment, WordFinder

LONGEST = 3
"""Entries of this many content words or more are tried in one round."""


def size(entry: Entry) -> int:
    """Give the round in which an entry is tried. A verb with its preposition counts as two words."""
    words = entry.request.occurrence.source.words
    return min(max(len(_content(entry)), min(len(words), 2)), LONGEST)


def is_part(entry: Entry, whole: Entry) -> bool:
    """Say whether an entry's source has only words of another's, and is not the same."""
    return _content(entry) <= _content(whole) and not are_rivals(entry, whole)


def are_rivals(entry: Entry, other: Entry) -> bool:
    return entry.request.occurrence.source.key == other.request.occurrence.source.key


def neighbours(connection: Connection, pair: str, of: Collection[Entry]) -> list[int]:
    """List the accepted and recommended rows that share a word with one of these entries."""
    row, words = suggestions.c, {word for entry in of for word in _content(entry)}
    stands = (row.status == "accepted") | ((row.status == "pending") & row.recommended)
    found = connection.execute(select(row.id, row.source_key).where(row.pair == pair, stands))
    return [number for number, key in found if not words.isdisjoint(key.split())]


class Groundwork:
    """Finds what is in force beside an entry, as the queue stands now. Entries that share no word hardly meet."""

    def __init__(self, connection: Connection, pair: str, entries: Sequence[Entry], finder: WordFinder) -> None:
        self._finder = finder
        self._by_word: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            for word in _content(entry):
                self._by_word[word].append(entry)
        self._in_force = {
            (subject, both): set(
                connection.scalars(select(suggestions.c.id).where(in_force(pair, subject, with_recommended=both)))
            )
            for subject in {entry.request.home for entry in entries}
            for both in (False, True)
        }

    def under(self, entry: Entry, sample: Sequence[TrialSegment]) -> list[Entry]:
        """List the entries that share a word with this one and could change one of its sample's sentences."""
        accepted, standing = (self._in_force[entry.request.home, both] for both in (False, True))
        near = {each.request.id: each for word in _content(entry) for each in self._by_word[word] if each is not entry}
        return [
            each
            for number, each in sorted(near.items())
            if (
                number in accepted
                if are_rivals(each, entry)
                else number in standing and (number in accepted or size(each) < size(entry))
            )
            and self._meets(each, sample)
        ]

    def _meets(self, entry: Entry, sample: Sequence[TrialSegment]) -> bool:
        words = {self._finder.number[word] for word in entry.words}
        return any(words <= self._finder.present(segment.source) for segment in sample)


def _content(entry: Entry) -> set[str]:
    return {word.key for word in entry.request.occurrence.source.words if word.is_content}
