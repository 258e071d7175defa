"""Regions, engines and glossaries, from the commands to what a workspace stores."""

import json

import pytest
from typer.testing import CliRunner

from flows.inbox import Inbox
from lexglean import Term, UsageError, Workspace
from lexglean.cli import app
from pipeline import workspace as folder
from pipeline.ingest.jobs import read_path
from pipeline.ingest.runs import running
from pipeline.readers import ReadOptions
from tests.readers.writers import JOB, WRITERS, gzipped, save, tmx, wikipedia, wikipedia_unit, zipped

CENTRES = [{"es": "El centro", "en-US": "The center", "en-GB": "The centre"}]


def finals(root, path, options):
    """What a run reads from a file or an archive: each job's final texts, and the errors."""
    with running(folder.Workspace(root), "extract") as run:
        read = [[row.final for row in job.segments()] for job in read_path(run, path, options)]
    return read, [file.error for file in run.report.files if file.error]


def test_the_region_given_to_init_holds_until_another_is_asked_for(tmp_path):
    workspace, memory = Workspace.init(tmp_path / "w", "es-en-gb"), tmx(tmp_path, CENTRES)
    assert workspace.pairs == ["es-en"]
    assert finals(workspace.path, memory, ReadOptions()) == ([["The centre"]], [])
    assert finals(workspace.path, memory, ReadOptions("es-en-US")) == ([["The center"]], [])
    Workspace.init(workspace.path, "es-pt")
    Workspace.init(workspace.path, "es-en")
    assert finals(workspace.path, memory, ReadOptions()) == ([["The centre"]], [])
    with pytest.raises(UsageError, match="another workspace for US"):
        Workspace.init(workspace.path, "es-en-US")


def test_a_workspace_with_no_region_asks_for_one(tmp_path):
    workspace, memory = Workspace.init(tmp_path / "w", "es-en"), tmx(tmp_path, CENTRES)
    assert "--pair es-en-GB" in workspace.add_corpus(memory).files[0].error
    archive = zipped(tmp_path / "memories.zip", {"a.tmx": memory.read_bytes()})
    report = workspace.add_corpus(archive, pair="es-en-GB").files[0]
    assert (report.pair, report.segments) == ("es-en", 1)


def test_an_inbox_folder_may_name_a_region(tmp_path):
    root = Workspace.init(tmp_path, "es-en-GB").path
    for name in ("es-en", "es-en-US", "es-fr"):
        tmx(root / "inbox" / name, CENTRES)
    inbox = Inbox(folder.Workspace(root))
    assert [finals(root, new.path, new.options)[0] for new in inbox.new()] == [[["The centre"]], [["The center"]]]
    assert inbox.strays() == [root / "inbox/es-fr"]


def test_every_format_is_read_from_an_archive(tmp_path):
    members = {}
    for kind, write in WRITERS.items():
        (tmp_path / kind).mkdir()
        write(tmp_path / kind, JOB)
        members |= {f"{kind}/{path.name}": path.read_bytes() for path in (tmp_path / kind).iterdir()}
    root = Workspace.init(tmp_path / "w", "es-en").path
    expected = [[final for _, _, final in JOB]] * len(WRITERS)
    assert finals(root, zipped(tmp_path / "jobs.zip", members), ReadOptions()) == (expected, [])


def test_one_engine_is_kept_from_a_dump(tmp_path):
    dump = gzipped(wikipedia(tmp_path, [wikipedia_unit(*JOB[0], "Google"), wikipedia_unit(*JOB[1])]))
    done = CliRunner().invoke(app, ["inspect", str(dump), "--engine", "google", "--format", "json"])
    assert [segment["source"] for segment in json.loads(done.stdout)] == [JOB[0][0]]
    assert Workspace.init(tmp_path / "w", "es-en").add_corpus(dump, engine="Apertium").files[0].segments == 1


def test_a_glossarys_good_rows_are_stored_and_listed(tmp_path):
    workspace = Workspace.init(tmp_path / "w", "es-en")

    def lexglean(*arguments):
        return CliRunner().invoke(app, ["-w", str(workspace.path), "glossary", *arguments])

    terms = save(tmp_path / "terms.csv", "Nr,Ziel,Quelle\n1,flu,gripe\n2\n3,dry cough,tos seca\n")
    added = lexglean("add", str(terms), "--columns", "source=Quelle,target=Ziel")
    assert (added.exit_code, "2 terms; 1 bad row" in added.stdout, "line 3" in added.stderr) == (1, True, True)
    empty = lexglean("add", str(save(tmp_path / "empty.csv", "es,en\n")))
    assert (empty.exit_code, "stored already" in empty.stdout, "no term" in empty.stderr) == (1, False, True)
    assert workspace.glossary() == [Term("gripe", "flu"), Term("tos seca", "dry cough")]
    assert json.loads(lexglean("list", "--format", "json").stdout)[1] == {"source": "tos seca", "target": "dry cough"}
    assert "dry cough" in lexglean("list").stdout
