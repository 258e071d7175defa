"""Markup written as text, and tags that part words."""

import pytest

from tests.readers.writers import phrase, read, sdlxliff, tmx, tsv, xliff, xliff2


def source_of(path):
    return read(path)[1][0][0]


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("Tome {2>dos {b>dosis<b}<2} al día.{3}", "Tome dos dosis al día."),
        ("Tome [1}dos dosis{2] al día.[3]", "Tome dos dosis al día."),
        ("<7>Tome</7> dos <12/> dosis", "Tome dos dosis"),
        ("<f0>Tome</f0> dos<br1/>dosis<x2/>", "Tome dos dosis"),
        ("&tA;Tome&tB; dos {00131}dosis{00132}", "Tome dos dosis"),
        ("Tome dos dosis{j}al día", "Tome dos dosis al día"),
        ('Tome <g id="1">dos</g><x id="2" ctype="lb"/>dosis', "Tome dos dosis"),
        ('Tome <bpt i="1">{\\b </bpt>dos<ept i="1">}</ept> dosis', "Tome dos dosis"),
        ("{1}Tome {b}dos{/b}{/1} dosis{ph2}", "Tome dos dosis"),
        ('<P>Tome <td class=\\"a b\\">dos', "Tome dos"),
        ("Tome <cf bold=True>dos dosis", "Tome dos dosis"),
        ('<a href="x?a>b" hidden>Tome</a> <!-- ojo -->dos <img src=a.png> dosis', "Tome dos dosis"),
        ("Tome &lt;em&gt;dos&lt;/em&gt;&nbsp;d&oacute;sis", "Tome dos dósis"),
        ("<ul><li>tos</li><li>fiebre</li></ul>", "tos fiebre"),
        ("tos seca <br> fiebre alta", "tos seca fiebre alta"),
        ("tos seca{1}fiebre alta", "tos seca fiebre alta"),
        ("<1>Tos seca</1><2>Fiebre alta</2>", "Tos seca Fiebre alta"),
        ("CO<sub>2</sub> y <b>Java</b>Script y {1}F{2}iebre", "CO2 y JavaScript y Fiebre"),
        ("Tome <b> dos </b> dosis", "Tome dos dosis"),
        ("La etiqueta <b>roja</b> de la caja</p>", "La etiqueta roja de la caja"),
        ("<p>Escriba &lt;b&gt;así&lt;/b&gt; &amp; siga</p>", "Escriba <b>así</b> & siga"),
        ("La etiqueta <b> pone <b>negrita</b>", "La etiqueta <b> pone negrita"),
    ],
)
def test_markup_is_dropped(tmp_path, written, text):
    assert source_of(tsv(tmp_path, [(written, "raw", "done")])) == text


@pytest.mark.parametrize(
    "text",
    [
        "Si p < 0,05 y n > 30, o si a<b y c>d",
        "Niños <5 años y adultos >65",
        "Pulse <Intro> o <F1> y escriba <nombre del archivo>",
        "Escriba a <ana@example.org> o abra <https://example.org/a>",
        "Una List<A> o un vector<int>",
        "La etiqueta <br> parte la línea",
        "Hace falta un <br> aquí, o <p>…</p>",
        "Ponga el texto entre <b> y </b>.",
        "Falta <p> al principio y </p> al final",
        "El elemento <img src='a.png'> no se cierra",
        'Se ve "<hr/>" en pantalla',
        "<title> es obligatorio",
        "Se copiaron {0} de {1} archivos a {carpeta}",
        "Véase [1], el conjunto {1, 2} e I&D; o AT&T",
        "Escriba &nbsp; para un espacio",
    ],
)
def test_a_sentences_own_signs_and_the_tags_that_it_talks_about_stay(tmp_path, text):
    assert source_of(tsv(tmp_path, [(text, "raw", "done")])) == text


def test_the_source_decides_for_its_translations(tmp_path):
    job = [
        ("Tome <i>y</i> siga", "Take <i> and </i> follow", "Go on"),
        ("La etiqueta <br>", "A <br> label", "<br>, it"),
    ]
    assert read(tsv(tmp_path, job))[1] == [("Tome y siga", "Take and follow", "Go on"), job[1]]


def test_a_segment_of_tags_alone_is_no_bad_row(tmp_path):
    reading, rows = read(tsv(tmp_path, [("{1}{2}", "{1}{2}", "{1}{2}"), ("tos", "cough", "cough")]))
    assert (len(rows), reading.skipped, reading.problems) == (1, 1, [])


@pytest.mark.parametrize(
    ("inline", "text"),
    [
        ('<g id="1" ctype="x-html-li">tos</g><g id="2" ctype="x-html-li">fiebre</g>', "tos fiebre"),
        ('tos<ept id="1">&lt;/td&gt;</ept><bpt id="2">&lt;td&gt;</bpt>fiebre', "tos fiebre"),
        ('tos<ph id="1">&lt;mq:rxt displaytext="&amp;lt;br&amp;gt;" /&gt;</ph>fiebre', "tos fiebre"),
        ('tos<ph id="1">&lt;mq:ch val="nbsp" /&gt;</ph>fiebre', "tos fiebre"),
        ('tos<x id="1" equiv-text="base64:PGJyLz4="/>fiebre', "tos fiebre"),
        ('tos<x id="1"/>Fiebre', "tos Fiebre"),
        ('<g id="1" ctype="bold">t</g>os<ph id="2">&lt;bookmark/&gt;</ph>es', "toses"),
    ],
)
def test_an_inline_tag_that_is_a_break_parts_the_words(tmp_path, inline, text):
    assert source_of(xliff(tmp_path, f"<trans-unit><source>{inline}</source><target>a</target></trans-unit>")) == text


def test_a_break_is_known_by_the_code_that_the_file_keeps_elsewhere(tmp_path):
    texts = "<source>t{0}os{1}fiebre</source><target>a</target>"
    data = '<originalData><data id="b">&lt;b/&gt;</data><data id="n">&amp;lt;/p&amp;gt;</data></originalData>'
    segment = texts.format('<ph id="1" dataRef="b"/>', '<ec id="2" dataRef="n"/>')
    assert source_of(xliff2(tmp_path, f"<unit>{data}<segment>{segment}</segment></unit>")) == "tos fiebre"
    header = '<tag-defs><tag id="1"><ph name="b"/></tag><tag id="2"><ph name="br">&lt;br&gt;</ph></tag></tag-defs>'
    unit = "<trans-unit>" + texts.format('<x id="1"/>', '<x id="2"/>') + "</trans-unit>"
    assert source_of(sdlxliff(tmp_path, unit, header)) == "tos fiebre"
    marks = '<m:tunit-metadata><m:mark id="3"><m:content>&lt;w:tab/&gt;</m:content></m:mark></m:tunit-metadata>'
    assert (
        source_of(phrase(tmp_path, f"<trans-unit>{texts.format('{1}{2}', '{3}')}{marks}</trans-unit>")) == "tos fiebre"
    )


def test_htmls_named_entities_need_no_declaration_in_xml(tmp_path):
    path = tmx(tmp_path, [{"es": "ni&ntilde;o&nbsp;&mdash; 1 &LT; 2 <![CDATA[&eacute;]]>", "en": "a"}])
    assert source_of(path) == "niño — 1 < 2 é"
    path.write_text(path.read_text().replace('SYSTEM "tmx14.dtd"', '[<!ENTITY nbsp "&#160;">]'))
    assert source_of(path) == "niño — 1 < 2 é"
