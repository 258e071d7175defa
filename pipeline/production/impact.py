"""Whether the accepted entries helped: what became of them in the jobs that came later."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection, Row, select

from pipeline.corpus.vocabulary import vocabularies
from pipeline.production.usage import EntryUse, JobSentence, job_sentences, uses_in
from pipeline.store import documents
from pipeline.store.subjects import in_force
from pipeline.store.tables.queue import decisions, occurrences, suggestions
from pipeline.store.tables.texts import runs
from pipeline.workspace import Workspace

_FEWEST_OVERTURNED = 2
_SENTENCES_SHOWN = 5
_ROWS_SHOWN = 20


@dataclass(frozen=True)
class OverturnedSentence:
    file: str
    segment: int
    source: str
    mt: str
    final: str


@dataclass
class EntryImpact:
    """An accepted entry, and the segments with its source in the jobs stored since it was accepted."""

    id: int
    source: str
    target: str
    pair: str
    subject: str | None
    version: int
    accepted_at: str
    kept: int = 0
    """The final has its target."""
    overturned: int = 0
    """The translator chose otherwise."""
    spared: int = 0
    """Of those kept, the MT had the target already. In the others the translator had to put it in."""
    mostly_overturned: bool = False
    sentences: list[OverturnedSentence] = field(default_factory=list)
    """The latest in which it was overturned."""


@dataclass(frozen=True)
class MonthImpact:
    """The jobs of one subject that were stored in one month."""

    month: str
    subject: str | None
    spared: int
    overturned: int
    repeated_while_waiting: int
    """Corrections made again although a row for them waited in the queue."""
    repeated_after_acceptance: int
    """Corrections made again although their entry was accepted: the translators' engine did not have it yet."""


@dataclass(frozen=True)
class RepeatedCorrection:
    """A row that is pending or accepted, and how often translators had to make its correction again."""

    id: int
    pair: str
    source: str
    target: str
    status: str
    times: int


@dataclass(frozen=True)
class ImpactReport:
    """What `lexglean report` shows. `repeated` has the corrections that were made again most often."""

    entries: list[EntryImpact]
    months: list[MonthImpact]
    repeated: list[RepeatedCorrection]


class _Event(NamedTuple):
    """What became of a row in one segment. `outcome` is a count of `MonthImpact`."""

    row: int
    month: str
    subject: str
    outcome: str


_OUTCOMES = ["spared", "overturned", "repeated_while_waiting", "repeated_after_acceptance"]


def impact_report(workspace: Workspace, pairs: Sequence[str]) -> ImpactReport:
    """Count what the entries spared, what was corrected again, and what translators overturned."""
    entries: list[EntryImpact] = []
    events: list[_Event] = []
    with workspace.database.reading() as connection:
        for pair in pairs:
            jobs = [row for row in documents.of_pair(connection, pair) if row.is_job]
            accepted, kept = _decision_times(connection, pair)
            entries += _follow_entries(workspace, connection, pair, jobs, accepted, kept, events)
            events += _while_waiting(connection, pair, jobs, accepted)
        frame = pd.DataFrame(events, columns=list(_Event._fields))
        return ImpactReport(entries, _by_month(frame), _most_repeated(connection, frame))


def _decision_times(connection: Connection, pair: str) -> tuple[dict[int, datetime], dict[int, datetime]]:
    """Give when each accepted row was accepted with its present words, and when a coder last chose to keep it."""
    wanted = select(decisions).join(suggestions).where(suggestions.c.pair == pair, suggestions.c.status == "accepted")
    accepted, kept = {}, {}
    for each in connection.execute(wanted.order_by(decisions.c.id)):
        is_reworded = any(each.before.get(side) != each.after.get(side) for side in ("source", "target"))
        if each.action in {"accept", "add"} or (each.action == "edit" and is_reworded):
            accepted[each.suggestion_id] = each.at
        elif each.action == "keep":
            kept[each.suggestion_id] = each.at
    return accepted, kept


