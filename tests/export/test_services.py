"""The files for MT services, against each service's documented rules. No service is called."""

import csv
import io
from dataclasses import replace

import pytest
from lxml import etree

from pipeline.errors import UsageError
from pipeline.export import FORMATS, export
from pipeline.export.glossary_forms import NounForms, form_lines, lemma_line
from pipeline.export.glossary_services import SERVICES
from tests.export.seeding import Queue, phrase

CAMPAIGNS = (
    "campañas:campaña:NOUN:fp de::ADP::2 vacunación::NOUN:fs:0",
    "vaccination::NOUN:s:1 campaigns:campaign:NOUN:p",
)


@pytest.fixture
def queue(tmp_path):
    queue = Queue(tmp_path, "es-en", apertium=None)
    queue.add("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s", occurrence_count=3)
    queue.add("complex-np", "NN1", *CAMPAIGNS)
    return queue


def written(queue, form, extension=None, **options):
    out = queue.root / f"terms{extension or SERVICES[form].extensions[0]}"
    report = export(queue.workspace, "es-en", form, out, **options)
    return out.read_bytes().decode(), report


def reasons(report):
    return {each.id: each.reason for each in report.left_out}


EACH_FORM = {
    ("brote", "outbreak"),
    ("brotes", "outbreaks"),
    ("Brote", "Outbreak"),
    ("Brotes", "Outbreaks"),
    ("campaña de vacunación", "vaccination campaign"),
    ("campañas de vacunación", "vaccination campaigns"),
    ("Campaña de vacunación", "Vaccination campaign"),
    ("Campañas de vacunación", "Vaccination campaigns"),
}


def test_deepl_gets_lemmas_with_no_header_control_character_or_outer_space(queue):
    queue.add("not-found", "word", "_hiso\x0bpo\t::NOUN", "swab\n::NOUN")
    text, report = written(queue, "deepl")
    assert text == "brote\toutbreak\ncampaña de vacunación\tvaccination campaign\nhiso po\tswab\n"
    assert (report.entries, report.left_out, report.warnings) == (3, [], [])


@pytest.mark.parametrize(
    ("form", "extension", "delimiter", "header"),
    [
        ("google", ".tsv", "\t", []),
        ("google", ".csv", ",", []),
        ("azure", ".tsv", "\t", []),
        ("amazon", ".csv", ",", [["es", "en"]]),
    ],
)
def test_a_service_that_does_not_inflect_gets_each_form_once_in_two_columns(queue, form, extension, delimiter, header):
    queue.add("not-found", "word", "1,2-DCE::PROPN", "=DCE,_liquid::PROPN")
    rows = list(csv.reader(io.StringIO(written(queue, form, extension)[0]), delimiter=delimiter))
    assert rows[: len(header)] == header
    assert sorted(map(tuple, rows[len(header) :])) == sorted({*EACH_FORM, ("1,2-DCE", "=DCE, liquid")})


def test_omegat_gets_three_unquoted_columns_and_no_line_that_it_would_skip(tmp_path):
    queue = Queue(tmp_path, "es-en", apertium=None)
    queue.add("word-choice", "word", "brote::NOUN", "outbreak::NOUN", seen=queue.job(("Un brote.", 'An\t"outbreak".')))
    tag = queue.add("not-found", "word", "#salud::NOUN", "#health::NOUN")
    text, report = written(queue, "omegat")
    assert text == 'brote\toutbreak\tAn "outbreak".\n'
    assert reasons(report) == {tag: "OmegaT skips a line that begins with #."}


