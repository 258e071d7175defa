"""A definite article put in or taken out: *la salud*, *health*."""

from collections.abc import Iterator

from extractors.occurrences import EntryType, Kind, TaggedOccurrence
from extractors.reporting import is_pinned, report
from extractors.segment import NOUNS, AlignedSegment, Side, same_words
from extractors.targets import Target, linked_words, mt_words


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each noun that the translator kept, but gave or denied a definite article."""
    source, mt, final = segment.source, segment.mt, segment.final
    for noun in sorted(source.content):
        if source[noun].pos not in NOUNS or not _article_may_differ(segment, noun) or not _is_plain_noun(source, noun):
            continue
        target, written = linked_words(segment, [noun]), mt_words(segment, [noun])
        if target is None or not is_pinned(target) or len(target.words) != 1 or len(written) != 1:
            continue
        new, old = target.words[0], written[0]
        if not _is_plain_noun(final, new) or not same_words(mt, written, final, target.words):
            continue
        theirs, engine, ours = _with_article(final, new), _with_article(mt, old), _with_article(source, noun)
        is_bare_in_mt = old == 0 or mt.is_punctuation(old - 1) or mt.preposition(old - 1) or old - 1 in mt.content
        # The engine followed the source, and the translator did not.
        if len(engine) == len(ours) != len(theirs) and (len(engine) == 2 or is_bare_in_mt):
            yield report(segment, Kind.ARTICLE, [EntryType.TU], ours, engine, Target(theirs, target.confidence))


def _article_may_differ(segment: AlignedSegment, noun: int) -> bool:
    ours = len(_with_article(segment.source, noun))
    return any(len(_with_article(segment.final, word)) != ours for word in segment.to_final[noun])


def _is_plain_noun(side: Side, index: int) -> bool:
    """Whether the word is a noun with no modifier before it but an article.

    Any other modifier there may be the reason for the edit.
    """
    if side[index].pos not in NOUNS or side[index].relation in {"compound", "flat", "amod", "nmod:poss", "appos"}:
        return False
    return all(
        side[child].relation in {"case", "cc", "punct", "mark", "cop", "aux", "nsubj"}
        or side.is_definite_article(child)
        for child in side.tree.children(index)
        if child < index
    ) and not side.tree.children(index, "flat")


def _with_article(side: Side, noun: int) -> tuple[int, ...]:
    return (noun - 1, noun) if noun > 0 and side.has_definite_article(noun - 1) else (noun,)
