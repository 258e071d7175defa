"""Stems and paradigms induced from a compiled dictionary."""

import json
import shutil
import subprocess

import pytest
from typer.testing import CliRunner

from lexglean import Paradigms
from lexglean.cli import app
from pipeline.apertium.transducer import INPUT, Transducer
from pipeline.errors import UsageError
from pipeline.inflection import induction
from pipeline.inflection.dictionary_files import DictionaryFile
from tests.needs import need


def row(form, analysis, way=""):
    right = "".join(f'<s n="{part[1:]}"/>' if part[0] == "." else part for part in analysis.split())
    return f"<e{way}><p><l>{form}</l><r>{right}</r></p></e>"


PARDEFS = {
    "noun": [
        row("", ".n .sg"),
        row("", ".n .sg .compound-R", ' r="LR"'),
        row("s", ".n .pl"),
        row("e", ".n .sg .cmp .compound-only-L", ' r="LR"'),
        row("e", ".n .sg .cmp", ' r="RL"'),
        row("NON_ANALYSIS", ".n .sg DUE_TO_LT_PROC_HANG"),
    ],
    "verb": [row("en", "en .vblex .inf"), row("t", "en .vblex .pres")],
    "participle": [row("d", "en .vblex .pp")],
    "clitic": [row("ese", "en .vblex .imp <j/>se .prn")],
    "joined": [row("a", "a .n"), row("ak", "a .n <j/>k .post"), row("ek", "a .n <j/>a .det .pl <j/>k .post")],
}
TAGS = "n np top cog sg pl vblex inf pres pp imp prn det post num cmp compound-R compound-only-L"
ENTRIES = [
    *(f'<e><i>{stem}</i><par n="noun"/></e>' for stem in ("tafel", "lepel", "vogel", "appel")),
    *(
        f'<e><i>{stem}</i><par n="verb"/></e><e><p><l>ge</l><r/></p><i>{stem}</i><par n="participle"/></e>'
        f'<e><p><l>{accented}</l><r>{stem}</r></p><par n="clitic"/></e>'
        for stem, accented in (("wandel", "wándel"), ("luister", "lúister"), ("genees", "génees"))
    ),
    *(f'<e><i>{stem}</i><par n="joined"/></e>' for stem in ("eliz", "gauz")),
    '<e><i>tafel</i><par n="noun"/><p><l><b/>vol</l><r><g><b/>vol</g></r></p></e>',
    row("Breda", "Breda .np .top"),
    row("Breda", "Breda .np .cog"),
    row("bio", "bio .n .cmp .compound-only-L"),
    '<e><re>[0-9]+</re><p><l/><r><s n="num"/></r></p></e>',
    '<e><re>[A-Z][A-Z][A-Z]</re><p><l/><r><s n="n"/></r></p></e>',
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    need(shutil.which("lt-comp") and shutil.which("apertium"), "Apertium and lttoolbox")
    root = tmp_path_factory.mktemp("pair")
    sdefs = "".join(f'<sdef n="{tag}"/>' for tag in TAGS.split())
    pardefs = "".join(f'<pardef n="{name}">{"".join(rows)}</pardef>' for name, rows in PARDEFS.items())
    section = f'<section id="main" type="standard">{"".join(ENTRIES)}</section>'
    text = f"<dictionary><alphabet/><sdefs>{sdefs}</sdefs><pardefs>{pardefs}</pardefs>{section}</dictionary>"
    (root / "a.dix").write_text(text, encoding="utf-8")
    for way in ("lr", "rl"):
        subprocess.run(["lt-comp", way, "a.dix", f"{way}.bin"], cwd=root, check=True, capture_output=True)
    (root / "modes").mkdir()
    stages = f"lt-proc {root}/lr.bin | lt-proc -b {root}/lr.bin | lt-proc $1 {root}/rl.bin"
    (root / "modes" / "xx-yy.mode").write_text(stages)
    return root


@pytest.mark.parametrize("file", [("lr.bin", "analyser"), ("rl.bin", "generator")])
def test_words_that_inflect_alike_share_a_paradigm_and_nothing_else_is_a_word(folder, file):
    dictionary = DictionaryFile(folder / file[0], file[1]).open()
    members = {}
    for stem, paradigm in dictionary.members():
        members.setdefault(paradigm.name, []).append(stem)
    assert members == {
        "appel__n": ["appel", "lepel", "tafel", "vogel"],
        "genees/en__vblex": ["genees", "luister", "wandel"],
        "eliz/a__n": ["eliz", "gauz"],
        "Breda__np_top": ["Breda"],
        "Breda__np_cog": ["Breda"],
    }
    assert [each[:2] for each in dictionary.table("appel__n")] == [("", "<n><sg>"), ("s", "<n><pl>")]
    assert all(map(dictionary.knows, ("Tafels", "gewandeld", "tafel vol", "12")))
    assert not any(map(dictionary.knows, ("bio", "tafele", "tafelNON_ANALYSIS", "tafellepel")))
    assert dictionary.named("vogel__n") is dictionary.named("appel__n")
    assert [each.ending for each in dictionary.named("appel__n").in_compounds] == ["e"] * (file[1] == "generator")


@pytest.mark.parametrize("method", ["default", "heuristic"])
def test_a_form_with_a_prefix_is_traced_to_its_lemma(folder, method):
    interview = Paradigms.from_apertium("xx-yy", "xx", method=method, folder=folder).interview("gefluisterd")
    forms = {"fluisteren", "fluistert", "gefluisterd"}
    while question := interview.question():
        interview.answer(question.form in forms)
    best = interview.candidates()[0]
    assert (best.stem, best.lemma, {form.text for form in best.forms}) == ("fluister", "fluisteren", forms)


def test_forms_with_and_without_a_prefix_are_one_word(folder):
    [word] = Paradigms.from_apertium("xx-yy", "yy", folder=folder).group(["gefluisterd", "fluisteren"])
    assert word.lemma == "fluisteren"


def test_the_command_takes_a_mode_in_place_of_a_dictionary(folder):
    given = ["--apertium", "xx-yy", "--apertium-folder", str(folder), "--language", "xx", "--format", "json"]
    best = json.loads(CliRunner().invoke(app, ["paradigm", "guess", "plazek", *given]).stdout)[0]
    assert (best["lemma"], best["paradigm"]) == ("plaza", "eliz/a__n")


def test_a_table_with_thousands_of_clitics_does_not_crowd_out_other_paradigms(folder, monkeypatch):
    transducer = Transducer(folder / "lr.bin")
    monkeypatch.setattr(induction, "_MOST_ROWS", 5)
    assert list(induction.induce(transducer, INPUT)) == ["appel__n", "genees/en__vblex"]
    monkeypatch.setattr(induction, "_LONG_TABLE", 1)
    assert len(induction.induce(transducer, INPUT)) == 5


def test_a_language_that_the_mode_lacks_is_refused(folder):
    with pytest.raises(UsageError, match="translates xx-yy, and has no fr words"):
        Paradigms.from_apertium("xx-yy", "fr", folder=folder)
