import csv
import sys

import pytest

from lexglean.cli import main
from pipeline.apertium.modes import find_mode
from pipeline.entries import markup
from pipeline.errors import EngineError, UsageError
from pipeline.export import preview
from tests.export.seeding import Queue, apertium

OUTBREAK = ("word-choice", "word", "brote::NOUN:ms", "outbreak::NOUN:s")
PANGOLIN = ("not-found", "word", "pangolín::NOUN:ms", "pangolin::NOUN:s")
BATS = ("article", "TU", "los:el:DET:mp:1 murciélagos:murciélago:NOUN:mp", "bats:bat:NOUN:p", [(1, 0)])


@pytest.fixture
def queue(tmp_path):
    return Queue(tmp_path / "workspace", "es-en")


def test_only_a_decision_puts_an_entry_in_unless_the_folder_says_otherwise(queue):
    installed = find_mode("spa-eng").signature
    queue.add(*OUTBREAK, status="pending", recommended=True)
    queue.add(*PANGOLIN, status="rejected")
    text = "El brote del pangolín."

    out = queue.build(with_recommended=True).out
    assert apertium("spa-eng", [text], out)[text] == "The outbreak of the *pangolín."
    assert "FOR MEASURING ONLY" in (out / "README.txt").read_text()

    queue.build()
    assert apertium("spa-eng", [text], out)[text] == "The shoot of the *pangolín."
    assert "MEASURING" not in (out / "README.txt").read_text()
    assert find_mode("spa-eng").signature == installed


def test_what_becomes_no_entry_is_reported_with_its_reason(queue):
    first = queue.add(*OUTBREAK, occurrence_count=9)
    rival = queue.add("word-choice", "word", "brote::NOUN:ms", "sprout::NOUN:s")
    article, untargeted = queue.add(*BATS), queue.add("not-found", "word", "hisopo::NOUN:ms", None)
    pending = queue.add("article", "TU", "la:el:DET:fs:1 salud::NOUN:fs", "health::NOUN:s", status="pending")

    report = queue.build()

    assert (report.accepted, {each.id for each in report.left_out}) == (1, {rival, article, untargeted})
    with (report.out / "es-en" / "for-rule-writers.csv").open(encoding="utf-8-sig") as file:
        reasons = {int(row["id"]): row["reason"] for row in csv.DictReader(file)}
    assert f"Suggestion {first} makes 'outbreak'" in reasons[rival]
    assert "transfer rule" in reasons[article]
    assert "no target" in reasons[untargeted]
    assert reasons[pending] == preview(queue.workspace, pending).reason


def test_a_context_beats_a_new_default_which_beats_the_old(queue):
    queue.add("word-choice", "word", "casa::NOUN:fs", "dwelling::NOUN:s")
    queue.add(
        "verb-object", "TU", "vender::VERB … casa::NOUN:fs:0", "sell::VERB … property::NOUN:s:0", [(0, 0), (1, 1)]
    )
    sold, seen = apertium("spa-eng", ["Vendemos las casas.", "Vemos las casas."], queue.build().out).values()
    assert (sold, seen) == ("We sell the properties.", "We see the dwellings.")


def test_no_text_breaks_the_xml_or_the_stream_or_reaches_a_shell(queue, tmp_path):
    odd = ["a&b<c>\"d'", "x/y^z$w", "p+q#r*s", "[k]\\{m}@n", f"$(touch_{tmp_path.name})", "e--]]>f"]
    for number, text in enumerate(odd):
        queue.add("not-found", "SU", f"Zq{'abcdef'[number]}::PROPN", f"T{text}::PROPN")
    queue.add("not-found", "SU", "VIH/sida::PROPN", "HIV/AIDS::PROPN")
    refused = queue.add("not-found", "word", "zqz::NOUN", "a\x07b::NOUN")

    report = queue.build("$(touch x); y")

    text = "Zqa, Zqb, Zqc, Zqd, Zqe, Zqf, VIH/sida, perro."
    wanted = ", ".join(f"T{each.replace('_', ' ')}" for each in odd) + ", HIV/AIDS, dog."
    assert apertium("spa-eng", [text], report.out)[text] == wanted
    assert [(each.id, "U+0007" in each.reason) for each in report.left_out] == [(refused, True)]


def test_the_entry_that_breaks_the_build_is_named_and_the_old_engine_stays(queue, monkeypatch):
    queue.add(*OUTBREAK)
    out = queue.build().out
    broken = queue.add(*PANGOLIN)
    quoted = markup._quoted
    monkeypatch.setattr(markup, "_quoted", lambda text: "<" if text == "pangolín" else quoted(text))

    with pytest.raises(EngineError, match=rf"Suggestion {broken} \(pangolín → pangolin\) breaks the build"):
        queue.build()
    assert apertium("spa-eng", ["Un brote."], out) == {"Un brote.": "An outbreak."}


def test_a_folder_with_other_files_is_refused(queue):
    (queue.root / "mine").mkdir()
    (queue.root / "mine" / "thesis.txt").write_text("mine")
    with pytest.raises(UsageError, match="not empty"):
        queue.build("mine")
    with pytest.raises(UsageError, match="engine that the build starts from"):
        queue.build(find_mode("spa-eng").path.parent.parent)


def test_the_command_builds_every_pair_that_has_an_engine(queue, monkeypatch, capsys):
    queue.add(*OUTBREAK)
    Queue(queue.root, "en-es").add("word-choice", "word", "outbreak::NOUN:s", "brote::NOUN:ms")
    Queue(queue.root, "es-pt", apertium=None)
    out = queue.root / "engine"
    monkeypatch.setattr(sys, "argv", ["lexglean", "-w", str(queue.root), "build", "--out", str(out)])

    with pytest.raises(SystemExit, match="0"):
        main()

    assert capsys.readouterr().out.count("built with 1 accepted suggestion") == 2
    assert apertium("eng-spa", ["An outbreak."], out) == {"An outbreak.": "Un brote."}
    assert apertium("spa-eng", ["Un brote."], out) == {"Un brote.": "An outbreak."}


def test_with_no_engine_there_is_a_preview_but_no_build(tmp_path):
    queue = Queue(tmp_path, "es-en", apertium=None)
    number = queue.add("not-found", "word", "pangolines:pangolín:NOUN:mp", "pangolins:pangolin:NOUN:p")

    entries = preview(queue.workspace, number).entries

    assert '<l>pangolines</l><r>pangolín<s n="n"/><s n="m"/><s n="pl"/></r>' in entries["source"]
    assert '<l>pangolín<s n="n"/><s n="m"/></l><r>pangolin<s n="n"/></r>' in entries["bilingual"]
    with pytest.raises(UsageError, match="--apertium MODE"):
        queue.build()
    with pytest.raises(UsageError, match="no suggestion 99"):
        preview(queue.workspace, 99)
