"""A built engine does what the installed one does: it carries formatting, and heeds the pair's context rules."""

import re
import shutil
import subprocess

import pytest

from pipeline.apertium.modes import find_mode, installed_modes
from pipeline.trial import read_trial, run_trial
from tests.export.seeding import Queue, apertium, formatted
from tests.needs import need


def test_formatting_stays_on_its_word_in_html_and_docx(tmp_path):
    queue = Queue(tmp_path, "es-en")
    queue.add("not-found", "word", "pangolín::NOUN:ms", "pangolin::NOUN:s")
    translations = formatted("spa-eng", "El <b>pangolín</b> pequeño duerme.", queue.build().out)
    assert translations == dict.fromkeys(("html", "docx"), "The small <b>pangolin</b> sleeps.")


RULES = """<rules>
<rule weight="0.8"><match lemma="estación" tags="n.*"><select lemma="season"/></match></rule>
<rule weight="1"><match lemma="estación" tags="n.*"><select lemma="station"/></match><match lemma="nuevo"/></rule>
<rule weight="0.5"><match lemma="estación" tags="n.*"><select lemma="season"/></match><match lemma="frío"/></rule>
<rule><match lemma="orden" tags="n.*"><select lemma="order"/></match><match lemma="nuevo"/></rule>
</rules>"""


@pytest.fixture
def ruled(tmp_path):
    """Spanish to English with other selection rules, and a generator that runs as `lt-proc -b`, as newer pairs have."""
    need(shutil.which("cg-comp") and "spa-eng" in installed_modes(), "Apertium, cg3 and apertium-eng-spa")
    (tmp_path / "modes").mkdir()
    (tmp_path / "own.lrx").write_text(RULES)
    (tmp_path / "own.rlx").write_text('DELIMITERS = "<.>" ;\nLIST Never = never ;\nSECTION\nREMOVE Never ;\n')
    for compiler, name in (("lrx-comp", "own.lrx"), ("cg-comp", "own.rlx")):
        subprocess.run([compiler, name, f"{name}.bin"], cwd=tmp_path, check=True, capture_output=True)
    mode = re.sub("lrx-proc [^|]*", f"lrx-proc -m {tmp_path}/own.lrx.bin ", find_mode("spa-eng").path.read_text())
    mode = re.sub(r"\$1 ([^|]*)", rf"$1 -b \1| cg-proc -1 -n -g {tmp_path}/own.rlx.bin ", mode)
    (tmp_path / "modes" / "spa-eng.mode").write_text(mode)
    return Queue(tmp_path / "workspace", "es-en", apertium_folder=tmp_path)


def test_a_new_default_beats_the_pairs_default_and_yields_to_its_context_rules_in_trial_and_build(ruled):
    wanted = {
        "Vimos las estaciones.": "We saw the railstops.",
        "Vimos la estación nueva.": "We saw the new station.",
        "Vimos la estación fría.": "We saw the cold season.",
    }
    seen = ruled.job(*wanted.items())
    number = ruled.add("word-choice", "word", "estación::NOUN:fs", "railstop::NOUN:s", seen=seen, status="pending")
    run_trial(ruled.workspace, ruled.pair)
    with ruled.workspace.database.reading() as connection:
        tried = read_trial(connection, number)
    assert [(each.before, each.after) for each in tried.sentences] == [("We saw the seasons.", "We saw the railstops.")]

    ruled.change(number, status="accepted")
    ruled.add("word-choice", "word", "orden::NOUN:fs", "decree::NOUN:s")
    wanted |= {"Vimos la orden.": "We saw the decree.", "Vimos la orden nueva.": "We saw the new order."}
    assert apertium("spa-eng", list(wanted), ruled.build().out) == wanted
