"""A trial from end to end."""

import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from loky import cpu_count
from sqlalchemy import Connection, bindparam, delete, func, insert, select

from pipeline.apertium.modes import Mode
from pipeline.entries.additions import Additions, assemble
from pipeline.entries.dictionaries import Dictionaries, engine_mode, open_dictionaries
from pipeline.entries.plan import Entry, plan
from pipeline.entries.requests import EntryRequest, read_requests
from pipeline.progress import Progress
from pipeline.queue.ranking.scoring import rank
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.trials import trials
from pipeline.store.updates import update_each
from pipeline.system.cache import digest
from pipeline.system.memory import rare_collections
from pipeline.system.workers import local_workers
from pipeline.trial.closeness import gains_of
from pipeline.trial.results import TrialReport, new_marks
from pipeline.trial.sampling import TrialSegment, WordFinder, draw, read_segments
from pipeline.trial.translator import TrialInput, TrialTranslator
from pipeline.trial.verdict import SegmentGain, is_consistent, objection
from pipeline.workspace import Workspace

# Each round is stored, so a killed trial loses one at most. Each also pays for its own builds.
_ENTRIES_A_ROUND = 10_000
_WORTH_A_PROCESS = 2_000
"""Sentences to score."""


class _Result(NamedTuple):
    request: EntryRequest
    fingerprint: str
    reason: str
    tried: int = 0
    sentences: Sequence[tuple[int, int, str, str, int]] = ()


class _Case(NamedTuple):
    entry: Entry
    sample: list[TrialSegment]
    fingerprint: str


def run_trial(workspace: Workspace, pair: str, progress: Progress) -> TrialReport:
    started, report, row = time.monotonic(), TrialReport(pair), suggestions.c
    with workspace.exclusive(progress.note), rare_collections():
        if workspace.pair_settings(pair).apertium:
            _try_pending(workspace, pair, report, progress)
        else:
            progress.note(f"{pair} has no engine, so recommendations rest on frequency, consistency and confidence.")
        rank(workspace, pair)
        with workspace.database.reading() as connection:
            recommended = select(func.count()).where(row.pair == pair, row.status == "pending", row.recommended)
            report.recommended = connection.execute(recommended).scalar_one()
    report.seconds = round(time.monotonic() - started, 2)
    return report


def _try_pending(workspace: Workspace, pair: str, report: TrialReport, progress: Progress) -> None:
    settings, row = workspace.pair_settings(pair), suggestions.c
    mode = engine_mode(pair, settings)
    advance = progress.stage("Writing entries and finding their segments", 2)
    with workspace.database.reading() as connection:
        # An own entry is never pending, and an edit may be accepted at once.
        is_untried = (row.status == "accepted") & row.is_edited & row.trial_verdict.is_(None)
        wanted = (row.status == "pending") | is_untried
        requests = list(read_requests(connection, row.pair == pair, wanted, row.is_listed))
        standing = (
            select(row.id, trials.c.fingerprint).join(trials).where(row.pair == pair, row.trial_verdict.is_not(None))
        )
        earlier = {number: fingerprint for number, fingerprint in connection.execute(standing)}  # noqa: C416
    dictionaries = open_dictionaries(pair, settings)
    entries, left_out = plan(requests, dictionaries)
    advance(1)
    finder = WordFinder(word for entry in entries for word in entry.words)
    with workspace.database.reading() as connection:
        samples = draw(entries, finder, read_segments(connection, pair))
    advance(1)
    by_id, basis = {request.id: request for request in requests}, mode.signature + _code_digest()
    refused = [_Result(by_id[each.id], digest(each.reason), each.reason) for each in left_out]
    _store(workspace, [result for result in refused if earlier.get(result.request.id) != result.fingerprint])
    cases = [
        _Case(entry, sample, _fingerprint(basis, entry, sample)) for entry, sample in zip(entries, samples, strict=True)
    ]
    due = [case for case in cases if earlier.get(case.entry.request.id) != case.fingerprint]
    report.tried, report.unchanged, report.inexpressible = len(due), len(cases) - len(due), len(left_out)
    for some in chunks(due, _ENTRIES_A_ROUND):
        _store(workspace, list(_tried(workspace, mode, dictionaries, finder, some, progress)))
        report.sentences += sum(len(case.sample) for case in some)


