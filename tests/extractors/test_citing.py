import pytest

from extractors.occurrences import Kind, TaggedOccurrence
from extractors.phrases import phrase
from pipeline.review.typed_words import picked
from tests.extractors.trees import segment


@pytest.mark.parametrize(
    ("kind", "cited"), [(Kind.VERB_OBJECT, "confirm cases"), (Kind.ADJECTIVE_NOUN, "confirmed cases")]
)
def test_a_picked_verb_is_cited_by_its_lemma_but_not_inside_a_noun_phrase(kind, cited):
    aligned = segment(
        "casos/NOUN/0/root confirmados/VERB/1/amod", "", "confirmed/VERB/2/amod/confirm cases/NOUN/0/root", "", ""
    )
    source = phrase(aligned.source, [0, 1])
    assert picked(aligned.final, [(0, 15)], TaggedOccurrence(kind, (), source, source, None, (), 0.0)).text == cited
