"""Which text is the MT, and which is a person's."""

import pytest

from pipeline.errors import InputError
from tests.readers.writers import (
    HEADER,
    matecat,
    mqxliff,
    phrase,
    read,
    save,
    sdlxliff,
    tabbed,
    wordfast,
    xliff,
    xliff2,
)

EDITED, CONFIRMED, NO_MT = [("tos", "raw", "done")], [("tos", "raw", "raw")], [("tos", None, "done")]


def unit(attributes="", target="<target>done</target>", rest=""):
    return f"<trans-unit {attributes}><source>tos</source>{target}{rest}</trans-unit>"


def proposal(attributes, source=""):
    return f"<alt-trans {attributes}>{source and f'<source>{source}</source>'}<target>raw</target></alt-trans>"


@pytest.mark.parametrize(
    ("attributes", "source", "expected"),
    [
        ('origin="Microsoft" match-quality="100%"', "tos", NO_MT),
        ('origin="Google_Ads" match-quality="91"', "", NO_MT),
        ('origin="DeepL 2023 manuals" match-quality="99"', "", NO_MT),
        ('origin="Machinery" match-quality="80"', "", NO_MT),
        ('origin="Amazon"', "fiebre", NO_MT),
        ('origin="Client MT"', "fiebre", NO_MT),
        ('origin="Microsoft-Translator" match-quality="95"', "{1}Tos", EDITED),
        ('origin="DeepL" match-quality="85"', "", EDITED),
        ('origin="Amazon"', "tos", EDITED),
    ],
)
def test_a_memory_is_not_an_engine_for_its_name(tmp_path, attributes, source, expected):
    assert read(xliff(tmp_path, unit(rest=proposal(attributes, source))))[1] == expected


@pytest.mark.parametrize(
    ("attributes", "target", "expected"),
    [
        ('m:confirmed="0"', "<target>done</target>", []),
        ('m:confirmed="2"', "<target>raw</target>", CONFIRMED),
        ("", '<target state="needs-review-translation">raw</target>', []),
        ("", '<target state="needs-review-translation">done</target>', EDITED),
        ("", '<target state-qualifier="mt-suggestion">raw</target>', []),
        ('approved="no"', "<target>raw</target>", []),
        ("", '<target state="translated">raw</target>', CONFIRMED),
    ],
)
def test_a_target_that_nobody_confirmed_is_no_final(tmp_path, attributes, target, expected):
    reading, rows = read(phrase(tmp_path, unit(attributes, target, proposal('origin="machine-trans"'))))
    assert rows == expected
    assert ["No person has confirmed" in warning for warning in reading.warnings] == [True] * (not expected)


def test_xliff_2s_initial_state_is_no_final_even_where_it_goes_without_saying(tmp_path):
    def segment(state, target):
        match = '<mtc:matches><mtc:match type="mt"><source>tos</source><target>raw</target></mtc:match></mtc:matches>'
        return f"<unit>{match}<segment {state}><source>tos</source><target>{target}</target></segment></unit>"

    body = segment('state="initial"', "other") + segment("", "raw") + segment('state="reviewed"', "done")
    assert read(xliff2(tmp_path, body))[1] == EDITED
    assert read(xliff2(tmp_path, segment("", "raw")))[1] == CONFIRMED


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ('conf="Translated" origin="nmt">{}', EDITED),
        (
            'conf="Translated"><sdl:prev-origin><sdl:prev-origin origin="nmt">{}</sdl:prev-origin></sdl:prev-origin>',
            EDITED,
        ),
        ('conf="Draft" origin="nmt">{}', []),
    ],
)
def test_language_weavers_mt_is_found_at_any_depth(tmp_path, definition, expected):
    value = (
        '<sdl:value key="quality">Good</sdl:value><sdl:value key="nmt_translation">&lt;1&gt;raw&lt;/1&gt;</sdl:value>'
    )
    texts = '<seg-source><mrk mtype="seg" mid="1">tos</mrk></seg-source><target>done</target>'
    body = unit("", texts, f'<sdl:seg-defs><sdl:seg id="1" {definition.format(value)}</sdl:seg></sdl:seg-defs>')
    assert read(sdlxliff(tmp_path, body))[1] == expected


