"""From a construction and its target to an occurrence."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from extractors.citation import cited_alike
from extractors.flaws import flaws
from extractors.negation import with_negation
from extractors.occurrences import EntryType, Kind, Phrase, TaggedOccurrence
from extractors.phrases import is_cited, names_something, phrase
from extractors.segment import NOUNS, AlignedSegment, Side, same_words
from extractors.targets import Target

PINNED_DOWN = 0.4
"""Below this confidence a target would mislead more often than help, and the whole segment is offered."""
_DOUBTFUL_PARSE = 0.95


def is_pinned(target: Target | None) -> bool:
    """Whether a target is sure enough to be offered in place of the whole segment."""
    return target is not None and target.confidence >= PINNED_DOWN


def report(
    segment: AlignedSegment,
    kind: Kind,
    entry_types: Sequence[EntryType],
    source: Sequence[int],
    mt: Sequence[int],
    target: Target | None,
    *,
    is_edit: bool = True,
) -> TaggedOccurrence:
    """Write a construction and its target as an occurrence. A target that is not pinned down is left out."""
    if target is not None and is_pinned(target) and kind is not Kind.ARTICLE:
        source, target = with_negation(segment, source, target)
    is_word = kind in {Kind.NOT_FOUND, Kind.WORD_CHOICE, Kind.BOUND_PREPOSITION}
    is_name = _is_name(segment, kind, source, target)
    is_plural = segment.source[source[0]].has("Number=Plur")
    is_modifier = len(source) == 1 and segment.source[source[0]].pos == "ADJ"

    def written(side: Side, indexes: Sequence[int]) -> Phrase:
        cited = _cited_by_lemma(side, indexes, kind, is_word)
        if is_modifier and len(indexes) > 1:
            # *mRNA-based* is *basado en ARNm*, and *outermost* is *más externo* whatever its noun was.
            cited = [index for index in cited if not side[index].has("VerbForm=Part")]
            if not any(side[index].pos in NOUNS for index in indexes):
                cited += [index for index in indexes if side[index].pos == "ADJ"]
        singular = _noun_with_adjectives(side, indexes) if is_word and len(source) == 1 and is_plural else []
        return phrase(
            side, indexes, cited=cited, singular=singular, keep_articles=kind is Kind.ARTICLE, is_name=is_name
        )

    found = written(segment.source, source), phrase(segment.mt, mt, keep_articles=kind is Kind.ARTICLE)
    if target is None or not is_pinned(target):
        return TaggedOccurrence(kind, tuple(entry_types), *found, None, (), 0.0)
    links = tuple(
        (here, there)
        for here, index in enumerate(source)
        for there, other in enumerate(target.words)
        if segment.to_final[index].get(other, 0.0) >= 0.4
    )
    doubtful = segment.source.tree.doubtful + segment.final.tree.doubtful
    confidence = target.confidence * _DOUBTFUL_PARSE**doubtful
    occurrence = TaggedOccurrence(
        kind, tuple(entry_types), *found, written(segment.final, target.words), links, confidence, is_edit
    )
    occurrence = cited_alike(segment, occurrence, source, target.words)
    return replace(occurrence, flaws=flaws(segment, occurrence, source, target.words))


def _is_name(segment: AlignedSegment, kind: Kind, source: Sequence[int], target: Target | None) -> bool:
    """Whether the capitals belong to the entry. Those that the translator dropped were a heading's or a button's."""
    if target is None:
        return True
    if not any(map(segment.final.is_capitalised, target.words)):
        return False
    if not any(map(segment.source.is_capitalised, source)) and len(target.words) > 1:
        return names_something(segment.final, target.words) or any(
            segment.final[w].pos == "PROPN" and not segment.final.spellings[w].is_common for w in target.words
        )
    words = segment.source.spellings[source[0]], segment.final.spellings[target.words[0]]
    is_ordinary = all(word.is_common for word in words) and kind in {Kind.WORD_CHOICE, Kind.NOT_FOUND}
    return not is_ordinary or same_words(segment.source, source, segment.final, target.words)


def _noun_with_adjectives(side: Side, indexes: Sequence[int]) -> list[int]:
    """Return a noun and its adjectives, up to any preposition.

    They are cited in the singular, as their source is.
    """
    words = list(takewhile(side.content.__contains__, indexes))
    return words if any(side[index].pos == "NOUN" for index in words) else []


def _cited_by_lemma(side: Side, indexes: Sequence[int], kind: Kind, is_word: bool) -> list[int]:
    """Return the words that are written as their lemma: a single word, or a phrase's verbs.

    An adjective agrees with its noun, so a phrase of several nominals keeps its forms.
    """
    content = [index for index in indexes if index in side.content]
    if is_cited(kind, is_alone=is_word and len(content) == 1):
        return [index for index in indexes if index in content or side.preposition(index)]
    verbs = [index for index in indexes if is_cited(kind, is_verb=side[index].pos in {"VERB", "AUX"})]
    verbs = [verb for verb in verbs if side[verb].relation != "amod" or side[verb].has("VerbForm=Fin")]
    # A participle stays one after another verb: *quedar varado*.
    return [verb for verb in verbs if verb - 1 not in verbs or not side[verb].has("VerbForm=Part")]
