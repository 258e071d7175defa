"""Making the benchmarks' data, and the errors when it is missing or malformed."""

import json
import shutil
from pathlib import Path

import pytest

from benchmarks.apertium import translate
from benchmarks.data import BenchmarkError, read_bitexts, require
from benchmarks.make_bitext import make_bitext
from benchmarks.scorers.__main__ import main
from tests.benchmarks.rows import write
from tests.needs import need


def test_every_missing_file_of_the_topics_is_named_once(tmp_path):
    (tmp_path / "apertium").mkdir()
    (tmp_path / "apertium" / "apertium-eng.eng.dix").touch()
    with pytest.raises(BenchmarkError) as error:
        require(tmp_path, "speed", "scale", "review")
    assert [line.strip() for line in str(error.value).splitlines()[1:-1]] == [
        "corpus/news.es-en.tsv",
        "apertium/apertium-es-pt.es.dix",
        "health/es-en/jobs/pubmed_8.tsv",
        "health/es-en/jobs/*.tsv",
    ]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["hola | hello | hi"], r"job\.tsv must begin with"),
        (["source | mt | final", "a | b | c", "a | b"], r"job\.tsv, line 3"),
    ],
)
def test_a_malformed_table_is_named(tmp_path, lines, message):
    with pytest.raises(BenchmarkError, match=message):
        read_bitexts([write(tmp_path / "job.tsv", *lines)])


def test_a_scorer_runs_as_a_command_and_names_a_missing_file(tmp_path, capsys):
    call = ["glossary", "en-es", str(write(tmp_path / "terms.tsv", "file | archivo")), str(tmp_path / "job.tsv")]
    with pytest.raises(BenchmarkError, match=r"job\.tsv cannot be read"):
        main(call)
    write(tmp_path / "job.tsv", "source | mt | final", 'A "file | Un "fichero | Un "archivo')
    main(call)
    assert json.loads(capsys.readouterr().out) == {"terms": 1, "spared": 1, "forced": 0, "idle": 0}


def test_the_mt_column_is_apertiums_with_its_marks(tmp_path):
    need(Path("/usr/share/apertium/modes/spa-eng.mode").exists(), "Apertium (apt install apertium-eng-spa)")
    source, final = write(tmp_path / "es", "el  perro", "un zzqx"), write(tmp_path / "en", "the hound", "a thing")
    make_bitext("spa-eng", source, final, tmp_path / "health" / "job.tsv")
    made = read_bitexts([tmp_path / "health" / "job.tsv"])
    assert [(each.source, each.mt.lower(), each.final) for each in made] == [
        ("el perro", "the dog", "the hound"),
        ("un zzqx", "a *zzqx", "a thing"),
    ]


def test_an_engine_that_loses_its_input_is_an_error_and_not_a_score(tmp_path):
    need(shutil.which("apertium"), "Apertium (apt install apertium)")
    (tmp_path / "modes").mkdir()
    write(tmp_path / "modes" / "xx-yy.mode", "sed d")
    with pytest.raises(BenchmarkError, match="0 translations for 2 segments"):
        translate(["uno", "dos"], "xx-yy", tmp_path)
