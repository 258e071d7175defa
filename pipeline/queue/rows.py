"""Wording each suggestion as its most typical occurrence."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, select

from pipeline.corpus.vocabulary import vocabularies
from pipeline.queue.columns import with_choices
from pipeline.queue.inflecting import NewWords
from pipeline.queue.known_entries import read_glossary
from pipeline.queue.row_wording import RowColumns, StaleRow, WordingBatch, WordingSettings, word_batch, worder
from pipeline.queue.typical import occurrences_by_row
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import segments
from pipeline.store.updates import HAS_HISTORY, HAS_NEW_WORDS, UNTOUCHED, mark_reworded, stale_rows, update_each
from pipeline.system.spool import Spool
from pipeline.system.workers import Workers, streamed
from pipeline.workspace import Workspace

_ROWS_A_BATCH = 1_500
_FINAL = select(segments.c.final).filter_by(document_id=bindparam("document"), number=bindparam("number"))
_WITHDRAWN = {"status": "withdrawn", "recommended": False}
# They say which general entry a subject's own takes the place of, and which exceptions hold.
_AS_ACCEPTED = {"source_key", "traits"}
_SHOWN = ("status", "kind", "entry_type", "source", "target", "target_is_segment")


class StaleRows:
    """Writes the wording of a pair's stale rows, each once: first those with no new word, and then the others.

    A pending row is withdrawn if it has no occurrence left, or if it repeats the words of a decided row, as it may
    when another parser gives them other lemmas.
    """

    def __init__(self, workspace: Workspace, pair: str, spool: Spool) -> None:
        self._database, self._pair, self._spool = workspace.database, pair, spool
        with self._database.reading() as connection:
            self._decided = _decided_words(connection, pair)
            terms = read_glossary(connection, pair, *vocabularies(pair, workspace.configs))
        self._settings = spool.put(WordingSettings(pair, workspace.pair_settings(pair), workspace.configs, terms))
        self._done: set[int] = set()

    def word_plain(self, workers: Workers) -> list[int]:
        """Have the workers word the rows with no new word. Give those that have one, or had before."""
        row = suggestions.c
        leaders = select(row.merged_into).where(row.pair == self._pair, row.merged_into.is_not(None))
        had_some = HAS_NEW_WORDS | row.id.in_(leaders.correlate(None))
        with self._database.reading() as connection:
            left = list(connection.scalars(select(row.id).filter_by(pair=self._pair, is_stale=True).where(had_some)))
            ids = sorted({*stale_rows(connection, self._pair)}.difference(left))
        for done in streamed(workers, word_batch, self._batches(ids), len(ids) // _ROWS_A_BATCH):
            with self._database.writing() as connection:
                _write(connection, done.columns, self._decided)
            self._done.update(done.columns)
            left += done.with_new_words
        return left

    def word_rest(self, new_words: NewWords, merged: Collection[int]) -> None:
        """Word the other stale rows, those that share a new word with them, and those that a merge has changed."""
        with self._database.reading() as connection:
            ids = ({*stale_rows(connection, self._pair)} - self._done).union(new_words.rows, merged)
        for chunk in chunks(sorted(ids), _ROWS_A_BATCH):
            with self._database.reading() as connection:
                held = occurrences_by_row(connection, chunk, with_texts=True)
            worded = worder(self._settings).cited(held, new_words.cite)
            with self._database.writing() as connection:
                _write(connection, {number: worded.get(number) for number in chunk}, self._decided)

    def _batches(self, ids: Sequence[int]) -> Iterator[WordingBatch]:
        touched = select(suggestions.c.id, suggestions.c.wording).where(~UNTOUCHED)
        for chunk in chunks(ids, _ROWS_A_BATCH):
            with self._database.reading() as connection:
                held = occurrences_by_row(connection, chunk)
                own = {each.id: each.wording for each in connection.execute(touched.where(suggestions.c.id.in_(chunk)))}
            rows = {number: StaleRow(held.get(number, ()), own.get(number, "")) for number in chunk}
            yield WordingBatch(self._settings, self._spool.put(rows))


def _write(connection: Connection, worded: Mapping[int, RowColumns | None], decided: set[tuple[str, str]]) -> None:
    """Write what people have not taken over. That is read in this transaction, so a decision just taken is safe."""
    row = suggestions.c
    states = select(*row["id", "has_own_words", "wording", "paradigms", *_SHOWN])
    states = states.add_columns(UNTOUCHED.label("is_untouched"), HAS_HISTORY.label("has_history"))
    values: dict[int, dict[str, Any]] = {}
    reworded = []
    for state in connection.execute(states.where(row.id.in_(worded))).all():
        if (new := worded[state.id]) is None:
            values[state.id] = {"occurrence_count": 0} | (_WITHDRAWN if state.is_untouched else {})
        elif not state.is_untouched:
            values[state.id] = new.counts | ({} if state.has_own_words else new.evidence)
            if state.status == "accepted":
                values[state.id] = {name: value for name, value in values[state.id].items() if name not in _AS_ACCEPTED}
        else:
            if new.wording["target_is_segment"]:
                place = {"document": new.place[0], "number": new.place[1]}
                new.wording["target"] = connection.execute(_FINAL, place).scalar_one()
            words = new.wording["source"].lower(), new.wording["target"].lower()
            is_repeat = not state.has_history and words in decided
            paradigms = {"paradigms": with_choices(new.wording["paradigms"], state.paradigms)}
            values[state.id] = new.counts | new.evidence | new.wording | paradigms | (_WITHDRAWN if is_repeat else {})
        if (
            state.wording
            and state.is_untouched
            and _says(before := state._asdict()) != _says(before | values[state.id])
        ):
            reworded.append(state.id)
    update_each(connection, values)
    mark_reworded(connection, reworded)


def _says(columns: Mapping[str, Any]) -> tuple[object, ...]:
    """Give what a coder decides on: the texts and type, the words' lemmas and classes, and each new word's paradigm."""
    occurrence = wording.load(columns["wording"])
    phrases = filter(None, (occurrence.source, occurrence.target))
    words = [(word.lemma, word.pos) for phrase in phrases for word in phrase.words]
    best = [(each["stem"], each["paradigm"]) for item in columns["paradigms"] or () for each in item["candidates"][:1]]
    return [columns[name] for name in _SHOWN], words, best


def _decided_words(connection: Connection, pair: str) -> set[tuple[str, str]]:
    row = suggestions.c
    wanted = select(row.source, row.target).where(row.pair == pair, row.status.in_(("accepted", "rejected")))
    return {(source.lower(), target.lower()) for source, target in connection.execute(wanted)}
