"""The regions of a pair, in each format that names them."""

import json

import pytest

from pipeline.errors import InputError, UsageError
from pipeline.system.locales import parse_pair
from tests.readers.writers import JOB, parallel, po, read, save, tabbed, tmx, wordfast

TRAINS = {"pt-PT": "O comboio", "pt-BR": "O trem"}


@pytest.mark.parametrize(
    ("text", "source", "target"),
    [
        ("ES-EN", "es", "en"),
        ("es-en-GB", "es", "en-GB"),
        ("es-en-uk", "es", "en-GB"),
        ("pt-BR-en", "pt-BR", "en"),
        ("pt-br-es", "pt-BR", "es"),
        ("en-pt-br", "en", "pt-BR"),
        ("en-es-es", "en", "es-ES"),
        ("es-es-en", "es-ES", "en"),
        ("fr-CA-es", "fr-CA", "es"),
        ("fr-ca-en", "fr-CA", "en"),
        ("fr_ca-es", "fr-CA", "es"),
        ("es-419-pt_BR", "es-419", "pt-BR"),
        ("zh-Hans-CN-en-US", "zh-Hans-CN", "en-US"),
    ],
)
def test_a_pair_may_have_a_region_on_either_side(text, source, target):
    assert tuple(map(str, parse_pair(text))) == (source, target)


@pytest.mark.parametrize("text", ["es", "spanish-english", "es-419", "es-en-GB-US-x"])
def test_anything_else_is_no_pair(text):
    with pytest.raises(UsageError, match="not a language pair"):
        parse_pair(text)


def xliff_files(folder):
    unit = '<file source-language="es" target-language="{}"><trans-unit><source>El tren</source><target>{}</target>'
    files = "".join(unit.format(*each) + "</trans-unit></file>" for each in TRAINS.items())
    return save(folder / "a.xlf", f"<xliff>{files}</xliff>")


ROWS = [("El tren", tag, text) for tag, text in TRAINS.items()]
TWO_REGIONS = {
    "tmx, in one unit": lambda folder: tmx(folder, [{"es": "El tren", **TRAINS}]),
    "tmx, unit by unit": lambda folder: tmx(folder, [{"es": source, tag: text} for source, tag, text in ROWS]),
    "wordfast": lambda folder: wordfast(folder, [("AN", "ES", *row) for row in ROWS]),
    "xliff": xliff_files,
    "tags as headers": lambda folder: save(folder / "a.tsv", tabbed([("es", *TRAINS), ("El tren", *TRAINS.values())])),
    "names as headers": lambda folder: save(
        folder / "a.csv", "Source,Final (Portuguese Portugal),Final (Brazilian Portuguese)\nEl tren,O comboio,O trem"
    ),
    "a column of tags": lambda folder: save(folder / "a.tsv", tabbed([("source", "target_lang", "target"), *ROWS])),
    "json": lambda folder: save(folder / "a.jsonl", json.dumps({"es": "El tren", **TRAINS})),
    "parallel": lambda folder: parallel(folder, [("El tren", *TRAINS.values())], ("a.es", "a.pt-PT", "a.pt-BR")),
}


@pytest.mark.parametrize("kind", TWO_REGIONS)
def test_two_regions_are_never_mixed(tmp_path, kind):
    path = TWO_REGIONS[kind](tmp_path)
    for tag, text in TRAINS.items():
        assert read(path, pair=f"es-{tag}")[1] == [("El tren", None, text)]
    with pytest.raises(InputError, match=r"both pt-BR and pt-PT.*--pair es-pt-BR"):
        read(path, pair="es-pt")
    with pytest.raises(InputError, match="nothing for pt-AO"):
        read(path, pair="es-pt-AO")


def test_a_text_with_no_region_serves_where_the_unit_has_no_better(tmp_path):
    path = tmx(tmp_path, [{"es": "a", "pt": "any", "pt-BR": "own"}, {"es": "b", "pt": "any"}])
    assert [final for _, _, final in read(path, pair="es-pt-BR")[1]] == ["own", "any"]


def test_sources_of_two_regions_need_a_choice_only_within_one_unit(tmp_path):
    path = tmx(tmp_path, [{tag: text, "es": "El tren"} for tag, text in TRAINS.items()])
    reading, rows = read(path, pair="pt-es")
    assert len(rows) == 2
    assert any("--pair pt-BR-es" in warning for warning in reading.warnings)
    assert read(path, pair="pt-BR-es")[1] == [("O trem", None, "El tren")]
    with pytest.raises(InputError, match="--pair pt-BR-es"):
        read(tmx(tmp_path, [{"es": "El tren", **TRAINS}]), pair="pt-es")


def test_a_file_of_another_region_is_refused(tmp_path):
    with pytest.raises(InputError, match="en-GB and nothing for en-US"):
        read(po(tmp_path, JOB), pair="es-en-US")
