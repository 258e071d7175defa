import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.apertium.stream import LexicalUnit, Reading, deformat, escape, reformat, split_units, unescape, units

TEXTS = st.text(st.sampled_from("ab .\n\t\r~[]\\^$/<>@{}*#+é"))


@settings(derandomize=True, deadline=None)
@given(TEXTS)
def test_text_survives_the_stream_and_makes_no_unit(text):
    assert unescape(escape(text)) == text
    assert reformat(deformat(text)) == text
    assert list(units(deformat(text))) == []


@pytest.mark.parametrize("text", ["", "a b", " a  b\tc~d {x} [y] ^z$ ", "a\nb\n\nc\r\n\r\nd\n \ne\n", "a\0b/c@d\\"])
def test_deformatting_is_apertiums_own(apertium, text):
    theirs = subprocess.run(["apertium-destxt"], input=text.encode(), capture_output=True, check=True).stdout
    assert deformat(text) == theirs.decode()


def test_what_a_stream_cannot_carry_is_replaced_in_place():
    assert escape("a\0b\uffffc\ud800") == "a\ufffdb\ufffdc\ufffd"


@pytest.mark.parametrize(
    ("stream", "surface", "analyses"),
    [
        ("^xyz/*xyz$", "xyz", []),
        ("^xyz<n>/@xyz<n>$", "xyz<n>", []),
        ("^del/de<pr>+el<det><def>$", "del", [[("de", ("pr",)), ("el", ("det", "def"))]]),
        ("^vino/vino<n>/venir<vblex>$", "vino", [[("vino", ("n",))], [("venir", ("vblex",))]]),
        ("^x/tener<vblex>+lo<prn># en cuenta$", "x", [[("tener", ("vblex",), " en cuenta"), ("lo", ("prn",))]]),
        ("^x/take# into account<vblex>$", "x", [[("take", ("vblex",), " into account")]]),
        (r"[^no/no<adv>$]\^ ^1\/2/1\/2<num>$", "1/2", [[("1/2", ("num",))]]),
    ],
)
def test_units_are_read_with_their_joined_words_and_queues(stream, surface, analyses):
    expected = tuple(tuple(Reading(*reading) for reading in analysis) for analysis in analyses)
    assert list(units(stream)) == [LexicalUnit(surface, expected)]


def test_units_are_cut_whole_whatever_is_escaped_in_them():
    assert split_units(r"\^ ^a\$<n>$[ ^ ]^b<adj>$[]") == [r"\^ ", r"^a\$<n>$", "[ ^ ]", "^b<adj>$", "[]"]
