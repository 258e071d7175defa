"""With no PREFECT_API_URL, the flows start a server and stop it again."""

import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import httpx
import psutil
import pytest

from tests.flows.driving import BULLETIN, until

NO_SERVER = {"PREFECT_API_URL": "", "PREFECT_HOME": ""}


def history(site, query):
    with closing(sqlite3.connect(site.root / "prefect" / "prefect.db", timeout=60)) as database:
        return database.execute(query).fetchall()


def server_of(pid):
    return next((child for child in psutil.Process(pid).children() if "flows.server" in child.cmdline()), None)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_cron_gets_the_outcome_and_no_noise(site):
    site.deliver("job.tsv", BULLETIN[:2])
    (site.inbox / "scan.pdf").write_bytes(b"%PDF-1.7\n")
    command = [sys.executable, "-m", "lexglean", "-w", site.root, "nightly", "--once"]
    # These are meant for a server of the user's own.
    theirs = site.root / "theirs.db"
    meant_for_another = {
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": f"sqlite+aiosqlite:///{theirs}",
        "PREFECT_SERVER_API_BASE_PATH": "/prefect/api",
    }
    night = subprocess.run(command, capture_output=True, text=True, timeout=600, env=os.environ | meant_for_another)

    assert not theirs.exists()
    assert night.returncode == 1
    assert night.stdout.startswith("Read 1 file with 2 segments; 1 failed.")
    said = [line for line in night.stderr.splitlines() if not line.endswith("…") and "spacy download" not in line]
    assert len(said) == 1 and said[0].startswith("error: scan.pdf: this is a PDF"), night.stderr
    assert history(site, "SELECT state_type FROM flow_run") == [("FAILED",)]
    assert history(site, "SELECT DISTINCT state_type FROM task_run") == [("COMPLETED",)]
    assert history(site, "SELECT data ->> '$' FROM artifact") == [(site.report(),)]


def test_the_server_of_the_active_prefect_profile_is_used(site, prefect_server, tmp_path):
    (tmp_path / ".prefect").mkdir()
    (tmp_path / ".prefect" / "profiles.toml").write_text(
        f'active = "ours"\n[profiles.ours]\nPREFECT_API_URL = "{prefect_server.url}"\n'
    )
    command = [sys.executable, "-m", "lexglean", "-w", site.root, "nightly", "--once"]
    subprocess.run(command, check=True, timeout=600, env=os.environ | {"HOME": str(tmp_path)})
    assert prefect_server.last_run(site)["state_type"] == "COMPLETED"
    assert not (site.root / "prefect" / "prefect.db").exists()


def test_a_scheduled_run_fires_and_the_server_stops_with_the_command(site):
    # The sixth field is the second.
    site.configure("nightly", cron="* * * * * */20", timezone="Asia/Kathmandu")
    site.deliver("job.tsv", BULLETIN[:2])
    serving = site.start("nightly", **NO_SERVER)
    try:
        until(lambda: "The report is" in serving.err or serving.has_ended, "a scheduled run")
        assert site.jobs() == {"job.tsv": 2}, serving.err
        completed = "SELECT auto_scheduled FROM flow_run WHERE state_type = 'COMPLETED'"
        assert until(lambda: history(site, completed), "the run's end")[0] == (1,)
        server = server_of(serving.pid)
        (address,) = (each.laddr for each in server.net_connections() if each.status == psutil.CONN_LISTEN)
        assert address.ip == "127.0.0.1"
        assert httpx.get(f"http://127.0.0.1:{address.port}/api/hello", trust_env=False).status_code == 401
    finally:
        os.kill(serving.pid, signal.SIGTERM)

    serving.ends_with(0)
    assert has_ended(server)
    assert history(site, "SELECT schedule ->> 'timezone' FROM deployment_schedule") == [("Asia/Kathmandu",)]


def test_the_server_does_not_outlive_a_run_that_is_killed(site):
    night = site.start("nightly", "--once", **NO_SERVER)
    server = until(lambda: server_of(night.pid), "the server")
    os.kill(night.pid, signal.SIGKILL)
    until(lambda: has_ended(server), "the server's end")


@pytest.mark.parametrize(
    ("setting", "message"),
    [({"cron": "at night"}, "is not a cron schedule"), ({"timezone": "Madrid"}, "is not a time zone")],
)
def test_a_wrong_schedule_is_explained(site, setting, message):
    site.configure("nightly", **setting)
    assert message in site.run("nightly", status=2).err
