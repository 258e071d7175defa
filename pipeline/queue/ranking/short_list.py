"""Which rows a coder is asked about, and which are folded under another so that no decision is asked for twice."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import orjson
import pandas as pd

from extractors.occurrences import EntryType, Kind
from pipeline.queue.ranking.evidence import Column, has
from pipeline.queue.ranking.subjects import by_subjects

_SURE = 0.8
_USUAL = 3
"""The sightings from which the commonest of several translations may stand as the default."""
_REORDERING = (EntryType.NN1, EntryType.SU)
SOURCE_ONCE = "The stored texts have its source only once."
OUTNUMBERED = "Translators chose another translation more often than this one."


class ShortList(NamedTuple):
    """For each row, whether it is recommended, and the id of the row that it is folded under or 0."""

    recommended: "pd.Series[bool]"
    folded_under: "pd.Series[int]"


def shortfalls(evidence: pd.DataFrame) -> "pd.Series[str]":
    """Say why a row's counts keep it off the short list, or nothing. A trial's few sentences can flatter a rare target.

    An unknown word needs some translation. The counts know neither a coder's own target nor articles.
    """
    chosen = evidence.job_with_target.clip(lower=evidence.seen)
    share = chosen / evidence.job_frequency.clip(lower=evidence.seen)
    leads = (evidence.outnumbered == 0) & (evidence.seen >= _USUAL) & (chosen >= 2 * evidence.job_with_mt)
    is_exempt = evidence.has_own_words | evidence.kind.isin([Kind.NOT_FOUND, Kind.ARTICLE])
    is_rare = (share < 1 / 2) & ~(leads & (share >= 1 / 3)) & ~is_exempt
    is_alone = (evidence.corpus_frequency < 2) & ~evidence.has_own_words & (evidence.kind != Kind.NOT_FOUND)
    return (
        pd.Series("", index=evidence.index)
        .mask(is_alone, SOURCE_ONCE)
        .mask(is_rare, OUTNUMBERED)
        .mask(evidence.target_is_segment, "No target could be pinned down.")
    )


def short_list(evidence: pd.DataFrame, sure: Column, priority: Column, eligible: "pd.Series[bool]") -> ShortList:
    """Recommend by the trial's verdict, else by the evidence, and fold the beaten rivals and the covered phrases."""
    recurs = (evidence.seen + evidence.support >= 2) | (has(evidence, "not-found") > 0)
    likely = recurs & (sure >= _SURE) & (evidence.consistency >= (2 * evidence.contradiction).clip(lower=0.5))
    is_tried, is_pending = evidence.trial_verdict.notna(), evidence.status == "pending"
    is_accepted = evidence.status == "accepted"
    rows = evidence.assign(priority=priority, is_accepted=is_accepted)
    wanted = eligible & (evidence.status != "rejected")
    helps = likely.where(~is_tried, evidence.trial_verdict == 1) & wanted

    winners = _winners(rows[helps | is_accepted])
    standing = rows[rows.id.isin([row.id for each in winners.values() for row in each.values()]) | is_accepted]
    tried_covers = _covers_by_trial(rows[is_tried & is_pending & (evidence.covered_by != "")], standing)
    # What covered a phrase has fallen, so its trial says nothing until the next one.
    is_uncovered = evidence.id.map(tried_covers) == 0
    covers = tried_covers | _covers_by_words(evidence, ~is_tried & is_pending, standing)
    cover = evidence.id.map(covers).fillna(0).astype(int)
    helps = (helps | (is_uncovered & likely & wanted)) & (cover == 0)

    winners = _winners(rows[helps | is_accepted])
    recommended = helps & evidence.id.isin([row.id for each in winners.values() for row in each.values()])
    rivals = [
        best.id if (each := winners.get(source)) and (best := each.get(home) or each.get("")) else 0
        for source, home in zip(evidence.rivalry.tolist(), evidence.home.tolist(), strict=True)
    ]
    folded = pd.Series(rivals, index=evidence.index).where(lambda rival: rival > 0, cover)
    return ShortList(recommended, folded.where(is_pending & ~recommended, 0))


def _winners(candidates: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """Give each source's best row for each subject, and under "" its best general one. An accepted row comes first.

    A general and a subject's row both stand only if the subject prefers its own, and the other was seen elsewhere too.
    """
    columns = ["id", "rivalry", "subject", "seen_in", "is_accepted", "corpus_with_target", "by_subject"]
    found: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in candidates.sort_values(["is_accepted", "priority"], ascending=False)[columns].itertuples(index=False):
        found[str(row.rivalry)].setdefault(str(row.subject), row)
    for best in found.values():
        if (general := best.get("")) is None or len(best) == 1:
            continue
        for subject, own in list(best.items()):
            if subject and not own.is_accepted and _seen(own, [subject]) <= _seen(general, [subject]):
                del best[subject]
        inside = sum(by_subjects(general.by_subject).get(subject, (0, 0))[1] for subject in best)
        if len(best) > 1 and not general.is_accepted and general.corpus_with_target <= inside:
            del best[""]
    return found


def _seen(row: Any, subjects: Iterable[str]) -> int:
    return sum(by_subjects(row.seen_in).get(subject, 0) for subject in subjects)


def _covers_by_trial(covered: pd.DataFrame, standing: pd.DataFrame) -> dict[int, int]:
    """Give the best of the rows on top of which each added nothing, or 0 if one of them no longer stands."""
    priority: Mapping[int, float] = dict(zip(standing.id, standing.priority, strict=True))
    return {
        number: max(ids, key=priority.__getitem__) if all(each in priority for each in ids) else 0
        for number, ids in zip(covered.id, map(orjson.loads, covered.covered_by), strict=True)
    }


def _covers_by_words(rows: pd.DataFrame, untried: "pd.Series[bool]", standing: pd.DataFrame) -> dict[int, int]:
    """Give the best covering row of each phrase that keeps its shape, and changes only words that have a row."""
    words = standing[standing.is_one_change].sort_values("priority")
    places = {key: place for place, key in enumerate(zip(words.changes, words.subject, strict=True))}
    ids = words.id.tolist()
    keeps_shape = (has(rows, "grows") + has(rows, "shrinks") == 0) & ~rows.entry_type.isin(_REORDERING)
    is_wanted = untried & rows.is_phrase & keeps_shape & (rows.changes != "") & ~rows.is_edited
    found = {}
    for number, changes, home in rows.loc[is_wanted, ["id", "changes", "home"]].to_numpy().tolist():
        covering = [places.get((change, home), places.get((change, ""), -1)) for change in changes.split()]
        if min(covering) >= 0:
            found[number] = ids[max(covering)]
    return found
