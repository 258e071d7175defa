"""`init` with a checkout, a built engine, and modes that cannot serve."""

import shutil

import pytest

from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.errors import UsageError
from pipeline.progress import Progress
from tests.export import small_pair


class Notes(Progress):
    def __init__(self):
        self.said = []

    def note(self, message):
        self.said.append(message)


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    return small_pair.write_checkout(tmp_path_factory.mktemp("checkouts"))


def init(path, pair="es-en", **options):
    Workspace.init(path, pair, **options)
    return folder.Workspace(path).pair_settings(pair)


def altered(checkout, tmp_path, old, new):
    (tmp_path / "engine" / "modes").mkdir(parents=True)
    script = (checkout / "modes" / "spa-eng.mode").read_text()
    assert old in script
    (tmp_path / "engine" / "modes" / "spa-eng.mode").write_text(script.replace(old, new, 1))
    return tmp_path / "engine"


def test_the_mode_and_its_sources_are_found_from_the_build_files(checkout, tmp_path):
    found = init(tmp_path, apertium_folder=checkout)
    assert (found.apertium, found.source_dix, found.target_dix, found.bilingual_dix, found.selection_rules) == (
        "spa-eng",
        checkout.parent / "apertium-spa" / "apertium-spa.spa.dix",
        checkout.parent / "apertium-eng" / "apertium-eng.eng.dix",
        checkout / "apertium-eng-spa.eng-spa.dix",
        checkout / "choices.spa-eng.lrx",
    )
    back = init(tmp_path, "en-es", apertium_folder=checkout)
    assert (back.source_dix, back.selection_rules) == (found.target_dix, None)


def test_a_named_source_wins_and_stays_while_found_ones_go_with_their_checkout(checkout, tmp_path):
    other = checkout / "A-corpus.ngrams.spa-eng.lrx"
    assert init(tmp_path / "work", apertium_folder=checkout, selection_rules=other).selection_rules == other
    engine = Workspace(tmp_path / "work").build(tmp_path / "engine").out
    found = init(tmp_path / "work", apertium_folder=engine)
    assert (found.apertium_folder, found.selection_rules, found.source_dix) == (engine, other, None)


def test_a_folder_that_cannot_serve_is_refused_with_the_cause(checkout, tmp_path):
    (tmp_path / "fresh").mkdir()
    for place, cause in (("nowhere", "is not a folder"), ("fresh", "neither a pair's checkout nor an engine")):
        with pytest.raises(UsageError, match=cause):
            init(tmp_path / "work", apertium_folder=tmp_path / place)
    shutil.copy(checkout / "modes.xml", tmp_path / "fresh")
    with pytest.raises(UsageError, match=r"has not been built.*make"):
        init(tmp_path / "work", apertium_folder=tmp_path / "fresh")
    with pytest.raises(UsageError, match=r"no mode for es-pt\. Its modes: eng-spa, spa-eng"):
        init(tmp_path / "work", "es-pt", apertium_folder=checkout)
    assert not (tmp_path / "work").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("autolex.bin", "lost.bin", r"does not run: .*lost\.bin is missing"),
        ("apertium-pretransfer", "no-such-program", "does not run: no-such-program cannot be run"),
        ("apertium-pretransfer", "false", "does not run: false failed with status 1"),
        ("apertium-pretransfer", "sed d", "does not run: sed d prints nothing"),
        ("lt-proc $1", "env lt-proc $1", "cannot extend the mode spa-eng: it has no generator"),
        ("lt-proc", "env lt-proc", "cannot extend the mode spa-eng: its analyser is run by env"),
    ],
)
def test_a_mode_that_does_not_run_or_take_entries_is_refused(checkout, tmp_path, old, new, cause):
    with pytest.raises(UsageError, match=cause):
        init(tmp_path / "work", apertium_folder=altered(checkout, tmp_path, old, new))


def test_a_tagger_that_crashes_only_on_ambiguous_words_is_refused(checkout, tmp_path):
    tagger = tmp_path / "apertium-tagger"
    tagger.write_text('#!/bin/sh\ntext=$(cat)\ncase $text in *vblex*) exit 139;; esac\nprintf %s "$text"\n')
    tagger.chmod(0o755)
    with pytest.raises(UsageError, match="apertium-tagger crashes on ambiguous words"):
        init(tmp_path / "work", apertium_folder=altered(checkout, tmp_path, "apertium-pretransfer", str(tagger)))


def test_an_installed_mode_that_takes_no_entries_still_serves_extraction(checkout, tmp_path, monkeypatch):
    monkeypatch.setenv("APERTIUM_DATADIR", str(altered(checkout, tmp_path, "lt-proc $1", "env lt-proc $1")))
    notes = Notes()
    assert init(tmp_path / "work", apertium="spa-eng", progress=notes).apertium == "spa-eng"
    assert "serves `extract`, but lexglean cannot extend it: it has no generator" in notes.said[0]


@pytest.mark.parametrize(
    ("stage", "warning"),
    [("sed s/x/x/", None), ("sed 'y/*/#/'", "commonest words with # or @"), ("sed -E 's/.{600,}//'", "crashes on")],
)
def test_a_mode_that_fails_on_the_commonest_words_is_taken_with_a_warning(checkout, tmp_path, stage, warning):
    last = (checkout / "modes" / "spa-eng.mode").read_text().rpartition("|")[2].strip()
    notes = Notes()
    init(tmp_path / "work", apertium_folder=altered(checkout, tmp_path, last, f"{last} | {stage}"), progress=notes)
    assert [warning in each for each in notes.said if "commonest" in each] == ([True] if warning else [])


def test_an_entry_that_begins_with_a_space_is_named_by_its_line(tmp_path):
    paradigms = {"pre": {"": "", "<b/>": ""}, "casa__n": {"": ".n.f.sg"}}
    text = small_pair.dictionary(['<e lm="cal"><par n="pre"/><i>cal</i><par n="casa__n"/></e>'], paradigms)
    (tmp_path / "es.dix").write_text(text)
    row, entry = (text[: text.index(part)].count("\n") + 1 for part in ("<b/>", "<e lm"))
    notes = Notes()
    init(tmp_path / "work", source_dix=tmp_path / "es.dix", progress=notes)
    assert (
        f"line {entry}: the entry 'cal' begins with a space, through the paradigm's row in line {row}" in notes.said[0]
    )
