"""Comparing a new engine with the one in place on the stored jobs, and finding the entries to blame."""

import heapq
import zlib
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, Row

from pipeline.apertium.engine import Engine
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.production.usage import JobSentence, job_sentences, uses_in
from pipeline.trial.closeness import gain
from pipeline.trial.results import new_marks

_FOR_AN_ENTRY = 30
_OF_THE_REST = 500
"""Sentences that no new entry should touch. They show what an upgrade of the pair, or a side effect, does."""


@dataclass(frozen=True)
class BlamedEntry:
    """An entry that made sentences worse or brought marks, with one such sentence before and after."""

    id: int
    source: str
    target: str
    worse: int
    new_marks: list[str]
    before: str
    after: str


@dataclass(frozen=True)
class Comparison:
    better: int
    worse: int
    gain: float
    new_marks: list[str]
    blamed: list[BlamedEntry]

    @property
    def is_harmful(self) -> bool:
        return self.gain < 0 or bool(self.new_marks)


class _Change(NamedTuple):
    gain: float
    marks: list[str]
    before: str
    after: str


def sample_sentences(
    connection: Connection,
    jobs: Sequence[int],
    new: Sequence[Row[Any]],
    removed: Sequence[Row[Any]],
    vocabularies: tuple[Vocabulary, Vocabulary],
) -> dict[JobSentence, list[Row[Any]]]:
    """Draw sentences for each new entry, and some others, each with the new entries whose source it has.

    Taking an entry out is a person's decision, which no check may hold up, so its sentences are not drawn.
    """
    drawn: dict[int, list[tuple[int, JobSentence]]] = defaultdict(list)
    gone = {row.id for row in removed}
    for job in jobs:
        sentences = job_sentences(connection, job)
        present = defaultdict(set)
        for use in uses_in(sentences, [*new, *removed], *vocabularies):
            present[use.sentence].add(use.entry.id)
        for sentence in sentences:
            for number in present[sentence] or [0] if gone.isdisjoint(present[sentence]) else ():
                heap, most = drawn[number], _FOR_AN_ENTRY if number else _OF_THE_REST
                push = heapq.heappush if len(heap) < most else heapq.heappushpop
                push(heap, (zlib.crc32(sentence.source.encode()), sentence))
    found: dict[JobSentence, list[Row[Any]]] = {sentence: [] for heap in drawn.values() for _, sentence in heap}
    for use in uses_in(list(found), new, *vocabularies):
        found[use.sentence].append(use.entry)
    return found


def compare(old: Engine, new: Engine, sample: dict[JobSentence, list[Row[Any]]], target: Vocabulary) -> Comparison:
    """Translate the sample with both engines, and measure how much nearer to the finals the new one comes."""
    sources = [sentence.source for sentence in sample]
    changes, by_entry = [], defaultdict(list)
    for sentence, before, after in zip(sample, old.translate(sources), new.translate(sources), strict=True):
        if before != after:
            changes.append(
                change := _Change(gain(before, after, sentence.final), new_marks(before, after), before, after)
            )
            for entry in _causes(change, sample[sentence], sentence.final, target):
                by_entry[entry].append(change)
    return Comparison(
        better=sum(each.gain > 0 for each in changes),
        worse=sum(each.gain < 0 for each in changes),
        gain=sum(each.gain for each in changes),
        new_marks=_marks(changes),
        blamed=[
            _blamed(entry, these)
            for entry, these in sorted(by_entry.items(), key=lambda each: sum(change.gain for change in each[1]))
            if _marks(these) or sum(each.gain for each in these) < 0
        ],
    )


def _causes(change: _Change, entries: Sequence[Row[Any]], final: str, target: Vocabulary) -> Sequence[Row[Any]]:
    """Of the entries in a sentence, give those whose words came in: the marked words, or else those that did harm."""

    def stems(text: str) -> Counter[int]:
        return Counter(word.stem for word in target.entries(text) if word.spelling.is_content)

    came = stems(" ".join(change.marks)) or stems(change.after) - stems(change.before)
    if change.gain < 0 and not change.marks:
        came -= stems(final)
    return [entry for entry in entries if stems(entry.target) & came] or entries


def _marks(changes: Sequence[_Change]) -> list[str]:
    return sorted({mark for each in changes for mark in each.marks})


def _blamed(entry: Row[Any], changes: Sequence[_Change]) -> BlamedEntry:
    worst = min(changes, key=lambda each: (not each.marks, each.gain))
    worse = sum(each.gain < 0 for each in changes)
    return BlamedEntry(entry.id, entry.source, entry.target, worse, _marks(changes), worst.before, worst.after)
