"""The papers' methods, on the papers' own examples."""

from itertools import product

import numpy as np
import pytest

from lexglean import Paradigms
from paradigms.corpus import Corpus
from paradigms.interview import Interview
from paradigms.inventory import Inventory
from paradigms.published.elimination import Elimination, confirm_or_discard, id3
from paradigms.published.hmm import forward_backward, observed
from paradigms.published.scores import CorpusScore
from paradigms.published.trigrams import WittenBell
from pipeline.apertium.dix import load_monolingual
from pipeline.errors import UsageError
from tests.paradigms.dictionaries import dix

ENGLISH = {
    "p1": ":<n><sg> s:<n><pl>",
    "p2": "y:y<n><sg> ies:y<n><pl>",
    "p3": "y:y<vblex><inf> ies:y<vblex><pri> ied:y<vblex><past> ying:y<vblex><ger>",
    "p4": "um:um<n><sg> a:um<n><pl>",
}
SENTENCES = "la mesa\nla silla\nel libro\nel vaso\nlas mesas\nlos libros\nel coche muy alto\nel gato muy rojo\n" * 5


def questions(interview, valid):
    while question := interview.question():
        interview.answer(question.form in valid)
    return [answer["form"] for answer in interview.answers]


def entry(candidate):
    return f"{candidate.stem}/{candidate.paradigm}"


def test_policies_is_scored_and_settled_as_in_2011(write):
    engine = Paradigms.load(write(dix(ENGLISH)), "en", [write("policy policies", "text")], "heuristic")
    interview = engine.interview("policies")
    scores = {"polic/p2": 1.41, "polic/p3": 1.0, "policies/p1": 0.71, "policie/p1": 0.71}
    assert {entry(c): c.probability * 3.83 for c in interview.candidates()} == pytest.approx(scores, abs=0.01)
    assert questions(interview, {"policy", "policies"}) == ["policy", "policied"]
    assert [entry(candidate) for candidate in interview.candidates()] == ["polic/p2"]


def test_forms_under_the_ratio_threshold_do_not_count(write):
    stems = [letter * 3 for letter in "bcdfghjklmn"]
    inventory = Inventory(load_monolingual(write(dix({"p3": ENGLISH["p3"]}, [(stem, "p3") for stem in stems]))))
    # Of eleven stems, -y has all, -ies two, -ied one (under a tenth) and -ying none.
    words = {*(stem + "y" for stem in stems), "bbbies", "cccies", "bbbied", "copy", "copied"}
    assert CorpusScore(inventory, words).score("cop", inventory.shapes[0]) == pytest.approx(1 / 2**0.5)


@pytest.mark.parametrize(
    ("choose", "scores", "expected"),
    [
        (confirm_or_discard, (0.31, 0.25, 0.23, 0.21), ["copie", "copy", "copied"]),
        (id3, (0.31, 0.25, 0.23, 0.21), ["copy", "copied"]),
        (confirm_or_discard, (0.04, 0.04, 0.02, 0.9), ["copied"]),
        (id3, (0.04, 0.04, 0.02, 0.9), ["copied"]),
    ],
)
def test_copies_takes_the_questions_of_2016(write, choose, scores, expected):
    """Table 2 and figures 1 and 2. `copied` and the paper's `copying` split the candidates alike."""
    found = {entry(c): c for c in Paradigms.load(write(dix(ENGLISH)), "xx", method="id3").guess("copies")}
    ordered = sorted(zip(scores, ("copie/p1", "cop/p2", "copies/p1", "cop/p3"), strict=True), reverse=True)
    inquiry = Elimination("copies", [[found[n]] for _, n in ordered], [s for s, _ in ordered], np.zeros(10), choose)
    interview = Interview("copies", inquiry)
    assert questions(interview, {"copy", "copies", "copied", "copying"}) == expected
    assert entry(interview.candidates()[0]) == "cop/p3"


def test_the_baby_is_crying_today_gives_the_training_data_of_2016(write):
    entries = [("the", "p5"), ("bab", "p2"), ("is", "p5"), ("cr", "p3")]
    dictionary = load_monolingual(write(dix(ENGLISH | {"p5": ":<adv>"}, entries)))
    found = [observed(word, Inventory(dictionary), dictionary) for word in ("the", "baby", "is", "crying", "today")]
    # The paper's table gives "is" the empty output, though its rule of the longest suffix gives -s.
    assert found == [("", [4]), ("y", [1]), ("s", [4]), ("ying", [2]), ("y", [0, 1, 2, 4])]


def test_forward_backward_equals_the_sum_over_all_paths():
    chance = np.random.default_rng(3)
    start, transitions, emitted = chance.random(3), chance.random((3, 3)), chance.random((4, 1, 3))
    occupied, moved = np.zeros((4, 3)), np.zeros((3, 3))
    for path in product(range(3), repeat=4):
        weight = start[path[0]] * transitions[path[:-1], path[1:]].prod() * emitted[range(4), 0, path].prod()
        occupied[range(4), path] += weight
        np.add.at(moved, (path[:-1], path[1:]), weight)
    gamma, xi = forward_backward(start, transitions, emitted)
    assert gamma[:, 0] == pytest.approx(occupied / occupied[0].sum())
    assert xi == pytest.approx(moved / occupied[0].sum())


def test_the_hmm_reads_the_sentence(spanish_dix, write):
    engine = Paradigms.load(spanish_dix, "xx", [write(SENTENCES, "text")], "id3-hmm")
    assert entry(engine.guess("caro", "el libro muy caro")[0]) == "car/alt/o__adj"
    assert engine.guess("caro", "el caro muy alto")[0].tags[0] == "n"
    with pytest.raises(UsageError, match="corpus"):
        Paradigms.load(spanish_dix, "xx", method="id3-hmm")


def test_witten_bell_by_hand():
    model = WittenBell(["", "", "a", "b", "", "", "a", "a", "", ""])
    unigram = (1 + 3 / 4) / (6 + 3)
    bigram = (1 + 3 * unigram) / (3 + 3)
    assert model.probability("", "a", "b") == pytest.approx((1 + 2 * bigram) / (2 + 2))
    assert sum(model.probability("", "a", tag) for tag in ("a", "b", "", "unseen")) == pytest.approx(1)


@pytest.mark.parametrize("method", ["heuristic", "id3", "id3-hmm"])
@pytest.mark.parametrize(("word", "ranked"), [("taza", ["mesa__n", "libro__n"]), ("mapa", ["libro__n", "mesa__n"])])
def test_the_corpus_votes_among_equal_forms_as_in_2012(spanish_dix, write, method, word, ranked):
    text = write(SENTENCES + "la taza\nlas tazas\nel taza\nel mapa\nlos mapas\n", "text")
    interview = Paradigms.load(spanish_dix, "xx", [text], method).interview(word)
    questions(interview, {word, word + "s"})
    assert [candidate.paradigm for candidate in interview.candidates()] == ranked


def test_a_corpus_keeps_its_lines_apart():
    corpus = Corpus(["Vino Ana.", "", "Ana vino"])
    assert [corpus.around(place) for place in corpus.places("ana")] == [(["vino"], ["."]), ([], ["vino"])]
    assert corpus.capitals == {"ana": 1}
