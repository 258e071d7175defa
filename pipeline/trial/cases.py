"""Translating each entry's sample without it and with it, and judging the difference."""

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from pipeline.apertium.modes import Mode
from pipeline.entries.additions import assemble
from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.plan import Entry
from pipeline.trial.closeness import gain
from pipeline.trial.results import RowResult, new_marks
from pipeline.trial.sampling import TrialSegment, WordFinder
from pipeline.trial.translator import TrialInput, TrialTranslator
from pipeline.trial.verdict import SegmentGain, adds_nothing, objection

_Changes = list[tuple[TrialSegment, str, str]]


class Case(NamedTuple):
    """An entry, its sample, and the entries `under` it."""

    entry: Entry
    sample: list[TrialSegment]
    under: list[Entry]
    fingerprint: str


def tried(
    mode: Mode, dictionaries: Dictionaries, finder: WordFinder, cases: Sequence[Case], threads: int
) -> Iterator[RowResult]:
    """Yield each case's result. Cases that have the same entries under them share one translation with those."""

    def test(entries: Sequence[Entry], these: Sequence[Case]) -> TrialInput:
        texts = dict.fromkeys(segment.source for case in these for segment in case.sample)
        return TrialInput(assemble(entries, dictionaries.bilingual, alone=True), list(texts))

    alike: dict[tuple[int, ...], list[Case]] = {}
    for case in cases:
        alike.setdefault(_ids(case.under), []).append(case)
    tests = [
        test([case.entry, *(each for each in case.under if not _are_rivals(each, case.entry))], [case])
        for case in cases
    ]
    tests += [test(these[0].under, these) for these in alike.values()]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(threads) as workers:
        translator = TrialTranslator(mode, finder, Path(scratch), workers)
        outputs = translator.translate(tests)
    without = dict(zip(alike, outputs[len(cases) :], strict=True))
    both = [(without[_ids(case.under)], after) for case, after in zip(cases, outputs, strict=False)]
    for place, (case, (before, after)) in enumerate(zip(cases, both, strict=True)):
        sources = [segment.source for segment in case.sample if segment.source in before]
        fault = translator.faults.get(place) or (
            "" if all(map(after.__contains__, sources)) else "Apertium crashes on it."
        )
        result = RowResult(case.entry.request.id, case.entry.request.version, case.fingerprint, fault, len(sources))
        yield result if fault else _judged(result, case, before, after, dictionaries.source.language)


def _judged(
    result: RowResult, case: Case, before: Mapping[str, str], after: Mapping[str, str], language: str
) -> RowResult:
    outcomes, sentences = [], []
    for segment, old, new in _changed(case.sample, before, after):
        is_own, has_new_mark = segment[:2] in case.entry.request.places, bool(new_marks(old, new))
        outcomes.append(SegmentGain(gain(old, new, segment.final), is_own, segment.is_job, has_new_mark))
        texts = (segment.source, segment.final) if segment.is_part else ()
        sentences.append((segment.document, segment.number, old, new, outcomes[-1].change, *texts))
    in_jobs = sum(segment.is_job for segment in case.sample)
    mean = sum(outcome.gain for outcome in outcomes if outcome.is_job) / max(in_jobs, 1)
    result = result._replace(sentences=sentences, gain=round(mean, 3))
    parts = [each for each in case.under if _is_part(each, case.entry)]
    if parts and result.tried and adds_nothing(outcomes, result.tried):
        names = " and ".join(f"“{each.request.source}”" for each in parts)
        return result._replace(reason=f"It adds nothing to {names}.", covered_by=_ids(parts))
    return result._replace(reason=objection(case.entry, outcomes, language))


def _changed(sample: Sequence[TrialSegment], before: Mapping[str, str], after: Mapping[str, str]) -> _Changes:
    both = ((segment, before.get(segment.source), after.get(segment.source)) for segment in sample)
    return [(segment, old, new) for segment, old, new in both if old is not None and new is not None and old != new]


def _ids(entries: Sequence[Entry]) -> tuple[int, ...]:
    return tuple(entry.request.id for entry in entries)


def _is_part(entry: Entry, whole: Entry) -> bool:
    """Say whether an entry's source has only words of another's, and is not the same."""
    ours, theirs = ({w.key for w in each.request.occurrence.source.words if w.is_content} for each in (entry, whole))
    return ours <= theirs and not _are_rivals(entry, whole)


def _are_rivals(entry: Entry, other: Entry) -> bool:
    return entry.request.occurrence.source.key == other.request.occurrence.source.key
