"""New words in a workspace whose only dictionaries are those of an installed pair."""

from pathlib import Path

import pytest

from configs import SAMPLE
from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.apertium.modes import find_mode, installed_modes
from pipeline.inflection.dictionary_files import DictionaryFile
from pipeline.queue.inflecting import interview_for
from pipeline.review import paradigm_choice
from pipeline.review.interviews import Interviewer
from tests.export.seeding import apertium
from tests.inflecting.seeding import PAIR, SeededWorkspace, seen
from tests.needs import need


def give(seeded, **settings):
    seeded.api = Workspace.init(seeded.folder.root, PAIR, **settings)
    seeded.folder = folder.Workspace(seeded.folder.root)
    seeded.settle()


@pytest.fixture
def bare(tmp_path):
    need("spa-eng" in installed_modes(), "Apertium's spa-eng")
    return SeededWorkspace(tmp_path / "workspace", sides=())


def best(seeded):
    return seeded.api.suggestions()[0].paradigms[0]["candidates"][0]


def test_a_dictionary_given_later_takes_effect_at_the_next_run_and_a_dix_wins(bare):
    bare.add(seen("secuenciaron/VERB", "sequenced/VERB"), seen("secuenciando/VERB", "sequenced/VERB"))
    assert [row.paradigms for row in bare.api.suggestions()] == [[], []]
    give(bare, apertium="spa-eng")
    assert bare.queue() == [("secuenciar", "sequence", "pending", 2)]
    induced = best(bare)["paradigm"]
    give(bare, source_dix=SAMPLE / "es.dix")
    listed = (SAMPLE / "es.dix").read_text(encoding="utf-8")
    assert f'"{best(bare)["paradigm"]}"' in listed
    assert f'"{induced}"' not in listed


def test_a_word_that_the_parser_made_nothing_of_is_cited_and_built_as_the_dictionaries_read_it(bare, tmp_path):
    give(bare, apertium="spa-eng")
    bare.add(seen("tuitearon/NOUN", "shouted/NOUN"))
    assert bare.queue() == [("tuitear", "shout", "pending", 1)]
    bare.api.accept(bare.api.suggestions()[0].id)
    bare.api.build(tmp_path / "engine")
    assert apertium("spa-eng", ["Nosotros tuiteamos."], tmp_path / "engine") == {"Nosotros tuiteamos.": "We shout."}


def test_a_participle_that_was_parsed_as_an_adjective_is_queued_as_its_verb(bare):
    give(bare, apertium="spa-eng")
    bare.add(
        seen("tuiteado/ADJ", "shouted/ADJ"), seen("asombrar/VERB", "pleasant/ADJ"), seen("chatear/VERB", "dazzling/ADJ")
    )
    assert [row[:2] for row in bare.queue()] == [("asombrar", "pleasant"), ("chatear", "dazzle"), ("tuitear", "shout")]


def test_a_speaker_is_asked_and_the_chosen_paradigm_of_a_name_is_built_with_its_capital(bare, tmp_path):
    give(bare, apertium="spa-eng")
    bare.add(seen("Zurbel/PROPN", "Zurbell/PROPN"))
    [row] = bare.api.suggestions()
    assert Interviewer(bare.folder, "ana").next_word("es", [row.id]).word == "Zurbel"
    noun = next(
        each
        for each in interview_for(bare.folder, PAIR, row.paradigms[0]).candidates()
        if each.makes("zurbeles") and each.tags == ("n", "m")
    )
    paradigm_choice.choose(bare.folder, row.id, 0, 0, {"stem": noun.stem, "paradigm": noun.paradigm}, "ana")
    bare.api.accept(row.id)
    bare.api.build(tmp_path / "engine")
    analyser = DictionaryFile(Path(find_mode("spa-eng", tmp_path / "engine").analyser[-1]), "analyser")
    assert [each.text for each in analyser.open().analyses("Zurbeles")] == ["Zurbel<n><m><pl>"]
