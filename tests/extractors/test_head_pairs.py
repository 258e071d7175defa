from extractors.catalogue import extract
from tests.extractors.trees import rows, segment


def test_an_adjacent_adjective_and_noun_are_an_au_and_a_tu():
    aligned = segment(
        "casos/NOUN/0/root leves/ADJ/1/amod", "slight cases", "mild/ADJ/2/amod cases/NOUN/0/root", "1-2 2-1", "1-2 2-1"
    )
    assert rows(aligned, "adjective-noun") == [("casos leves", "mild cases", "AU TU")]


def test_a_coordinated_adjective_pairs_with_its_noun_at_a_distance():
    source = "casos/NOUN/0/root nuevos/ADJ/1/amod y/CCONJ/4/cc leves/ADJ/2/conj"
    final = "mild/ADJ/4/amod and/CCONJ/3/cc new/ADJ/1/conj cases/NOUN/0/root"
    (found,) = extract(segment(source, "new and slight cases", final, "1-4 2-1 4-3", "1-4 2-3 4-1"), ["adjective-noun"])
    assert (found.source.text, found.target.text, found.entry_types) == ("casos leves", "mild cases", ("TU",))
    assert found.source.spans == ((0, 5), (15, 20))


VERB_OBJECT = "médicos/NOUN/2/nsubj aseguran/VERB/0/root/asegurar la/DET/4/det calidad/NOUN/2/obj"


def test_a_verb_is_cited_by_its_lemma_beside_its_object():
    final = "doctors/NOUN/2/nsubj ensured/VERB/0/root/ensure quality/NOUN/2/obj"
    aligned = segment(VERB_OBJECT, "doctors assure the quality", final, "1-1 2-2 4-4", "1-1 2-2 4-3")
    assert rows(aligned, "verb-object") == [("asegurar calidad", "ensure quality", "TU")]
    assert rows(aligned, "subject-verb") == [("médicos asegurar", "doctors ensure", "TU")]


def test_a_verb_with_another_subject_is_not_the_target():
    final = "doctors/NOUN/2/nsubj say/VERB/0/root laws/NOUN/4/nsubj ensure/VERB/2/ccomp quality/NOUN/4/obj"
    aligned = segment(VERB_OBJECT, "doctors assure the quality", final, "1-1 2-2 4-4", "1-1 2-4 4-5")
    assert rows(aligned, "verb-object") == [("asegurar calidad", None, "TU")]


def test_a_change_of_tense_is_no_suggestion():
    final = "doctors/NOUN/2/nsubj assured/VERB/0/root/assure the/DET/4/det quality/NOUN/2/obj"
    assert rows(segment(VERB_OBJECT, "doctors assure the quality", final, "1-1 2-2 4-4", "1-1 2-2 4-4")) == []


def test_an_irregular_participle_is_the_same_verb():
    aligned = segment("said/VERB/0/root/say", "ha dicho", "dijo/VERB/0/root/decir", "1-2", "1-1", pair="en-es")
    assert rows(aligned) == []


def test_an_adverb_and_its_verb():
    source = "vigilan/VERB/0/root/vigilar estrechamente/ADV/1/advmod"
    aligned = segment(source, "watch narrowly", "closely/ADV/2/advmod monitor/VERB/0/root", "1-1 2-2", "1-2 2-1")
    assert rows(aligned, "adverb-verb") == [("vigilar estrechamente", "closely monitor", "AU TU")]


def test_a_finite_verb_that_was_parsed_as_an_adjective_is_still_a_verb():
    source = "equipo/NOUN/0/root vigila/VERB/1/amod/vigilar/VerbForm=Fin estrechamente/ADV/2/advmod"
    final = "team/NOUN/3/nsubj closely/ADV/3/advmod monitors/VERB/0/root/monitor"
    aligned = segment(source, "team watches narrowly", final, "1-1 2-2 3-3", "1-1 2-3 3-2")
    assert rows(aligned, "adverb-verb") == [("vigilar estrechamente", "closely monitor", "AU TU")]
    assert rows(aligned, "adjective-noun") == []


DEPENDS = "depende/VERB/0/root/depender del/ADP/3/case/de clima/NOUN/1/obl"


def test_a_bound_preposition_is_found_through_a_contraction():
    final = "depends/VERB/0/root/depend on/ADP/4/case the/DET/4/det climate/NOUN/1/obl"
    assert rows(segment(DEPENDS, "depends of the climate", final, "1-1 3-4", "1-1 3-4")) == [
        ("depender de", "depend on", "TU")
    ]
    assert rows(segment(DEPENDS, "depends on the climate", final, "1-1 3-4", "1-1 3-4")) == []


def test_a_verb_may_lose_its_preposition():
    source = "carece/VERB/0/root/carecer de/ADP/3/case agua/NOUN/1/obl"
    aligned = segment(source, "lacks of water", "lacks/VERB/0/root/lack water/NOUN/1/obj", "1-1 3-3", "1-1 3-2")
    assert rows(aligned) == [("carecer de", "lack", "TU")]


def test_an_article_taken_out_or_put_in():
    taken = segment("la/DET/2/det malaria/NOUN/0/root", "the malaria", "malaria/NOUN/0/root", "2-2", "2-1")
    put = segment("health/NOUN/0/root", "salud", "la/DET/2/det salud/NOUN/0/root", "1-1", "1-2", pair="en-es")
    assert rows(taken, "article") == [("la malaria", "malaria", "TU")]
    assert rows(put, "article") == [("health", "la salud", "TU")]


def test_an_article_that_gave_way_to_a_possessive_is_not_an_article_entry():
    final = "their/PRON/2/nmod:poss hands/NOUN/0/root"
    assert rows(segment("las/DET/2/det manos/NOUN/0/root", "the hands", final, "2-2", "2-2")) == []