def _follow_entries(
    workspace: Workspace,
    connection: Connection,
    pair: str,
    jobs: Sequence[Row[Any]],
    accepted: dict[int, datetime],
    kept: dict[int, datetime],
    events: list[_Event],
) -> list[EntryImpact]:
    """Count each accepted entry's later segments, and add them to `events`."""
    wanted = select(
        *suggestions.c["id", "source", "target", "pair", "subject", "version", "kind", "patterns", "source_key"]
    )
    rows = connection.execute(wanted.filter_by(pair=pair, status="accepted").order_by(suggestions.c.id)).all()
    since = {row.id: accepted.get(row.id, datetime.min) for row in rows}
    found = {
        row.id: EntryImpact(
            row.id,
            row.source,
            row.target,
            row.pair,
            row.subject,
            row.version,
            since[row.id].replace(tzinfo=UTC).isoformat(timespec="seconds"),
        )
        for row in rows
    }
    holding = {
        subject: set(connection.scalars(select(suggestions.c.id).where(in_force(pair, subject))))
        for subject in {job.subject for job in jobs}
    }
    since_kept: dict[int, list[bool]] = defaultdict(list)
    for job in jobs:
        if not (due := [row for row in rows if since[row.id] < job.added_at and row.id in holding[job.subject]]):
            continue
        uses = list(uses_in(job_sentences(connection, job.id), due, *vocabularies(pair, workspace.configs)))
        for use in _one_a_segment(uses):
            entry = found[use.entry.id]
            entry.kept += use.in_final
            entry.overturned += not use.in_final
            entry.spared += use.in_final and use.in_mt
            if not use.in_final:
                entry.sentences = [OverturnedSentence(job.name, *use.sentence), *entry.sentences][:_SENTENCES_SHOWN]
            if job.added_at > kept.get(entry.id, datetime.min):
                since_kept[entry.id].append(use.in_final)
            outcome = "overturned" if not use.in_final else "spared" if use.in_mt else "repeated_after_acceptance"
            events.append(_event(entry.id, job, outcome))
    for number, verdicts in since_kept.items():
        found[number].mostly_overturned = verdicts.count(False) >= max(_FEWEST_OVERTURNED, verdicts.count(True) + 1)
    return list(found.values())


def _one_a_segment(uses: Sequence[EntryUse]) -> Iterator[EntryUse]:
    """Give each entry one use in a segment. One that gave way to a longer entry, which was kept, is not overturned."""
    kept: dict[JobSentence, list[str]] = defaultdict(list)
    for use in uses:
        kept[use.sentence] += [f" {use.entry.source_key} "] * use.in_final
    best: dict[tuple[int, int], EntryUse] = {}
    for use in sorted(uses, key=lambda use: (use.in_final, use.in_mt)):
        own = f" {use.entry.source_key} "
        if use.in_final or not any(own in other and own != other for other in kept[use.sentence]):
            best[use.sentence.segment, use.entry.id] = use
    return (best[key] for key in sorted(best))


def _while_waiting(
    connection: Connection, pair: str, jobs: Sequence[Row[Any]], accepted: dict[int, datetime]
) -> Iterator[_Event]:
    """Yield the corrections in jobs that a later run stored than the one that queued their row, until accepted."""
    starts = connection.scalars(select(runs.c.started_at).where(runs.c.command != "trial").order_by(runs.c.id)).all()
    by_id = {job.id: (job, bisect_right(starts, job.added_at)) for job in jobs}
    row, found = suggestions.c, occurrences.c
    wanted = select(found.suggestion_id, found.document_id, found.segment).distinct().join(suggestions)
    wanted = wanted.where(row.pair == pair, row.is_listed, row.occurrence_count > 1, ~row.target_is_segment)
    wanted = wanted.where(row.status.in_(("pending", "accepted")), found.wording.contains('"edit":true'))
    queued_by: dict[int, int] = {}
    for number, document, _ in connection.execute(wanted.order_by(found.document_id)):
        job, run = by_id[document]
        if queued_by.setdefault(number, run) < run and job.added_at <= accepted.get(number, datetime.max):
            yield _event(number, job, "repeated_while_waiting")


def _event(row: int, job: Row[Any], outcome: str) -> _Event:
    return _Event(row, f"{job.added_at:%Y-%m}", job.subject or "", outcome)


def _by_month(events: pd.DataFrame) -> list[MonthImpact]:
    table = events.groupby(["month", "subject", "outcome"]).size().unstack(fill_value=0)
    counts = table.reindex(columns=_OUTCOMES, fill_value=0).reset_index()
    return [MonthImpact(month, subject or None, *rest) for month, subject, *rest in counts.itertuples(index=False)]


def _most_repeated(connection: Connection, events: pd.DataFrame) -> list[RepeatedCorrection]:
    counts = events[events.outcome.isin(_OUTCOMES[2:])].groupby("row").size().nlargest(_ROWS_SHOWN)
    times = dict(zip(counts.index.tolist(), counts.tolist(), strict=True))
    wanted = select(*suggestions.c["id", "pair", "source", "target", "status"]).where(suggestions.c.id.in_(times))
    rows = {row.id: row for row in connection.execute(wanted)}
    return [RepeatedCorrection(**rows[number]._asdict(), times=count) for number, count in times.items()]
