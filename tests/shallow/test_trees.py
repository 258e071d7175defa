import random
import unicodedata
from functools import cache

import pytest

from extractors.trees import ROOT
from pipeline.errors import EngineError
from pipeline.parsing.shallow import open_shallow

pytestmark = pytest.mark.usefixtures("pairs")

# Each arc is dependent, relation, head.
ARCS = {
    "pt": {
        "As normas de higiene dos hospitais públicos mudaram rapidamente.": "As det normas, de case higiene, "
        "higiene nmod normas, dos case hospitais, públicos amod hospitais, normas nsubj mudaram, "
        "rapidamente advmod mudaram, . punct mudaram",
        "O sistema de saúde brasileiro depende de duas vacinas.": "brasileiro amod sistema, vacinas obl depende, "
        "duas nummod vacinas",
        "Eles têm febre, tosse e dor de cabeça.": "febre obj têm, tosse conj febre, dor conj febre, e cc dor",
        "A Organização Mundial da Saúde (OMS) tem publicado dados.": "Mundial flat Organização, "
        "OMS appos Organização, tem aux publicado, Organização nsubj publicado, dados obj publicado",
        "O vírus que causa a doença é perigoso.": "causa acl:relcl vírus, que nsubj causa, é cop perigoso, "
        "vírus nsubj perigoso",
        "Os danos causados pela chuva foram avaliados.": "causados acl danos, chuva obl causados, "
        "danos nsubj:pass avaliados, foram aux:pass avaliados",
        "Ele lavou as mãos depois de uma viagem.": "depois case viagem, de fixed depois, viagem obl lavou",
        "Ele gosta dos seus fatores virais.": "seus det fatores, dos case fatores, virais amod fatores",
    },
    "es": {"El gobierno tuvo en cuenta las normas sanitarias.": "gobierno nsubj tuvo, sanitarias amod normas"},
    "en": {"The doctor's team improved housing standards.": "'s case doctor, doctor nmod:poss team, "
           "team nsubj improved, standards obj improved"},
}  # fmt: skip

# Made-up words, so that no dictionary can know them.
WORDS = [
    ("pt", "Vimos as zorbações novas.", "zorbações", "zorbação NOUN Gender=Fem Number=Plur"),
    ("pt", "Vimos as células zorbóticas.", "zorbóticas", "zorbótico ADJ Gender=Fem Number=Plur"),
    ("pt", "Vimos uma lesão zorbular.", "zorbular", "zorbular ADJ"),
    ("pt", "Eles zorbaram o vírus.", "zorbaram", "zorbar VERB VerbForm=Fin"),
    ("pt", "Ela falou zorbamente.", "zorbamente", "zorbamente ADV"),
    ("pt", "O tratamento com zorbavir falhou.", "zorbavir", "zorbavir NOUN"),
    ("pt", "Vimos o zorbema novo.", "zorbema", "zorbema NOUN Gender=Masc"),
    ("pt", "Vimos o zorbas novo.", "zorbas", "zorbas NOUN Number=Sing"),
    ("pt", "Ele mora em Zorbávia.", "Zorbávia", "Zorbávia PROPN"),
    ("pt", "A COVID-19 chegou.", "COVID-19", "COVID-19 PROPN"),
    ("pt", "Ele mora na cidade.", "na", "em ADP Definite=Def Gender=Fem"),
    ("pt", "Trata-se de um erro.", "Trata-se", "tratar VERB"),
    ("pt", unicodedata.normalize("NFD", "Vimos as nações."), unicodedata.normalize("NFD", "nações"), "nação NOUN"),
    ("es", "Lo tuvieron en cuenta ayer.", "tuvieron", "tener VERB"),
    ("es", "Lo tuvieron en cuenta ayer.", "cuenta", "cuenta NOUN"),
    ("es", "Viven en EE.UU. desde ayer.", "EE.UU.", "EE.UU. PROPN"),
    ("en", "We saw the zorbities.", "zorbities", "zorbity NOUN Number=Plur"),
]


@cache
def parser(language):
    return open_shallow(language)


@cache
def trees(language):
    texts = [*ARCS[language], *(text for code, text, *_ in WORDS if code == language)]
    return dict(zip(texts, parser(language).parse(texts), strict=True))


@pytest.mark.parametrize(("language", "text"), [(language, text) for language in ARCS for text in ARCS[language]])
def test_relations(language, text):
    tree = trees(language)[text]
    found = {f"{it.text} {it.relation} {tree.tokens[it.head].text}" for it in tree.tokens if it.head != ROOT}
    assert set(ARCS[language][text].split(", ")) - found == set()
    assert not tree.doubtful


@pytest.mark.parametrize(("language", "text", "word", "expected"), WORDS)
def test_lemma_part_of_speech_and_features(language, text, word, expected):
    (token,) = (it for it in trees(language)[text].tokens if it.text == word)
    lemma, pos, *features = expected.split()
    assert (token.lemma, token.pos) == (lemma, pos)
    assert [it for it in features if not token.has(it)] == []


def test_each_sentence_has_a_root_and_an_initial_ends_none():
    (tree,) = parser("pt").parse(["Ele chegou. A filha de J. Silva saiu!"])
    assert [it.text for it in tree.tokens if it.head == ROOT] == ["chegou", "saiu"]


def test_text_in_another_language_is_doubtful():
    assert parser("pt").parse(["the weather was rather bad throughout the whole week"])[0].doubtful


@pytest.mark.parametrize("language", ["pt", "en"])
def test_any_text_gives_a_tree_that_covers_it_whatever_its_batch(language):
    pieces = [*"[]()\\^$/<>@*#+.,'’\"«»-\n\0\uffff\ud800\xad\u0301😀", "a@b.example", "3,5", "'s", "Sr."]
    pieces += [
        f" {word} "
        for word in [
            "a",
            "de",
            "que",
            "e",
            "casa",
            "depois",
            "do",
            "não",
            "é",
            "ser",
            "the",
            "of",
            "dog",
            "is",
            "and",
            "WHO",
            "desse",
        ]
    ] * 2
    chance = random.Random(3)
    texts = ["", " ", '""', "(" * 2000 + "a" + ")" * 2000, "a" * 20000, "casa de " * 1000]
    texts += ["".join(chance.choices(pieces, k=12)) for _ in range(150)]
    parsed = parser(language).parse(texts)
    assert parsed[:5:-1] == parser(language).parse(texts[:5:-1])
    for text, tree in zip(texts, parsed, strict=True):
        assert all(it.text and it.lemma and text[it.start : it.end] == it.text for it in tree.tokens)
        assert "".join(it.text for it in tree.tokens) == "".join(text.split())
        roots = [index for index, it in enumerate(tree.tokens) if it.head == ROOT]
        assert sorted(index for root in roots for index in tree.subtree(root)) == list(range(len(tree.tokens)))


@pytest.mark.parametrize(
    ("language", "mode", "used"),
    [
        ("es", "spa-eng", "spa-eng"),
        ("es", "eng-spa", "spa-eng"),
        ("pt", "es-pt_BR", "pt-es"),
        ("en", "es-pt", "eng-spa"),
    ],
)
def test_the_mode_is_a_preference(language, mode, used):
    assert f" {used} " in open_shallow(language, mode).signature


def test_a_language_with_no_pair_is_an_error():
    with pytest.raises(EngineError, match=r"from 'zu'.*Installed modes: .*pt-es.*apt install"):
        open_shallow("zu")
