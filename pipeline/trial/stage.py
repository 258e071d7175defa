"""A trial from end to end."""

import time
from collections.abc import Collection, Sequence

from sqlalchemy import ColumnElement, func, select

from pipeline.entries.dictionaries import Dictionaries, engine_mode, open_dictionaries
from pipeline.entries.left_out import REFUSED
from pipeline.entries.plan import Entry, plan
from pipeline.entries.proof import prove
from pipeline.entries.requests import read_requests
from pipeline.errors import MissingError
from pipeline.progress import Progress
from pipeline.queue.exceptions import find_exceptions
from pipeline.queue.ranking.scoring import rank
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.system.cache import digest
from pipeline.system.memory import rare_collections
from pipeline.trial.cases import Case, tried
from pipeline.trial.groundwork import LONGEST, Groundwork, neighbours, size
from pipeline.trial.replay import replay_rows
from pipeline.trial.results import RowResult, TrialReport, read_fingerprints, store_results
from pipeline.trial.sampling import WordFinder, draw, read_segments
from pipeline.workspace import Workspace

# Each batch is stored, so a killed trial loses one at most. Each also pays for its own builds.
_ENTRIES_A_BATCH = 5_000
_ROUNDS = ("Trying words", "Trying phrases on top of their words", "Trying longer phrases")


def run_trial(
    workspace: Workspace, pair: str, progress: Progress, everything: bool = False, ids: Collection[int] = ()
) -> TrialReport:
    started, report, row = time.monotonic(), TrialReport(pair), suggestions.c
    with workspace.exclusive(progress.note), rare_collections():
        if workspace.pair_settings(pair).apertium:
            if not ids:
                find_exceptions(workspace, pair)
                rank(workspace, pair)
            _try(workspace, pair, _wanted(workspace, pair, everything, ids), report, progress)
        else:
            rank(workspace, pair)
            replay_rows(workspace, pair, _wanted(workspace, pair, True, ids), report, progress)
        rank(workspace, pair)
        pending = select(func.count()).where(row.pair == pair, row.status == "pending", row.is_listed)
        with workspace.database.reading() as connection:
            report.recommended = connection.execute(pending.where(row.recommended)).scalar_one()
            report.untried = connection.execute(pending.where(row.trial_verdict.is_(None))).scalar_one()
    report.seconds = round(time.monotonic() - started, 2)
    return report


def _wanted(workspace: Workspace, pair: str, everything: bool, ids: Collection[int]) -> ColumnElement[bool]:
    """Give the condition for the rows to try: those asked for, or those that could reach the short list.

    An entry that a coder added is never pending, and an edit may be accepted at once, so those are tried too.
    """
    row = suggestions.c
    if ids:
        with workspace.database.reading() as connection:
            known = set(connection.scalars(select(row.id).where(row.pair == pair, row.kind != "")))
        if unknown := [str(number) for number in ids if number not in known]:
            raise MissingError(f"{pair} has no suggestion {', '.join(unknown)}. See `lexglean list`.")
        return row.id.in_(ids)
    pending = (row.status == "pending") & row.is_listed
    untried = (row.status == "accepted") & row.is_edited & row.trial_verdict.is_(None)
    return (row.pair == pair) & (untried | (pending if everything else pending & (row.objection == "")))


def _try(workspace: Workspace, pair: str, wanted: ColumnElement[bool], report: TrialReport, progress: Progress) -> None:
    """Try the words, then the phrases on top of the words that are recommended by now, then the longer phrases."""
    settings = workspace.pair_settings(pair)
    mode, dictionaries = engine_mode(pair, settings), open_dictionaries(pair, settings)
    advance = progress.stage("Writing entries and finding their segments", 2)
    with workspace.database.reading() as connection:
        earlier = read_fingerprints(connection, pair)
    entries = _entries(workspace, wanted, dictionaries, earlier, report)
    with workspace.database.reading() as connection:
        others = set(neighbours(connection, pair, entries)) - {entry.request.id for entry in entries}
        requests = (each for ids in chunks(others) for each in read_requests(connection, suggestions.c.id.in_(ids)))
        planned = [*entries, *plan(requests, dictionaries)[0]]
        advance(1)
        finder = WordFinder(word for entry in planned for word in entry.words)
        samples = draw(entries, finder, read_segments(connection, pair))
        advance(1)
    proofs = _Proofs(pair, dictionaries)
    # A proof pays for builds of its own, so the entries that are certain to be due share one.
    proofs.add([entry for entry in entries if entry.request.id not in earlier])
    for words, name in enumerate(_ROUNDS, 1):
        with workspace.database.reading() as connection:
            groundwork = Groundwork(connection, pair, planned, finder)
        cases = [
            Case.of(mode, entry, sample, groundwork.under(entry, sample))
            for entry, sample in zip(entries, samples, strict=True)
            if size(entry) == words
        ]
        due = [case for case in cases if earlier.get(case.entry.request.id) != case.fingerprint]
        report.unchanged += len(cases) - len(due)
        for some in chunks(due, _ENTRIES_A_BATCH):
            sound, refused = proofs.sort(some)
            results = tried(workspace, mode, dictionaries, finder, sound, progress, name) if sound else ()
            store_results(workspace, [*refused, *results])
            report.tried += len(some)
            report.sentences += sum(len(case.sample) for case in sound)
        if due and words < LONGEST:
            rank(workspace, pair)


class _Proofs:
    """Entries as `build` would write them, and why it would refuse the others. Each is proved once."""

    def __init__(self, pair: str, dictionaries: Dictionaries) -> None:
        self._pair, self._dictionaries = pair, dictionaries
        self._proved: dict[int, Entry] = {}
        self._faults: dict[int, str] = {}

    def add(self, entries: Sequence[Entry]) -> None:
        new = (each for each in entries if each.request.id not in self._proved and each.request.id not in self._faults)
        for some in chunks(new, _ENTRIES_A_BATCH):
            proved, refused = prove(self._pair, some, self._dictionaries, with_rivals=True)
            self._proved |= {entry.request.id: entry for entry in proved}
            self._faults |= {each.id: REFUSED + each.reason for each in refused}

    def sort(self, cases: Sequence[Case]) -> tuple[list[Case], list[RowResult]]:
        """Give the cases to try, with their entries as proved, and the results of those that are refused."""
        self.add([case.entry for case in cases])
        sound, refused = [], []
        for case in cases:
            if fault := self._faults.get((request := case.entry.request).id):
                refused.append(RowResult(request.id, request.version, case.fingerprint, fault))
            else:
                entry, *under = (self._proved.get(each.request.id, each) for each in (case.entry, *case.under))
                sound.append(case._replace(entry=entry, under=under))
        return sound, refused


def _entries(
    workspace: Workspace,
    wanted: ColumnElement[bool],
    dictionaries: Dictionaries,
    earlier: dict[int, str],
    report: TrialReport,
) -> Sequence[Entry]:
    """Write the wanted rows as entries. Why a row cannot be one is stored as the result of its trial."""
    with workspace.database.reading() as connection:
        requests = {request.id: request for request in read_requests(connection, wanted)}
    entries, left_out = plan(requests.values(), dictionaries)
    refused = [RowResult(each.id, requests[each.id].version, digest(each.reason), each.reason) for each in left_out]
    store_results(workspace, [result for result in refused if earlier.get(result.id) != result.fingerprint])
    report.inexpressible = len(left_out)
    return entries
