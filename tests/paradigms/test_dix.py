import shutil
import subprocess

import pytest

from pipeline.apertium import dix as reader
from pipeline.apertium.dix import load_monolingual
from pipeline.errors import InputError
from tests.needs import need

HEAD = """<?xml version="1.0" encoding="{encoding}"?>
<dictionary><alphabet>abcdefghijklmnopqrstuvwxyzñ</alphabet>
<sdefs><sdef n="n"/><sdef n="sg"/><sdef n="pl"/><sdef n="vblex"/><sdef n="prn"/><sdef n="num"/></sdefs>
<pardefs>
<pardef n="lo"><e><p><l>lo</l><r>lo<s n="prn"/></r></p></e></pardef>
<pardef n="Mm"><e><i>M</i></e><e r="LR"><p><l>m</l><r>M</r></p></e></pardef>
<pardef n="digits"><e><re>[0-9]+(.[0-9]+)?</re><p><l/><r><s n="num"/></r></p></e></pardef>
<pardef n="año__n">
  <e><p><l/><r><s n="n"/><s n="sg"/></r></p></e>
  <e><p><l>s</l><r><s n="n"/><s n="pl"/></r></p></e><!-- a comment -->
  <e r="LR"><p><l>z</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e r="RL"><p><l>x</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e alt="old"><p><l>es</l><r><s n="n"/><s n="pl"/></r></p></e>
  <e i="yes"><p><l>q</l><r><s n="n"/><s n="pl"/></r></p></e>
</pardef>
<pardef n="ech/ar__vblex">
  <e><p><l>ar</l><r>ar<s n="vblex"/></r></p></e>
  <e><p><l>ar</l><r>ar<s n="vblex"/><j/></r></p><par n="lo"/></e>
</pardef>
{pardefs}</pardefs><section id="main" type="standard">
{entries}
</section></dictionary>"""
ENTRIES = """<e lm="año"><i>año</i><par n="año__n"/></e>
<e r="LR"><p><l>anyo</l><r>año</r></p><par n="año__n"/></e>
<e v="br"><i>trem</i><par n="año__n"/></e>
<e i="yes"><i>nada</i><par n="año__n"/></e>
<e><par n="Mm"/><i>aya</i><par n="año__n"/></e>
<e><i>ech</i><par n="ech/ar__vblex"/></e>
<e><i>ech</i><par n="ech/ar__vblex"/><p><l><b/>de<b/>menos</l><r><g><b/>de<b/>menos</g></r></p></e>
<e r="RL"><p><l><a/>de</l><r>de<s n="prn"/></r></p></e>
<e><i>km/h</i><par n="año__n"/></e>
<e><par n="digits"/></e>"""


def text(entries=ENTRIES, pardefs="", encoding="UTF-8"):
    return HEAD.format(entries=entries, pardefs=pardefs, encoding=encoding)


def test_the_expansion_is_that_of_lt_expand(write):
    need(shutil.which("lt-expand"), "lttoolbox (apt install lttoolbox-dev)")
    path = write(text())
    printed = subprocess.run(["lt-expand", path], capture_output=True, encoding="utf-8", check=True).stdout
    marks = {None: ":", "LR": ":>:", "RL": ":<:"}
    own = {form + marks[direction] + analysis for form, analysis, direction in load_monolingual(path).expand()}
    assert own == {line for line in printed.splitlines() if "__REGEXP__" not in line}
    assert "echarlo de menos:echar<vblex>+lo<prn># de menos" in own


def test_it_knows_what_the_analyser_would(write):
    dictionary = load_monolingual(write(text()))
    known = ["año", "años", "añoz", "anyos", "Años", "AÑOS", "trems", "Mayas", "mayas", "echarlo", "km/h", "12", "1.5"]
    unknown = [*["añox", "añoes", "añoq", "nada", "de", "ech", "echarlolo", "1x5", "12a"], ""]
    assert [form for form in known + unknown if dictionary.knows(form)] == known


