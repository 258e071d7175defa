import shutil
import subprocess
from itertools import count

import pytest

from lexglean import UsageError, Workspace
from pipeline import workspace as folder
from pipeline.apertium.modes import installed_modes
from pipeline.production import comparison
from pipeline.production.release import release
from tests.needs import need
from tests.production.jobs import CORRECTED, extract, row_of

SENTENCE = "El brote empezó en marzo."
_RUNS = count(1)


def configured(root, nightly, **options):
    Workspace.init(root, "es-en", **options)
    settings = root / "lexglean.toml"
    settings.write_text(settings.read_text().replace("[nightly]", f"[nightly]\n{nightly}"))
    return Workspace(root)


@pytest.fixture
def workspace(tmp_path):
    need(shutil.which("lrx-comp") and "spa-eng" in installed_modes(), "Apertium, its tools and its pairs")
    workspace = configured(tmp_path, 'folder = "live"', apertium="spa-eng")
    extract(workspace, *CORRECTED)
    return workspace


def night(workspace):
    return {each.subject: each for each in release(folder.Workspace(workspace.path), "es-en", next(_RUNS))}


def translated(engine):
    command = ["apertium", "-d", engine, "spa-eng"]
    return subprocess.run(command, input=SENTENCE, capture_output=True, text=True, check=True).stdout


def test_a_harmful_engine_is_refused_with_its_entry_and_a_good_one_can_be_taken_back(workspace):
    live = workspace.path / "live"
    assert night(workspace)[None].outcome == "unchanged" and "shoot" in translated(live)
    workspace.accept(good := row_of(workspace, "brote").id)
    assert night(workspace)[None].outcome == "switched" and "outbreak" in translated(live)
    assert night(workspace)[None].outcome == "unchanged"

    bad = workspace.add("costa", "cost", pos="noun").id
    workspace.add("zancudo", "mosquito", pos="noun")
    refused = night(workspace)[None]
    assert (refused.outcome, [each.id for each in refused.blamed]) == ("refused", [bad])
    assert f"costa -> cost (row {bad})" in refused.message and "cost" in refused.blamed[0].after
    assert [each.name for each in (live / "builds" / "es-en").iterdir()] == ["000001"]

    workspace.reject(bad)
    assert night(workspace)[None].outcome == "switched"
    assert "zancudo -> mosquito" in workspace.rollback()[0].message and "outbreak" in translated(live)
    assert night(workspace)[None].outcome == "unchanged"
    assert f"(row {good})" in workspace.rollback()[0].message and "shoot" in translated(live)
    with pytest.raises(UsageError, match="no earlier engine"):
        workspace.rollback()


def test_each_subject_has_an_engine_and_taking_an_entry_out_is_never_held_up(workspace):
    live = workspace.path / "live"
    workspace.accept(general := row_of(workspace, "brote").id)
    extract(workspace, (SENTENCE, "The bud began in March.", "The sprout began in March."), subject="garden")
    workspace.add("brote", "sprout", pos="noun", subject="garden")
    assert {each.outcome for each in night(workspace).values()} == {"switched"}
    assert "outbreak" in translated(live) and "sprout" in translated(live / "subjects" / "garden")
    workspace.reopen(general)
    assert {name: each.outcome for name, each in night(workspace).items()} == {None: "switched", "garden": "unchanged"}
    assert "shoot" in translated(live)


def test_new_marks_keep_an_engine_out_however_much_it_gains(workspace, monkeypatch):
    workspace.accept(number := row_of(workspace, "brote").id)
    translate = comparison.Engine.translate

    def cannot_generate(engine, texts):
        return [text.replace("outbreak", "#outbreak") for text in translate(engine, texts)]

    monkeypatch.setattr(comparison.Engine, "translate", cannot_generate)
    refused = night(workspace)[None]
    assert (refused.outcome, [(each.id, each.new_marks) for each in refused.blamed]) == (
        "refused",
        [(number, ["#outbreak"])],
    )


def test_glossaries_are_written_with_no_engine_and_a_folder_in_use_is_left_alone(tmp_path):
    workspace = configured(tmp_path, 'folder = "live"\nglossaries = ["deepl"]')
    workspace.add("brote", "outbreak", pos="noun")
    (tmp_path / "live").mkdir()
    (tmp_path / "live" / "notes.txt").touch()
    with pytest.raises(UsageError, match="is not empty"):
        night(workspace)
    (tmp_path / "live" / "notes.txt").unlink()
    night(workspace)
    assert (tmp_path / "live" / "glossaries" / "es-en-deepl.tsv").read_text() == "brote\toutbreak\n"
