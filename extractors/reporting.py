"""From a construction and its target to a finding."""

from collections.abc import Sequence

from extractors.findings import EntryType, Finding, Kind, Phrase
from extractors.phrases import names_something, phrase
from extractors.segment import AlignedSegment, Side
from extractors.targets import Target

PINNED_DOWN = 0.3
"""Below this confidence a target would mislead more often than help, and the whole segment is offered."""
_DOUBTFUL_PARSE = 0.95


def is_pinned(target: Target | None) -> bool:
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
) -> Finding:
    """A single word is cited by its lemma, as is a verb; a noun phrase stands as it was written."""
    is_word = kind in {Kind.NOT_FOUND, Kind.WORD_CHOICE, Kind.BOUND_PREPOSITION}
    is_nominal = kind in {Kind.COMPLEX_NP, Kind.NOUN_COMPOUND, Kind.ADJECTIVE_NOUN, Kind.ACRONYM, Kind.ARTICLE}

    is_name = kind is not Kind.WORD_CHOICE or not segment.source.spellings[source[0]].is_common
    if target is not None and not any(map(segment.final.is_capitalised, target.words)):
        is_name = is_name and names_something(segment.source, source) and len(source) > 2

    def written(side: Side, indexes: Sequence[int]) -> Phrase:
        cited = [] if is_nominal else _cited(side, indexes, is_word)
        return phrase(side, indexes, cited=cited, keep_articles=kind is Kind.ARTICLE, is_name=is_name)

    found = written(segment.source, source), phrase(segment.mt, mt, keep_articles=kind is Kind.ARTICLE)
    if target is None or not is_pinned(target):
        return Finding(kind, tuple(entry_types), *found, None, (), 0.0)
    links = tuple(
        (here, there)
        for here, index in enumerate(source)
        for there, other in enumerate(target.words)
        if segment.to_final[index].get(other, 0.0) >= 0.4
    )
    doubtful = segment.source.tree.doubtful + segment.final.tree.doubtful
    confidence = target.confidence * _DOUBTFUL_PARSE**doubtful
    return Finding(kind, tuple(entry_types), *found, written(segment.final, target.words), links, confidence, is_edit)


def _cited(side: Side, indexes: Sequence[int], is_word: bool) -> list[int]:
    """An adjective agrees with its noun, so a phrase of several nominals keeps its forms."""
    content = [index for index in indexes if index in side.content]
    if is_word and len(content) == 1:
        return [index for index in indexes if index in content or side.preposition(index)]
    return [index for index in indexes if side[index].pos in {"VERB", "AUX"} and side[index].relation != "amod"]
