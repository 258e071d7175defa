"""The evidence for all of a pair's suggestions, as columns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Row

Numbers = NDArray[np.float64]


class Evidence:
    def __init__(self, rows: Sequence[Row[Any]]) -> None:
        self.size = len(rows)
        self._columns = dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True))

    def values(self, name: str) -> tuple[Any, ...]:
        return self._columns[name]

    def numbers(self, name: str) -> Numbers:
        """NaN where the column is empty."""
        return np.array(self._columns[name], dtype=np.float64)

    def where(self, name: str, value: object) -> NDArray[np.bool_]:
        return np.array([each == value for each in self._columns[name]], dtype=bool)

    def has(self, trait: str) -> Numbers:
        """1 where the suggestion has a trait of `pipeline.queue.traits`, or is of that kind."""
        distinct, inverse = self._traits
        return np.array([trait in each for each in distinct], dtype=np.float64)[inverse]

    @cached_property
    def seen(self) -> Numbers:
        return np.maximum(self.numbers("occurrence_count"), 1)

    @cached_property
    def support(self) -> Numbers:
        """Other segments that have both the source and the target."""
        return np.maximum(self.numbers("corpus_with_target") - self.seen, 0) * (1 - self.has("article"))

    @cached_property
    def consistency(self) -> Numbers:
        """The share of the source's occurrences that got this target."""
        return self._share(self._with_target("job"), self._with_target("corpus"), prior=0.5)

    @cached_property
    def contradiction(self) -> Numbers:
        """The share of the source's occurrences where translators wrote what the engine does."""
        return self._share(self.numbers("job_with_mt"), self.numbers("corpus_with_mt"), prior=0.2)

    @cached_property
    def otherwise(self) -> Numbers:
        """The share of all the source's occurrences, the corpus's too, that did not get this target."""
        everywhere = self.numbers("corpus_frequency")
        share: Numbers = (everywhere - self._with_target("corpus")).clip(min=0) / (everywhere + 1)
        return share

    @cached_property
    def unedited(self) -> Numbers:
        """Of the job segments that have the target, the share that needed no edit: the engine often gets it right."""
        share: Numbers = (self._with_target("job") - self.seen) / (self._with_target("job") + 0.5)
        return share

    @cached_property
    def outnumbered(self) -> Numbers:
        """From 0 for the target that translators chose most often for this source, towards 1."""
        most: dict[str, float] = {}
        times = (self.seen * (1 - self.numbers("target_is_segment"))).tolist()
        for source, seen in zip(self.values("source_key"), times, strict=True):
            most[source] = max(most.get(source, 1), seen)
        share: Numbers = self.seen / np.array([most[source] for source in self.values("source_key")])
        return 1 - np.minimum(share, 1)

    @cached_property
    def bound(self) -> Numbers:
        """For a single word, the share of its occurrences that are in one phrase: *arterial* is *blood* in only one."""
        most: dict[str, float] = {}
        rows = list(zip(self.values("source_key"), self.values("changes"), self.seen.tolist(), strict=True))
        is_nominal = self.has("complex-np") + self.has("noun-compound") + self.has("adjective-noun")
        for row in np.flatnonzero(is_nominal).tolist():
            for change in rows[row][1].split():
                most[change] = max(most.get(change, 0), rows[row][2])
        return np.array(
            [0 if " " in source else min(most.get(change, 0), seen) / (seen + 0.5) for source, change, seen in rows]
        )

    def _with_target(self, where: str) -> Numbers:
        # The index has no articles, so an article's target would be found wherever its noun is.
        return np.maximum(self.numbers(f"{where}_with_target") * (1 - self.has("article")), self.seen)

    def _share(self, in_jobs: Numbers, in_all: Numbers, prior: float) -> Numbers:
        """The jobs decide. The corpus is of other domains, so it counts as a few more occurrences at most."""
        jobs = np.maximum(self.numbers("job_frequency"), self.seen)
        corpus = np.maximum(self.numbers("corpus_frequency") - jobs, 0)
        weight = 3 * corpus / (corpus + 5)
        in_corpus = np.minimum((in_all - in_jobs).clip(min=0) / np.maximum(corpus, 1), 1)
        share: Numbers = (np.minimum(in_jobs, jobs) + weight * in_corpus + prior) / (jobs + weight + 1)
        return share

    @cached_property
    def _traits(self) -> tuple[list[set[str]], NDArray[np.intp]]:
        number: dict[tuple[str, str], int] = {}
        inverse = [
            number.setdefault(each, len(number))
            for each in zip(self.values("kind"), self.values("traits"), strict=True)
        ]
        return [{kind, *traits.split()} for kind, traits in number], np.array(inverse)


def logit(probability: Numbers) -> Numbers:
    clipped = probability.clip(0.01, 0.99)
    score: Numbers = np.log(clipped / (1 - clipped))
    return score


def logistic(score: Numbers) -> Numbers:
    probability: Numbers = 1 / (1 + np.exp(-score.clip(-30, 30)))
    return probability
