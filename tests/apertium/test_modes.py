import pytest

from pipeline.apertium.modes import find_mode, installed_modes, mode_languages, parse_stages
from pipeline.errors import EngineError


def test_a_mode_is_split_into_argument_lists():
    script = "# A comment\nlt-proc '/my pairs/a|b.bin' | apertium-tagger -g $2 x.prob|lt-proc $1 \\\n g.bin\n"
    assert parse_stages(script) == (
        ("lt-proc", "/my pairs/a|b.bin"),
        ("apertium-tagger", "-g", "$2", "x.prob"),
        ("lt-proc", "$1", "g.bin"),
    )


def test_a_bilingual_dictionary_inside_transfer_becomes_a_stage():
    assert parse_stages("apertium-transfer r.t1x r.bin bil.bin") == (
        ("lt-proc", "-b", "bil.bin"),
        ("apertium-transfer", "-b", "r.t1x", "r.bin"),
    )


@pytest.mark.parametrize(
    ("name", "languages"),
    [("spa-eng_US", ("es", "en")), ("es-pt_BR", ("es", "pt")), ("cat-fra", ("ca", "fr")), ("eng-spa-tagger", None)],
)
def test_a_modes_name_gives_its_languages(name, languages):
    assert mode_languages(name) == languages


def test_a_missing_mode_names_the_installed_ones_and_the_package(apertium):
    with pytest.raises(EngineError, match=r"Installed modes: .*eng-spa.*apt install apertium apertium-deu-nld"):
        find_mode("nld-deu")


def test_a_missing_apertium_names_the_packages(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("APERTIUM_DATADIR", raising=False)
    assert installed_modes() == []
    with pytest.raises(EngineError, match=r"not installed.*apt install apertium apertium-eng-spa"):
        find_mode("spa-eng")


@pytest.mark.parametrize(
    ("script", "cause"), [("lt-proc a > b", "'>'"), ("lt-proc a |", "empty"), ("lt-proc 'a", "quotation")]
)
def test_a_mode_that_is_no_plain_pipeline_is_refused(apertium, tmp_path, script, cause):
    (tmp_path / "modes").mkdir()
    (tmp_path / "modes" / "aa-bb.mode").write_text(script)
    with pytest.raises(EngineError, match=f"aa-bb.mode.*{cause}"):
        find_mode("aa-bb", tmp_path)
    with pytest.raises(EngineError, match="Its modes: aa-bb"):
        find_mode("spa-eng", tmp_path)
