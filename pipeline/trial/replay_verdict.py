"""Which terms a glossary should have, by what they would have done in the stored jobs.

An engine that obeys a glossary takes the longest term first. So a term is judged beside the longer ones that stand,
and a phrase is needless where a shorter term does its work.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from extractors.occurrences import Kind
from pipeline.trial.replay_search import Outcome, ReplayText, Source, TermMatch

# The rows that look best on past jobs do less well on the next. Below two to one, they force as much as they spare.
_SPARED_FOR_A_FORCED = 2
# A word that the engine knows has other senses, which one sentence does not rule out.
_SPARED_BY_A_WORD_CHOICE = 2


@dataclass(eq=False)
class Replay:
    """A suggestion as a term, and what came of it. `reason` says why it is not recommended, or nothing."""

    id: int
    kind: str
    changes: Sequence[str]
    """Each word that it translates otherwise than the MT did, as `source>target`."""
    source: Source
    source_text: str
    target: ReplayText
    subject: str | None
    is_accepted: bool
    is_eligible: bool
    """Nothing but the replay can keep it off the short list."""
    own: frozenset[tuple[int, int]]
    """The document and segment of each occurrence."""
    outcomes: list[tuple[TermMatch, Outcome]] = field(default_factory=list)
    """Every sentence where it applies, but for the one that it came from."""
    first: tuple[TermMatch, Outcome] | None = None
    """The sentence that it came from."""
    reason: str = ""
    covered_by: "Replay | None" = None

    @property
    def stands(self) -> bool:
        return self.is_accepted or (self.is_eligible and not self.reason)

    def holds_in(self, subject: str | None) -> bool:
        return self.subject is None or self.subject == subject

    def having(self, wanted: Outcome, *, with_first: bool = False) -> list[TermMatch]:
        outcomes = [self.first, *self.outcomes] if with_first and self.first else self.outcomes
        return [match for match, outcome in outcomes if outcome is wanted]


def judge(replays: Iterable[Replay], matches: Mapping[Source, Sequence[TermMatch]]) -> None:
    """Fill in each term's outcomes and its reason."""
    ordered = sorted(replays, key=lambda each: (-len(each.source), each.subject is None, each.id))
    standing: dict[Source, list[Replay]] = defaultdict(list)
    words = {each.changes[0]: each for each in ordered if len(each.source) == len(each.changes) == 1}
    for replay in ordered:
        _count(replay, (match for match in matches[replay.source] if _applies(replay, match, standing)))
        replay.reason = "" if _is_borne_out(replay, words, matches) else _objection(replay)
        if len(replay.source) == 1 and not replay.is_accepted and (phrase := _only_phrase(replay, standing)):
            replay.reason = f"It is known to be right only in '{phrase.source_text}', which is offered in its place."
            replay.covered_by = phrase
        if not replay.reason and not replay.is_accepted and (twin := _twin(replay, standing)):
            replay.reason, replay.covered_by = f"It adds nothing to the term '{twin.source_text}'.", twin
        if replay.stands:
            standing[replay.source].append(replay)
    for replay in reversed(ordered):
        if replay.stands and not replay.is_accepted and (shorter := _covering(replay, standing)):
            replay.reason, replay.covered_by = f"It adds nothing to the term '{shorter.source_text}'.", shorter


def _applies(replay: Replay, match: TermMatch, standing: Mapping[Source, Sequence[Replay]]) -> bool:
    """Say whether the term has its way in a sentence, and no longer term or subject's own puts something else."""
    subject = match.sentence.subject
    longer = (other for source in match.within for other in standing.get(source, ()))
    rivals = (other for other in standing.get(replay.source, ()) if other.subject and not replay.subject)
    return replay.holds_in(subject) and not any(
        other.holds_in(subject) and not other.target.find(replay.target.words) for other in (*longer, *rivals)
    )


