"""XLIFF, TMX and JSON Lines."""

import pytest

from pipeline.errors import InputError
from tests.readers.writers import JOB, WRITERS, mqxliff, read, save, sdlxliff, tmx, xliff, xliff2, zipped


def unit(inside, attributes=""):
    return f'<trans-unit id="1" {attributes}>{inside}</trans-unit>'


def marks(*texts):
    return " ".join(f'<mrk mtype="seg" mid="{mid}">{text}</mrk>' for mid, text in enumerate(texts, 1))


def alternative(attributes, text="raw", target=""):
    return f"<alt-trans {attributes}><target {target}>{text}</target></alt-trans>"


@pytest.mark.parametrize(
    ("alternatives", "mt"),
    [
        (alternative('origin="machine-translation" match-quality="85"'), "raw"),
        (alternative('origin="Google-v2"'), "raw"),
        (alternative('match-quality="70"', target='state-qualifier="mt-suggestion"'), "raw"),
        (alternative('origin="TM" match-quality="100"', "memory") + alternative('origin="MT"'), "raw"),
        (alternative("", "unlabelled") + alternative('origin="Apertium"'), "raw"),
        (alternative('origin="tm"'), None),
        (alternative('origin="Translation Memory"'), None),
        (alternative('origin="Acme" match-quality="87%"'), None),
        (alternative("", target='state-qualifier="leveraged-tm"'), None),
        (alternative('alttranstype="previous-version"'), None),
        (alternative('origin="MT"', target='xml:lang="fr"'), None),
        ("<alt-trans><source>otra</source><target>other</target></alt-trans>", None),
    ],
)
def test_only_mt_is_taken_from_alt_trans(tmp_path, alternatives, mt):
    reading, rows = read(xliff(tmp_path, unit(f"<source>a</source><target>b</target>{alternatives}")))
    assert (rows, reading.warnings, reading.pair) == ([("a", mt, "b")], [], "es-en")


def test_an_unlabelled_alternative_is_taken_for_mt_with_a_warning(tmp_path):
    reading, rows = read(xliff(tmp_path, unit(f"<source>a</source><target>b</target>{alternative('')}")))
    assert rows == [("a", "raw", "b")]
    assert "taken for MT" in reading.warnings[0]


SEGMENTED = f"<source>Uno. Dos.</source><seg-source>{marks('Uno.', 'Dos.')}</seg-source>"


@pytest.mark.parametrize(
    ("target", "alternatives", "expected"),
    [
        (marks("1", "2"), alternative('origin="MT" mid="2"'), [("Uno.", None, "1"), ("Dos.", "raw", "2")]),
        (marks("1", "2"), alternative('origin="MT"', marks("a", "b")), [("Uno.", "a", "1"), ("Dos.", "b", "2")]),
        (marks("", "2"), alternative('origin="MT" mid="1"'), [("Dos.", None, "2")]),
        (marks("", "2"), alternative('origin="MT"'), [("Dos.", None, "2")]),
        (marks("1", "2"), alternative('origin="MT"'), [("Uno. Dos.", "raw", "1 2")]),
        ("1 2", alternative('origin="MT" mid="1"'), [("Uno. Dos.", None, "1 2")]),
    ],
)
def test_each_segment_gets_its_own_mt(tmp_path, target, alternatives, expected):
    assert read(xliff(tmp_path, unit(f"{SEGMENTED}<target>{target}</target>{alternatives}")))[1] == expected


def test_inline_tags_leave_the_text_and_its_spaces(tmp_path):
    source = (
        '<g id="1">La</g> <bpt id="2">&lt;b&gt;</bpt>sa<x id="3"/>lud<ept id="2">&lt;/b&gt;</ept> '
        '<mrk mtype="term">es</mrk><x id="4" ctype="lb"/>un<ph id="5">&lt;br/&gt;</ph>bien<!-- no -->.'
    )
    assert (
        read(xliff(tmp_path, unit(f"<source>{source}</source><target>b</target>")))[1][0][0] == "La salud es un bien."
    )


def test_units_that_nobody_translated_are_skipped(tmp_path):
    targets = [
        "",
        '<target state="needs-translation">a</target>',
        '<target state="needs-review-translation" state-qualifier="mt-suggestion">raw</target>',
        '<target state="final">b</target><note>Why</note>',
    ]
    locked = f'<group translate="no">{unit("<source>x</source><target>x</target>")}</group>'
    reading, rows = read(xliff(tmp_path, locked + "".join(unit(f"<source>a</source>{t}") for t in targets)))
    assert (rows, reading.skipped) == ([("a", None, "b")], 3)
    assert [(segment.number, segment.comment) for segment in reading.segments()] == [(4, "Why")]


def test_one_pair_is_read_from_an_xliff_of_several(tmp_path):
    other = f'<file source-language="es" target-language="pt"><body>{unit("<source>a</source><target>pt</target>")}'
    path = xliff(tmp_path, unit("<source>a</source><target>en</target>") + f"</body></file>{other}")
    reading, rows = read(path)
    assert rows == [("a", None, "en")]
    assert "--pair es-pt" in reading.warnings[0]
    assert read(path, pair="es-pt")[1] == [("a", None, "pt")]


