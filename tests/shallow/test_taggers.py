import shutil
import subprocess

import pytest

from pipeline.apertium.modes import find_mode, same_language
from pipeline.corpus.vocabulary import vocabulary
from pipeline.parsing import open_parser
from pipeline.parsing.shallow import open_shallow
from tests.needs import need


def with_modes(folder, **scripts):
    (folder / "modes").mkdir(parents=True, exist_ok=True)
    for name, script in scripts.items():
        (folder / "modes" / f"{name.replace('__', '-')}.mode").write_text(script)
    return folder


def used(parser):
    return parser.signature.split(" shallow ")[0].split()[-2]


@pytest.fixture
def english(pairs):
    return find_mode("eng-spa").path.read_text()


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        (None, "eng-spa"),
        ("isl-eng", "eng-spa"),
        ("gl-en", "en-gl"),
        ("cat-eng", "eng-cat"),
        ("eco-en-gl", "eco-en-gl"),
        ("gl-en-latin1", "en-gl"),
    ],
)
def test_other_installed_pairs_do_not_change_the_tagger(english, tmp_path, monkeypatch, mode, expected):
    names = ["en__gl", "gl__en", "eng__cat", "eng__cat_valencia", "cat__eng", "eng__spa", "isl__eng", "eco__en__gl"]
    names.append("gl__en__latin1")
    monkeypatch.setenv("APERTIUM_DATADIR", str(with_modes(tmp_path, **dict.fromkeys(names, english))))
    assert used(open_shallow("en", mode)) == used(open_shallow("eng", mode)) == expected


def test_a_borrowed_tagger_is_announced(english, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("APERTIUM_DATADIR", str(with_modes(tmp_path, qq__gl=english)))
    assert used(open_shallow("qq")) == "qq-gl"
    assert 'qq = "apertium:qq-gl"' in caplog.text


def test_the_pairs_folder_is_searched_first(english, tmp_path):
    folder = with_modes(tmp_path, en__es=english, es__en=find_mode("spa-eng").path.read_text())
    assert used(open_parser("en", "apertium", apertium_mode="es-en", apertium_folder=folder)) == "en-es"


@pytest.mark.parametrize("options", ["-p -g $2", "-gp", "--show-superficial -g"])
def test_a_tagger_that_shows_written_forms_already_runs(english, tmp_path, options):
    folder = with_modes(tmp_path, en__gl=english.replace("-g $2", options))
    texts = ["They book a flight.", "The book is new."]
    assert open_shallow("en", "en-gl", folder=folder).parse(texts) == open_shallow("en").parse(texts)


def test_a_constraint_grammar_alone_chooses_the_analysis(pairs, tmp_path):
    need(shutil.which("cg-comp"), "the constraint grammar compiler (apt install cg3)")
    (tmp_path / "rules").write_text("SECTION\nSELECT (vblex) ;\nADD (@x) (vblex) ;\n")
    subprocess.run(["cg-comp", tmp_path / "rules", tmp_path / "rules.bin"], check=True, capture_output=True)
    script = f"lt-proc -w '{find_mode('eng-spa').analyser[-1]}' | cg-proc -w -1 -n '{tmp_path}/rules.bin'"
    (tree,) = open_shallow("qq", "qq-es", folder=with_modes(tmp_path, qq__es=script)).parse(["Books"])
    assert (tree.tokens[0].lemma, tree.tokens[0].pos) == ("book", "VERB")


@pytest.mark.parametrize(("first", "second"), [("hr", "hbs"), ("hrv", "hbs_HR"), ("msa", "zlm"), ("no", "nob")])
def test_apertiums_codes_serve_the_languages_filed_under_them(first, second):
    assert same_language(first, second)
    assert not same_language(first, "nno")


def test_a_word_keeps_its_combining_vowels(pairs):
    (tree,) = open_shallow("en").parse(["किताब पढ़ी"])
    assert [token.text for token in tree.tokens] == ["किताब", "पढ़ी"]
    assert [token.text for token in vocabulary("hi").unparsed_side(tree.text).tree.tokens] == ["किताब", "पढ़ी"]
