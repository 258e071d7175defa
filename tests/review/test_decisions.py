import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import update

from lexglean import Workspace
from pipeline.store.tables.texts import documents

both_databases = pytest.mark.usefixtures("database_url")


@both_databases
def test_the_second_coder_is_told_and_nothing_is_overwritten(ana, ben):
    care, flare = ben.row("care"), ben.row("flare")
    ana.decide("accept", care)
    for refused in (ben.decide("reject", flare, care), ben.edit(care, entry_type="TU")):
        assert refused.status_code == 409
        assert "ana accepted “atención”" in refused.json()["detail"]
    assert (ben.row("care")["status"], ben.row("care")["entry_type"], ben.row("flare")["status"]) == (
        "accepted",
        "word",
        "pending",
    )


@both_databases
def test_of_coders_who_decide_at_one_moment_exactly_one_succeeds(ana):
    row = ana.row("care")
    with ThreadPoolExecutor(6) as pool:
        statuses = pool.map(lambda action: ana.decide(action, row).status_code, ["accept", "reject"] * 3)
        assert sorted(statuses) == [200, 409, 409, 409, 409, 409]
    assert len(ana.details(row)["history"]) == 1


@both_databases
def test_undo_goes_back_step_by_step_and_history_keeps_every_step(ana):
    accepted = ana.decide("accept", ana.row("care"))
    reopened = ana.decide("reopen", ana.row("care"))
    assert ana.undo(accepted).status_code == 409
    assert ana.undo(reopened).json()["rows"][0]["status"] == "accepted"
    assert ana.undo(reopened).status_code == 409
    assert ana.undo(accepted).json()["rows"][0]["status"] == "pending"
    history = ana.details(ana.row("care"))["history"]
    assert [(event["action"], event["who"], event["after"]["status"]) for event in history] == [
        ("undo", "ana", "pending"),
        ("undo", "ana", "accepted"),
        ("reopen", "ana", "pending"),
        ("accept", "ana", "accepted"),
    ]
    assert history[0]["at"].endswith("Z")


@both_databases
def test_a_whole_filter_and_its_undo_leave_other_peoples_rows_alone(ana, ben):
    view = ana.page(kind="word-choice", limit=0)["view"]
    ben.decide("accept", ben.row("outbreak"))
    bulk = ana.send("POST", f"/views/{view}/decisions", {"action": "reject"})
    assert (bulk.json()["changed"], bulk.json()["skipped"]) == (2, 1)
    assert ana.targets(status="rejected") == ["care", "flare"]

    assert ben.undo(bulk).status_code == 404
    ben.decide("accept", ben.row("care"))
    assert (ana.undo(bulk).json()["skipped"], ana.targets(kind="word-choice")) == (1, ["flare"])
    assert ana.targets(status="accepted") == ["outbreak", "care"]
    assert ana.send("POST", "/views/forgotten/decisions", {"action": "reject"}).status_code == 409


def test_the_page_reads_while_a_run_writes_and_a_decision_waits_its_turn(ana, workspace):
    row = ana.row("care")
    with ThreadPoolExecutor(1) as pool:
        with workspace.exclusive(), workspace.database.writing() as connection:
            connection.execute(update(documents).values(is_counted=False))
            decision = pool.submit(ana.decide, "accept", row)
            assert ana.page()["total"] == 7
            assert ana.details(row)["row"]["status"] == "pending"
            assert not decision.done()
        assert decision.result().json()["changed"] == 1


def test_a_confirmed_decision_survives_a_killed_server(workspace):
    command = [sys.executable, "-m", "lexglean", "-w", workspace.root, "review", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                row = client.get("api/suggestions").json()["rows"][0]
                decision = {"id": row["id"], "version": 0, "action": "accept"}
                client.post("api/decisions", json={"rows": [decision]}).raise_for_status()
        finally:
            server.kill()
    assert [each.target for each in Workspace(workspace.root).suggestions(status="accepted")] == ["outbreak"]
