"""Filtering and ordering the queue."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field

from extractors.occurrences import EntryType, Kind
from pipeline.review.search import fold
from pipeline.review.snapshot import KINDS, TYPES, UNTRIED, Snapshot, sorted_by, subject_code
from pipeline.store.listing import STATUSES

Id = Annotated[int, Field(ge=1, le=2**31 - 1)]
Status = Literal["pending", "accepted", "rejected", "withdrawn"]
Sort = Literal[
    "segment",
    "corpus_frequency",
    "document_frequency",
    "source",
    "target",
    "entry_type",
    "mt",
    "confidence",
    "trial",
    "kind",
    "status",
]
Relation = Literal["rival", "part", "whole", "kin"]

_CLOSE: tuple[Relation, ...] = ("rival", "whole", "part")
_MOST_RELATIVES = 100
_HIGHEST_FIRST = {"corpus_frequency", "document_frequency", "confidence", "trial"}


class Filter(BaseModel):
    pair: str | None = None
    kind: Kind | None = None
    entry_type: EntryType | None = None
    status: Status | Literal["any"] = Field("pending", description="`any` is all but the withdrawn.")
    job: Id | None = None
    min_frequency: int = Field(0, ge=0, le=2**31 - 1, description="The lowest corpus frequency.")
    max_frequency: int | None = Field(None, ge=0, le=2**31 - 1)
    text: str = Field("", max_length=200, description="In the source, MT or target, whatever its case and accents.")
    sort: Sort | None = Field(None, description="Numbers from the highest, text from A. With none, the queue's order.")
    reverse: bool = False
    part: Literal["all", "short", "behind"] = Field("all", description="The short list, or the rows behind it.")
    subject: str | None = Field(None, max_length=64, description="The rows that hold there: general, or its own.")


@dataclass(frozen=True)
class View:
    """The rows that matched at one moment. Its pages, and a decision on all of it, mean just these."""

    ids: NDArray[np.int32]
    versions: NDArray[np.int32]


@dataclass(frozen=True)
class Standing:
    """The pending rows on the short list, those behind it, and those of the latter that are folded under another.

    `decided_share` is the accepted rows' part of the saving that is expected from them and the short list together.
    """

    short: int
    behind: int
    folded: int
    decided_share: float | None


def standing(snapshot: Snapshot, wanted: Filter) -> Standing:
    """Count the rows that match a filter, whatever it says of their status and their part of the queue."""
    columns, matches = snapshot.columns, _matching(snapshot, wanted.model_copy(update={"status": "any", "part": "all"}))
    pending, accepted = (matches & (columns["status"] == STATUSES.index(name)) for name in ("pending", "accepted"))
    short, behind = pending & columns["recommended"], pending & ~columns["recommended"]
    held, rest = (float(columns["saving"][rows].sum()) for rows in (accepted, short))
    counts = (int(np.count_nonzero(rows)) for rows in (short, behind, behind & columns["is_folded"]))
    return Standing(next(counts), next(counts), next(counts), round(held / (held + rest), 4) if held + rest else None)


def view_of(snapshot: Snapshot, wanted: Filter) -> View:
    """Give the rows that match a filter, in its order."""
    matches = _matching(snapshot, wanted)
    if wanted.sort:
        places = snapshot.grouped[matches[snapshot.grouped]]
        column = snapshot.segment_ranks(wanted.job) if wanted.sort == "segment" else snapshot.columns[wanted.sort]
        keys = column[places]
        sign = -1 if (wanted.sort in _HIGHEST_FIRST) != wanted.reverse else 1
        last = np.abs(keys[keys != UNTRIED]).max(initial=0) + 1
        places = sorted_by(places, np.where(keys == UNTRIED, last, sign * keys))
    else:
        is_pending = snapshot.columns["status"] == STATUSES.index("pending")
        places = snapshot.group(np.concatenate([np.flatnonzero(matches & each) for each in (is_pending, ~is_pending)]))
    return View(snapshot.ids[places].astype(np.int32), snapshot.columns["version"][places].astype(np.int32))


def relation(snapshot: Snapshot, place: int, other: int) -> Relation | None:
    """Say what the row at `place` is to the one at `other`."""
    if min(place, other) < 0 or snapshot.families[place] != snapshot.families[other]:
        return None
    if snapshot.sources[place] == snapshot.sources[other]:
        return "rival"
    if snapshot.parents[place] == snapshot.sources[other]:
        return "part"
    return "whole" if snapshot.parents[other] == snapshot.sources[place] else "kin"


def relatives(snapshot: Snapshot, number: int) -> dict[int, Relation]:
    """List a row's rivals, then the phrases that hold it or are part of it, each best first."""
    if (place := int(snapshot.places([number])[0])) < 0:
        return {}
    is_live = snapshot.columns["status"] != STATUSES.index("withdrawn")
    family = np.flatnonzero((snapshot.families == snapshot.families[place]) & is_live).tolist()
    found = [(other, relation(snapshot, other, place)) for other in family if other != place]
    close = [(int(snapshot.ids[other]), kind) for kind in _CLOSE for other, it_is in found if it_is == kind]
    return dict(close[:_MOST_RELATIVES])


def with_new_words(snapshot: Snapshot) -> list[int]:
    """List the rows that have new words and may yet be built, best first."""
    is_wanted = np.isin(snapshot.columns["status"], [STATUSES.index("pending"), STATUSES.index("accepted")])
    ids: list[int] = snapshot.ids[is_wanted & snapshot.columns["has_paradigms"]].tolist()
    return ids


def _matching(snapshot: Snapshot, wanted: Filter) -> NDArray[np.bool_]:
    columns = snapshot.columns
    found: NDArray[np.bool_] = columns["corpus_frequency"] >= wanted.min_frequency
    if wanted.max_frequency is not None:
        found &= columns["corpus_frequency"] <= wanted.max_frequency
    if wanted.status == "any":
        found &= columns["status"] != STATUSES.index("withdrawn")
    else:
        found &= columns["status"] == STATUSES.index(wanted.status)
    if wanted.pair:
        found &= columns["pair"] == snapshot.pair_code(wanted.pair)
    if wanted.part != "all":
        found &= columns["recommended"] == (wanted.part == "short")
    if wanted.subject:
        found &= np.isin(columns["subject"], [0, subject_code(wanted.subject.strip().lower())])
    if wanted.kind:
        found &= columns["kind"] == KINDS.index(wanted.kind)
    if wanted.entry_type:
        found &= columns["types"] & 1 << TYPES.index(wanted.entry_type) > 0
    if wanted.job:
        found &= snapshot.segment_ranks(wanted.job) >= 0
    if text := " ".join(fold(wanted.text).split()):
        found &= snapshot.lines.containing(text)
    return found
