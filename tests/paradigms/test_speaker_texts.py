import re

import pytest

import configs
from lexglean import Paradigms
from pipeline.inflection.speaker_texts import speaker_texts

ENGLISH = configs.language("en")["speaker"]
SHIPPED = sorted({path.stem for path in (configs.SHIPPED / "languages").glob("*.toml")} - {"und", "en"})


@pytest.mark.parametrize("language", SHIPPED)
def test_every_profile_says_all_that_a_speaker_reads(language):
    own = configs.language(language)["speaker"]
    assert own.keys() == ENGLISH.keys() and len(set(own["keys"].split())) == 4
    for name, text in own.items():
        assert sorted(re.findall(r"“?{\w+}”?", text)) == sorted(re.findall(r"“?{\w+}”?", ENGLISH[name])), name


def test_questions_are_in_the_words_language_and_in_english_where_it_has_no_profile():
    question = Paradigms.load(configs.SAMPLE / "es.dix", "es").interview("zarandel").question()
    assert question.text in {
        f"¿Es “{question.form}” una forma de la misma palabra que “zarandel”?",
        f"¿Se puede decir “{question.phrase}”?",
    }
    assert speaker_texts("xx") == ENGLISH | {"language": "en"}
