import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile

import pytest
from typer.testing import CliRunner

import review_ui
from configs import SAMPLE
from extractors.occurrences import Kind
from lexglean import UsageError, Workspace, inspect
from lexglean.cli import app
from pipeline.apertium.pair_dictionaries import monolingual_dictionary
from tests.needs import need


@pytest.fixture(scope="module")
def kept(tmp_path_factory):
    """The folder and the output of a demo that was run from outside the checkout, with no program on the path."""
    outside = tmp_path_factory.mktemp("demo")
    command = [sys.executable, "-m", "lexglean", "demo", "--keep", str(outside / "my demo")]
    done = subprocess.run(command, cwd=outside, env=os.environ | {"PATH": ""}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return outside / "my demo", done.stdout


def test_the_demo_prints_every_kind_and_the_paradigms_of_new_words(kept):
    _, output = kept
    assert set(re.findall(r"^ *\d+ +e[sn]-e[sn] +(\S+)", output, re.MULTILINE)) == set(Kind)
    assert re.search(r"secuenciar +habl/ar__vblex", output)
    assert re.search(r"sequence +liv/e__vblex", output)
    assert "model-written" in output


def test_the_samples_recurring_mistakes_are_in_the_queue(kept):
    found = {(row.kind, row.source, row.target) for row in Workspace(kept[0]).suggestions() if row.occurrences[1:]}
    assert found >= {
        ("not-found", "secuenciar", "sequence"),
        ("complex-np", "campaña de vacunación", "vaccination campaign"),
        ("noun-compound", "blood pressure", "presión arterial"),
        ("adjective-noun", "agua potable", "drinking water"),
        ("adverb-verb", "recomendar encarecidamente", "strongly recommend"),
        ("verb-object", "aplicar dosis", "administer dose"),
        ("subject-verb", "virus propagar", "virus spread"),
        ("bound-preposition", "depender de", "depend on"),
        ("article", "la malaria", "malaria"),
        ("word-choice", "brote", "outbreak"),
        ("acronym", "OPS", "PAHO"),
    }


def test_the_commands_that_it_offers_run_as_printed(kept):
    offered = [shlex.split(line, comments=True)[1:] for line in kept[1].splitlines() if line.startswith("  lexglean")]
    runnable = [words for words in offered if not {"review", "init"} & set(words)]
    assert len(runnable) == 3
    for words in runnable:
        assert CliRunner().invoke(app, words, input="q\n").exit_code == 0, words


def test_a_second_demo_in_the_same_folder_adds_nothing(kept):
    before = len(Workspace(kept[0]).suggestions())
    assert CliRunner().invoke(app, ["demo", "--keep", str(kept[0])]).exit_code == 0
    assert len(Workspace(kept[0]).suggestions()) == before


def test_the_temporary_workspace_is_served_and_then_removed(tmp_path, monkeypatch):
    served = []

    def serve(workspace, host, port, open_browser):
        served.append((workspace.root.parent, port, bool(Workspace(workspace.root).suggestions())))

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(review_ui, "serve", serve)
    assert CliRunner().invoke(app, ["demo", "--serve", "--port", "0"]).exit_code == 0
    assert served == [(tmp_path, 0, True)]
    assert list(tmp_path.glob("lexglean-demo-*")) == []


@pytest.mark.parametrize("name", ["", "lexglean.toml"])
def test_the_demo_keeps_out_of_a_place_that_is_in_use(tmp_path, name):
    (tmp_path / "lexglean.toml").write_text("# mine")
    assert isinstance(CliRunner().invoke(app, ["demo", "--keep", str(tmp_path / name)]).exception, UsageError)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["# mine"]


def test_the_spanish_dictionary_lacks_just_the_words_that_the_mt_stars():
    jobs = list(SAMPLE.glob("*.es-en.tsv"))
    starred = {word for job in jobs for word in re.findall(r"\*(\w+)", job.read_text(encoding="utf-8"))}
    words = {word for job in jobs for segment in inspect(job) for word in re.findall(r"\w+", segment.source)}
    dictionary = monolingual_dictionary(SAMPLE / "es.dix")
    assert starred
    assert {word for word in words if not dictionary.knows(word)} == starred


@pytest.mark.parametrize(
    ("language", "form", "analysis"),
    [("es", "apliqué", "aplicar<vblex><ifi><p1><sg>"), ("en", "cities", "city<n><pl>")],
)
def test_apertium_compiles_the_dictionaries(tmp_path, language, form, analysis):
    need(shutil.which("lt-comp"), "lttoolbox (apt install lttoolbox-dev)")
    subprocess.run(["lt-comp", "lr", SAMPLE / f"{language}.dix", tmp_path / "bin"], check=True, capture_output=True)
    done = subprocess.run(["lt-proc", tmp_path / "bin"], input=f"{form}\n", capture_output=True, encoding="utf-8")
    assert done.stdout.strip() == f"^{form}/{analysis}$"
