"""Whether an entry would help on text that it did not come from."""

from collections.abc import Sequence
from typing import NamedTuple

from pipeline.entries.plan import Entry
from pipeline.inflection.word_lists import word_frequencies

_NOTICEABLE = 0.02
# One wrong word for another moves the score a little either way, which is evidence of nothing.
_CLEARLY_BETTER, _CLEARLY_WORSE = 0.2, -0.1
# The corpus is of other domains than the jobs to come.
_CORPUS_WEIGHT = 0.5
# A word that the rules mishandle now and then is still better known than not.
_MARKED_SHARE = 0.1
_MANY = 4


class SegmentGain(NamedTuple):
    """A segment that the entry changed. `is_own` says that the suggestion was found in it."""

    gain: float
    is_own: bool
    is_job: bool
    has_new_mark: bool

    @property
    def change(self) -> int:
        return (self.gain > _NOTICEABLE) - (self.gain < -_NOTICEABLE)

    @property
    def weight(self) -> float:
        return 1.0 if self.is_job else _CORPUS_WEIGHT


def objection(entry: Entry, outcomes: Sequence[SegmentGain], language: str) -> str:
    """Why the entry is not recommended, or nothing.

    Any suggestion helps the sentence that it was drawn from, so the best of its own is left out of the count.
    """
    if not outcomes:
        return "It changes no translation."
    if sum(outcome.has_new_mark for outcome in outcomes) > _MARKED_SHARE * len(outcomes):
        return "It brings words that the engine cannot translate or inflect (@, #)."
    own = max((outcome for outcome in outcomes if outcome.is_own), default=None)
    others = [outcome for outcome in outcomes if outcome is not own]
    better = sum(outcome.weight for outcome in others if outcome.gain > _CLEARLY_BETTER)
    worse = sum(outcome.weight for outcome in others if outcome.gain < _CLEARLY_WORSE)
    # Any translation is better than none, so an unknown word has less to prove.
    needed = max(2 * worse, _CORPUS_WEIGHT) if _is_unknown_word(entry) else max(3 * worse, 1)
    loses = better < needed or sum(outcome.weight * outcome.gain for outcome in others) <= 0
    # Small losses are noise one by one, but not where they come with every other gain. An unknown word that is
    # written alike in both languages moves its sentences only slightly, and the transfer rules need it all the same.
    up, down = (sum(each.weight for each in outcomes if each.change == change) for change in (1, -1))
    if (worse and loses) or (down > 1 and up < 2 * down and not _is_unknown_word(entry)):
        return "It makes too many other sentences worse."
    if better >= needed:
        return ""
    if own is None or own.change < 0:
        return "It brings no sentence closer to its final translation."
    # A word of the language at large will come again, though the stored texts have it once.
    word = entry.words[0].citation
    if _is_unknown_word(entry) and word.isalpha() and word in word_frequencies(language):
        return ""
    return "It helps no sentence of the jobs but the one that it came from."


def adds_nothing(outcomes: Sequence[SegmentGain], tried: int) -> bool:
    """Say whether the entries under a phrase do its work: it clearly helps no sentence, or just one of many."""
    return sum(outcome.gain > _CLEARLY_BETTER for outcome in outcomes) <= (tried >= _MANY)


def _is_unknown_word(entry: Entry) -> bool:
    word = entry.words[0]
    return word.is_new and not entry.context and " " not in word.citation
