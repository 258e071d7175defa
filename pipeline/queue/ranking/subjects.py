"""Whether a suggestion holds everywhere or only in its subject, and its evidence where it holds."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import orjson
import pandas as pd

from extractors.occurrences import Kind
from pipeline.store.subjects import home_subject

_JOBS = ("job_frequency", "job_with_target", "job_with_mt")
_ALL = ("corpus_frequency", "corpus_with_target", "corpus_with_mt")
# A subject that has met the source twice has one vote. The corpus only stands in for text to come, so it has less.
_CORPUS_VOTE = 0.75
# Any translation is better than none, so an unknown word is general unless something speaks against it.
_UNKNOWN_VOTE = 0.3
_HELPS = 0.55
"""The share of changed sentences that a general entry must be expected to make better."""
_ENOUGH_AGAINST = 3


def with_subjects(frame: pd.DataFrame) -> pd.DataFrame:
    """Propose the `subject` of the rows that no person has settled, and count each row only where it holds.

    `home` is its subject, or the one in which a general row was seen most. For a row of one subject, the other
    subjects' documents are no evidence, and jobs with no subject count as corpus.
    """
    counted = ["occurrence_count", *_JOBS, *_ALL]
    rows = frame.loc[(frame.seen_in != "") | (frame.subject != "")]
    subjects, homes, counts = [], [], []
    columns = [*counted, "kind", "status", "subject", "is_subject_chosen", "seen_in", "by_subject"]
    for row in rows[columns].to_dict("records"):
        row |= {name: by_subjects(row[name]) for name in ("seen_in", "by_subject")}
        home = home_subject(row["seen_in"], row["occurrence_count"])
        if row["is_subject_chosen"] or row["status"] != "pending":
            subject = row["subject"]
        else:
            subject = home if home and not _holds_elsewhere(row, home) else ""
        subjects.append(sys.intern(subject))
        homes.append(sys.intern(subject or home or ""))
        counts.append(_counts_in(row, subject) if subject else [row[name] for name in counted])
    frame = frame.assign(home="")
    if counts:
        frame.loc[rows.index, counted] = counts
        frame.loc[rows.index, "subject"], frame.loc[rows.index, "home"] = subjects, homes
    return frame


def by_subjects(column: str) -> dict[str, Any]:
    """Read a row's `seen_in` or `by_subject` from its JSON."""
    found: dict[str, Any] = orjson.loads(column or "{}")
    return found


def _holds_elsewhere(row: Mapping[Any, Any], home: str) -> bool:
    """Say whether the other subjects and the rest of the text, each with a vote, are for the target."""
    by_subject: Mapping[str, Sequence[int]] = row["by_subject"]
    is_unknown = row["kind"] == Kind.NOT_FOUND
    votes = _UNKNOWN_VOTE * is_unknown
    for subject, (frequency, with_target, _) in by_subject.items():
        if subject != home:
            agrees = 2 * max(with_target, row["seen_in"].get(subject, 0)) >= frequency
            votes += min(frequency, 2) / 2 * (1 if agrees else -1)
    frequency, with_target, with_mt = (
        max(row[name] - sum(counts[place] for counts in by_subject.values()), 0) for place, name in enumerate(_ALL)
    )
    # Where the translator wrote a third thing, the change is as likely to help as to harm. So are two cases more.
    helps = (frequency + with_target - with_mt + 2) / (2 * frequency + 4)
    if helps >= _HELPS:
        votes += _CORPUS_VOTE
    elif frequency >= _ENOUGH_AGAINST and (not is_unknown or 3 * with_target < frequency):
        votes -= _CORPUS_VOTE
    return bool(votes > 0)


def _counts_in(row: Mapping[Any, Any], subject: str) -> list[int]:
    by_subject: Mapping[str, Sequence[int]] = row["by_subject"]
    seen = row["seen_in"].get(subject, 0)
    frequency, with_target, with_mt = by_subject.get(subject, (0, 0, 0))
    others = [counts for name, counts in by_subject.items() if name != subject]
    in_all = [row[name] - sum(counts[place] for counts in others) for place, name in enumerate(_ALL)]
    return [seen, max(frequency, seen), with_target, with_mt, *in_all]