def _tried(
    workspace: Workspace,
    mode: Mode,
    dictionaries: Dictionaries,
    finder: WordFinder,
    cases: Sequence[_Case],
    progress: Progress,
) -> Iterator[_Result]:
    tests = [
        TrialInput(assemble([entry], dictionaries.bilingual, alone=True), [segment.source for segment in sample])
        for entry, sample, _ in cases
    ]
    plain = TrialInput(Additions(), list(dict.fromkeys(text for test in tests for text in test.texts)))
    threads = workspace.settings.workers or cpu_count()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(threads) as workers:
        translator = TrialTranslator(mode, finder, Path(scratch), workers)
        before, *afters = translator.translate(
            [plain, *tests], progress.stage("Translating with each entry", TrialTranslator.STEPS)
        )
    changes = [list(_changed(case.sample, before, after)) for case, after in zip(cases, afters, strict=True)]
    texts = list(dict.fromkeys((old, new, segment.final) for each in changes for segment, old, new in each))
    with local_workers(threads) as processes:
        scored = processes.start(gains_of, list(chunks(texts, 500)), len(texts) // _WORTH_A_PROCESS)
        gains = dict(zip(texts, chain.from_iterable(scored), strict=True))
    for place, ((entry, sample, fingerprint), after, changed) in enumerate(zip(cases, afters, changes, strict=True), 1):
        sentences, outcomes = [], []
        tried = [segment for segment in sample if segment.source in before]
        fault = translator.faults.get(place) or (
            "" if all(each.source in after for each in tried) else "Apertium crashes on it."
        )
        for segment, old, new in () if fault else changed:
            is_own, has_new_mark = segment[:2] in entry.request.places, bool(new_marks(old, new))
            outcomes.append(SegmentGain(gains[old, new, segment.final], is_own, segment.is_job, has_new_mark))
            sentences.append((segment.document, segment.number, old, new, outcomes[-1].change))
        reason = fault or objection(entry, outcomes, dictionaries.source.language)
        yield _Result(entry.request, fingerprint, reason, len(tried), sentences)


def _changed(
    sample: Sequence[TrialSegment], before: dict[str, str], after: dict[str, str]
) -> Iterator[tuple[TrialSegment, str, str]]:
    for segment in sample:
        old, new = before.get(segment.source), after.get(segment.source)
        if old is not None and new is not None and old != new:
            yield segment, old, new


def _store(workspace: Workspace, results: Sequence[_Result]) -> None:
    """Store the results. A row that a coder changed meanwhile keeps its empty columns, and is tried next time."""
    for some in chunks(results, 2_000):
        with workspace.database.writing() as connection:
            _replace_trials(connection, some)
            counts = {result.request.id: _counts(result) for result in some}
            update_each(connection, counts, suggestions.c.version == bindparam("version_read"))


def _replace_trials(connection: Connection, results: Sequence[_Result]) -> None:
    connection.execute(delete(trials).where(trials.c.suggestion_id.in_([result.request.id for result in results])))
    rows = [
        {"suggestion_id": request.id, "fingerprint": key, "reason": reason, "tried": tried, "sentences": [*sentences]}
        for request, key, reason, tried, sentences in results
    ]
    connection.execute(insert(trials), rows)


def _counts(result: _Result) -> dict[str, Any]:
    changes = [sentence[-1] for sentence in result.sentences]
    return {
        "trial_better": changes.count(1),
        "trial_worse": changes.count(-1),
        "trial_verdict": not result.reason,
        "version_read": result.request.version,
    }


def _fingerprint(basis: str, entry: Entry, sample: list[TrialSegment]) -> str:
    words = [
        (word.stem, word.lemma, word.table.shape, word.is_new, sense.gender, sense.numbers)
        for sense in entry.senses
        for word in (sense.source, sense.target)
    ]
    own = [segment[:2] in entry.request.places for segment in sample]
    return digest(
        basis, repr((words, entry.gap, [slot.lemmas for slot in entry.context], sample, own, is_consistent(entry)))
    )


@cache
def _code_digest() -> str:
    """Hash the code that writes and judges entries, so that a change to it outdates every trial."""
    folders = Path(__file__).parent, Path(__file__).parents[1] / "entries"
    return digest(*(file for folder in folders for file in sorted(folder.glob("*.py"))))
