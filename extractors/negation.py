"""A negation that one language writes as a word and the other inside one: *no esencial*, *non-essential*."""

from collections.abc import Sequence

from extractors.segment import AlignedSegment, Side
from extractors.targets import Target

_GOVERNED = frozenset({"xcomp", "obj", "amod", "advmod", "acomp"})


def with_negation(segment: AlignedSegment, source: Sequence[int], target: Target) -> tuple[Sequence[int], Target]:
    """Take into either side the word that stands for the other side's negative affix."""
    ours, theirs = segment.source, segment.final
    affixes = _affixes(ours, source) - _affixes(theirs, target.words)
    spare = _negations(ours) - _negations(theirs)
    if affixes < 0 < spare:
        return _with_preceding_negation(ours, source), target
    if affixes > 0:
        words = _with_preceding_negation(theirs, target.words) if spare < 0 else target.words
        return source, Target(tuple(sorted({*words, *_opposing(segment, target.words)})), target.confidence)
    return source, target


def is_reversed(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether one side is negated by a word that the other lacks, so that the two may be opposites.

    *Es insostenible* is *cannot be sustained*, but *insostenible* is not *sustain*.
    """
    spare = _negations(segment.source) - _negations(segment.final)
    if not spare:
        return False
    side, words = (segment.source, source) if spare > 0 else (segment.final, target)
    other, others = (segment.final, target) if spare > 0 else (segment.source, source)
    if any(_is_negation(side, index) for index in words):
        return not _affixes(other, others) and not any(_is_negation(other, index) for index in others)
    are_both_negative = _affixes(side, words) and _affixes(other, others)
    return _is_negated(side, words) and not _is_negated(other, others) and not are_both_negative


def _is_negation(side: Side, index: int) -> bool:
    return side.spellings[index].form in side.grammar.negations


def _negations(side: Side) -> int:
    return sum(word.form in side.grammar.negations for word in side.spellings)


def _affixes(side: Side, words: Sequence[int]) -> int:
    return sum(side.spellings[index].is_negative for index in words)


def _is_negated(side: Side, words: Sequence[int]) -> bool:
    heads = [side[index].head for index in words if side[index].relation in _GOVERNED]
    near = [child for index in (*words, *heads) for child in side.tree.children(index)]
    return any(index >= 0 and _is_negation(side, index) for index in (*near, *(index - 1 for index in words)))


def _with_preceding_negation(side: Side, words: Sequence[int]) -> tuple[int, ...]:
    """Add the negation before an adjective or a noun. That of a verb belongs to its clause."""
    negated = (index for index in words if index and (side[index].pos != "VERB" or side[index].relation == "amod"))
    return tuple(sorted({*words, *(index - 1 for index in negated if _is_negation(side, index - 1))}))


def _opposing(segment: AlignedSegment, target: Sequence[int]) -> list[int]:
    """Find a preposition that turns the target's verb round, and that the source has no word for: *advise against*."""
    source, final = segment.source, segment.final
    if any(word.form in source.grammar.opposing_prepositions for word in source.spellings):
        return []
    return [
        child
        for verb in target
        if final[verb].pos == "VERB"
        for complement in final.tree.children(verb)
        for child in final.tree.children(complement, "case", "mark")
        if child > verb and final.spellings[child].form in final.grammar.opposing_prepositions
    ]
