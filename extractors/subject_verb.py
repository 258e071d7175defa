"""A subject and its verb: *el virus se propaga*, *the virus spreads*."""

from collections.abc import Iterator

from extractors.head_pairs import judge, locate, pairs
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.segment import AlignedSegment
from extractors.targets import is_new_wording, linked_words, mt_words


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each subject and verb where the translator chose another verb than the engine."""
    if segment.is_retranslated:
        return
    for verb, subject in pairs(segment.source, "nsubj", {"VERB"}, {"NOUN"}):
        # A subject selects its verb's translation. The verb seldom selects the subject's.
        alone = linked_words(segment, [verb])
        if alone is None or not is_new_wording(segment, mt_words(segment, [verb]), alone.words):
            continue
        if occurrence := judge(segment, Kind.SUBJECT_VERB, verb, subject, locate(segment, verb, subject)):
            yield occurrence
