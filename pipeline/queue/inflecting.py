"""Giving each new word its lemma and its ranked paradigms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from sqlalchemy import update

from extractors.occurrences import TaggedOccurrence
from pipeline.errors import UsageError
from pipeline.inflection.dictionary_files import dictionary_files
from pipeline.inflection.guessing import Guesses, Use, engine_for
from pipeline.inflection.new_words import MonolingualDictionaries, with_lemmas
from pipeline.queue.related_words import OccurrenceInRow, read_arrived, read_related
from pipeline.store import wording
from pipeline.store.tables.queue import suggestions
from pipeline.system.files import write_atomically
from pipeline.system.workers import LocalWorkers, Workers
from pipeline.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.inflection import Interview

_IN_THE_QUEUE = suggestions.c.status != "withdrawn"


class NewWords:
    """What the paradigm engine makes of the new words in some occurrences."""

    def __init__(self, occurrences: Sequence[OccurrenceInRow], guesses: Guesses) -> None:
        self.occurrences, self._guesses = occurrences, guesses
        self.rows = {each.holder for each in occurrences}
        # Of occurrences that are worded alike, the same one gives the context whatever order the jobs came in.
        self._by_wording = {each.wording: each for each in sorted(occurrences, key=lambda each: each.sentences)[::-1]}

    def cite(self, parsed: TaggedOccurrence, stored: str) -> tuple[TaggedOccurrence, list[dict[str, Any]]]:
        """Give an occurrence with the lemmas of its new words, and their items for `suggestions.paradigms`."""
        each = self._by_wording.get(stored)
        return (self._cited(each), _items(each.uses(), self._guesses)) if each and each.new else (parsed, [])

    def meanings(self) -> dict[str, str]:
        """Give, for each home, the identity that most of its occurrences have by the lemmas of their new words."""
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for each in self.occurrences:
            votes[each.home][wording.identity(self._cited(each))] += 1
        return {home: max(sorted(counts), key=counts.__getitem__) for home, counts in votes.items()}

    def _cited(self, each: OccurrenceInRow) -> TaggedOccurrence:
        return with_lemmas(each.occurrence, self._guesses.citations(each.occurrence, each.new))


def notice_dictionaries(workspace: Workspace, pair: str) -> None:
    """Make all the pair's rows stale if a dictionary has been given, replaced or edited since they were settled."""
    path = workspace.cache / "dictionaries" / f"{pair}.txt"
    files = dictionary_files(workspace.pair_settings(pair))
    content = "".join(f"{side} {file.content_key()}\n" for side, file in files.items()).encode()
    with suppress(OSError):
        if path.read_bytes() == content:
            return
    if files:
        with workspace.database.writing() as connection:
            connection.execute(update(suggestions).filter_by(pair=pair).where(_IN_THE_QUEUE).values(is_stale=True))
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content)


def guess_new_words(workspace: Workspace, pair: str, workers: Workers) -> NewWords:
    """Guess the paradigms of the stale rows' new words, from all the forms that were seen. Nothing is written."""
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    with workspace.database.reading() as connection:
        arrived = read_arrived(connection, pair, dictionaries)
        related = read_related(connection, pair, dictionaries, arrived)
    uses = (use for each in arrived + related for use in each.uses())
    guesses = Guesses(workspace, pair, dictionaries, uses, workers)
    return NewWords(arrived + _sharing_a_word(related, arrived, guesses), guesses)


def new_words(
    workspace: Workspace, pair: str, occurrence: TaggedOccurrence, source_text: str, final_text: str
) -> list[dict[str, Any]]:
    """Give the items of `suggestions.paradigms` for one occurrence, met in a segment with these two texts."""
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    sentences = {"source": source_text, "target": final_text}
    uses = [Use(new, occurrence, sentences[new.side]) for new in dictionaries.new_in(occurrence)]
    return _items(uses, Guesses(workspace, pair, dictionaries, uses, LocalWorkers(), are_typed=True))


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


def _sharing_a_word(
    related: Sequence[OccurrenceInRow], arrived: Sequence[OccurrenceInRow], guesses: Guesses
) -> list[OccurrenceInRow]:
    """Keep the related rows that have one of the lemmas that arrived. The rest only looked alike."""

    def lemmas(each: OccurrenceInRow) -> set[tuple[str, str]]:
        return {(new.side, guesses.lemma(new).lower()) for new in each.new}

    wanted = {lemma for each in arrived for lemma in lemmas(each)} if related else set()
    holders = {each.holder for each in related if lemmas(each) & wanted}
    return [each for each in related if each.holder in holders]


def _items(uses: Iterable[Use], guesses: Guesses) -> list[dict[str, Any]]:
    once = {(use.new.side, guesses.lemma(use.new)): use for use in uses}
    return [guesses.item(use.new, use.sentence) for use in once.values()]