@pytest.mark.parametrize(
    ("status", "expected"),
    [
        ('conf="Translated" origin="mt"', [("a", "b", "b")]),
        ('conf="Draft" origin="mt"', []),
        ('conf="Translated" origin="tm" percent="100"', [("a", None, "b")]),
        ('conf="Draft" origin="tm" percent="80"', []),
        ('conf="Draft" origin="interactive"', [("a", None, "b")]),
    ],
)
def test_trados_says_where_a_target_came_from(tmp_path, status, expected):
    target = marks('<mrk mtype="x-sdl-comment" sdl:cid="c">b</mrk>')
    body = f"<source>a</source><seg-source>{marks('a')}</seg-source><target>{target}</target>"
    header = '<cmt-defs><cmt-def id="c"><Comments><Comment>Why</Comment></Comments></cmt-def></cmt-defs>'
    definitions = f'<sdl:seg-defs><sdl:seg id="1" {status}/></sdl:seg-defs>'
    reading, rows = read(sdlxliff(tmp_path, unit(body + definitions), f"<doc-info>{header}</doc-info>"))
    assert rows == expected
    assert [segment.comment for segment in reading.segments()] == ["Why"] * len(expected)


def test_memoq_has_memory_matches_tracked_changes_and_a_zipped_form(tmp_path):
    target = '<mrk mtype="x-mq-tc" mq:tctype="del">old</mrk><mrk mtype="x-mq-tc" mq:tctype="ins">new</mrk>'
    match = '<mq:insertedmatch matchtype="0" source="Health / "><target>old</target></mq:insertedmatch>'
    raw = unit("<source>b</source><target>raw</target>", 'mq:status="MachineTranslated"')
    path = mqxliff(tmp_path, unit(f"<source>a</source><target>{target}</target>{match}") + raw)
    assert read(path)[1] == [("a", None, "new")]
    assert read(zipped(tmp_path / "job.mqxlz", {"document.mqxliff": path.read_bytes()}))[1] == [("a", None, "new")]


@pytest.mark.parametrize(
    ("attributes", "source", "mt"),
    [
        ('type="mt" ref="#s2"', "La salud", "raw"),
        ('type="mt" ref="#/f=f/u=u/all"', "La salud", "raw"),
        ('type="mt" ref="#word"', "salud", None),
        ('ref="#s2"', "La salud", None),
        ('type="tm" ref="#s2"', "La salud", None),
        ('type="mt" reference="yes" ref="#s2"', "La salud", None),
    ],
)
def test_xliff_2_mt_is_a_match_of_that_type_for_the_whole_segment(tmp_path, attributes, source, mt):
    body = (
        f'<unit id="u"><mtc:matches><mtc:match {attributes}><source>{source}</source><target>raw</target></mtc:match>'
        '</mtc:matches><segment id="s1"><source>Sí</source><target>Yes</target></segment>'
        '<ignorable><source> </source></ignorable><segment id="s2"><source><mrk id="all"><pc id="1">La</pc> '
        '<mrk id="word">salud</mrk></mrk><ph id="2"/></source><target>Health</target></segment></unit>'
    )
    assert read(xliff2(tmp_path, body))[1] == [("Sí", None, "Yes"), ("La salud", mt, "Health")]


def test_a_memory_of_many_languages_serves_any_pair_of_them(tmp_path):
    path = tmx(tmp_path, [{"EN-gb": "Water", "es_419": "Agua", "pt-BR": "Água"}, {"en": "Salt", "pt": "Sal"}], "*all*")
    reading, rows = read(path, pair="es-pt")
    assert (rows, reading.skipped, reading.problems) == ([("Agua", None, "Água")], 1, [])
    for pair in (None, "es-fr"):
        with pytest.raises(InputError, match=r"en, es, pt.*--pair"):
            read(path, pair=pair)


@pytest.mark.parametrize(("declared", "saved"), [("UTF-16", "utf-16"), ("UTF-16", "utf-8"), ("ISO-8859-1", "cp1252")])
def test_xml_is_read_in_the_encoding_that_it_has(tmp_path, declared, saved):
    path = WRITERS["xliff"](tmp_path, JOB)
    assert read(save(path, "\n" + path.read_text("utf-8").replace("UTF-8", declared), saved))[1] == JOB


def test_control_characters_that_xml_forbids_are_dropped(tmp_path):
    assert read(tmx(tmp_path, [{"es": "a&#x1F;b&#11;c\x01&#32;d", "en": "e"}]))[1] == [("ab c d", None, "e")]


def test_json_lines_that_are_bad_do_not_stop_the_rest(tmp_path):
    lines = [
        '{"id": 1, "Origen": "a", "TA": "b", "Posedición": "c"}',
        '{"source": "a", "final"',
        "[1]",
        '{"source": ["a"], "final": "c"}',
        '{"source": "a", "mt": "b"}',
        '{"source": "a", "source": "b", "final": "c"}',
        '{"source": ' + "[" * 50_000,
        '{"translation": {"es": "d", "en": "e"}}',
    ]
    reading, rows = read(save(tmp_path / "job.jsonl", "\n".join(lines)))
    assert rows == [("a", "b", "c"), ("d", None, "e")]
    assert [problem.row for problem in reading.problems] == [f"line {number}" for number in range(2, 8)]


def test_a_target_beside_a_postedit_is_never_the_final_text(tmp_path):
    path = save(tmp_path / "job.jsonl", '{"src": "a", "tgt": "b", "pe": "c"}\n{"src": "d", "tgt": "e"}')
    assert read(path)[1] == [("a", "b", "c")]


def test_json_keys_can_be_named_and_come_in_an_array(tmp_path):
    path = save(tmp_path / "job.json", '[\n{"q": "a", "r": null, "s": "c"}]')
    with pytest.raises(InputError, match="--columns"):
        read(path)
    assert read(path, columns="q,r,s")[1] == [("a", None, "c")]
