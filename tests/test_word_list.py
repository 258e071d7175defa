import pytest

from pipeline.corpus.lemma_list import WordList, lemma_of


def test_a_word_list_answers_as_the_dict_it_was_made_from():
    lemmas = {f"forma{number}": f"lema{number // 3}" for number in range(500)} | {"año": "año", "años": "año"}
    words = WordList(lemmas)
    assert (dict(words), len(words)) == (lemmas, 502)
    for absent in ("", "forma", "orma1", "lema1", "forma1\tlema0", "\ud800"):
        assert absent not in words and words.get(absent, "none") == "none"
    with pytest.raises(KeyError):
        words["ano"]


def test_a_language_with_no_list_keeps_its_forms():
    assert [lemma_of("hospitales", language) for language in ("es", "zz")] == ["hospital", "hospitales"]
