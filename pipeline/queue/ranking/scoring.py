"""Scoring a pair's whole queue. Call it after anything that changes the evidence: a run, a trial, decisions."""

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import select

from pipeline.queue.ranking.acceptance import acceptance
from pipeline.queue.ranking.confidence import confidence
from pipeline.queue.ranking.evidence import Evidence, Numbers
from pipeline.queue.ranking.savings import savings, trial_factor
from pipeline.settings import Extraction
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.store.updates import update_each
from pipeline.workspace import Workspace

_UNREAD = {"pair", "entry_type", "other_types", "source", "mt", "target", "wording", "paradigms", "patterns"}
_SCORES = ("confidence", "priority", "recommended")
_NO_TARGET = 0.02
_RECURRING = 3
_ROWS_A_TRANSACTION = 2_000


def rank(workspace: Workspace, pair: str) -> None:
    """Writes only what changed, in short transactions, so that a coder's next decision does not wait."""
    wanted = select(*(column for column in suggestions.c if column.name not in _UNREAD))
    wanted = wanted.where(suggestions.c.pair == pair, suggestions.c.kind != "", suggestions.c.status != "withdrawn")
    with workspace.database.reading() as connection:
        rows = connection.execute(wanted.order_by(suggestions.c.key)).all()
    if not rows:
        return
    evidence = Evidence(rows)
    sure = confidence(evidence).round(3)
    worth = np.where(evidence.numbers("target_is_segment"), _NO_TARGET, acceptance(evidence, sure))
    priority = (worth**2 * savings(evidence, worth) * trial_factor(evidence)).round(6)
    listed = _listed(evidence, sure, workspace.settings.extraction)
    scores = dict(zip(_SCORES, (sure, priority, _recommended(evidence, sure, priority, listed)), strict=True))
    changed = np.any([evidence.numbers(name) != column for name, column in scores.items()], axis=0)
    relisted = listed != evidence.numbers("is_listed")
    ids = evidence.values("id")
    for chunk in chunks(np.flatnonzero(changed | relisted).tolist(), _ROWS_A_TRANSACTION):
        with workspace.database.writing() as connection:
            update_each(connection, {ids[row]: {name: scores[name][row].item() for name in _SCORES} for row in chunk})
            listing = {ids[row]: {"is_listed": bool(listed[row])} for row in chunk if relisted[row]}
            update_each(connection, listing, suggestions.c.version == 0)


def _listed(evidence: Evidence, sure: Numbers, settings: Extraction) -> NDArray[np.bool_]:
    """With no target, a row is worth a look if its word is unknown or it keeps coming up, and no rival has one."""
    has_target = evidence.numbers("target_is_segment") == 0
    pinned = has_target & (sure >= settings.min_confidence)
    sources = evidence.values("source_key")
    answered = {sources[row] for row in np.flatnonzero(pinned)}
    is_open = np.array([source not in answered for source in sources])
    needs_answer = (evidence.has("not-found") > 0) | (evidence.seen >= _RECURRING)
    # An unknown word must be listed somehow, so a doubtful target for it is better than none.
    fallback = is_open & np.where(has_target, evidence.has("not-found") > 0, needs_answer)
    wanted = (pinned | fallback) & (evidence.numbers("corpus_frequency") >= settings.min_frequency)
    found: NDArray[np.bool_] = (wanted & (evidence.numbers("is_known") == 0)) | (evidence.numbers("version") > 0)
    return found


def _recommended(evidence: Evidence, sure: Numbers, priority: Numbers, listed: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The trial's verdict, else the evidence's. Of rival targets only the best, and none beside an accepted one."""
    recurs = (evidence.seen + evidence.support >= 2) | (evidence.has("not-found") > 0)
    likely = recurs & (sure >= 0.8) & (evidence.consistency >= np.maximum(0.5, 2 * evidence.contradiction))
    verdict = evidence.numbers("trial_verdict")
    candidates = np.where(np.isnan(verdict), likely, verdict == 1) & listed & ~evidence.where("status", "rejected")
    accepted, sources = evidence.where("status", "accepted"), evidence.values("source_key")
    best: dict[str, int] = {}
    for row in sorted(np.flatnonzero(candidates | accepted).tolist(), key=lambda row: (~accepted[row], -priority[row])):
        best.setdefault(sources[row], row)
    found = np.zeros(evidence.size, dtype=bool)
    found[list(best.values())] = True
    result: NDArray[np.bool_] = found & candidates
    return result
