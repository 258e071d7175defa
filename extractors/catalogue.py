"""Every extractor, and the one function that runs them."""

from collections.abc import Callable, Collection, Iterator

from extractors import (
    acronym,
    adjective_noun,
    adverb_verb,
    article,
    bound_preposition,
    complex_np,
    not_found,
    noun_compound,
    subject_verb,
    verb_object,
    word_choice,
)
from extractors.occurrences import Kind, Span, TaggedOccurrence
from extractors.segment import AlignedSegment

EXTRACTORS: dict[Kind, Callable[[AlignedSegment], Iterator[TaggedOccurrence]]] = {
    Kind.ACRONYM: acronym.extract,
    Kind.NOT_FOUND: not_found.extract,
    Kind.COMPLEX_NP: complex_np.extract,
    Kind.NOUN_COMPOUND: noun_compound.extract,
    Kind.ADJECTIVE_NOUN: adjective_noun.extract,
    Kind.VERB_OBJECT: verb_object.extract,
    Kind.ADVERB_VERB: adverb_verb.extract,
    Kind.SUBJECT_VERB: subject_verb.extract,
    Kind.BOUND_PREPOSITION: bound_preposition.extract,
    Kind.ARTICLE: article.extract,
    Kind.WORD_CHOICE: word_choice.extract,
}


def extract(segment: AlignedSegment, kinds: Collection[Kind] = tuple(Kind)) -> list[TaggedOccurrence]:
    """The occurrences of a segment. Where several extractors take the same words, the first one has them."""
    found: dict[tuple[tuple[Span, ...], bool], TaggedOccurrence] = {}
    for kind, extractor in EXTRACTORS.items():
        if kind in kinds:
            for occurrence in extractor(segment):
                found.setdefault((occurrence.source.spans, kind is Kind.ARTICLE), occurrence)
    return list(found.values())
