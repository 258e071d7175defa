"""Stopping the page loses no upload, and prints no traceback."""

import re
import signal
import subprocess
import sys
import time

import httpx
from fastapi.testclient import TestClient

from review_ui.app import create_app

# The models are real elsewhere. Here one only has to be still loading when the server is stopped.
SLOW_TO_LOAD = """
import sys, time
from lexglean.cli import main
from pipeline.review import typed_words

def load(*arguments, **options):
    print("loading", flush=True)
    time.sleep(600)

typed_words.open_parser = load
main()
"""


def test_uploads_that_wait_or_are_cut_short_are_taken_up_at_the_next_start(workspace):
    job = b"source\tmt\tfinal\nEl brote sigue.\tThe sprout follows.\tThe outbreak goes on.\n"
    # While the workspace is held, the first cannot end and the second cannot begin.
    with workspace.exclusive(), TestClient(create_app(workspace), base_url="http://localhost") as client:
        for name, content in (("job.tsv", job), ("scan.pdf", b"%PDF-1.7\n")):
            client.post(f"/api/uploads?name={name}", content=content).raise_for_status()
        while client.get("/api/uploads").json()[1]["state"] == "waiting":
            time.sleep(0.01)
        time.sleep(0.1)

    with TestClient(create_app(workspace), base_url="http://localhost") as client:
        while (uploads := client.get("/api/uploads").json())[0]["state"] in {"waiting", "running"}:
            time.sleep(0.2)
    assert [(each["file"], each["state"]) for each in uploads] == [("scan.pdf", "failed"), ("job.tsv", "added")]
    assert "this is a PDF" in uploads[0]["error"]
    assert [path.name for path in (workspace.root / "uploads").glob("*/job.tsv")] == ["job.tsv"]


def test_the_server_stops_quietly_while_it_loads_its_parsers(workspace):
    command = [sys.executable, "-c", SLOW_TO_LOAD, "-w", workspace.root, "review", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            httpx.post(f"{address}api/parsers/es-en", timeout=60, trust_env=False).raise_for_status()
            assert server.stdout.readline() == "loading\n"
            server.send_signal(signal.SIGINT)
            assert (server.communicate(timeout=60)[1], server.returncode) == ("", 0)
        finally:
            server.kill()
