"""Giving each new word its lemma and its ranked paradigms."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection

from extractors.occurrences import TaggedOccurrence
from pipeline.errors import UsageError
from pipeline.inflection.dictionary_files import dictionary_files
from pipeline.inflection.guessing import Guesses, Use, Uses, engine_for
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries, NewWord, with_lemmas
from pipeline.queue.related_words import OccurrenceInRow, read_occurrences, related_rows
from pipeline.store import wording
from pipeline.system.workers import LocalWorkers, Workers
from pipeline.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.inflection import Interview


class NewWords:
    """What the paradigm engine makes of the new words of some rows."""

    def __init__(self, rows: Collection[int], dictionaries: MonolingualDictionaries, guesses: Guesses) -> None:
        self.rows, self._dictionaries, self._guesses = rows, dictionaries, guesses

    def cite(self, parsed: TaggedOccurrence, texts: tuple[str, str]) -> tuple[TaggedOccurrence, list[dict[str, Any]]]:
        """Give an occurrence with the lemmas of its new words, and their items for `suggestions.paradigms`."""
        new = list(filter(self._guesses.covers, self._dictionaries.new_in(parsed)))
        uses = (Use(each, parsed, texts[SIDES.index(each.side)]) for each in new)
        return self._cited(parsed, new), _items(uses, self._guesses)

    def meanings(self, connection: Connection) -> Iterator[tuple[OccurrenceInRow, str]]:
        """Yield each occurrence of the rows, and the identity that it has by the lemmas of its new words."""
        for each in read_occurrences(connection, sorted(self.rows), self._dictionaries):
            yield each, wording.identity(self._cited(each.occurrence, list(filter(self._guesses.covers, each.new))))

    def _cited(self, parsed: TaggedOccurrence, new: Sequence[NewWord]) -> TaggedOccurrence:
        return with_lemmas(parsed, self._guesses.citations(parsed, new)) if new else parsed


def guess_new_words(workspace: Workspace, pair: str, rows: Sequence[int], workers: Workers) -> NewWords:
    """Guess the paradigms of some rows' new words, from all the forms that were seen. Nothing is written.

    The settled rows that have one of the same lemmas join them.
    """
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    related: dict[int, set[NewWord]] = defaultdict(set)
    with workspace.database.reading() as connection:
        uses = Uses(use for each in read_occurrences(connection, rows, dictionaries) for use in each.uses())
        arrived = [use.new for use in uses.best.values()]
        for each in read_occurrences(connection, related_rows(connection, pair, dictionaries, arrived), dictionaries):
            uses.add(each.uses())
            related[each.holder].update(each.new)
    guesses = Guesses(workspace, pair, dictionaries, uses, workers)

    def lemmas(words: Iterable[NewWord]) -> set[tuple[str, str]]:
        return {(new.side, guesses.lemma(new).lower()) for new in words}

    wanted = lemmas(arrived)
    sharing = (holder for holder, words in related.items() if lemmas(words) & wanted)
    return NewWords({*rows, *sharing}, dictionaries, guesses)


def new_words(
    workspace: Workspace, pair: str, occurrence: TaggedOccurrence, source_text: str, final_text: str
) -> list[dict[str, Any]]:
    """Give the items of `suggestions.paradigms` for one occurrence, met in a segment with these two texts."""
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    sentences = {"source": source_text, "target": final_text}
    uses = [Use(new, occurrence, sentences[new.side]) for new in dictionaries.new_in(occurrence)]
    return _items(uses, Guesses(workspace, pair, dictionaries, Uses(uses), LocalWorkers(), are_typed=True))


def interview_for(
    workspace: Workspace, pair: str, item: Mapping[str, Any], answers: Iterable[Mapping[str, object]] = ()
) -> "Interview":
    """Open the interview about a stored item. It starts from the stored ranking, or resumes after `answers`."""
    side = item["side"]
    if side not in dictionary_files(workspace.pair_settings(pair)):
        raise UsageError(
            f"{pair} has no {side} dictionary any more, so '{item['form']}' cannot be given a paradigm. "
            f"Name one with `lexglean init {workspace.root} --pair {pair} --{side}-dix FILE`."
        )
    evidence = item.get("evidence") or {"word": item["form"], "context": item.get("context")}
    return engine_for(workspace, pair, side).interview(**evidence, answers=answers)


def _items(uses: Iterable[Use], guesses: Guesses) -> list[dict[str, Any]]:
    once = {(use.new.side, guesses.lemma(use.new)): use for use in uses}
    return [guesses.item(use.new, use.sentence) for use in once.values()]
