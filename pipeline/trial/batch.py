"""The trial of one batch of rows: plan, draw, prove, translate, judge. It runs in a worker, and touches no database."""

import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from pipeline.entries.dictionaries import engine_mode, open_dictionaries
from pipeline.entries.left_out import REFUSED
from pipeline.entries.plan import Entry, plan
from pipeline.entries.proof import prove
from pipeline.entries.requests import EntryRequest
from pipeline.errors import EngineError
from pipeline.settings import PairSettings
from pipeline.system.spool import unspool
from pipeline.trial.cases import Case, tried
from pipeline.trial.results import RowResult
from pipeline.trial.sampling import TrialSegment, WordFinder, draw


@dataclass(frozen=True)
class TrialRows:
    """The rows of a batch and those under them. `under` and `fingerprints` have the rows to try, by id."""

    requests: Sequence[EntryRequest]
    under: Mapping[int, Sequence[int]]
    fingerprints: Mapping[int, str]


@dataclass(frozen=True)
class TrialBatch:
    """A unit of work, small enough to send anywhere that sees the workspace's folder."""

    pair: str
    settings: PairSettings
    engine: str
    """The signature that the worker's engine must have."""
    rows: Path
    """The spooled `TrialRows`."""
    texts: Sequence[Path]
    """The pair's stored sentences, in spooled lists."""
    threads: int = 1


@dataclass
class BatchResults:
    results: list[RowResult] = field(default_factory=list)
    inexpressible: int = 0
    sentences: int = 0


def try_batch(batch: TrialBatch) -> BatchResults:
    """Give a result for each row to try. Why a row cannot be an entry, or fails its proof, is its result."""
    if (mode := engine_mode(batch.pair, batch.settings)).signature != batch.engine:
        raise EngineError(
            f"The trial began with {batch.engine}, and {platform.node()} has {mode.signature}. "
            "Install the same Apertium and pair on every machine, and run it again."
        )
    rows: TrialRows = unspool(batch.rows)
    dictionaries, done = open_dictionaries(batch.pair, batch.settings), BatchResults()
    versions = {request.id: request.version for request in rows.requests}

    def refuse(number: int, reason: str) -> None:
        if number in rows.fingerprints:
            done.results.append(RowResult(number, versions[number], rows.fingerprints[number], reason))

    planned, left_out = plan(rows.requests, dictionaries)
    for each in left_out:
        refuse(each.id, each.reason)
    done.inexpressible = len(done.results)
    entries = {entry.request.id: entry for entry in planned}
    own = [entry for entry in planned if entry.request.id in rows.fingerprints]
    if not own:
        return done
    finder = WordFinder(word for entry in planned for word in entry.words)
    stored = chain.from_iterable(map(unspool, batch.texts))
    samples = dict(zip((entry.request.id for entry in own), draw(own, finder, stored), strict=True))
    under = {
        number: [each for each in rows.under[number] if each in entries and _meets(entries[each], sample, finder)]
        for number, sample in samples.items()
    }
    needed = {*samples, *chain(*under.values())}
    to_prove = [entry for number, entry in entries.items() if number in needed]
    proved, refused = prove(batch.pair, to_prove, dictionaries, with_rivals=True)
    for each in refused:
        refuse(each.id, REFUSED + each.reason)
    sound = {entry.request.id: entry for entry in proved}
    cases = [
        Case(sound[number], sample, [sound[each] for each in under[number] if each in sound], rows.fingerprints[number])
        for number, sample in samples.items()
        if number in sound
    ]
    if cases:
        done.results += tried(mode, dictionaries, finder, cases, batch.threads)
    done.sentences = sum(len(case.sample) for case in cases)
    return done


def _meets(entry: Entry, sample: Sequence[TrialSegment], finder: WordFinder) -> bool:
    """Say whether an entry could change one of a sample's sentences."""
    words = {finder.number[word] for word in entry.words}
    return any(words <= finder.present(segment.source) for segment in sample)
