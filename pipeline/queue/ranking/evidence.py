"""The evidence for all of a pair's suggestions, as a data frame with a row for each."""

import sys
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

if TYPE_CHECKING:
    Column = pd.Series[float]
else:
    Column = pd.Series


def evidence_frame(frame: pd.DataFrame) -> pd.DataFrame:
    """Add these columns to the rows that `read_rows` gives:

    - `is_one_change`: it is a single word, and changes what the MT has.
    - `rivalry`: what rivals share. A verb is no rival of the noun that is spelt like it.
    - `seen`: its occurrences, at least 1.
    - `support`: the other segments that have both the source and the target.
    - `consistency`: the share of the source's occurrences that got this target.
    - `contradiction`: the share where translators wrote what the engine does.
    - `otherwise`: the share of all, the corpus's too, that did not get this target.
    - `unedited`: of the job segments that have the target, the share that needed no edit.
    - `outnumbered`: from 0 for the target that translators chose most often for this source, towards 1.
    - `bound`: for a single word, the share of its occurrences that are in one phrase (*arterial* as *blood*).
    """
    labels = zip(frame.kind.tolist(), frame.pop("traits").tolist(), strict=True)
    frame["labels"] = pd.Categorical([sys.intern(f" {kind} {traits} ") for kind, traits in labels])
    frame["is_phrase"] = frame.source_key.str.contains(" ", regex=False)
    keys = zip(frame.source_key.tolist(), frame.pop("target_key").tolist(), frame.changes.tolist(), strict=True)
    frame["is_one_change"] = [changes == f"{source}>{target}" for source, target, changes in keys]
    frame["rivalry"] = frame.source_key.where(
        has(frame, "verb") == 0, frame.source_key[has(frame, "verb") > 0] + " (verb)"
    )
    seen = frame["seen"] = frame.occurrence_count.clip(lower=1).astype(float)
    # The index has no articles, so an article's target would be found wherever its noun is.
    is_countable = 1 - has(frame, "article")
    in_jobs = (frame.job_with_target * is_countable).clip(lower=seen)
    in_all = (frame.corpus_with_target * is_countable).clip(lower=seen)
    most_chosen = (
        seen.where(~frame.target_is_segment, 1).groupby([frame.rivalry, frame.home], sort=False).transform("max")
    )
    # What the corpus does is no objection to a row that holds only in its subject.
    met = frame.corpus_frequency.where(frame.subject == "", frame.job_frequency)
    return frame.assign(
        support=in_all - seen,
        consistency=_share(frame, in_jobs, in_all, prior=0.5),
        contradiction=_share(frame, frame.job_with_mt, frame.corpus_with_mt, prior=0.2),
        otherwise=(met - in_all.where(frame.subject == "", in_jobs)).clip(lower=0) / (met + 1),
        unedited=(in_jobs - seen) / (in_jobs + 0.5),
        outnumbered=1 - (seen / most_chosen).clip(upper=1),
        bound=_bound(frame),
    )


def has(frame: pd.DataFrame, trait: str) -> Column:
    """Give 1 where the suggestion has a trait of `pipeline.queue.traits`, or is of that kind, and else 0."""
    found = np.array([f" {trait} " in labels for labels in frame.labels.cat.categories.tolist()], dtype=float)
    return pd.Series(found[frame.labels.cat.codes], index=frame.index)


def each_change(of_rows: "pd.Series[str]") -> "pd.Series[str]":
    """Give every `source>target` change in the column `changes`, under its row's index."""
    texts = of_rows.tolist()
    changes = [sys.intern(change) for text in texts for change in text.split()]
    return pd.Series(changes, of_rows.index.repeat([len(text.split()) for text in texts]), str, "changes")


def logit(probability: Column) -> Column:
    clipped = probability.clip(0.01, 0.99)
    return (clipped / (1 - clipped)).transform(np.log)


def logistic(score: Column) -> Column:
    return 1 / (1 + (-score.clip(-30, 30)).transform(np.exp))


def _share(frame: pd.DataFrame, in_jobs: Column, in_all: Column, prior: float) -> Column:
    """Give a share of the source's occurrences. The corpus is of other domains, so it counts as a few at most."""
    jobs = frame.job_frequency.astype(float).clip(lower=frame.seen)
    corpus = (frame.corpus_frequency - jobs).clip(lower=0)
    weight = 3 * corpus / (corpus + 5)
    in_corpus = ((in_all - in_jobs).clip(lower=0) / corpus.clip(lower=1)).clip(upper=1)
    share: Column = (in_jobs.astype(float).clip(upper=jobs) + weight * in_corpus + prior) / (jobs + weight + 1)
    return share


def _bound(frame: pd.DataFrame) -> Column:
    is_nominal = has(frame, "complex-np") + has(frame, "noun-compound") + has(frame, "adjective-noun") > 0
    changes = each_change(frame.changes[is_nominal])
    in_one_phrase = frame.seen[changes.index].groupby(changes.to_numpy(), sort=False).max()
    share: Column = frame.changes.map(in_one_phrase).fillna(0).clip(upper=frame.seen) / (frame.seen + 0.5)
    return share.mask(frame.is_phrase, 0)