def _count(replay: Replay, matches: Iterable[TermMatch]) -> None:
    """Any suggestion helps the sentence that it was drawn from, so the best of its own is set aside."""
    outcomes = [(match, match.sentence.outcome(replay.target.words)) for match in matches]
    own = (each for each in outcomes if (each[0].sentence.document, each[0].sentence.segment) in replay.own)
    replay.first = max(own, key=lambda each: each[1], default=None)
    replay.outcomes = [each for each in outcomes if each is not replay.first]


def _objection(replay: Replay) -> str:
    spared, forced = len(replay.having(Outcome.SPARED)), len(replay.having(Outcome.FORCED))
    if not replay.outcomes:
        return "No other sentence of the jobs has its source."
    if spared < _SPARED_FOR_A_FORCED * forced:
        return "It would force too many words that the translators did not use."
    if not spared:
        return "The MT had this target already in every other sentence."
    is_enough = spared >= _SPARED_BY_A_WORD_CHOICE or replay.kind != Kind.WORD_CHOICE
    return "" if is_enough else "It spares an edit in only one other sentence, and a word may have other senses."


def _is_borne_out(phrase: Replay, words: Mapping[str, Replay], matches: Mapping[Source, Sequence[TermMatch]]) -> bool:
    """Say whether a compound that no other sentence has only changes words as translators changed them in others.

    Such a word may be wrong too often to be a term by itself, but the compound is a place where it is right.
    """
    own = phrase.having(Outcome.SPARED, with_first=True)
    if phrase.kind != Kind.NOUN_COMPOUND or phrase.outcomes or not own:
        return False

    def is_made_elsewhere(word: Replay | None) -> bool:
        if word is None:
            return False
        others = (each.sentence for each in matches[word.source] if each.sentence is not own[0].sentence)
        outcomes = [each.outcome(word.target.words) for each in others if phrase.holds_in(each.subject)]
        return outcomes.count(Outcome.SPARED) >= _SPARED_BY_A_WORD_CHOICE

    return bool(phrase.changes) and all(is_made_elsewhere(words.get(change)) for change in phrase.changes)


def _only_phrase(word: Replay, standing: Mapping[Source, Sequence[Replay]]) -> Replay | None:
    """Find the shortest standing phrase that holds every sentence in which translators used the word's target."""
    used = [*word.having(Outcome.SPARED, with_first=True), *word.having(Outcome.IDLE, with_first=True)]
    shared = frozenset.intersection(*(match.within for match in used)) if used else frozenset()
    phrases = (other for source in sorted(shared, key=lambda it: (len(it), it)) for other in standing.get(source, ()))
    return next((other for other in phrases if other.target.find(word.target.words)), None)


def _twin(replay: Replay, standing: Mapping[Source, Sequence[Replay]]) -> Replay | None:
    """Find a standing term with the same words. A parser may read them as a verb's in one sentence, and as a noun's."""
    same = (other for other in standing.get(replay.source, ()) if other.target.words == replay.target.words)
    return next((other for other in same if other.holds_in(replay.subject)), None)


def _covering(phrase: Replay, standing: Mapping[Source, Sequence[Replay]]) -> Replay | None:
    """Find a shorter standing term that brings every word that the MT lacked where the phrase spared an edit."""
    mts = [match.sentence.mt for match in phrase.having(Outcome.SPARED, with_first=True)]
    words = phrase.target.words
    lacking = {place for place, word in enumerate(words) if word.is_content and not all(mt.find((word,)) for mt in mts)}
    for shorter in (other for part in _parts(phrase.source) for other in standing.get(part, ())):
        places = phrase.target.find(shorter.target.words)
        if shorter.stands and shorter.holds_in(phrase.subject) and lacking and places and lacking <= set(places):
            return shorter
    return None


def _parts(source: Source) -> Iterator[Source]:
    return (source[at : at + size] for size in range(1, len(source)) for at in range(len(source) - size + 1))
