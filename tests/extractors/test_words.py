from tests.extractors.trees import rows, segment

SOURCE = "hay/VERB/0/root/haber garrapatas/NOUN/1/obj/garrapata/Number=Plur"
MT = "there are garrapatas"
THERE = "there/PRON/2/expl are/VERB/0/root/be"


def test_an_unknown_word_is_cited_by_lemma_on_both_sides():
    aligned = segment(SOURCE, MT, f"{THERE} ticks/NOUN/2/nsubj/tick/Number=Plur", "2-3", "2-3", unknown=[2])
    assert rows(aligned, "not-found") == [("garrapata", "tick", "word")]


def test_an_unknown_word_may_take_two_words():
    final = f"{THERE} deer/NOUN/4/compound ticks/NOUN/2/nsubj"
    assert rows(segment(SOURCE, MT, final, "2-3", "2-3 2-4", unknown=[2]), "not-found") == [
        ("garrapata", "deer tick", "word")
    ]


def test_with_no_link_the_word_of_the_same_class_that_is_left_is_the_target():
    final = f"{THERE} often/ADV/2/advmod ticks/NOUN/2/nsubj"
    assert rows(segment(SOURCE, MT, final, "2-3", "", unknown=[2]), "not-found") == [("garrapata", "tick", "word")]


def test_with_two_words_left_the_whole_segment_is_offered():
    final = f"{THERE} ticks/NOUN/2/nsubj and/CCONJ/5/cc fleas/NOUN/3/conj"
    assert rows(segment(SOURCE, MT, final, "2-3", "", unknown=[2]), "not-found") == [("garrapata", None, "word")]


def test_an_unknown_name_that_stays_needs_no_entry():
    source, final = "en/ADP/2/case Iquitos/PROPN/0/root", "at/ADP/2/case Iquitos/PROPN/0/root"
    assert rows(segment(source, "in Iquitos", final, "2-2", "2-2", unknown=[2])) == []


def test_two_source_words_with_one_translation_are_one_entry():
    source = "tos/NOUN/0/root ferina/ADJ/1/amod"
    aligned = segment(source, "cough ferina", "pertussis/NOUN/0/root", "1-1 2-2", "1-1 2-1", unknown=[2])
    assert rows(aligned) == [("tos ferina", "pertussis", "word")]


def test_a_known_word_rendered_otherwise():
    aligned = segment("brotes/NOUN/0/root", "shoots", "outbreaks/NOUN/0/root", "1-1", "1-1")
    assert rows(aligned) == [("brote", "outbreak", "word")]


def test_a_target_verb_brings_its_particle():
    final = "drew/VERB/0/root/draw up/ADP/1/compound:prt"
    assert rows(segment("redactó/VERB/0/root/redactar", "drafted", final, "1-1", "1-1")) == [
        ("redactar", "draw up", "word")
    ]


def test_the_capital_of_a_button_is_not_part_of_the_entry():
    source, final = "click/VERB/0/root Delete/PROPN/1/obj", "pulse/VERB/0/root Eliminar/PROPN/1/obj"
    aligned = segment(source, "pulse Borrar", final, "1-1 2-2", "1-1 2-2", pair="en-es")
    assert rows(aligned, "word-choice") == [("delete", "eliminar", "word")]


def test_a_word_that_only_moved_is_no_choice_even_if_the_links_are_crossed():
    source = "tasa/NOUN/0/root alta/ADJ/1/amod"
    assert (
        rows(segment(source, "rate high", "high/ADJ/2/amod rate/NOUN/0/root", "1-1 2-2", "1-1 2-2"), "word-choice")
        == []
    )


def test_an_acronym_that_reads_like_a_pronoun_is_found_without_a_link():
    source = "la/DET/2/det OMS/PROPN/3/nsubj informa/VERB/0/root"
    aligned = segment(source, "the OMS reports", "WHO/PRON/2/nsubj reports/VERB/0/root", "2-2 3-3", "3-2", unknown=[2])
    assert rows(aligned, "acronym") == [("OMS", "WHO", "SU")]
    assert rows(aligned, "not-found") == []


def test_the_words_of_a_heading_in_capitals_are_no_acronyms():
    aligned = segment(
        "AGUA/NOUN/0/root PURA/ADJ/1/amod", "PURE WATER", "CLEAN/ADJ/2/amod WATER/NOUN/0/root", "1-2 2-1", "1-2 2-1"
    )
    assert rows(aligned, "acronym") == []
    assert rows(aligned, "adjective-noun") == [("agua pura", "clean water", "AU TU")]
