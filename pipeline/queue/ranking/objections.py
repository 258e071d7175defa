"""What keeps a suggestion from being recommended, whatever a trial finds.

A trial shows that an entry brings sentences closer to their finals. A wrong one can do that too: *protección
individual* as *personal protective* gets two words right.
"""

from typing import TypeAlias

import numpy as np
import pandas as pd

from extractors.occurrences import Flaw, Kind
from pipeline.queue.ranking.evidence import has
from pipeline.queue.word_forms import RESPELT

Rows: TypeAlias = "pd.Series[bool]"

# Segments, of the jobs and the corpus, that have both the source and the target.
_RECURRING, _ESTABLISHED = 3, 5
_MOSTLY = 0.7
UNTRANSLATED = "The word was left untranslated, perhaps as part of a name."
MOSTLY_WRITTEN = "The engine mostly writes this already."
SEEN_ONCE = "It was seen once, and may be a free rendering."


def objections(evidence: pd.DataFrame, spelling: str | None = None) -> "pd.Series[str]":
    """Give each row the first objection that holds, as a sentence for the coder, or an empty string.

    `spelling` is the house spelling, if it is not the engine's. A coder's own words meet no objection.
    """
    reasons = _of_meaning(evidence) | _of_form(evidence, spelling) | _of_worth(evidence)
    first = np.select(list(reasons.values()), range(len(reasons)), len(reasons))
    found = pd.Series(np.array([*reasons, ""], dtype=object)[first], index=evidence.index, dtype=str)
    return found.mask(evidence.has_own_words | evidence.target_is_segment, "")


def _of_meaning(rows: pd.DataFrame) -> dict[str, Rows]:
    """Find the rows whose sides may not say the same. Words that look alike do, whatever stands beside them."""
    is_unlike, is_rare = ~_any(rows, "cognate"), rows.seen + rows.support < _ESTABLISHED
    is_bound = (rows.bound > _MOSTLY) & (rows.support < 2) & ~_any(rows, Kind.NOT_FOUND)
    return {
        "One side is negated and the other is not, so the target may say the opposite.": _any(rows, Flaw.REVERSED),
        "The target also translates a word beside the source.": _any(rows, Flaw.SAYS_MORE) & is_unlike,
        "The target is only part of what translates the source.": _any(rows, Flaw.SAYS_LESS) & is_unlike,
        "A word of the source may have gone untranslated.": _any(rows, "drops-word") & rows.is_phrase & is_rare,
        "One side has a prefix or a root that the other lacks.": _any(rows, "part-of-word"),
        "The target is only a relative of the word that translates the source.": _any(rows, "relative"),
        "It is a piece of a longer phrase or name.": _any(rows, Flaw.FRAGMENT)
        & (rows.is_phrase | (rows.seen < _ESTABLISHED)),
        "Both were seen only as adjectives, and the verbs may differ.": _any(rows, "participles") & is_unlike,
        "This verb takes its meaning from the words that follow it.": _any(rows, "support-verb"),
        "The target may hold only in the phrase where it was seen.": is_unlike
        & (is_bound | (_any(rows, Flaw.IN_REWORDED_PHRASE) & is_rare)),
    }


def _of_form(rows: pd.DataFrame, spelling: str | None) -> dict[str, Rows]:
    is_few, is_respelt = rows.seen < _RECURRING, _any(rows, RESPELT) & ~_any(rows, f"{RESPELT}-{spelling}")
    return {
        "The target is of another word class than the source.": _any(rows, Flaw.OTHER_CLASS),
        "The target's words do not hang together as the source's do.": _any(rows, Flaw.RECAST)
        & (rows.seen < _ESTABLISHED),
        "One side is singular and the other plural.": _any(rows, Flaw.OTHER_NUMBER) & is_few,
        "A word is cited in a form that may not exist.": _any(rows, "invented", "markup")
        | (_any(rows, "misspelt") & is_few),
        "The target has capitals that the source lacks.": _any(rows, "capitals"),
        "The target abbreviates what the source spells out.": _any(rows, "abbreviated")
        & (rows.seen < 2 * _ESTABLISHED),
        "It only respells the engine's words, against the house spelling.": is_respelt,
    }


def _of_worth(rows: pd.DataFrame) -> dict[str, Rows]:
    """Find the rows that may be true, but that a dictionary has no use for, or that rest on too little."""
    sightings, is_choice = rows.seen + rows.support, _any(rows, Kind.WORD_CHOICE)
    is_loose = _any(rows, "very-long", "holds-name", "preposition", Kind.SUBJECT_VERB, Kind.ADVERB_VERB)
    is_free = (
        _any(rows, "coordination", "determiner")
        | (is_loose & ~is_choice & ~_any(rows, Kind.NOT_FOUND) & (sightings < _ESTABLISHED))
        | (_any(rows, "long", Kind.VERB_OBJECT) & (sightings < _RECURRING))
    )
    is_confirmed = (rows.support > 0) & (rows.consistency >= 0.5) & ~_any(rows, "commoner")
    stands_alone = (_any(rows, Kind.NOT_FOUND) & (_any(rows, "cognate") | is_confirmed)) | (
        _any(rows, Kind.NOUN_COMPOUND) & (sightings >= _RECURRING)
    )
    return {
        "It is a free combination of words, and no fixed expression.": is_free & ~_any(rows, "name"),
        "It is a name, or holds one, and was seen only once.": _any(rows, "name", "holds-name") & (rows.seen < 2),
        "The engine has this entry, and took the word for one of another class.": _any(rows, "misread"),
        UNTRANSLATED: is_choice & _any(rows, "untranslated"),
        MOSTLY_WRITTEN: is_choice & (rows.unedited > _MOSTLY),
        "Articles and prepositions vary, and this change was seen too seldom.": (rows.seen < _ESTABLISHED)
        & _any(rows, Kind.ARTICLE, Kind.BOUND_PREPOSITION),
        SEEN_ONCE: (rows.seen < 2) & (~stands_alone | _any(rows, "unedited", "unlisted")),
    }


def _any(rows: pd.DataFrame, *traits: str) -> Rows:
    """Say which rows have any of these traits, flaws or kinds."""
    return pd.Series(np.any([has(rows, trait) for trait in traits], axis=0), index=rows.index, dtype=bool)
