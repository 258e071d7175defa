"""A verb and its direct object: *asegurar calidad*, *ensure quality*."""

from collections.abc import Iterator

from extractors.head_pairs import judge, locate, pairs
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.segment import NOUNS, AlignedSegment
from extractors.targets import Target, linked_words


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each verb and object that the translator rendered otherwise than the engine."""
    for verb, noun in pairs(segment.source, "obj", {"VERB"}, {"NOUN"}):
        target = locate(segment, verb, noun)
        if target is not None and _has_another_subject(segment, verb, target):
            target = None
        if occurrence := judge(segment, Kind.VERB_OBJECT, verb, noun, target):
            yield occurrence


def _has_another_subject(segment: AlignedSegment, verb: int, target: Target) -> bool:
    """Whether the target verb's subject translates something other than the source verb's subject.

    This is the paper's filter: such a verb belongs to another clause.
    """
    source, final = segment.source, segment.final
    subjects = [word for word in source.tree.children(verb, "nsubj") if source[word].pos in NOUNS]
    theirs = [word for head in target.words for word in final.tree.children(head, "nsubj") if final[word].pos in NOUNS]
    if not subjects or not theirs:
        return False
    expected = linked_words(segment, source.tree.subtree(subjects[0]))
    return expected is not None and set(expected.words).isdisjoint(final.tree.subtree(theirs[0]))
