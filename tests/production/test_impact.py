import json
from datetime import UTC, datetime

import pytest
from typer.testing import CliRunner

from lexglean import UsageError, Workspace
from lexglean.cli import app
from tests.production.jobs import CORRECTED, OVERTURNED, REPEATED, SPARED, extract, row_of


def counts(workspace):
    return {each.source: (each.kept, each.overturned, each.spared) for each in workspace.report().entries}


def test_only_jobs_after_the_acceptance_count_and_each_segment_once(tmp_path, database_url):
    workspace = Workspace.init(tmp_path, "es-en", database=database_url)
    extract(workspace, *CORRECTED)
    assert workspace.report().months == []
    extract(workspace, REPEATED, subject="health")
    workspace.accept(number := row_of(workspace, "brote").id)
    assert counts(workspace) == {"brote": (0, 0, 0)}

    twice = ("Un brote sigue a otro brote.", *["An outbreak follows another outbreak."] * 2)
    extract(workspace, SPARED, twice, REPEATED, OVERTURNED[0], subject="health")
    found = json.loads(CliRunner().invoke(app, ["-w", str(tmp_path), "report", "--format", "json"]).stdout)
    (entry,) = found["entries"]
    assert [entry[key] for key in ("id", "source", "target", "kept", "overturned")] == [
        number,
        "brote",
        "outbreak",
        3,
        1,
    ]
    assert [each["final"] for each in entry["sentences"]] == [OVERTURNED[0][2]] and not entry["mostly_overturned"]
    month = {"month": f"{datetime.now(UTC):%Y-%m}", "subject": "health", "spared": 2, "overturned": 1}
    assert found["months"] == [month | {"repeated_while_waiting": 1, "repeated_after_acceptance": 1}]
    assert [(each["source"], each["times"]) for each in found["repeated"]] == [("brote", 2)]


def test_a_mostly_overturned_entry_stays_accepted_and_once_kept_comes_back_only_with_new_evidence(tmp_path):
    workspace = Workspace.init(tmp_path, "es-en")
    number = workspace.add("brote", "outbreak", pos="noun").id

    def state():
        (entry,) = workspace.report().entries
        return entry.overturned, entry.mostly_overturned

    extract(workspace, SPARED, *OVERTURNED[:2])
    assert state() == (2, True)
    workspace.keep(number)
    extract(workspace, OVERTURNED[0])
    assert state() == (3, False)
    extract(workspace, OVERTURNED[2])
    assert state() == (4, True)
    workspace.reopen(number)
    with pytest.raises(UsageError, match="only an accepted one"):
        workspace.keep(number)


def test_an_entry_is_not_overturned_where_a_longer_entry_or_a_subjects_own_applies(tmp_path):
    workspace = Workspace.init(tmp_path, "es-en")
    workspace.add("brote", "outbreak", pos="noun")
    workspace.add("brote de soja", "bean sprout")
    own = workspace.add("brote", "shoot", pos="noun", subject="garden")
    extract(workspace, ("Comen brotes de soja.", "They eat bean sprouts.", "They eat bean sprouts."))
    extract(workspace, *OVERTURNED, subject="garden")
    found = {each.target: (each.kept, each.overturned) for each in workspace.report().entries}
    assert found == {"outbreak": (0, 0), "bean sprout": (1, 0), own.target: (3, 0)}


def test_a_paragraph_is_judged_by_the_sentence_that_has_the_source(tmp_path):
    workspace = Workspace.init(tmp_path, "es-en")
    workspace.add("brote", "outbreak", pos="noun")
    others = [
        (f"La epidemia número {n} llegó ayer.", *[f"The outbreak number {n} came yesterday."] * 2) for n in range(14)
    ]
    extract(workspace, tuple(map(" ".join, zip(*others[:7], OVERTURNED[0], *others[7:], strict=True))))
    assert counts(workspace) == {"brote": (0, 1, 0)}
    assert workspace.report().entries[0].sentences[0].final == OVERTURNED[0][2]
