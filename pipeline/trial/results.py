"""What a trial found, as others read it."""

import re
from collections import Counter
from dataclasses import dataclass

from sqlalchemy import Connection, select, tuple_

from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.texts import documents, segments
from pipeline.store.tables.trials import trials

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


def new_marks(before: str, after: str) -> list[str]:
    """The words with `#` or `@` that an entry brought in. One that only takes the place of another does not count."""
    old, new = _BROKEN.findall(before), _BROKEN.findall(after)
    return list((Counter(new) - Counter(old)).elements()) if len(new) > len(old) else []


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
        TrialSentence(found.name, number, found.source, before, after, found.final, change, new_marks(before, after))
        for document, number, before, after, change in row.sentences
        if (found := stored.get((document, number)))
    ]
    marks = sorted({mark for sentence in sentences for mark in sentence.new_marks})
    return Trial(row.tried, row.trial_better, row.trial_worse, row.trial_verdict, row.reason, marks, sentences)
