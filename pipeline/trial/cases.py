"""Translating each entry's sample without it and with it, and judging the difference."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple, Self

from loky import cpu_count

from pipeline.apertium.modes import Mode
from pipeline.entries.additions import assemble
from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.plan import Entry
from pipeline.progress import Progress
from pipeline.store.database import chunks
from pipeline.system.cache import digest
from pipeline.system.workers import local_workers
from pipeline.trial.closeness import gains_of
from pipeline.trial.groundwork import are_rivals, is_part
from pipeline.trial.results import RowResult, new_marks
from pipeline.trial.sampling import TrialSegment, WordFinder
from pipeline.trial.translator import TrialInput, TrialTranslator
from pipeline.trial.verdict import SegmentGain, adds_nothing, objection
from pipeline.workspace import Workspace

_WORTH_A_PROCESS = 2_000
"""Sentences to score."""

_Changes = list[tuple[TrialSegment, str, str]]


class Case(NamedTuple):
    """An entry, its sample, and the entries `under` it. While the `fingerprint` holds, so does its result."""

    entry: Entry
    sample: list[TrialSegment]
    under: list[Entry]
    fingerprint: str

    @classmethod
    def of(cls, mode: Mode, entry: Entry, sample: list[TrialSegment], under: list[Entry]) -> Self:
        own = [segment[:2] in entry.request.places for segment in sample]
        facts = [_described(each) for each in (entry, *under)], sample, own
        return cls(entry, sample, under, digest(mode.signature + _code_digest(), repr(facts)))


def tried(
    workspace: Workspace,
    mode: Mode,
    dictionaries: Dictionaries,
    finder: WordFinder,
    cases: Sequence[Case],
    progress: Progress,
    stage: str,
) -> Iterator[RowResult]:
    """Yield each case's result. Cases that have the same entries under them share one translation with those."""

    def test(entries: Sequence[Entry], these: Sequence[Case]) -> TrialInput:
        texts = dict.fromkeys(segment.source for case in these for segment in case.sample)
        return TrialInput(assemble(entries, dictionaries.bilingual, alone=True), list(texts))

    alike: dict[tuple[int, ...], list[Case]] = {}
    for case in cases:
        alike.setdefault(_ids(case.under), []).append(case)
    tests = [
        test([case.entry, *(each for each in case.under if not are_rivals(each, case.entry))], [case]) for case in cases
    ]
    tests += [test(these[0].under, these) for these in alike.values()]
    threads = workspace.settings.workers or cpu_count()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(threads) as workers:
        translator = TrialTranslator(mode, finder, Path(scratch), workers)
        outputs = translator.translate(tests, progress.stage(stage, TrialTranslator.STEPS))
    without = dict(zip(alike, outputs[len(cases) :], strict=True))
    both = [(without[_ids(case.under)], after) for case, after in zip(cases, outputs, strict=False)]
    changes = [_changed(case.sample, *texts) for case, texts in zip(cases, both, strict=True)]
    texts = list(dict.fromkeys((old, new, segment.final) for each in changes for segment, old, new in each))
    with local_workers(threads) as processes:
        scored = processes.start(gains_of, list(chunks(texts, 500)), len(texts) // _WORTH_A_PROCESS)
        gains = dict(zip(texts, chain.from_iterable(scored), strict=True))
    for place, (case, (before, after), changed) in enumerate(zip(cases, both, changes, strict=True)):
        sources = [segment.source for segment in case.sample if segment.source in before]
        fault = translator.faults.get(place) or (
            "" if all(map(after.__contains__, sources)) else "Apertium crashes on it."
        )
        result = RowResult(case.entry.request.id, case.entry.request.version, case.fingerprint, fault, len(sources))
        yield result if fault else _judged(result, case, changed, gains, dictionaries.source.language)


def _judged(
    result: RowResult, case: Case, changed: _Changes, gains: Mapping[tuple[str, str, str], float], language: str
) -> RowResult:
    outcomes, sentences = [], []
    for segment, old, new in changed:
        is_own, has_new_mark = segment[:2] in case.entry.request.places, bool(new_marks(old, new))
        outcomes.append(SegmentGain(gains[old, new, segment.final], is_own, segment.is_job, has_new_mark))
        texts = (segment.source, segment.final) if segment.is_part else ()
        sentences.append((segment.document, segment.number, old, new, outcomes[-1].change, *texts))
    in_jobs = sum(segment.is_job for segment in case.sample)
    gain = sum(outcome.gain for outcome in outcomes if outcome.is_job) / max(in_jobs, 1)
    result = result._replace(sentences=sentences, gain=round(gain, 3))
    parts = [each for each in case.under if is_part(each, case.entry)]
    if parts and result.tried and adds_nothing(outcomes, result.tried):
        names = " and ".join(f"“{each.request.source}”" for each in parts)
        return result._replace(reason=f"It adds nothing to {names}.", covered_by=_ids(parts))
    return result._replace(reason=objection(case.entry, outcomes, language))


def _changed(sample: Sequence[TrialSegment], before: Mapping[str, str], after: Mapping[str, str]) -> _Changes:
    both = ((segment, before.get(segment.source), after.get(segment.source)) for segment in sample)
    return [(segment, old, new) for segment, old, new in both if old is not None and new is not None and old != new]


def _ids(entries: Sequence[Entry]) -> tuple[int, ...]:
    return tuple(entry.request.id for entry in entries)


def _described(entry: Entry) -> tuple[object, ...]:
    words = [
        (word.stem, word.lemma, word.table.shape, word.is_new, sense.gender, sense.numbers)
        for sense in entry.senses
        for word in (sense.source, sense.target)
    ]
    return entry.request.id, words, entry.gap, [slot.lemmas for slot in entry.context], entry.exemptions


@cache
def _code_digest() -> str:
    """Hash the code that writes and judges entries, so that a change to it outdates every trial."""
    folders = Path(__file__).parent, Path(__file__).parents[1] / "entries"
    return digest(*(file for folder in folders for file in sorted(folder.glob("*.py"))))
