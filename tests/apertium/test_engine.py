import random
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pipeline.apertium.engine import Engine, TranslatedReading
from pipeline.apertium.modes import find_mode
from pipeline.errors import EngineError

pytestmark = pytest.mark.usefixtures("apertium")


def alone(mode, text):
    return subprocess.run(["apertium", mode], input=text.encode(), capture_output=True, check=True).stdout.decode()


def folder_with(tmp_path, script):
    (tmp_path / "modes").mkdir()
    (tmp_path / "modes" / "spa-eng.mode").write_text(script)
    return tmp_path


@pytest.mark.parametrize("mode", ["spa-eng", "es-pt_BR"])
def test_a_batch_gives_what_apertium_gives_for_each_text(mode):
    texts = ["la casa", "roja del zorbán", "", "Cuesta $5 [a/b] <i>^x$</i>;\n\n`ls` \\"]
    assert Engine(mode).translate(texts) == [alone(mode, text) for text in texts]


def test_words_stay_in_their_own_text_and_keep_their_marks():
    assert Engine("spa-eng").translate(["el perro", "negro", "el zorbán"]) == ["The dog", "Black", "The *zorbán"]


def test_a_word_the_tagger_was_not_trained_on_does_not_change_later_texts():
    # In one process, *included* makes the tagger take *feel* for an infinitive.
    assert Engine("eng-spa").translate(["included", "zorbs feel sick"])[1] == alone("eng-spa", "zorbs feel sick")


def test_any_text_gives_one_output_and_leaves_its_neighbours_alone(caplog):
    pieces = [*"[]\\^$/<>@{}*#+~.' \n\r\0\uffff\ud800\xad", "a pesar", "http://a.example/b", "\n\n", "del"]
    chance = random.Random(7)
    noise = ["".join(chance.choices(pieces, k=6)) for _ in range(100)]
    texts = [text for number, junk in enumerate(noise) for text in (junk, f"{number} gatos")]
    assert Engine("spa-eng").translate(texts)[1::2] == [f"{number} cats" for number in range(100)]
    assert not caplog.records


def test_a_text_that_crashes_a_stage_comes_back_untranslated(tmp_path, caplog):
    stage = tmp_path / "stage"
    stage.write_text(f"#!{sys.executable} -S\nimport sys\nt = sys.stdin.read()\nprint(t.upper())\nsys.exit('bad' in t)")
    stage.chmod(0o755)
    engine = Engine("spa-eng", folder_with(tmp_path, f"'{stage}'"))
    assert engine.translate(["one", "bad", "two"]) == ["ONE", "bad", "TWO"]
    assert "'bad'" in caplog.text


@pytest.mark.parametrize("script", ["lt-proc missing.bin", "missing-program x"])
def test_a_broken_engine_is_an_error_that_names_the_stage(tmp_path, script):
    with pytest.raises(EngineError, match="missing"):
        Engine("spa-eng", folder_with(tmp_path, script)).translate(["uno", "dos"])


def test_the_signature_follows_the_content_of_the_data(tmp_path):
    installed = find_mode("spa-eng")
    copy = Path(shutil.copy(installed.bilingual[-1], tmp_path))
    engine = Engine(
        "spa-eng", folder_with(tmp_path, installed.path.read_text().replace(installed.bilingual[-1], str(copy)))
    )
    assert engine.signature == Engine("spa-eng").signature
    copy.write_bytes(copy.read_bytes() + b"\0")
    assert engine.signature != Engine("spa-eng").signature


def test_lookup_gives_senses_to_whole_units_only():
    unknown = ["zorbán", "perro negro", "a pesar", "", "perro/gato", "^perro$", "\0", "perro\ue000"]
    found = Engine("spa-eng").lookup([*unknown, "Perros", "tuvo en cuenta", "Naciones\nUnidas", "del"])
    assert [found[form] for form in unknown] == [()] * len(unknown)
    assert [(sense.lemma, sense.tags) for sense in found["Perros"]] == [("perro", ("n", "m", "pl"))]
    assert found["Perros"][0].translations[0][0] == "dog"
    assert found["tuvo en cuenta"][0].lemma == "tener en cuenta"
    assert found["tuvo en cuenta"][0].translations[0][0] == "take into account"
    assert found["Naciones\nUnidas"][0].translations[0][0] == "United Nations"
    assert found["del"][0].lemma == "de"


def test_lookup_finds_the_dictionary_that_a_mode_hands_to_transfer():
    tags = ("n", "f", "pl")
    assert Engine("es-pt_BR").lookup(["ventanas"]) == {
        "ventanas": (TranslatedReading("ventana", tags, (("janela", tags),)),)
    }


def test_a_word_that_the_bilingual_dictionary_lacks_has_a_sense_with_no_translation(tmp_path):
    script = f"lt-proc '{find_mode('eng-spa').analyser[-1]}' | lt-proc -b '{find_mode('pt-es').bilingual[-1]}'"
    found = Engine("spa-eng", folder_with(tmp_path, script)).lookup(["kitchens"])
    assert found == {"kitchens": (TranslatedReading("kitchen", ("n", "pl"), ()),)}
