"""Glossaries and termbases."""

import pytest

from pipeline.errors import InputError
from pipeline.readers import ReadOptions, read_glossary
from tests.readers.writers import gzipped, ods, ods_sheet, save, workbook

TBX_2008 = """<martif type="TBX"><text><body><termEntry>
<langSet xml:lang="es-ES"><tig><term>gripe</term></tig><ntig><termGrp><term>influenza</term></termGrp></ntig></langSet>
<langSet xml:lang="EN"><tig><term>flu</term></tig>
<tig><term>grippe</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig></langSet>
</termEntry><termEntry><langSet xml:lang="es"><tig><term>sola</term></tig></langSet></termEntry>
</body></text></martif>"""
TBX_2019 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body><conceptEntry>
<langSec xml:lang="en"><termSec><term>flu</term></termSec></langSec>
<langSec xml:lang="es"><termSec><term>gripe</term></termSec><termSec><term>influenza</term></termSec></langSec>
</conceptEntry></body></text></tbx>"""
MULTITERM = """<?xml version="1.0"?><mtf><conceptGrp><concept>1</concept>
<languageGrp><language type="English" lang="EN-GB"/><termGrp><term>flu</term></termGrp><termGrp><term>grippe</term>
<descripGrp><descrip type="Status">Forbidden</descrip></descripGrp></termGrp></languageGrp>
<languageGrp><language type="Spanish"/><termGrp><term>gripe</term></termGrp><termGrp><term>influenza</term></termGrp>
</languageGrp></conceptGrp></mtf>"""
MEMOQ = (
    "Entry_ID;Entry_Note;English_Def;English;Term_Info;Term_Example;English;Term_Info;Term_Example;"
    "Spanish_Honduras_Def;Spanish_Honduras;Term_Info;Term_Example;Spanish_Honduras;Term_Info;Term_Example\n"
    '0;Common;A viral illness;flu;"CasePermissive;HalfPrefix";;grippe;"NonTerm;HalfPrefix";;'
    ";grip|e;Custom;Tiene gripe;influenza;;\n"
)
IATE = (
    "E_ID|E_DOMAINS|L_CODE|T_TERM|T_TYPE|T_RELIABILITY|T_EVALUATION\n"
    "71|health;illness|en|flu|Term|Reliable|Preferred\n71|health;illness|en|grippe|Term|Reliable|Deprecated\n"
    "72|health|en|cough|Term|Reliable|\n71|health;illness|es|gripe|Term|Reliable|\n"
    "71|health;illness|es|<i>influenza</i>|Term|Reliable|\n71|health;illness|fr|grippe|Term|Reliable|\n"
)
ENTRIES = [("gripe", "flu"), ("influenza", "flu")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.tbx", TBX_2008),
        ("a.tbx", TBX_2019),
        ("a.xml", MULTITERM),
        ("a.csv", MEMOQ),
        ("a.csv", MEMOQ.replace("_", " ")),
        ("a.csv", IATE),
        ("a.utf8", '# -*- coding: utf-8 -*-\ngripe\tflu\n#old\tterm\ninfluenza\tflu\ta "formal" word, rare\n'),
        ("a.csv", "CID,es,forbidden,en,forbidden\n1,gripe,false,flu,false\n2,gripa,true,flu,\n3,influenza,,flu,\n"),
        ("a.csv", "Term,Translation,Status\ngripe,flu,\ngripa,flu,Deprecated\ninfluenza,flu,Approved\n"),
        ("a.csv", "1,gripe,2024-03-01,flu\n2,influenza,2024-03-02,flu\n"),
        ("a.csv", "gripe,flu\ninfluenza,flu\n"),
        ("a.en-es.csv", "flu,gripe\nflu,influenza\n"),
        ("a.csv", "Término;Traducción;Notas\ngripe;flu;común\ninfluenza;flu;\nsola;;\n"),
        ("a.txt", "English term\tFrench term\tSpanish term\nflu\tgrippe\tgripe\nflu\tgrippe\tinfluenza\n"),
    ],
)
def test_a_glossary_gives_each_source_with_each_target(tmp_path, name, text):
    assert list(read_glossary(save(tmp_path / name, text), "es-en")) == ENTRIES


def test_a_glossary_may_be_a_workbook(tmp_path):
    assert list(read_glossary(workbook(tmp_path / "a.xlsx", Terms=[("es", "en"), *ENTRIES]), "es-en")) == ENTRIES


@pytest.mark.parametrize(("name", "text"), [("a.tbx", TBX_2019), ("a.csv", "es,en\ngripe,flu\n")])
def test_a_glossary_of_other_languages_is_refused(tmp_path, name, text):
    with pytest.raises(InputError, match="es-pt"):
        list(read_glossary(save(tmp_path / name, text), "es-pt"))


def test_a_glossary_may_be_an_opendocument_sheet_or_gzipped(tmp_path):
    assert list(read_glossary(gzipped(ods(tmp_path, ods_sheet("Terms", ENTRIES))), "es-en")) == ENTRIES


def test_a_term_that_is_also_a_header_word_is_a_term(tmp_path):
    path = save(tmp_path / "a.txt", "inglés\tEnglish\norigen\ttarget\n")
    assert list(read_glossary(path, "es-en")) == [("inglés", "English"), ("origen", "target")]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "English,Spanish\n", "no term"),
        ("a.txt", "# Nothing yet\n", "no term"),
        ("a.tbx", "<martif><text><body/></text></martif>", "no term"),
        ("a.csv", "es,en\ngripe,\n", "nothing for es-en|no term"),
        ("a.txt", "gripe\ninfluenza\n", "two columns"),
        ("a.csv", "1,2024-03-01\n2,2024-03-02\n", "two columns"),
        ("a.xml", "<terms/>", "not a glossary"),
    ],
)
def test_a_file_that_gives_no_term_is_refused(tmp_path, name, text, cause):
    with pytest.raises(InputError, match=cause):
        list(read_glossary(save(tmp_path / name, text), "es-en"))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Nr,Ziel,Quelle\n1,flu,gripe\n2,flu,influenza\n", "Quelle,Ziel"),
        ("Nr,Ziel,Quelle\n1,flu,gripe\n2,flu,influenza\n", "source=3,target=B"),
        ("Term,Meaning\ngripe,flu\ninfluenza,flu\n", "1,2"),
        ("Nr,Sprache,Wort\n1,es,gripe\n1,es,influenza\n1,en,flu\n", "concept=Nr,language=Sprache,term=Wort"),
    ],
)
def test_an_unknown_header_is_never_a_term_and_its_columns_can_be_named(tmp_path, text, columns):
    path = save(tmp_path / "a.csv", text)
    with pytest.raises(InputError, match="--columns"):
        list(read_glossary(path, "es-en"))
    assert list(read_glossary(path, "es-en", ReadOptions(columns=columns))) == ENTRIES


def test_a_bad_row_costs_only_itself(tmp_path):
    path = tmp_path / "a.csv"
    path.write_bytes('es,en\n"gripe",flu\ntos\n"fiebre,fever\né,é,é\n'.encode() + b"ni\xf1o,child\ninfluenza,flu\n")
    glossary = read_glossary(path, "es-en")
    assert list(glossary) == ENTRIES
    assert [problem.split(":")[0] for problem in glossary.problems] == [f"a.csv, line {n}" for n in (3, 4, 5, 6)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", "Spanish,Portuguese_Portugal,Portuguese_Brazil\ntren,comboio,trem\n"),
        ("a.csv", "id,language,term\n1,es,tren\n1,pt-PT,comboio\n1,pt-BR,trem\n"),
        (
            "a.tbx",
            '<martif><termEntry><langSet xml:lang="es"><tig><term>tren</term></tig></langSet>'
            '<langSet xml:lang="pt-pt"><tig><term>comboio</term></tig></langSet>'
            '<langSet xml:lang="pt-br"><tig><term>trem</term></tig></langSet></termEntry></martif>',
        ),
    ],
)
def test_a_termbase_of_two_regions_needs_one_named(tmp_path, name, text):
    path = save(tmp_path / name, text)
    assert list(read_glossary(path, "es-pt-BR")) == [("tren", "trem")]
    assert list(read_glossary(path, "pt-PT-es")) == [("comboio", "tren")]
    with pytest.raises(InputError, match="--pair es-pt-BR"):
        list(read_glossary(path, "es-pt"))


def test_a_first_row_that_may_be_a_header_is_pointed_out(tmp_path):
    glossary = read_glossary(save(tmp_path / "a.csv", "Begriff,Bedeutung\ngripe,flu\n"), "es-en")
    assert (len(list(glossary)), "--skip 1" in glossary.warnings[0]) == (2, True)