@pytest.mark.parametrize(
    ("status", "source", "match", "expected"),
    [
        ("MachineTranslated", "tos", "", EDITED),
        ("PreTranslated", "tos", '<mq:insertedmatch matchtype="1" source="MT / Acme"/>', EDITED),
        ("PreTranslated", "tos", '<mq:insertedmatch matchtype="0" source="MT / manuals"/>', NO_MT),
        ("PartiallyEdited", "tos", "", NO_MT),
        ("MachineTranslated", "tos y fiebre", "", NO_MT),
    ],
)
def test_memoqs_history_gives_the_version_that_an_engine_made(tmp_path, status, source, match, expected):
    version = f'<mq:historical-unit mq:status="{status}"><source>{source}</source><target>raw</target>{match}'
    history = f"<mq:minorversions>{version}</mq:historical-unit></mq:minorversions>"
    assert read(mqxliff(tmp_path, unit('mq:status="Proofread"', rest=history)))[1] == expected


@pytest.mark.parametrize(
    ("attributes", "properties", "variant", "expected"),
    [
        ('creationid="MT!"', "", "", []),
        ('creationid="ana" changeid="MT!"', "", "", []),
        ("", "", 'creationid="DeepL"', []),
        ("", '<prop type="x-Origin">NMT</prop>', "", []),
        ("", '<prop type="x-Origin">MT</prop><prop type="x-ConfirmationLevel">Translated</prop>', "", NO_MT),
        ('creationid="MT!" changeid="ana"', "", "", NO_MT),
        ('creationid="MT"', "", "", NO_MT),
        ('creationid="Marian"', "", "", NO_MT),
    ],
)
def test_a_memorys_unit_is_a_persons_only_if_one_saved_it_last(tmp_path, attributes, properties, variant, expected):
    texts = f'<tuv xml:lang="es"><seg>tos</seg></tuv><tuv xml:lang="en" {variant}><seg>done</seg></tuv>'
    path = save(tmp_path / "a.tmx", f'<tmx><header srclang="es"/><tu {attributes}>{properties}{texts}</tu></tmx>')
    assert read(path)[1] == expected
    assert len(read(path, pair="en-es")[1]) == len(expected)


def test_wordfast_marks_an_engines_units_too(tmp_path):
    units = [("MT!", "ES-01", "tos", "EN-GB", "raw"), ("AN", "EN-GB", "done", "ES-01", "tos")]
    assert read(wordfast(tmp_path, units), pair="es-en")[1] == NO_MT


def test_matecats_suggestion_is_mt_only_where_it_came_from_an_engine(tmp_path):
    sides = [("MT-Acme", "APPROVED"), ("TM", "TRANSLATED"), ("MT", "DRAFT"), ("MT-Other", "TRANSLATED")]
    path = matecat(tmp_path, [("tos", "raw", "done", *side) for side in sides])
    assert read(path)[1] == EDITED + NO_MT + EDITED
    assert read(path, engine="acme")[1] == EDITED
    with pytest.raises(InputError, match=r"engines are MT-Acme \(1\).*--engine"):
        read(path, engine="Apertium")


def test_a_tables_status_column_shows_what_nobody_confirmed(tmp_path):
    rows = [(*EDITED[0], "Draft"), (*CONFIRMED[0], "Draft"), (*EDITED[0], "Draft (75%)"), (*CONFIRMED[0], "Translated")]
    assert read(save(tmp_path / "a.tsv", tabbed([(*HEADER, "Segment status"), *rows])))[1] == EDITED + CONFIRMED
