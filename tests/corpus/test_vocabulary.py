import pytest

from pipeline.corpus.vocabulary import vocabulary


@pytest.mark.parametrize(
    ("language", "word", "singular"),
    [
        ("es", "vacunas", "vacuna"),
        ("es", "vacuna", "vacuna"),
        ("es", "naciones", "nación"),
        ("es", "crisis", "crisis"),
        ("es", "arbovirus", "arbovirus"),
        ("en", "viruses", "virus"),
        ("en", "metaspecies", "metaspecies"),
        ("en", "PCs", "pc"),
        ("pt", "infecções", "infecção"),
    ],
)
def test_a_noun_keeps_one_singular(language, word, singular):
    assert vocabulary(language).entry(word).spelling.singular == singular


def test_text_splits_as_the_parsers_split_it():
    side = vocabulary("en").unparsed_side("PAHO's second-hand data: 1,200.5 (COVID-19).")
    assert [token.text for token in side.tree.tokens] == [
        "PAHO",
        "'s",
        "second-hand",
        "data",
        ":",
        "1,200.5",
        "(",
        "COVID-19",
        ")",
        ".",
    ]


def test_cognates_sound_alike():
    assert vocabulary("es").entry("teorías").sound == "teoria"
    assert vocabulary("en").entry("pharmacy").sound == "farmaci"