@pytest.mark.parametrize(
    ("form", "lemma", "tags", "stem", "paradigm"),
    [
        ("anyos", "año", ("n", "pl"), "anyo", "año__n"),
        ("echarlo", "echar", ("vblex",), "ech", "ech/ar__vblex"),
        ("echar de menos", "echar# de menos", ("vblex",), "ech", "ech/ar__vblex"),
        ("km/h", "km/h", ("n", "sg"), "km/h", "año__n"),
    ],
)
def test_an_analysis_names_its_entry(write, form, lemma, tags, stem, paradigm):
    assert [found[:4] for found in load_monolingual(write(text())).analyses(form)] == [(lemma, tags, stem, paradigm)]


def test_tables_and_lemmas(write):
    dictionary = load_monolingual(write(text(encoding="ISO-8859-1"), encoding="latin-1"))
    assert dictionary.table("ech/ar__vblex") == (("ar", "ar<vblex>", None), ("arlo", "ar<vblex>+lo<prn>", None))
    assert [entry.stem for entry in dictionary.entries("año")] == ["año", "anyo"]
    assert len(dictionary.entries("echar de menos")) == 1
    assert [paradigm.name for paradigm in dictionary.paradigms()] == ["año__n", "ech/ar__vblex"]


def test_a_variant_and_an_alternative_can_be_chosen(write):
    path = write(text())
    plain, chosen = load_monolingual(path), load_monolingual(path, variant="br", alt="old")
    assert (plain.entries("trem")[0].direction, chosen.entries("trem")[0].direction) == ("LR", None)
    assert chosen.knows("añoes")


def test_a_metadix_fills_in_its_parameters(write):
    pardef = """<pardef n="c/é[d]er"><e><p><l>è<prm/>e</l><r>é<prm/>er<s n="vblex"/><sa/></r></p></e></pardef>"""
    entries = """<e><i>c</i><par n="c/é[d]er" prm="d"/></e><e><i>esp</i><par n="c/é[d]er" prm="r" sa="sg"/></e>
        <e><i>s</i><par n="c/é[d]er__ch"/></e>"""
    dictionary = load_monolingual(write(text(entries, pardef), "fr.metadix"))
    found = [analysis.text for form in ("cède", "espère", "sèche", "cère") for analysis in dictionary.analyses(form)]
    assert found == ["céder<vblex>", "espérer<vblex><sg>", "sécher<vblex>"]


@pytest.mark.parametrize(
    ("entries", "pardefs", "message"),
    [
        ('<e><i>a</i><par n="gone"/></e>', "", "line 21: the paradigm 'gone' is not defined"),
        ("<e><i>a</e>", "", "line 21: not well-formed XML"),
        ('<e><i>a<s n="adj"/></i></e>', "", "line 21: the tag 'adj' is not declared"),
        ("<e><p><l>a</l></p></e>", "", "line 21: <p> must hold an <l> and then an <r>"),
        ('<e r="lr"><i>a</i></e>', "", 'line 21: r="lr" is no direction'),
        ("<e><re>(a</re></e>", "", "line 21: broken regular expression"),
        ("<e><par/></e>", "", "line 21: <par> has no name"),
        ("", '<pardef n="p"><e><par n="p"/></e></pardef>', "line 20: the paradigm 'p' contains itself"),
    ],
)
def test_a_broken_dictionary_gets_the_line_and_the_cause(write, entries, pardefs, message):
    with pytest.raises(InputError) as raised:
        load_monolingual(write(text(entries, pardefs)))
    assert message in str(raised.value)


def test_other_files_are_refused(write, tmp_path):
    with pytest.raises(InputError, match="opens with <dictionary>"):
        load_monolingual(write("<tmx/>"))
    with pytest.raises(InputError, match="cannot read the dictionary"):
        load_monolingual(tmp_path / "absent.dix")


def test_the_cache_goes_by_content(write, monkeypatch):
    assert not load_monolingual(write(text())).knows("mes")
    assert load_monolingual(write(text('<e><i>me</i><par n="año__n"/></e>'))).knows("mes")
    monkeypatch.delattr(reader, "_Reader")
    assert load_monolingual(write(text(), "copy.dix")).knows("años")


def test_a_damaged_or_unwritable_cache_costs_only_time(write, tmp_path, monkeypatch):
    path = write(text())
    load_monolingual(path)
    (kept,) = (tmp_path / "cache").rglob("*.pickle")
    kept.write_bytes(kept.read_bytes()[:100])
    assert load_monolingual(path).knows("años")
    monkeypatch.setenv("LEXGLEAN_CACHE", str(path))
    assert load_monolingual(path).knows("años")
