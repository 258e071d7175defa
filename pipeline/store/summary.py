"""The workspace at a glance."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, func, select

from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, runs


@dataclass(frozen=True)
class PairSummary:
    pair: str
    jobs: int
    job_segments: int
    job_words: int
    corpus_files: int
    corpus_segments: int
    by_status: dict[str, int]
    pending_by_kind: dict[str, int]
    recommended: int
    held_back: int
    """Suggestions that are under a threshold, or that the dictionary or glossary has."""


def summarise(connection: Connection, pair: str) -> PairSummary:
    """Count a pair's jobs, corpus and suggestions."""
    sizes = select(func.count(), func.sum(documents.c.segment_count), func.sum(documents.c.word_count))
    jobs, corpus = (
        [int(value or 0) for value in connection.execute(sizes.where(documents.c.pair == pair, role)).one()]
        for role in (documents.c.is_job, ~documents.c.is_job)
    )
    groups = suggestions.c.is_listed, suggestions.c.status, suggestions.c.kind, suggestions.c.recommended
    by_status: Counter[str] = Counter()
    by_kind: Counter[str] = Counter()
    recommended = held_back = 0
    counted = select(*groups, func.count()).where(suggestions.c.pair == pair).group_by(*groups)
    for is_listed, status, kind, is_recommended, count in connection.execute(counted):
        if not is_listed:
            held_back += count * (status == "pending")
            continue
        by_status[status] += count
        if status == "pending":
            by_kind[kind] += count
            recommended += count * is_recommended
    kinds = dict(by_kind.most_common())
    return PairSummary(
        pair, jobs[0], jobs[1], jobs[2], corpus[0], corpus[1], dict(by_status), kinds, recommended, held_back
    )


def latest_runs(connection: Connection, limit: int = 10) -> list[dict[str, Any]]:
    return [dict(row) for row in connection.execute(select(runs).order_by(runs.c.id.desc()).limit(limit)).mappings()]
