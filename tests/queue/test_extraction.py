import shutil

import pytest

from lexglean import Workspace
from tests.needs import need
from tests.queue.conftest import ROWS, configure, row

TICK = ("La garrapata transmite el virus.", "The garrapata transmits the virus.", "The tick transmits the virus.")


def pairs(workspace, **filters):
    return [(each.source, each.target) for each in workspace.suggestions(**filters)]


def dictionary(path, entries, symbols='<sdef n="n"/>'):
    path.write_text(
        f'<dictionary><sdefs>{symbols}</sdefs><section id="main" type="standard">{entries}</section></dictionary>'
    )
    return path


def test_a_noun_chain_comes_out_as_the_design_shows_it(workspace, write_job):
    workspace.extract(write_job())
    found = row(workspace, "normas de higiene")
    assert (found.kind, found.entry_type, found.mt, found.target) == (
        "complex-np",
        "NN1",
        "norms of hygiene",
        "hygiene standards",
    )
    (seen,) = found.occurrences
    assert (seen.file, seen.segment) == ("job.tsv", 1)
    assert (seen.source.spans, seen.mt.spans, seen.final.spans) == ([(12, 29)], [(16, 32)], [(10, 27)])


def test_two_workspaces_get_the_same_queue(tmp_path, write_job):
    one, other = (Workspace.init(tmp_path / name, "es-en") for name in "ab")
    one.extract(write_job())
    other.extract(write_job())
    assert one.suggestions() == other.suggestions() != []


def test_with_no_marks_a_word_copied_through_and_then_translated_is_unknown(workspace, write_job):
    workspace.extract(write_job(rows=[TICK]))
    assert pairs(workspace, kind="not-found") == [("garrapata", "tick")]


def test_where_a_job_has_marks_an_unmarked_word_is_known(workspace, write_job):
    workspace.extract(write_job(rows=[TICK, ("Hay piojos.", "There are *piojos.", "There are lice.")]))
    assert [source for source, _ in pairs(workspace, kind="not-found")] == ["piojo"]


def test_the_source_dictionary_overrules_the_marks(tmp_path, write_job):
    words = ["la", "garrapata", "transmite", "el", "virus"]
    entries = "".join(f'<e><p><l>{word}</l><r>{word}<s n="n"/></r></p></e>' for word in words)
    workspace = Workspace.init(tmp_path / "w", "es-en", source_dix=dictionary(tmp_path / "es.dix", entries))
    workspace.extract(write_job(rows=[ROWS[4]]))
    assert row(workspace, "garrapata").kind == "word-choice"


def test_the_engine_makes_the_mt_of_a_two_column_file_and_names_the_unknown_words(tmp_path):
    need(shutil.which("apertium"), "Apertium with apertium-eng-spa")
    job = tmp_path / "job.tsv"
    job.write_text("source\tfinal\nEl niño tiene varicela.\tThe boy has chickenpox.\n")
    without = Workspace.init(tmp_path / "without", "es-en").extract(job)
    assert "corpus add" in without.files[0].error
    workspace = Workspace.init(tmp_path / "with", "es-en", apertium="spa-eng")
    workspace.extract(job)
    assert pairs(workspace, kind="not-found") == [("varicela", "chickenpox")]


@pytest.mark.parametrize(("targets", "is_suggested"), [(["outbreak"], False), (["shoot", "outbreak"], True)])
def test_what_the_dictionary_has_is_left_out_unless_it_is_not_the_default(tmp_path, write_job, targets, is_suggested):
    entries = "".join(f'<e><p><l>brote<s n="n"/></l><r>{target}<s n="n"/></r></p></e>' for target in targets)
    workspace = Workspace.init(tmp_path / "w", "es-en", bilingual_dix=dictionary(tmp_path / "es-en.dix", entries))
    workspace.extract(write_job())
    assert (("brote", "outbreak") in pairs(workspace)) == is_suggested


def test_a_glossary_s_entries_leave_the_queue_and_stay_out(workspace, write_job, tmp_path):
    workspace.extract(write_job(rows=ROWS[:2]))
    glossary = tmp_path / "terms.csv"
    glossary.write_text("es,en\nnorma de higiene,hygiene standard\ngarrapata,tick\nbrote,bud\n")
    assert workspace.add_glossary(glossary).withdrawn == 1
    workspace.extract(write_job("more.tsv", ROWS[2:]))
    assert {"brote", "garrapata", "normas de higiene"} & {source for source, _ in pairs(workspace)} == {"brote"}


def test_running_text_adds_to_the_frequencies(workspace, write_job, tmp_path):
    workspace.extract(write_job())
    text = tmp_path / "notes.txt"
    text.write_text("Hubo un brote de cólera en la costa.\nLos brotes cesaron con las lluvias del verano.\n")
    assert workspace.add_corpus(text).ok
    assert row(workspace, "brote").corpus_frequency == 5


def test_the_frequency_threshold_holds_rare_rows_back(workspace, write_job):
    workspace = configure(workspace, "min_frequency = 3")
    workspace.extract(write_job())
    assert pairs(workspace) == [("brote", "outbreak")]
    assert workspace.status()[0].held_back > 0


def test_a_setting_drops_segments_with_a_doubtful_parse(tmp_path, write_job):
    garbled = ("El brote de , ( que la en .", "The shoot of , ( that the in .", "The outbreak of , ( that the in .")
    job = write_job(rows=[ROWS[1], garbled])
    seen = []
    for setting in ("false", "true"):
        workspace = configure(Workspace.init(tmp_path / setting, "es-en"), f"drop_doubtful_parses = {setting}")
        workspace.extract(job)
        seen.append([each.segment for each in row(workspace, "brote").occurrences])
    assert seen == [[1, 2], [1]]


def test_a_choice_that_translators_often_do_not_make_is_less_sure_and_not_recommended(workspace, write_job):
    workspace.extract(write_job())
    before = row(workspace, "brote")
    kept = [(f"Tiene {n} brotes.", f"It has {n} shoots.", f"It has {n} shoots.") for n in range(2, 12)]
    workspace.extract(write_job("garden.tsv", kept))
    after = row(workspace, "brote")
    assert after.confidence < before.confidence
    assert after.priority < before.priority / 2
    assert (before.recommended, after.recommended) == (True, False)


def test_a_decision_moves_the_rows_that_make_the_same_change(workspace, write_job):
    workspace.extract(write_job())
    before = row(workspace, "controlar brote").priority
    workspace.reject(row(workspace, "brote").id)
    assert row(workspace, "controlar brote").priority < before


def test_a_file_that_declares_another_pair_is_refused(workspace, tmp_path):
    job = tmp_path / "job.xlf"
    job.write_text(
        '<xliff version="1.2"><file source-language="en" target-language="fr" original="a" datatype="plaintext"><body>'
        '<trans-unit id="1"><source>The dog.</source><target>Le chien.</target></trans-unit></body></file></xliff>'
    )
    assert "it is en-fr" in workspace.add_corpus(job).files[0].error
