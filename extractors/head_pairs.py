"""What the extractors of a head and its dependent share. The two words may stand far apart."""

from collections.abc import Collection, Iterator

from extractors.noun_phrases import was_reworded
from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import AlignedSegment, Side
from extractors.targets import Target, is_new_wording, linked_phrase, linked_words, mt_words

_UNRELATED = 0.4


def pairs(side: Side, relation: str, heads: Collection[str], dependents: Collection[str]) -> Iterator[tuple[int, int]]:
    """Each head with a dependent in `relation`, and with each word coordinated with that dependent."""
    for first, token in enumerate(side.tree.tokens):
        if token.relation == relation and side[token.head].pos in heads and _is_lexical(side, token.head):
            for dependent in (first, *side.tree.children(first, "conj")):
                if side[dependent].pos in dependents and _is_lexical(side, dependent):
                    yield token.head, dependent


def locate(segment: AlignedSegment, head: int, dependent: int) -> Target | None:
    """The translation of both words, which must hang together in the final tree as well."""
    final = segment.final
    target = linked_words(segment, (head, dependent))
    if target is None or len(target.words) > 3:
        return None
    is_unbroken = final.content.isdisjoint(set(range(target.words[0], target.words[-1])) - set(target.words))
    if is_unbroken and segment.source[head].pos != "VERB" and (whole := linked_phrase(segment, (head, dependent))):
        return whole
    words = target.words
    loose = sum(_governor(final, word) not in words and final[word].head not in words for word in words)
    particles = [child for word in words for child in final.tree.children(word, "compound:prt")]
    prepositions = [
        child
        for word in words
        for child in final.tree.children(word, "case")
        if final[word].head in words and final[word].head < child < word
    ]
    is_whole = loose <= 1 and (segment.source[head].pos != "VERB" or any(final[w].pos == "VERB" for w in words))
    return Target(
        tuple(sorted({*words, *particles, *prepositions})), target.confidence * (1 if is_whole else _UNRELATED)
    )


def judge(
    segment: AlignedSegment, kind: Kind, head: int, dependent: int, target: Target | None
) -> TaggedOccurrence | None:
    """Report a head and its dependent if the translator rendered either otherwise.

    The entry is a selection rule, and a multiword too where an adjective or adverb is next to its head.
    """
    words = sorted({head, dependent, *segment.source.tree.children(head, "compound:prt")})
    mt = mt_words(segment, words)
    if target is not None and is_pinned(target):
        if not is_new_wording(segment, mt, target.words):
            return None
    elif not was_reworded(segment, mt):
        return None
    is_unit = kind in {Kind.ADJECTIVE_NOUN, Kind.ADVERB_VERB} and abs(head - dependent) == 1
    return report(segment, kind, [EntryType.AU, EntryType.TU] if is_unit else [EntryType.TU], words, mt, target)


def _governor(side: Side, index: int) -> int:
    head = side[index].head
    return side[head].head if side[index].relation == "conj" else head


def _is_lexical(side: Side, index: int) -> bool:
    return index in side.content and side[index].text[0].isalpha()
