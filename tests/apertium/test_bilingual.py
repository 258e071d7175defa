import pytest

from pipeline.apertium.bilingual import load_bilingual, source_is_right
from pipeline.apertium.pair_dictionaries import bilingual_dictionary
from pipeline.errors import InputError
from pipeline.settings import PairSettings

DIX = """<?xml version="1.0" encoding="ISO-8859-1"?>
<dictionary>
<pardefs>
  <pardef n="m"><e><p><l><s n="m"/></l><r><s n="f"/></r></p></e></pardef>
  <pardef n="noun"><e><i><s n="n"/></i><par n="m"/></e></pardef>
</pardefs>
<section id="main" type="standard">
  <e><p><l>árbol</l><r>árvore</r></p><par n="noun"/></e>
  <e r="LR"><p><l>can<s n="n"/></l><r>cão<s n="n"/></r></p></e>
  <e><p><l>perro<!-- a comment --><s n="n"/></l><r>cão<s n="n"/></r></p></e>
  <e r="RL"><p><l>perro<s n="n"/></l><r>cachorro<s n="n"/></r></p></e>
  <e i="yes"><p><l>gato<s n="n"/></l><r>bichano<s n="n"/></r></p></e>
  <e v="br"><p><l>tren<s n="n"/></l><r>trem<s n="n"/></r></p></e>
  <e alt="pt"><p><l>tren<s n="n"/></l><r>comboio<s n="n"/></r></p></e>
  <e><p><l>echar<g><b/>de<b/>menos</g><s n="vblex"/></l><r>sentir<g><b/>falta</g><s n="vblex"/></r></p></e>
  <e><p><l>conmigo<s n="prn"/></l><r>com<s n="pr"/><j/>mim<s n="prn"/></r></p></e>
  <e><i>Costa<b/>Rica<s n="np"/></i></e>
  <e><re>[0-9]+</re><i>km<s n="n"/></i></e>
</section>
</dictionary>"""


def written(tmp_path, text=DIX, name="words.dix"):
    (tmp_path / name).write_bytes(text.encode("iso-8859-1"))
    return tmp_path / name


@pytest.mark.parametrize(
    ("reverse", "lemma", "translations"),
    [
        (False, "Árbol", [("árvore", ("n", "f"))]),
        (True, "árvore", [("árbol", ("n", "m"))]),
        (False, "perro", [("cão", ("n",))]),
        (True, "cão", [("perro", ("n",))]),
        (True, "cachorro", [("perro", ("n",))]),
        (False, "gato", []),
        (False, "tren", [("trem", ("n",)), ("comboio", ("n",))]),
        (False, "echar de menos", [("sentir falta", ("vblex",))]),
        (False, "conmigo", [("com mim", ("pr",))]),
        (False, "costa rica", [("Costa Rica", ("np",))]),
        (False, "km", []),
    ],
)
def test_entries_are_read_in_their_direction(tmp_path, reverse, lemma, translations):
    assert list(load_bilingual(written(tmp_path), reverse).translations(lemma)) == translations


def test_a_variant_leaves_the_others_out(tmp_path):
    assert load_bilingual(written(tmp_path), variant="br").translations("tren") == (("trem", ("n",)),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (DIX.replace("can<s", "can<x><s"), "line 9: .*mismatch"),
        (DIX.replace('<par n="noun"/>', '<par n="verb"/>'), "line 8: the paradigm 'verb' is not defined"),
        (DIX.replace("<r>árvore</r>", ""), "line 8: expected"),
        ("<tmx/>", "opens with <dictionary>"),
        ('<dictionary><section><e><p><l>a</l><r>a<s n="n"/></r></p></e></section></dictionary>', "monolingual"),
        ("", "line 1"),
    ],
)
def test_a_broken_dictionary_gives_the_line_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"words.dix.*{message}"):
        load_bilingual(written(tmp_path, text))


def test_paradigms_that_multiply_without_end_are_refused(tmp_path):
    letters = "<e><i>a</i></e>" * 400
    text = f'<dictionary><pardefs><pardef n="p">{letters}</pardef></pardefs><section><e><par n="p"/><par n="p"/></e>'
    with pytest.raises(InputError, match="expands to more than"):
        load_bilingual(written(tmp_path, text + "</section></dictionary>"))


@pytest.mark.parametrize("name", ["apertium-es-pt.es-pt.dix", "apertium-por-spa.spa-por.dix", "es-pt.dix"])
def test_the_name_tells_the_sides(tmp_path, name):
    assert source_is_right(tmp_path / name, "es", "pt") is False
    assert source_is_right(tmp_path / name, "pt", "es")


@pytest.mark.parametrize(("pair", "word", "is_reversed"), [("pt-es", "trem", True), ("es-pt", "tren", False)])
def test_the_source_dictionary_tells_the_sides_where_the_name_does_not(tmp_path, pair, word, is_reversed):
    words = written(tmp_path, f"<dictionary><section><e><i>{word}</i></e></section></dictionary>", "source.dix")
    settings = PairSettings(source_dix=words, bilingual_dix=written(tmp_path))
    assert bilingual_dictionary(pair, settings).is_reversed == is_reversed


def test_an_entity_is_expanded_only_where_the_file_spells_it_out(tmp_path):
    body = "<dictionary><section><e><i>&a;</i></e></section></dictionary>"
    assert list(load_bilingual(written(tmp_path, '<!DOCTYPE d [<!ENTITY a "b">]>' + body)).entries) == ["b"]
    other, dtd = written(tmp_path, "b", "other.txt"), written(tmp_path, '<!ENTITY a "b">', "own.dtd")
    for doctype in (f'[<!ENTITY a SYSTEM "{other}">]', f'SYSTEM "{dtd}"'):
        with pytest.raises(InputError, match=r"words\.dix, line 1"):
            load_bilingual(written(tmp_path, f"<!DOCTYPE d {doctype}>{body}"))
