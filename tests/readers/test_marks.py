import pytest

from pipeline.readers.marks import unmark


@pytest.mark.parametrize(
    ("source", "mt", "text", "unknown", "untranslated", "ungenerated"),
    [
        ("el zika vivo", "the *zika @vivo #live", "the zika vivo live", ["zika"], ["vivo"], ["live"]),
        ("HCoV-229E", "*HCoV-229*E", "HCoV-229E", ["HCoV", "E"], [], []),
        ("a ana@ops.org", "to ana@ops.org", "to ana@ops.org", [], [], []),
        ("dice @ops", "says @*ops", "says @ops", ["ops"], [], []),
        ("sobre #salud", "on #health", "on #health", [], [], []),
        ("llevó C# y F#", "#carry C# and *F#", "carry C# and F#", ["F"], [], ["carry"]),
        ("llevó todo a #Lima", "#carry all to #Lima", "carry all to #Lima", [], [], ["carry"]),
        ("nota* y 2*3 zika", "note* and 2*3 *zika", "note* and 2*3 zika", ["zika"], [], []),
        ("zika *muy* mal", "*zika *very* bad", "zika *very* bad", ["zika"], [], []),
        ("*zika y", "**zika and", "*zika and", ["zika"], [], []),
        ("el n.º 1", "the #1", "the #1", [], [], []),
        ("the 1930s, 9 $", "los @1930s, #$9", "los 1930s, $9", [], ["1930s"], ["$9"]),
        ("non-pregnant", "no#embarazado", "noembarazado", [], [], ["embarazado"]),
        ("lo sacó ya", "#take# out it", "take out it", [], [], ["take"]),
    ],
)
def test_only_the_engines_signs_are_marks(source, mt, text, unknown, untranslated, ungenerated):
    found = unmark(mt, source)
    spans = (found.unknown, found.untranslated, found.ungenerated)
    assert found.text == text
    assert [[text[start:end] for start, end in kind] for kind in spans] == [unknown, untranslated, ungenerated]
