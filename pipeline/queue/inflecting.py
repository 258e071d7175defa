"""Giving each new word its ranked paradigms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection, select, update

from extractors.occurrences import TaggedOccurrence
from pipeline.corpus.vocabulary import vocabularies
from pipeline.errors import UsageError
from pipeline.inflection.guessing import Guesses, Use, engine_for
from pipeline.inflection.new_words import MonolingualDictionaries, phrases, with_lemmas
from pipeline.queue.merging import Held, merge
from pipeline.queue.related_words import Seen, read_kindred, read_stale
from pipeline.queue.rows import gather
from pipeline.queue.traits import changes
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import UNTOUCHED, update_each
from pipeline.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.inflection import Interview

_NAMES = ("lemma", "form")


def assign_paradigms(workspace: Workspace, pair: str) -> None:
    """Runs after `gather` and before `recount`, while the suggestions whose occurrences changed are still stale.

    Everything is worked out from the occurrences and the decisions, so doing it twice changes nothing.
    """
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    with workspace.database.reading() as connection:
        stale = read_stale(connection, pair, dictionaries, workspace.settings.workers)
        kindred = read_kindred(connection, pair, dictionaries, stale)
    guesses = Guesses(workspace, pair, dictionaries, (use for seen in stale + kindred for use in seen.uses()))
    seen = stale + _sharing_a_word(kindred, stale, guesses)
    if seen:
        held = [Held(each.id, each.holder, each.home) for each in seen if each.id]
        meanings = _meanings(seen, guesses)
        with workspace.database.writing() as connection:
            changed = merge(connection, pair, meanings, held)
        if changed:
            gather(workspace, pair, changed)
        _reword(workspace, pair, {each.holder for each in seen} | changed, seen, guesses)
    if dictionaries.paths:
        with workspace.database.writing() as connection:
            unworked = update(suggestions).filter_by(pair=pair, is_stale=True, merged_into=None)
            connection.execute(unworked.where(suggestions.c.paradigms.is_(None), UNTOUCHED).values(paradigms=[]))


def new_words(
    workspace: Workspace, pair: str, occurrence: TaggedOccurrence, source_text: str, final_text: str
) -> list[dict[str, Any]]:
    """The items of `suggestions.paradigms` for one occurrence, met in a segment with these two texts."""
    dictionaries = MonolingualDictionaries(workspace.pair_settings(pair))
    sentences = {"source": source_text, "target": final_text}
    uses = [Use(new, occurrence, sentences[new.side]) for new in dictionaries.new_in(occurrence)]
    return _items(uses, Guesses(workspace, pair, dictionaries, uses))


def interview_for(
    workspace: Workspace, pair: str, item: Mapping[str, Any], answers: Iterable[Mapping[str, object]] = ()
) -> "Interview":
    """The interview about a stored item. It starts from the stored ranking, or resumes after `answers`."""
    side = item["side"]
    if side not in MonolingualDictionaries(workspace.pair_settings(pair)).paths:
        raise UsageError(
            f"{pair} has no {side} dictionary any more, so '{item['form']}' cannot be given a paradigm. "
            f"Name one with `lexglean init {workspace.root} --pair {pair} --{side}-dix FILE`."
        )
    evidence = item.get("evidence") or {"word": item["form"], "context": item.get("context")}
    return engine_for(workspace, pair, side).interview(**evidence, answers=answers)


def _sharing_a_word(kindred: Sequence[Seen], stale: Sequence[Seen], guesses: Guesses) -> list[Seen]:
    """The rest only looked alike, and stay as they are."""

    def words(seen: Seen) -> set[tuple[str, str]]:
        return {(new.side, guesses.lemma(new).lower()) for new in seen.new}

    arrived = {word for seen in stale for word in words(seen)} if kindred else set()
    holders = {seen.holder for seen in kindred if words(seen) & arrived}
    return [seen for seen in kindred if seen.holder in holders]


def _meanings(seen: Sequence[Seen], guesses: Guesses) -> dict[str, str]:
    """For each home, the identity that most of its occurrences have by the lemmas of their new words."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for each in seen:
        votes[each.home][wording.identity(_cited(each, guesses))] += 1
    return {home: max(sorted(counts), key=counts.__getitem__) for home, counts in votes.items()}


def _reword(workspace: Workspace, pair: str, ids: set[int], seen: Sequence[Seen], guesses: Guesses) -> None:
    """Each row has the wording of one of its occurrences: `gather`'s, or that with the lemmas of an earlier run."""
    target = vocabularies(pair, workspace.configs)[1]
    by_words: dict[tuple[object, ...], Seen] = {}
    for each in sorted(seen, key=lambda each: each.sentences):
        by_words.setdefault(_words_of(each.occurrence), each)
    for chunk in chunks(sorted(ids), 2_000):
        worded, keyed = {}, {}
        with workspace.database.reading() as connection:
            rows = _current(connection, chunk)
        for row in rows:
            if not (typical := by_words.get(_words_of(wording.load(row.wording)))) or not typical.new:
                continue
            cited = _cited(typical, guesses)
            worded[row.id] = {
                "source": cited.source.text,
                "target": cited.target.text if cited.target else row.target,
                "wording": wording.dump(cited),
                "paradigms": _with_choices(_items(typical.uses(), guesses), row.paradigms or []),
            }
            keyed[row.id] = {
                "source_key": cited.source.key,
                "target_key": cited.target.key if cited.target else "",
                "changes": " ".join(changes(cited, target)),
            }
        emptied = [row.id for row in rows if row.id not in worded and row.paradigms]
        with workspace.database.writing() as connection:
            update_each(connection, worded, UNTOUCHED)
            update_each(connection, {number: {"paradigms": []} for number in emptied}, UNTOUCHED)
            # Rival targets are found by these, so a decided row needs them as much as a pending one.
            update_each(connection, keyed, ~suggestions.c.is_edited)


def _current(connection: Connection, ids: Sequence[int]) -> Sequence[Any]:
    row = suggestions.c
    wanted = select(row.id, row.target, row.wording, row.paradigms)
    return connection.execute(wanted.where(row.id.in_(ids), row.merged_into.is_(None), row.wording != "")).all()


def _words_of(occurrence: TaggedOccurrence) -> tuple[object, ...]:
    """All of an occurrence that giving it lemmas leaves alone."""
    words = ((each.spans, *((w.form, w.pos, w.features) for w in each.words)) for _, each in phrases(occurrence))
    return occurrence.kind, occurrence.entry_types, occurrence.links, occurrence.is_edit, occurrence.mt, *words


def _cited(seen: Seen, guesses: Guesses) -> TaggedOccurrence:
    return with_lemmas(seen.occurrence, {new: guesses.lemma(new) for new in seen.new})


def _items(uses: Iterable[Use], guesses: Guesses) -> list[dict[str, Any]]:
    once = {(use.new.side, guesses.lemma(use.new)): use for use in uses}
    return [guesses.item(use.new, use.sentence) for use in once.values()]


def _with_choices(items: list[dict[str, Any]], earlier: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """A row that was reopened is a run's to change again, but for the paradigms that a coder chose."""
    chosen = {(item["side"], item[name]): item["chosen"] for item in earlier if item.get("chosen") for name in _NAMES}
    for item in items:
        for name in _NAMES:
            if choice := chosen.get((item["side"], item[name])):
                item["chosen"] = choice
    return items
