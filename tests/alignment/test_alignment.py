from itertools import permutations, product

import numpy as np
import pytest

from pipeline.alignment.aligner import Aligner
from pipeline.alignment.grids import Axis, Grid
from pipeline.alignment.learning import Learner
from pipeline.alignment.lexical import counterparts, pair_set
from pipeline.alignment.lexicon import Lexicon
from pipeline.alignment.matching import one_to_one
from pipeline.alignment.word_order import link_shares
from pipeline.corpus.vocabulary import vocabularies
from tests.extractors.trees import tree


def align(source, mt, final, corpus=(), dictionary=()):
    """The likely links between content words, as pairs of words."""
    spanish, english = vocabularies("es-en")
    sides = spanish.side(tree(source)), english.unparsed_side(mt), english.side(tree(final))
    small = counterparts(spanish, english, None)
    bitext = [*corpus, (sides[0].tree.text, sides[2].tree.text)]
    (lexicon,) = Learner(spanish, english, small).learn([bitext], Lexicon.total([]), lambda steps: None)
    known = pair_set({(spanish.entry(one).stem, english.entry(other).stem) for one, other in dictionary})
    ((to_final, _),) = Aligner(spanish, english, lexicon, small, known).align([sides])
    return {
        (sides[0][index].text, sides[2][other].text)
        for index in sides[0].content
        for other, probability in to_final[index].items()
        if probability > 0.5 and other in sides[2].content
    }


def test_a_reversed_noun_phrase_is_linked_head_to_head_with_no_lexical_evidence():
    source = "el/DET/2/det dolor/NOUN/0/root de/ADP/4/case pecho/NOUN/2/nmod"
    final = "the/DET/3/det chest/NOUN/3/compound pain/NOUN/0/root"
    assert align(source, "the ache of breast", final) == {("dolor", "pain"), ("pecho", "chest")}


def test_cognates_are_linked_across_a_change_of_category_and_order():
    source = "vacunar/VERB/0/root es/AUX/3/cop urgente/ADJ/1/xcomp"
    final = "urgent/ADJ/2/amod vaccination/NOUN/0/root"
    assert align(source, "vaccinate is urgent", final) == {("vacunar", "vaccination"), ("urgente", "urgent")}


LIST = (
    "perros/NOUN/0/root y/CCONJ/3/cc gatos/NOUN/1/conj",
    "zzz and yyy",
    "cats/NOUN/0/root and/CCONJ/3/cc dogs/NOUN/1/conj",
)
CROSSED = {("perros", "dogs"), ("gatos", "cats")}


def test_with_no_evidence_a_list_keeps_its_order():
    assert align(*LIST) == {("perros", "cats"), ("gatos", "dogs")}


def test_the_dictionary_overrules_the_order():
    assert align(*LIST, dictionary=[("perro", "dog"), ("gato", "cat")]) == CROSSED


def test_the_corpus_overrules_the_order():
    corpus = [("un perro", "a dog"), ("el perro", "the dog"), ("un gato", "a cat"), ("el gato", "the cat")]
    assert align(*LIST, corpus=corpus) == CROSSED


def test_what_the_post_editor_left_unchanged_overrules_the_order():
    assert align(LIST[0], "dogs and cats", LIST[2]) == CROSSED


def test_one_word_takes_two_where_the_corpus_says_so():
    corpus = [
        (f"{one} computadora", f"{other} data engine") for one, other in [("la", "the"), ("una", "a"), ("esta", "this")]
    ]
    final = "the/DET/3/det data/NOUN/3/compound engine/NOUN/0/root"
    links = align("la/DET/2/det computadora/NOUN/0/root", "the computadora", final, corpus=corpus)
    assert links == {("computadora", "data"), ("computadora", "engine")}


def test_padding_and_neighbours_in_a_batch_change_no_share():
    spanish, english = vocabularies("es-en")
    sources, targets = (
        [spanish.entries("a b c"), spanish.entries("a b c d e f")],
        [english.entries("x y"), english.entries("x y z w")],
    )
    ratios = np.random.default_rng(1).uniform(0.1, 9, (2, 6, 4)).astype(np.float32)
    together = link_shares(Grid([0, 1], Axis.of(sources), Axis.of(targets)), ratios)
    alone = link_shares(Grid([0], Axis.of(sources[:1]), Axis.of(targets[:1])), ratios[:1, :3, :2])
    for both, one in zip(together, alone, strict=True):
        assert both[0, :3, :2] == pytest.approx(one[0], abs=1e-5)


def test_matching_comes_close_to_summing_over_all_matchings():
    odds = np.array([[9, 1, 0.2], [4, 3, 0.1], [0.1, 0.5, 2]], dtype=np.float32)
    matchings = {
        frozenset((row, column) for row, column, kept in zip(range(3), columns, chosen, strict=True) if kept)
        for columns in permutations(range(3))
        for chosen in product([False, True], repeat=3)
    }
    weights = {matching: np.prod([odds[cell] for cell in matching]) for matching in matchings}
    exact = [
        [sum(w for m, w in weights.items() if (row, column) in m) / sum(weights.values()) for column in range(3)]
        for row in range(3)
    ]
    assert one_to_one(odds[None])[0] == pytest.approx(np.array(exact), abs=0.06)


def test_lexicons_survive_storage_and_add_up():
    spanish, english = vocabularies("es-en")
    learner = Learner(spanish, english, counterparts(spanish, english, None))
    parts = learner.learn(
        [[("el virus", "the virus")], [("un virus", "a virus")]], Lexicon.total([]), lambda steps: None
    )
    total = Lexicon.total(Lexicon.from_bytes(part.to_bytes()) for part in parts)
    key = np.array([spanish.entry("virus").stem << 32 | english.entry("virus").stem], dtype=np.uint64)
    assert total.words == 4
    assert total.links.get(key)[0] == pytest.approx(2, abs=0.05)
