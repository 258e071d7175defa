"""How a job gets its subject."""

import pytest

from lexglean import UsageError, Workspace
from tests.queue.conftest import ROWS


def jobs(workspace):
    return {each.subject: each.jobs for each in workspace.subjects() if each.jobs}


def test_a_subject_outlives_a_new_version_and_can_be_given_again(on_each_database, write_job):
    workspace = on_each_database
    workspace.extract(write_job(), subject="Health")
    assert workspace.extract(write_job(rows=ROWS[:-1])).files[0].outcome == "replaced"
    assert jobs(workspace) == {"health": 1}
    (outbreak,) = [row for row in workspace.suggestions(subject="health") if row.target == "outbreak"]
    workspace.accept(outbreak.id)
    assert [workspace.export("csv", workspace.path / "t.csv", subject=s).entries for s in (None, "health")] == [0, 1]

    (again,) = workspace.extract(write_job(rows=ROWS[:-1]), subject="acme").files
    assert (again.outcome, jobs(workspace)) == ("unchanged", {"acme": 1})
    assert "was health, and is now acme" in again.warnings[-1]
    assert {row.subject for row in workspace.suggestions(status="pending")} == {None, "acme"}


def test_a_pattern_gives_a_subject_only_to_jobs_in_the_inbox(workspace, write_job):
    settings = workspace.path / "lexglean.toml"
    text = settings.read_text()
    settings.write_text(text.replace("[subjects]", '[subjects]\nhealth = ["WHO/"]\nacme = ["*acme*"]'))
    inside = [write_job("workspace/inbox/es-en/who/acme.tsv", ROWS[:2]), write_job("acme.tsv", ROWS[2:4])]
    workspace = Workspace(workspace.path)
    workspace.extract(inside)
    assert jobs(workspace) == {"health": 1}

    settings.write_text(text.replace("[subjects]", '[subjects]\n"a/b" = ["*"]'))
    with pytest.raises(UsageError, match=r"subjects.*cannot name a subject"):
        Workspace(workspace.path)
