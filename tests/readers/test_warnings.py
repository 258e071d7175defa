"""Files that read without error and are not what they seem."""

from itertools import pairwise

import pytest

from tests.readers.writers import JOB, read, tsv

PORTUGUESE = "Não há um caso em que o vírus da gripe seja pior do que uma constipação."
SUBJECTS = ["cholera", "measles", "rabies", "dengue", "malaria", "tetanus", "leprosy", "typhus"]


@pytest.mark.parametrize(
    ("job", "pair", "expected"),
    [
        ([(PORTUGUESE, *JOB[0][1:])], "es-en", "the source text seems to be in the wrong language: 'pt'"),
        (JOB, "es-pt", "the MT text seems to be in the wrong language: 'en'"),
        (JOB, "en-es", "--pair es-en"),
        ([(mt, source, final) for source, mt, final in JOB], None, "look swapped"),
        ([(source, final, mt) for source, mt, final in JOB], "es-en", "MT and final columns look swapped"),
        ([(source, mt, mt) for source, mt, _ in JOB] * 4, "es-en", "Was the job post-edited?"),
        ([("La atenciÃ³n", "The attention", "Care")], "es-en", "wrong encoding"),
        ([("x", a, b) for a, b in pairwise(SUBJECTS)], None, "out of step"),
    ],
)
def test_a_doubt_is_voiced(tmp_path, job, pair, expected):
    assert expected in " ".join(read(tsv(tmp_path, job), pair=pair)[0].warnings)


def test_a_language_with_no_profile_is_not_taken_for_its_neighbour(tmp_path):
    assert read(tsv(tmp_path, [(PORTUGUESE, *JOB[0][1:])]), pair="gl-en")[0].warnings == []


@pytest.mark.parametrize(
    ("name", "pair"),
    [
        ("news.es-en.tsv", "es-en"),
        ("report_en-GB_es-419.tsv", "en-es"),
        ("informe_ES-PT.tsv", "es-pt"),
        ("job.spa-eng.tsv", "es-en"),
        ("job.en-fr-CA.tsv", "en-fr"),
        ("job.pt-BR.tsv", None),
        ("job.fr-CA.tsv", None),
        ("guía en es.tsv", None),
        ("casos_de_en_2020.tsv", None),
        ("salud-por-es.tsv", None),
    ],
)
def test_a_name_may_give_the_pair(tmp_path, name, pair):
    assert read(tsv(tmp_path, JOB).rename(tmp_path / name))[0].pair == pair


def test_a_name_that_contradicts_the_pair_is_pointed_out(tmp_path):
    path = tsv(tmp_path, JOB).rename(tmp_path / "job.es-pt.tsv")
    assert "es-pt, not es-en" in read(path, pair="ES_419-en-GB")[0].warnings[0]
