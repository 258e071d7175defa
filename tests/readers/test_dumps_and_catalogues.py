"""Wikipedia's dumps, compressed files, Trados packages, PO files and Wordfast memories."""

import bz2
import gzip
import json
import lzma

import pytest

from pipeline.errors import InputError
from pipeline.readers import decoding, is_plain_text, open_job, read_text
from tests.readers.writers import JOB, WRITERS, gzipped, read, save, tsv, wikipedia, wikipedia_unit, wordfast, zipped

MIXED = [
    wikipedia_unit("La tos", "A tosse", "A tosse seca", pair=("es", "pt")),
    wikipedia_unit("La tos.[1][nota 2] Y más", "The cough.[1]And more", "Coughing [a]. More"),
    wikipedia_unit("La fiebre", "The fever", "Fever", engine="Google"),
    wikipedia_unit("El asma", "El asma", "Asthma", engine="source"),
    wikipedia_unit("La gripe", "The flu", None),
    wikipedia_unit("The rash", "El sarpullido", "La erupción", pair=("en", "es")),
]
COUGH = ("La tos. Y más", "The cough. And more", "Coughing. More")


def test_one_pair_and_one_engine_are_kept_from_a_dump(tmp_path):
    path = gzipped(wikipedia(tmp_path, MIXED))
    reading, rows = read(path, pair="es-en")
    assert rows == [COUGH, ("La fiebre", "The fever", "Fever"), ("El asma", None, "Asthma")]
    assert "its es-pt, en-es units were not read" in reading.warnings[0]
    assert "Apertium (2), Google (1). Keep one with --engine" in reading.warnings[1]
    assert read(path, pair="es-en", engine="apertium")[1] == [COUGH]
    with pytest.raises(InputError, match="es-pt, es-en, en-es, so it has nothing for pt-es"):
        read(path, pair="pt-es")


def test_a_dump_of_html_gives_the_same_text(tmp_path):
    note = """<sup data-mw='{"a":"<b>"}'><a href="#n"><span>[1]</span></a></sup>"""
    units = [wikipedia_unit(*(f'<section><p id="x"><style>p{{}}</style>{text}{note}</p></section>' for text in COUGH))]
    assert read(wikipedia(tmp_path, units))[1] == [COUGH]


@pytest.mark.parametrize("block", [7, 64, 1000])
def test_an_array_is_streamed_through_stray_commas_wherever_its_blocks_end(tmp_path, monkeypatch, block):
    monkeypatch.setattr(decoding, "_BLOCK", block)
    items = ",\n,\n".join(json.dumps(wikipedia_unit(*row) | {"old": None}) for row in JOB)
    path = save(tmp_path / "a.json", f"[\n,{items},\n]\n")
    assert read(path)[1] == JOB
    with pytest.raises(InputError, match="cut short"):
        read(save(path, f"[{items}"))


def test_an_array_gives_segments_before_the_damage_further_down_is_reached(tmp_path):
    items = ",\n".join([json.dumps(wikipedia_unit(*JOB[0]))] * 3000)
    segments = open_job(save(tmp_path / "a.json", f"[{items},\n{{oops, and more of it}}]")).segments()
    assert next(segments).source == JOB[0][0]
    with pytest.raises(InputError, match="line 3001: not valid JSON"):
        list(segments)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compression_is_told_by_content_and_damage_is_named(tmp_path, packer):
    path = tsv(tmp_path, JOB)
    path.write_bytes(packed := packer.compress(path.read_bytes()))
    assert read(path)[1] == JOB
    path.write_bytes(packed[:-12])
    with pytest.raises(InputError, match=r"job\.tsv: the compressed file is damaged or cut short"):
        read(path)


def test_a_file_that_unpacks_out_of_all_proportion_is_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 16 MB"):
        read(gzipped(save(tmp_path / "a.tsv", "a" * 20_000_000)))


def test_a_corpus_of_running_text_may_be_gzipped_and_have_markup(tmp_path):
    path = gzipped(save(tmp_path / "news.txt", "<p>Hola, Ana.</p>\n"))
    assert (is_plain_text(path), list(read_text(path))) == (True, ["Hola, Ana."])


def test_a_package_names_the_document_of_a_row_and_needs_one(tmp_path):
    reading, _ = read(WRITERS["sdlxliff-package"](tmp_path, [JOB[0], ("Sin traducir", "", "")]))
    assert "(en-GB/b.docx.sdlxliff, line 3)" in reading.warnings[0]
    with pytest.raises(InputError, match="no SDLXLIFF"):
        read(zipped(tmp_path / "a.sdlppx", {"a.sdlproj": "<PackageProject/>"}))


CATALOGUE = r"""# Licence
#, fuzzy
msgid ""
msgstr ""
"Content-Type: text/plain; charset=ISO-8859-2\n"
"Language: pl\n"
"X-Source-Language: es\n"

# Checked with a doctor
#. For the form
msgctxt "symptom"
msgid ""
"Tos \"seca\"\n"
"y fiebre"
msgstr "Kaszel i gorączka"
#, python-format, fuzzy
#| msgid "Un día"
msgid "Una hora"
msgstr "Dzień"

#, fuzzy
#~ msgid "Viejo"
#~ msgstr "Stary"

msgid "una dosis"
msgid_plural "%d dosis"
msgstr[0] "dawka"
msgstr[1] "%d dawki"
msgstr[2] "%d dawek"

msgid "Sin cerrar
msgstr "Nie"

msgid "Agua"
msgstr "Woda"
"""


def test_a_catalogue_gives_its_confirmed_messages_and_their_plurals(tmp_path):
    reading, rows = read(save(tmp_path / "messages", CATALOGUE, "iso8859-2"))
    assert [(source, final) for source, _, final in rows] == [
        ('Tos "seca" y fiebre', "Kaszel i gorączka"),
        ("una dosis", "dawka"),
        ("%d dosis", "%d dawki"),
        ("Agua", "Woda"),
    ]
    assert (reading.pair, reading.skipped, [problem.row for problem in reading.problems]) == ("es-pl", 1, ["line 31"])
    assert next(reading.segments()).comment == "Checked with a doctor"


def test_wordfasts_escapes_deleted_units_and_short_lines(tmp_path):
    path = wordfast(
        tmp_path, [("AN", "ES-ES", "&'93;I&'26;D&'94;\\nhoy", "EN-GB", "&tA;R&'26;D", "Client"), ("AN", "ES")]
    )
    save(path, path.read_text("utf-16") + "x0240302~091000\tAN\t0\tES-ES\tViejo\tEN-GB\tOld\n")
    reading, rows = read(path)
    assert (rows, reading.pair) == ([("“I&D” hoy", None, "R&D")], "es-en")
    assert [problem.row for problem in reading.problems] == ["line 3"]
