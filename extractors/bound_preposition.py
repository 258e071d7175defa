"""The preposition that a verb, noun or adjective takes: *depender de*, *depend on*."""

from collections.abc import Iterator

from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import AlignedSegment, Side
from extractors.targets import Target, linked_words, mt_words

_HEADS = frozenset({"VERB", "NOUN", "ADJ"})


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each verb, noun or adjective whose preposition the translator changed or dropped."""
    source, mt, final = segment.source, segment.mt, segment.final
    in_final = list(_complements(final))
    for head, preposition, complement in _complements(source):
        target, written = linked_words(segment, [head]), mt_words(segment, [head])
        if target is None or not is_pinned(target) or len(target.words) != 1 or len(written) != 1:
            continue
        new_head, before = target.words[0], _preposition_after(mt, written[0])
        theirs = linked_words(segment, [complement])
        if theirs is None or before is None or final[new_head].pos != source[head].pos:
            continue
        after = next((p for h, p, noun in in_final if h == new_head and _covers(final, noun, theirs)), None)
        # Only a verb can do without: a noun that loses its preposition has become a compound.
        if after is None and not _is_direct_object(final, new_head, theirs):
            continue
        if after is not None and final.preposition(after) == mt.preposition(before):
            continue
        found = Target((new_head,) if after is None else (new_head, after), target.confidence)
        yield report(segment, Kind.BOUND_PREPOSITION, [EntryType.TU], [head, preposition], [written[0], before], found)


def _complements(side: Side) -> Iterator[tuple[int, int, int]]:
    """Each head that a preposition follows, adverbs aside, with that preposition and its noun or verb."""
    for index, token in enumerate(side.tree.tokens):
        if token.relation in {"case", "mark"} and side.preposition(index):
            complement = token.head
            head = side[complement].head
            is_bound = head in side.content and side[head].pos in _HEADS and _preposition_after(side, head) == index
            if is_bound and not side.tree.children(index, "fixed"):
                yield head, index, complement


def _preposition_after(side: Side, head: int) -> int | None:
    index = head + 1
    while index < len(side) and side[index].pos == "ADV" and not side.preposition(index):
        index += 1
    return index if index < len(side) and side.preposition(index) else None


def _is_direct_object(side: Side, verb: int, target: Target) -> bool:
    objects = side.tree.children(verb, "obj")
    return any(_covers(side, noun, target) and not side.tree.children(noun, "case") for noun in objects)


def _covers(side: Side, noun: int, target: Target) -> bool:
    return any(noun in (word, side[word].head) for word in target.words)
