"""A trial from end to end."""

import math
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from loky import cpu_count
from sqlalchemy import ColumnElement, func, select

from pipeline.apertium.engine import Engine
from pipeline.entries.requests import read_requests
from pipeline.errors import MissingError
from pipeline.progress import Progress
from pipeline.queue.exceptions import find_exceptions
from pipeline.queue.ranking.scoring import Ranking
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.system.memory import rare_collections
from pipeline.system.spool import Spool, spooling
from pipeline.system.workers import Workers, local_workers, streamed
from pipeline.trial.batch import TrialBatch, TrialRows, try_batch
from pipeline.trial.candidates import Candidate, Fingerprints, Groundwork, read_candidates
from pipeline.trial.replay import replay_rows
from pipeline.trial.results import TrialReport, read_fingerprints, read_inexpressible, store_results
from pipeline.trial.sampling import read_segments
from pipeline.workspace import Workspace

# A batch bounds the memory, and is what a killed trial loses. Each pays for builds of its own.
_SENTENCES_A_BATCH = 3_000
_WORTH_SHARING = 1_000
"""Sentences. For fewer, a worker takes longer to load the dictionaries than it saves."""
_ROUNDS = ("Trying words", "Trying phrases on top of their words", "Trying longer phrases")


class _Due(NamedTuple):
    row: Candidate
    under: list[int]
    fingerprint: str


def run_trial(
    workspace: Workspace,
    pair: str,
    progress: Progress,
    everything: bool = False,
    ids: Collection[int] = (),
    workers: Workers | None = None,
) -> TrialReport:
    started, report, row = time.monotonic(), TrialReport(pair), suggestions.c
    has_engine = bool(workspace.pair_settings(pair).apertium)
    with workspace.exclusive(progress.note), rare_collections(), ExitStack() as stack:
        wanted = _wanted(workspace, pair, everything or not has_engine, ids)
        if has_engine and not ids:
            find_exceptions(workspace, pair)
        (ranking := Ranking(workspace, pair)).store()
        if has_engine:
            workers = workers or stack.enter_context(local_workers(workspace.settings.workers))
            spool = stack.enter_context(spooling(workspace.cache / "trial"))
            _EngineTrial(workspace, pair, workers, spool, progress, report).run(wanted, ranking, afresh=bool(ids))
        else:
            replay_rows(workspace, pair, wanted, report, progress)
        ranking.store()
        pending = select(func.count().filter(row.recommended), func.count().filter(row.trial_verdict.is_(None)))
        with workspace.database.reading() as connection:
            pending = pending.where(row.pair == pair, row.status == "pending", row.is_listed)
            report.recommended, report.untried = connection.execute(pending).one()
    report.seconds = round(time.monotonic() - started, 2)
    return report


def _wanted(workspace: Workspace, pair: str, everything: bool, ids: Collection[int]) -> ColumnElement[bool]:
    """Give the condition for the rows to try: those asked for, or those that could reach the short list.

    An entry that a coder added is never pending, and an edit may be accepted at once, so those are tried too.
    """
    row = suggestions.c
    if ids:
        with workspace.database.reading() as connection:
            known = set(connection.scalars(select(row.id).where(row.pair == pair, row.kind != "", row.id.in_(ids))))
        if unknown := [str(number) for number in ids if number not in known]:
            raise MissingError(f"{pair} has no suggestion {', '.join(unknown)}. See `lexglean list`.")
        return row.id.in_(ids)
    pending = (row.status == "pending") & row.is_listed
    untried = (row.status == "accepted") & row.is_edited & row.trial_verdict.is_(None)
    return (row.pair == pair) & (untried | (pending if everything else pending & (row.objection == "")))


@dataclass
class _EngineTrial:
    workspace: Workspace
    pair: str
    workers: Workers
    spool: Spool
    progress: Progress
    report: TrialReport

    def run(self, wanted: ColumnElement[bool], ranking: Ranking, *, afresh: bool) -> None:
        """Try the words, then the phrases on top of the words that are recommended by now, then the longer phrases."""
        with self.workspace.database.reading() as connection:
            candidates = read_candidates(connection, wanted)
            earlier = {} if afresh else read_fingerprints(connection, self.pair)
            inexpressible = read_inexpressible(connection, self.pair)
        fingerprints, by_id = Fingerprints(self._engine, candidates), {each.id: each for each in candidates}
        for number, name in enumerate(_ROUNDS, 1):
            rows = [each for each in candidates if each.round == number]
            placed = self._placed(rows, by_id, fingerprints)
            due = [each for each in placed if earlier.get(each.row.id) != each.fingerprint]
            holding = {each.id for each in rows} - {each.row.id for each in due}
            self.report.unchanged += len(holding - inexpressible)
            self.report.inexpressible += len(holding & inexpressible)
            if due:
                self._try(due, name)
                if number < len(_ROUNDS):
                    ranking.store()

    def _placed(
        self, rows: Sequence[Candidate], by_id: Mapping[int, Candidate], fingerprints: Fingerprints
    ) -> Iterator[_Due]:
        """Give each row with the entries that are under it now."""
        with self.workspace.database.reading() as connection:
            groundwork = Groundwork(connection, self.pair, (row.home for row in rows), by_id)
        for row, under in zip(rows, map(groundwork.under, rows), strict=True):
            yield _Due(row, [each.id for each in under], fingerprints.of(row, under))

    def _try(self, due: Sequence[_Due], name: str) -> None:
        """Hand out the batches, and store their results in turn."""
        advance, batches = self.progress.stage(name, len(due)), _batches(due)
        threads = 1 if len(batches) > 1 else self.workspace.settings.workers or cpu_count()
        items = (self._batch(batch, threads) for batch in batches)
        for batch, done in zip(batches, streamed(self.workers, try_batch, items, len(batches)), strict=True):
            store_results(self.workspace, done.results)
            self.report.tried += len(done.results) - done.inexpressible
            self.report.inexpressible += done.inexpressible
            self.report.sentences += done.sentences
            advance(len(batch))

    def _batch(self, due: Sequence[_Due], threads: int) -> TrialBatch:
        ids = sorted({number for each in due for number in (each.row.id, *each.under)})
        with self.workspace.database.reading() as connection:
            requests = [each for some in chunks(ids) for each in read_requests(connection, suggestions.c.id.in_(some))]
        rows = TrialRows(requests, {e.row.id: e.under for e in due}, {e.row.id: e.fingerprint for e in due})
        settings = self.workspace.pair_settings(self.pair)
        return TrialBatch(self.pair, settings, self._engine.signature, self.spool.put(rows), self._texts, threads)

    @cached_property
    def _engine(self) -> Engine:
        settings = self.workspace.pair_settings(self.pair)
        return Engine(str(settings.apertium), settings.apertium_folder)

    @cached_property
    def _texts(self) -> list[Path]:
        with self.workspace.database.reading() as connection:
            return [self.spool.put(some) for some in chunks(read_segments(connection, self.pair), 10_000)]


def _batches(due: Sequence[_Due]) -> list[list[_Due]]:
    """Cut the rows into batches of equal work, alike for any number of workers. Two workers get as many each."""
    total = sum(each.row.sentences for each in due)
    count = 1 if total < min(_WORTH_SHARING, _SENTENCES_A_BATCH) else 2 * math.ceil(total / _SENTENCES_A_BATCH / 2)
    batches: list[list[_Due]] = [[] for _ in range(count)]
    before = 0
    for each in due:
        batches[before * count // total].append(each)
        before += each.row.sentences
    return list(filter(None, batches))
