import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.corpus.frequencies import Counts, IndexedDocument, Query, count, index_document
from pipeline.corpus.index import Index, Pattern
from pipeline.corpus.vocabulary import vocabularies, vocabulary

TEXTS = [
    "Las normas de higiene y la norma de la higiene.",
    "Normas del trabajo, de higiene.",
    "Aseguró siempre la buena calidad.",
    "Normas",
    "de higiene",
]


@pytest.mark.parametrize(
    ("pattern", "segments"),
    [
        (Pattern("norma de higiene"), [0, 0]),
        (Pattern("norma de trabajo"), [1]),
        (Pattern("trabajo de higiene"), []),
        (Pattern("asegurar calidad"), []),
        (Pattern("asegurar calidad", is_loose=True), [2]),
        (Pattern("calidad norma", is_loose=True), []),
        (Pattern("ausente"), []),
        (Pattern(""), []),
    ],
)
def test_an_expression_is_found_by_lemma_within_one_segment(pattern, segments):
    _, found = Index.build(TEXTS, vocabulary("es")).find([pattern])
    assert sorted(found.tolist()) == segments


WORDS = st.lists(st.sampled_from(["k1", "k2", "k3"]), min_size=1, max_size=8)


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(st.lists(WORDS, min_size=1, max_size=5), st.lists(WORDS.map(lambda words: words[:3]), min_size=1, max_size=4))
def test_the_index_agrees_with_a_scan(texts, wanted):
    index = Index.build(map(" ".join, texts), vocabulary("xx"))
    patterns, segments = index.find([Pattern(" ".join(words)) for words in wanted])
    scanned = [
        (row, segment)
        for row, words in enumerate(wanted)
        for segment, text in enumerate(texts)
        for start in range(len(text))
        if text[start : start + len(words)] == words
    ]
    assert sorted(zip(patterns.tolist(), segments.tolist(), strict=True)) == scanned


def test_counts_take_in_corpus_and_jobs_and_the_document_frequency_is_the_highest_in_a_job():
    def document(is_job, *pairs):
        return IndexedDocument.from_bytes(is_job, index_document(*zip(*pairs, strict=True), *vocabularies("es-en")))

    documents = [
        document(False, ("un brote", "a shoot"), ("brotes", "outbreaks"), ("brote", "bud"), ("brote", "sprout")),
        document(True, ("el brote", "the outbreak"), ("dos brotes", "two outbreaks")),
        document(True, ("brotes verdes", "green shoots")),
    ]
    (counts,) = count([Query(Pattern("brote"), Pattern("outbreak"), Pattern("shoot"))], documents)
    assert counts == Counts(7, 3, 2, 3, 2, 1, document_frequency=2)
