import random

import pytest

from pipeline.parsing.clear_style import to_universal
from pipeline.parsing.doubt import is_doubtful
from pipeline.parsing.multiword import join_multiword
from pipeline.parsing.words import Word, as_tree, join_hyphenated, link
from tests.parsing.sketches import arcs, sketch


@pytest.mark.parametrize(
    ("clear", "universal"),
    [
        (
            "rely/VERB/ROOT/ on/ADP/prep/rely tests/NOUN/pobj/on of/ADP/prep/tests blood/NOUN/pobj/of",
            "case(tests,on) obl(rely,tests) case(blood,of) nmod(tests,blood)",
        ),
        (
            "ran/VERB/ROOT/ out/ADP/prep/ran of/ADP/prep/out time/NOUN/pobj/of",
            "case(time,out) case(time,of) obl(ran,time)",
        ),
        (
            "shut/VERB/ROOT/ because/SCONJ/prep/shut of/ADP/pcomp/because flu/NOUN/pobj/because",
            "case(flu,because) fixed(because,of) obl(shut,flu)",
        ),
        (
            "risk/NOUN/ROOT/ of/ADP/prep/risk losing/VERB/pcomp/of it/PRON/dobj/losing",
            "mark(losing,of) acl(risk,losing) obj(losing,it)",
        ),
        (
            "She/PRON/nsubj/is is/AUX/ROOT//be nurse/NOUN/attr/is in/ADP/prep/is Lima/PROPN/pobj/in",
            "nsubj(nurse,She) cop(nurse,is) case(Lima,in) obl(nurse,Lima)",
        ),
        (
            "It/PRON/nsubj/is is/AUX/ROOT//be in/ADP/prep/is stock/NOUN/pobj/in",
            "nsubj(stock,It) cop(stock,is) case(stock,in)",
        ),
        ("There/PRON/expl/are are/AUX/ROOT//be beds/NOUN/attr/are", "expl(are,There) nsubj(are,beds)"),
        (
            "fever/NOUN/ROOT/ cough/NOUN/conj/fever and/CCONJ/cc/cough pain/NOUN/conj/cough",
            "conj(fever,cough) cc(pain,and) conj(fever,pain)",
        ),
        (
            "its/PRON/poss/ward ward/NOUN/nsubjpass/set was/AUX/auxpass/set/be set/VERB/ROOT/ up/ADP/prt/set",
            "nmod:poss(ward,its) nsubj:pass(set,ward) aux:pass(set,was) compound:prt(set,up)",
        ),
        (
            "Ada/PROPN/compound/Lovelace Lovelace/PROPN/nsubj/wrote wrote/VERB/ROOT/",
            "nsubj(wrote,Ada) flat(Ada,Lovelace)",
        ),
        ("Health/PROPN/compound/Ministry Ministry/PROPN/ROOT/", "compound(Ministry,Health)"),
        ("costs/VERB/ROOT/ $/SYM/nmod/5 5/NUM/dobj/costs", "obj(costs,$) nummod($,5)"),
    ],
)
def test_english_trees_take_the_shape_of_universal_dependencies(clear, universal):
    words = sketch(clear)
    to_universal(words, is_common=lambda word: word in ("Health", "Ministry"))
    assert arcs(words) == universal


def test_converting_any_tree_leaves_a_tree():
    chance = random.Random(0)
    relations = ["prep", "pobj", "pcomp", "attr", "acomp", "conj", "cc", "compound", "nmod", "expl", "agent"]
    kinds = [("in", "ADP"), ("be", "AUX"), ("Ada", "PROPN"), ("$", "SYM"), ("5", "NUM"), ("-", "PUNCT"), ("go", "VERB")]
    for _ in range(3000):
        drawn = enumerate(chance.choices(kinds, k=8))
        words = [Word(text, at, at + 1, text, pos, chance.choice(relations), "") for at, (text, pos) in drawn]
        link(words, chance.choices(range(8), k=8))
        to_universal(words, is_common=lambda word: False)
        for word in words:
            for _ in words:
                word = word and word.head
            assert word is None
        tree = as_tree("12345678", join_hyphenated(words), doubtful=False)
        assert all((token.head == -1) == (token.relation == "root") for token in tree.tokens)


def test_a_hyphenated_word_is_one_word_with_the_dependents_of_its_parts():
    words = sketch(
        "very/ADV/advmod/well well/ADV/advmod/known +-/PUNCT/punct/known +known/VERB/amod/drugs/know drugs/NOUN/root/"
    )
    words = join_hyphenated(words)
    assert arcs(words) == "advmod(well-known,very) amod(drugs,well-known)"
    assert (words[1].lemma, words[1].pos, words[1].start, words[1].end) == ("well-known", "ADJ", 5, 15)


def test_a_hyphenated_noun_inflects_at_its_head():
    words = sketch("passers/NOUN/root//passer +-/PUNCT/punct/passers +by/ADP/prep/passers")
    assert [word.lemma for word in join_hyphenated(words)] == ["passer-by"]


def test_a_dash_between_spaces_joins_nothing():
    assert len(join_hyphenated(sketch("flu/NOUN/root/ -/PUNCT/punct/flu cold/NOUN/appos/flu"))) == 3


def test_a_cycle_is_broken_into_a_root():
    words = sketch("a/X/dep/b b/X/dep/c c/X/dep/a")
    assert (arcs(words), words[2].relation) == ("dep(b,a) dep(c,b)", "root")


def test_a_possessive_in_a_multiword_token_keeps_its_own_characters():
    words = sketch("Ana/PROPN/root/ +'s/PART/case/Ana")
    for word in words:
        word.start, word.end = 0, 5
    assert [(word.start, word.end) for word in join_multiword("Ana's", words, [words])] == [(0, 3), (3, 5)]


@pytest.mark.parametrize(
    ("parse", "wrong_moves", "doubtful"),
    [
        ("nurses/NOUN/nsubj/give give/VERB/root/ doses/NOUN/obj/give", None, False),
        ("nurses/NOUN/nsubj/give give/VERB/root/ doses/NOUN/obj/give", 0.1, False),
        ("nurses/NOUN/nsubj/give give/VERB/root/ doses/NOUN/obj/give", 1.0, True),
        ("nurses/NOUN/nsubj/give give/VERB/root/ doses/NOUN/nsubj/give", None, True),
        ("run/VERB/nsubj/give give/VERB/root/", None, True),
        ("give/VERB/root/ the/DET/obj/give doses/NOUN/nmod/the", None, True),
    ],
)
def test_an_ill_formed_tree_or_a_hesitant_parser_is_doubtful(parse, wrong_moves, doubtful):
    assert is_doubtful(sketch(parse), wrong_moves) is doubtful
