import csv
import io
import json
import subprocess
import sys

import pytest

from lexglean.cli import main
from tests.queue.conftest import ROWS


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lexglean", "-w", str(tmp_path / "workspace"), *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code or 0, *capsys.readouterr()

    return run


def listed(run, *arguments):
    status, output, _ = run("list", "--format", "json", *arguments)
    assert status == 0
    return json.loads(output)


def test_from_init_to_a_decision(run, write_job, tmp_path):
    assert run("init", tmp_path / "workspace", "--pair", "es-en")[0] == 0
    assert listed(run) == []
    status, output, _ = run("extract", write_job())
    assert (status, output[:27]) == (0, "Read 1 file with 6 segments")
    first = listed(run)[0]
    assert set(first) >= {
        *(
            "id",
            "pair",
            "kind",
            "entry_type",
            "other_types",
            "source",
            "mt",
            "target",
            "target_is_segment",
            "confidence",
        ),
        *("corpus_frequency", "document_frequency", "status", "recommended", "occurrences"),
    }
    assert first["occurrences"][0]["source"] == {"text": "El brote empezó en marzo.", "spans": [[3, 8]]}
    assert run("accept", first["id"])[:2] == (0, "Accepted 1.\n")
    assert [each["source"] for each in listed(run, "--status", "accepted")] == ["brote"]
    assert "1 accepted" in run("status")[1]
    assert "outbreak" in run("list")[1]
    assert len(list(csv.DictReader(io.StringIO(run("list", "--format", "csv")[1])))) == len(listed(run))


def test_the_list_filters_and_sorts(run, workspace, write_job):
    workspace.extract(write_job())
    assert {each["source"] for each in listed(run, "--min-frequency", 3)} == {"brote"}
    assert [each["source"] for each in listed(run, "--entry-type", "nn1")] == ["normas de higiene"]
    assert len(listed(run, "--limit", 2)) == 2
    for field in ("source", "kind", "id"):
        values = [each[field] for each in listed(run, "--sort", field)]
        assert values == sorted(values) == [each[field] for each in listed(run, f"--sort=-{field}")][::-1]
    sure = [each["confidence"] for each in listed(run, "--sort", "confidence")]
    assert sure == sorted(sure, reverse=True)


def test_a_bad_row_and_a_bad_file_are_named_and_stop_nothing(run, workspace, write_job, tmp_path):
    job = write_job(rows=[*ROWS, ("", "No source.", "No source.")])
    (tmp_path / "empty.tsv").touch()
    status, output, errors = run("extract", tmp_path / "empty.tsv", tmp_path / "missing.tsv", job)
    assert status == 1
    assert "job.tsv, line 8" in errors
    assert "empty.tsv" in errors
    assert "missing.tsv" in errors
    assert "2 failed; 1 bad row" in output
    assert workspace.status()[0].job_segments == 6


def test_with_two_pairs_a_file_must_name_its_own(run, workspace, write_job):
    run("init", workspace.path, "--pair", "en-es")
    status, _, errors = run("extract", write_job())
    assert (status, "--pair" in errors) == (1, True)
    assert run("extract", write_job("job.es-en.tsv"))[0] == 0
    assert {each["pair"] for each in listed(run)} == {"es-en"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["list", "--kind", "nouns"], "complex-np"),
        (["list", "--sort", "size"], "corpus_frequency"),
        (["list", "--pair", "fr-es"], "only es-en"),
        (["accept", "7"], "no suggestion 7"),
        (["init", "w", "--pair", "spanish"], "es-en"),
        (["init", "w", "--pair", "es-en", "--source-dix", "none.dix"], "none.dix"),
        (["init", "w", "--pair", "es-en", "--database", "nonsense"], "postgresql://"),
    ],
)
def test_a_wrong_call_exits_with_2_and_says_what_would_do(run, workspace, monkeypatch, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    status, output, errors = run(*arguments)
    assert (status, output) == (2, "")
    assert message in errors
    assert not (tmp_path / "w" / "lexglean.toml").exists()


def test_a_folder_that_is_no_workspace_points_to_init(run):
    status, _, errors = run("status")
    assert (status, "lexglean init" in errors) == (2, True)


def test_a_misspelt_setting_is_an_error(run, workspace):
    path = workspace.path / "lexglean.toml"
    path.write_text(path.read_text().replace("# min_frequency", "min_frequncy"))
    assert "did you mean 'min_frequency'" in run("list")[2]


def test_init_again_keeps_the_user_s_comments(run, workspace):
    path = workspace.path / "lexglean.toml"
    path.write_text("# ours\n" + path.read_text())
    assert run("init", workspace.path, "--pair", "en-es")[0] == 0
    assert path.read_text().startswith("# ours\n")
    assert (workspace.path / "inbox" / "en-es").is_dir()


@pytest.mark.parametrize(("argument", "needed"), [("list", "sqlalchemy"), ("--help", "typer")])
def test_listing_and_help_import_nothing_heavy(workspace, argument, needed):
    command = [sys.executable, "-X", "importtime", "-m", "lexglean", "-w", workspace.path, argument]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert needed in imported
    assert imported.isdisjoint({"spacy", "prefect", "numpy", "pandas", "alembic", "fastapi"})
