"""What a trial found: storing it, and reading it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, delete, insert, select, tuple_

from pipeline.entries.left_out import REFUSED
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, segments
from pipeline.store.tables.trials import REPLAY, trials
from pipeline.store.updates import IS_TRIED, update_each
from pipeline.workspace import Workspace

_BROKEN = re.compile(r"(?<!\w)[#@]\w[\w-]*")


@dataclass
class TrialReport:
    pair: str
    tried: int = 0
    """Suggestions that went through the engine in this run."""
    unchanged: int = 0
    """Those whose last trial still holds."""
    inexpressible: int = 0
    """Those that no entry can express."""
    sentences: int = 0
    recommended: int = 0
    seconds: float = 0.0
    untried: int = 0
    """Pending suggestions with no trial, since an objection keeps them off the short list."""
    is_replay: bool = False
    """The pair has no engine, so the suggestions were replayed over the stored jobs as a glossary's terms."""


class RowResult(NamedTuple):
    """A row's trial at one `version`. Each of the `sentences` is as the `trials` table has it."""

    id: int
    version: int
    fingerprint: str
    reason: str
    tried: int = 0
    sentences: Sequence[tuple[Any, ...]] = ()
    gain: float | None = None
    covered_by: Sequence[int] | None = None
    counts: tuple[int, int] | None = None
    """How many got better and how many worse, where `sentences` has only some of them."""


@dataclass(frozen=True)
class TrialSentence:
    """A sentence that an entry changed. `change` is 1 if it came closer to `final`, -1 if it got worse, and else 0."""

    file: str
    segment: int
    source: str
    before: str
    after: str
    final: str
    change: int
    new_marks: list[str]
    spans: dict[str, list[list[int]]] | None = None
    """In a replay, where the `source`, `mt` and `final` have the term. `before` is the MT, and `after` empty."""


@dataclass(frozen=True)
class Trial:
    """A suggestion's trial. `sentences` are those of the `tried` that changed; `reason` says why the verdict is no."""

    tried: int
    better: int
    worse: int
    verdict: bool
    reason: str
    new_marks: list[str]
    sentences: list[TrialSentence]
    is_replay: bool = False
    """With no engine, `better` counts the edits that it would have spared, and `worse` the words forced."""


def new_marks(before: str, after: str) -> list[str]:
    """The words with `#` or `@` that an entry brought in. One that only takes the place of another does not count."""
    old, new = _BROKEN.findall(before), _BROKEN.findall(after)
    return list((Counter(new) - Counter(old)).elements()) if len(new) > len(old) else []


def read_fingerprints(connection: Connection, pair: str) -> dict[int, str]:
    """Give the fingerprint of each trial that no edit has outdated."""
    row = suggestions.c
    standing = select(row.id, trials.c.fingerprint).join(trials).where(row.pair == pair, IS_TRIED)
    return {each.id: each.fingerprint for each in connection.execute(standing)}


def read_inexpressible(connection: Connection, pair: str) -> set[int]:
    """Give the rows whose last trial found that no entry can express them."""
    ran_nothing = (
        IS_TRIED,
        trials.c.tried == 0,
        suggestions.c.trial_gain.is_(None),
        ~trials.c.reason.startswith(REFUSED),
    )
    return set(
        connection.scalars(select(suggestions.c.id).join(trials).where(suggestions.c.pair == pair, *ran_nothing))
    )


def store_results(workspace: Workspace, results: Sequence[RowResult]) -> None:
    """Store the results. A row that a coder changed meanwhile keeps its empty columns, and is tried next time."""
    for some in chunks(results, 2_000):
        kept = ("fingerprint", "reason", "tried", "sentences")
        rows = [{"suggestion_id": result.id, **{name: getattr(result, name) for name in kept}} for result in some]
        with workspace.database.writing() as connection:
            connection.execute(delete(trials).where(trials.c.suggestion_id.in_([result.id for result in some])))
            connection.execute(insert(trials), rows)
            counts = {result.id: _counts(result) for result in some}
            update_each(connection, counts, suggestions.c.version == bindparam("version_read"))


def _counts(result: RowResult) -> dict[str, Any]:
    changes = [sentence[4] for sentence in result.sentences]
    better, worse = result.counts or (changes.count(1), changes.count(-1))
    return {
        "trial_better": better,
        "trial_worse": worse,
        "trial_verdict": not result.reason,
        "trial_gain": result.gain,
        "covered_by": result.covered_by,
        "version_read": result.version,
    }


def read_trial(connection: Connection, suggestion_id: int) -> Trial | None:
    """Read a suggestion's trial. None before a trial, and after an edit has outdated it."""
    counts = suggestions.c.trial_better, suggestions.c.trial_worse, suggestions.c.trial_verdict
    row = connection.execute(select(trials, *counts).join(suggestions).where(suggestions.c.id == suggestion_id)).first()
    if row is None or row.trial_verdict is None:
        return None
    places = tuple_(segments.c.document_id, segments.c.number).in_([tuple(each[:2]) for each in row.sentences])
    wanted = select(segments, documents.c.name).join(documents).where(places)
    stored = {(each.document_id, each.number): each for each in connection.execute(wanted)} if row.sentences else {}
    sentences = [
        TrialSentence(found.name, number, source, before, after, final, change, new_marks(before, after), *spans)
        for document, number, before, after, change, *texts in row.sentences
        if (found := stored.get((document, number)))
        for source, final, *spans in [texts or (found.source, found.final)]
    ]
    marks = sorted({mark for sentence in sentences for mark in sentence.new_marks})
    is_replay = row.fingerprint.startswith(REPLAY)
    return Trial(
        row.tried, row.trial_better, row.trial_worse, row.trial_verdict, row.reason, marks, sentences, is_replay
    )
