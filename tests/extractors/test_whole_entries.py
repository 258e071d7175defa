"""Both sides of an entry are whole, say the same and are cited alike, or the occurrence says how they are not."""

import pytest

from extractors.catalogue import extract
from tests.extractors.trees import segment

IMPERATIVE = "Mood=Imp|VerbForm=Fin"
MENDED = {
    "a negation that became a prefix": (
        segment(
            "gastos/NOUN/0/root no/ADV/3/advmod urgentes/ADJ/1/amod/urgente",
            "costs no pressing",
            "non-urgent/ADJ/2/amod costs/NOUN/0/root",
            "1-1 2-2 3-3",
            "1-2 3-1",
        ),
        ("gastos no urgentes", "non-urgent costs"),
    ),
    "a prefix that became a preposition": (
        segment(
            "desaconsejan/VERB/0/root/desaconsejar fumar/VERB/1/xcomp",
            "desaconsejan smoke",
            "advise/VERB/0/root against/ADP/3/mark smoking/VERB/1/advcl/smoke",
            "1-1 2-2",
            "1-1 2-3",
            unknown=[1],
        ),
        ("desaconsejar", "advise against"),
    ),
    "an idiom in the source": (
        segment(
            "pusieron/VERB/0/root/poner en/ADP/3/case marcha/NOUN/1/obl planes/NOUN/1/obj",
            "put in march plans",
            "launched/VERB/0/root/launch plans/NOUN/1/obj",
            "1-1 2-2 3-3 4-4",
            "1-1 4-2",
        ),
        ("poner en marcha", "launch"),
    ),
    "an idiom in the target": (
        segment(
            "launched/VERB/0/root/launch plans/NOUN/1/obj",
            "lanzaron planes",
            "pusieron/VERB/0/root/poner en/ADP/3/case marcha/NOUN/1/obl planes/NOUN/1/obj",
            "1-1 2-2",
            "1-1 2-4",
            pair="en-es",
        ),
        ("launch", "poner en marcha"),
    ),
    "half of a compound": (
        segment(
            "toothpaste/NOUN/0/root",
            "toothpaste",
            "pasta/NOUN/0/root de/ADP/3/case dientes/NOUN/1/nmod",
            "1-1",
            "1-1",
            pair="en-es",
            unknown=[1],
        ),
        ("toothpaste", "pasta de dientes"),
    ),
    "a participle for an adjective": (
        segment(
            "precios/NOUN/0/root ascendentes/ADJ/1/amod/ascendente",
            "upward prices",
            "rising/VERB/2/amod/rise/VerbForm=Part prices/NOUN/0/root",
            "1-2 2-1",
            "1-2 2-1",
        ),
        ("ascendente", "rising"),
    ),
    "an order that was taken for a noun": (
        segment("Evite/NOUN/0/root", "Avert", f"Avoid/VERB/0/root/avoid/{IMPERATIVE}", "1-1", "1-1"),
        ("evitar", "avoid"),
    ),
    "a plural with no singular": (
        segment(
            "sarampión/NOUN/0/root//Number=Sing",
            "sarampión",
            "measles/NOUN/0/root/measle/Number=Plur",
            "1-1",
            "1-1",
            unknown=[1],
        ),
        ("sarampión", "measles"),
    ),
    "a form of two verbs": (
        segment("Create/VERB/0/root", "Haga", f"Cree/VERB/0/root/creer/{IMPERATIVE}", "1-1", "1-1", pair="en-es"),
        ("create", "crear"),
    ),
}
FLAWED = {
    "reversed": segment(
        "desconocen/VERB/0/root/desconocer",
        "ignore",
        "do/AUX/3/aux not/PART/3/advmod know/VERB/0/root",
        "1-1",
        "1-3",
    ),
    "says-more": segment(
        "vacuna/NOUN/0/root basada/ADJ/1/amod/basado en/ADP/4/case proteínas/NOUN/1/obl",
        "vaccine founded in proteins",
        "protein-based/ADJ/2/amod vaccine/NOUN/0/root",
        "1-1 2-2 3-3 4-4",
        "1-2 2-1",
    ),
    "says-less": segment(
        "careta/NOUN/0/root", "mask", "face/NOUN/2/compound shield/NOUN/0/root", "1-1", "1-2"
    ),
    "in-reworded-phrase": segment(
        "alergia/NOUN/0/root al/ADP/3/case polen/NOUN/1/nmod",
        "allergy to pollen",
        "hay/NOUN/2/compound fever/NOUN/0/root",
        "1-1 2-2 3-3",
        "1-2 3-1",
    ),
    "other-class": segment("frecuencia/NOUN/0/root", "frequency", "often/ADV/0/root", "1-1", "1-1"),
}  # fmt: skip


@pytest.mark.parametrize(("aligned", "wanted"), MENDED.values(), ids=MENDED)
def test_an_entry_is_made_whole_and_cited_like_its_translation(aligned, wanted):
    found = {(each.source.text, each.target.text): each.flaws for each in extract(aligned) if each.target}

    assert found.get(wanted) == (), found


@pytest.mark.parametrize("flaw", FLAWED)
def test_a_word_that_cannot_be_mended_carries_its_flaw(flaw):
    words = [each for each in extract(FLAWED[flaw]) if each.kind == "word-choice"]

    assert words
    assert all(flaw in each.flaws for each in words)


def test_the_verb_of_an_idiom_says_less_than_its_translation_with_any_other_word():
    found = {each.source.text: each.flaws for each in extract(MENDED["an idiom in the source"][0]) if each.target}

    assert "poner" not in found
    assert found["poner planes"] == ("says-more",)


def test_a_phrase_is_a_fragment_where_both_sides_cut_a_modifier_off():
    aligned = segment(
        "zonas/NOUN/0/root de/ADP/3/case riesgo/NOUN/1/nmod alto/ADJ/3/amod",
        "zones of high risk",
        "high/ADJ/2/amod risk/NOUN/3/compound areas/NOUN/0/root",
        "1-1 2-2 3-4 4-3",
        "1-3 3-2 4-1",
    )
    cut = segment(
        "zonas/NOUN/0/root de/ADP/3/case riesgo/NOUN/1/nmod de/ADP/5/case incendio/NOUN/3/nmod",
        "zones of risk of fire",
        "fire/NOUN/2/compound risk/NOUN/3/compound areas/NOUN/0/root",
        "1-1 2-2 3-3 4-4 5-5",
        "1-3 3-2 5-1",
    )

    flaws = {each.target.text: each.flaws for each in (*extract(aligned), *extract(cut)) if each.target}

    assert (flaws["high risk areas"], flaws["fire risk areas"], flaws["risk areas"]) == ((), (), ("fragment",))