@pytest.mark.parametrize(("form", "limit"), [("deepl", 1024), ("amazon", 200)])
def test_a_term_s_limit_is_in_bytes(queue, form, limit):
    longest = "Ñ" * (limit // 2)
    queue.add("not-found", "word", "AB::PROPN", f"{longest}::PROPN")
    over = queue.add("not-found", "word", "AC::PROPN", f"{longest}N::PROPN")
    text, report = written(queue, form)
    assert f"{longest}\n" in text and list(reasons(report)) == [over]


def test_google_gets_no_stop_word(queue):
    stop = queue.add("word-choice", "word", "sobre::NOUN", "envelope::NOUN")
    text, report = written(queue, "google")
    assert "envelope" not in text and "stop word" in reasons(report)[stop]


def test_a_full_file_keeps_the_terms_seen_most(queue, monkeypatch):
    monkeypatch.setitem(SERVICES, "deepl", replace(SERVICES["deepl"], largest_file=50))
    text, report = written(queue, "deepl")
    assert text == "brote\toutbreak\n"
    assert [each.source for each in report.left_out] == ["campañas de vacunación"]


@pytest.mark.parametrize("form", SERVICES)
def test_a_source_has_one_target_and_a_subject_has_its_own(queue, form):
    rival = queue.add("word-choice", "word", "Brote::NOUN", "Flare::NOUN")
    queue.add("word-choice", "word", "brote::NOUN", "shoot::NOUN", subject="farming")
    text, report = written(queue, form)
    assert "outbreak" in text and "flare" not in text.lower() and "shoot" not in text
    assert "gives it 'outbreak'" in reasons(report)[rival]
    text, _ = written(queue, form, subject="farming")
    assert "shoot" in text and "outbreak" not in text and "vaccination" in text


def test_what_is_no_term_stays_out_of_every_glossary_and_is_reported(queue):
    out = [
        queue.add("subject-verb", "TU", "campaña::NOUN::1 llegar::VERB", "campaign::NOUN::1 reach::VERB"),
        queue.add("article", "TU", "la::DET::1 diabetes::NOUN", "diabetes::NOUN"),
        queue.add("verb-object", "TU", "cumplir::VERB … norma::NOUN::0", "meet::VERB standard::NOUN::0"),
        queue.add("adjective-noun", "AU", "versión::NOUN previa::ADJ::0", "“draft::NOUN::1 version::NOUN"),
    ]
    queue.add("verb-object", "TU", "tomar::VERB medidas::NOUN::0", "take::VERB action::NOUN::0")
    queue.add("complex-np", "SU", "La::DET::1 Haya::PROPN", "The::DET::1 Hague::PROPN")
    for form in FORMATS[1:]:
        report = export(queue.workspace, "es-en", form, queue.root / "terms")
        assert (sorted(reasons(report)), report.entries) == (out, 4), form
        assert not any(word in report.out.read_bytes() for word in (b"llegar", b"diabetes", b"cumplir"))


def test_the_target_has_its_own_part_of_speech(tmp_path):
    queue = Queue(tmp_path, "es-en", apertium=None)
    queue.add("word-choice", "word", "sanitario::ADJ", "health::NOUN")
    notes = etree.parse(written(queue, "tbx", ".tbx")[1].out).iterfind(".//termNote")
    (row,) = csv.DictReader(io.StringIO(written(queue, "csv", ".csv")[0]))
    assert (
        [note.text for note in notes] == [row["part_of_speech"], row["target_part_of_speech"]] == ["adjective", "noun"]
    )


def test_recommended_rows_are_written_only_for_measuring(queue):
    queue.add("not-found", "word", "hisopo::NOUN", "swab::NOUN", status="pending", recommended=True)
    queue.add("word-choice", "word", "indagar::VERB", "probe::VERB", status="pending")
    assert "swab" not in written(queue, "deepl")[0]
    text, report = written(queue, "deepl", with_recommended=True)
    assert ("swab" in text, "probe" in text, report.entries, report.recommended) == (True, False, 2, 1)
    with pytest.raises(UsageError, match="lexglean build"):
        export(queue.workspace, "es-en", "apertium", queue.root / "dix", with_recommended=True)


def test_a_wrong_extension_is_warned_of(queue):
    assert written(queue, "google", ".txt")[1].warnings == [
        "Give the file the extension .tsv before it goes to Google."
    ]


@pytest.mark.parametrize(
    ("language", "sketch", "singular", "plural"),
    [
        ("en", "child::NOUN", "child", "children"),
        ("en", "equipment::NOUN", "equipment", None),
        ("en", "data::NOUN::1 policy::NOUN", "data policy", "data policies"),
        ("en", "United::PROPN::1 Nations::PROPN", "United Nations", None),
        ("es", "examen::NOUN", "examen", "exámenes"),
        ("es", "virus::NOUN", "virus", "virus"),
        ("es", "hisopado::NOUN nasal::ADJ::0", "hisopado nasal", "hisopados nasales"),
        ("es", "casos::NOUN confirmados::ADJ::0", "caso confirmado", "casos confirmados"),
        ("es", "tipo::NOUN de::ADP::2 datos::NOUN::0", "tipo de datos", "tipos de datos"),
        ("es", "grandes::ADJ::1 empresas::NOUN", "grandes empresas", None),
        ("fr", "journal::NOUN général::ADJ::0", "journal général", "journaux généraux"),
        ("fr", "zones::NOUN personnalisées::ADJ::0", "zone personnalisée", "zones personnalisées"),
        ("fr", "taux::NOUN de::ADP::2 change::NOUN::0", "taux de change", "taux de change"),
    ],
)
def test_a_noun_phrase_changes_number_with_its_adjectives(language, sketch, singular, plural):
    nouns = NounForms(language, None)
    assert (nouns.singular(phrase(sketch)), nouns.plural(phrase(sketch))) == (singular, plural)


def test_a_term_that_is_plural_on_one_side_stays_so_and_a_verb_has_the_forms_seen():
    nouns = NounForms("es", None), NounForms("en", None)
    evidence = phrase("pruebas::NOUN"), phrase("evidence::NOUN")
    assert lemma_line(*evidence, nouns) == ("pruebas", "evidence")
    assert form_lines(*evidence, nouns, []) == [("pruebas", "evidence"), ("Pruebas", "Evidence")]
    bars = phrase("barras::NOUN superiores::ADJ::0"), phrase("top::ADJ::1 bar::NOUN")
    assert form_lines(*bars, nouns, [])[:2] == [("barra superior", "top bar"), ("barras superiores", "top bars")]
    seen = [("Notificó", "Reported"), ("notifican", "reporting"), ("notifican", "report"), ("notifican", "Report")]
    lines = dict(form_lines(phrase("notificar::VERB"), phrase("report::VERB"), nouns, seen))
    assert (lines["notificar"], lines["notificó"], lines["notifican"]) == ("report", "reported", "report")
