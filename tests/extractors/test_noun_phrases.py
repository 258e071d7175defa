import pytest

from extractors.catalogue import extract
from extractors.complex_np import complex_phrases
from extractors.noun_compound import compounds
from pipeline.corpus.vocabulary import vocabulary
from tests.extractors.trees import rows, segment, tree

RULES = "las/DET/2/det normas/NOUN/0/root de/ADP/4/case higiene/NOUN/2/nmod"


def candidates(finder, language, words):
    side = vocabulary(language).side(tree(words))
    return {" ".join(side[index].text for index in found) for found in finder(side)}


def test_nested_phrases_are_candidates_but_not_one_that_cuts_a_conjunct_short():
    words = (
        "Oficina/PROPN/0/root de/ADP/3/case Salud/PROPN/1/nmod Rural/ADJ/3/amod y/CCONJ/6/cc "
        "Control/PROPN/3/conj de/ADP/9/case los/DET/9/det Vectores/PROPN/6/nmod"
    )
    assert candidates(complex_phrases, "es", words) == {
        "Oficina de Salud Rural y Control de los Vectores",
        "Oficina de Salud Rural",
        "Salud Rural y Control de los Vectores",
        "Salud Rural y Control",
        "Control de los Vectores",
    }


@pytest.mark.parametrize(
    "words",
    [
        "dietas/NOUN/0/root sanas/ADJ/1/amod y/CCONJ/4/cc variadas/ADJ/2/conj",
        "zonas/NOUN/0/root que/PRON/3/nsubj carecen/VERB/1/acl:relcl de/ADP/5/case agua/NOUN/3/obl",
        "casos/NOUN/0/root (/PUNCT/4/punct de/ADP/4/case dengue/NOUN/1/nmod )/PUNCT/4/punct",
        "dosis/NOUN/0/root de/ADP/4/case 5/NUM/4/nummod gramos/NOUN/1/nmod",
    ],
    ids=["all terminal", "relative clause", "parenthesis", "number"],
)
def test_what_cannot_be_an_entry_is_no_candidate(words):
    assert candidates(complex_phrases, "es", words) == set()


def test_each_shorter_compound_is_a_candidate():
    words = "water/NOUN/2/compound quality/NOUN/3/compound report/NOUN/0/root"
    assert candidates(compounds, "en", words) == {"water quality", "water quality report"}


def test_a_chain_that_loses_its_preposition_is_nn1_with_the_spans_of_all_three_sides():
    final = "hygiene/NOUN/2/compound standards/NOUN/0/root"
    aligned = segment(RULES, "the norms of hygiene", final, "2-2 4-4", "2-2 4-1")
    (found,) = extract(aligned, ["complex-np"])
    assert (found.source.text, found.mt.text, found.target.text) == (
        "normas de higiene",
        "norms of hygiene",
        "hygiene standards",
    )
    assert (found.source.spans, found.mt.spans, found.target.spans) == (((4, 21),), ((4, 20),), ((0, 17),))
    assert found.entry_types == ("NN1",)
    assert found.links == ((0, 1), (2, 0))


def test_a_chain_that_keeps_its_preposition_is_nn2():
    final = "rules/NOUN/0/root on/ADP/3/case hygiene/NOUN/1/nmod"
    aligned = segment(RULES, "the norms of hygiene", final, "2-2 4-4", "2-1 4-3")
    assert rows(aligned, "complex-np") == [("normas de higiene", "rules on hygiene", "NN2")]


def test_a_name_is_an_su_in_one_row_with_its_other_type():
    source = "el/DET/2/det Registro/PROPN/0/root de/ADP/4/case Vacunas/PROPN/2/nmod"
    final = "the/DET/3/det Vaccine/PROPN/3/compound Registry/PROPN/0/root"
    aligned = segment(source, "the Register of Vaccines", final, "2-2 4-4", "2-3 4-2")
    assert rows(aligned, "complex-np") == [("Registro de Vacunas", "Vaccine Registry", "SU NN1")]


def test_where_mt_and_final_agree_only_a_compound_is_suggested():
    kept = "norms/NOUN/0/root of/ADP/3/case hygiene/NOUN/1/nmod"
    assert rows(segment(RULES, "norms of hygiene", kept, "2-1 4-3", "2-1 4-3"), "complex-np") == []
    compound = "hygiene/NOUN/2/compound norms/NOUN/0/root"
    (found,) = extract(segment(RULES, "hygiene norms", compound, "2-2 4-1", "2-2 4-1"))
    assert (found.target.text, found.is_edit) == ("hygiene norms", False)


def test_a_change_of_number_case_or_punctuation_is_no_suggestion():
    final = "The/DET/2/det Norm/NOUN/0/root of/ADP/4/case Hygiene/NOUN/2/nmod ./PUNCT/2/punct"
    assert rows(segment(RULES, "the norms of hygiene", final, "2-2 4-4", "2-2 4-4")) == []


def test_a_rewritten_phrase_with_no_links_gets_the_whole_segment():
    final = "keep/VERB/0/root clean/ADJ/1/xcomp"
    assert rows(segment(RULES, "the norms of hygiene", final, "2-2 4-4", "")) == [("normas de higiene", None, "NN2")]


def test_an_english_compound_takes_a_chain():
    source = "booster/NOUN/2/compound dose/NOUN/0/root"
    final = "dosis/NOUN/0/root de/ADP/3/case refuerzo/NOUN/1/nmod"
    aligned = segment(source, "dosis de elevador", final, "1-3 2-1", "1-3 2-1", pair="en-es")
    assert rows(aligned, "noun-compound") == [("booster dose", "dosis de refuerzo", "NN1")]


def test_a_doubtful_parse_lowers_the_confidence():
    final = "hygiene/NOUN/2/compound standards/NOUN/0/root"
    sound, doubtful = (
        extract(segment(RULES, "the norms of hygiene", final, "2-2 4-4", "2-2 4-1", doubtful=flag))[0].confidence
        for flag in (False, True)
    )
    assert sound == 1 > doubtful


def test_links_mixed_up_within_a_phrase_leave_the_phrase_sure():
    final = "hygiene/NOUN/2/compound standards/NOUN/0/root"
    aligned = segment(RULES, "the norms of hygiene", final, "2-2 4-4", "2-1:.5 2-2:.5 4-1:.5 4-2:.5")
    assert extract(aligned, ["complex-np"])[0].confidence == 1
