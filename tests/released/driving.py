"""Using lexglean as a user's script does: by its commands, and by the review page's API."""

import csv
import io
import json
import re
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx

PROJECT = Path(__file__).parents[2]
CODER, SPEAKERS, PASSWORD = "coder-1", ("speaker-1", "speaker-2"), "a sample password"


def _command(root, *arguments):
    return [sys.executable, "-m", "lexglean", "-w", str(root), *map(str, arguments)]


def run(root, *arguments, typed=""):
    """Run a command in a process of its own, and give what it printed."""
    done = subprocess.run(_command(root, *arguments), input=typed, capture_output=True, text=True, cwd=PROJECT)
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout


def call(root, *arguments, typed=""):
    """Run a command in this process, which spares the imports, and give what it printed."""
    from typer.testing import CliRunner

    from lexglean.cli import app

    done = CliRunner().invoke(app, ["-w", str(root), *map(str, arguments)], input=typed, catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


@contextmanager
def serving(root):
    """Serve the review page, and give its address."""
    command = _command(root, "review", "--port", "0")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=PROJECT) as server:
        try:
            address = re.search(r"http://[\d.:]+", server.stdout.readline())
            assert address, "the review page did not start"
            yield address[0]
        finally:
            server.terminate()


@contextmanager
def signed_in(address, name=CODER):
    with Visitor(base_url=address, timeout=120, trust_env=False) as visitor:
        visitor.api("POST", "/session", {"name": name, "password": PASSWORD})
        yield visitor


class Visitor(httpx.Client):
    def api(self, method, path, body=None):
        response = self.request(method, f"/api{path}", json=body)
        assert response.is_success, response.text
        return response.json() if response.content else None


def read_everything(root, coder):
    """All that the commands and the page show of a workspace, leaving out what is worked out anew at each call."""
    rows = read_rows(root)
    details = {number: coder.api("GET", f"/suggestions/{number}") for number in rows}
    touched = [number for number in rows if details[number]["history"]]
    return {
        "rows": rows,
        "details": {number: each | {"relatives": _by_id(each["relatives"])} for number, each in details.items()},
        "words": {number: read_words(coder, number) for number in rows if rows[number]["paradigms"]},
        "concordances": {number: coder.api("GET", f"/suggestions/{number}/concordance") for number in touched},
        "overview": coder.api("GET", "/overview"),
        "status": json.loads(call(root, "status", "--format", "json")),
        "accounts": call(root, "account", "list").splitlines(),
        "glossary": list(csv.DictReader(io.StringIO(coder.get("/api/exports/es-en/csv").content.decode("utf-8-sig")))),
    }


def read_rows(root):
    return _by_id(json.loads(call(root, "list", "--format", "json")))


def _by_id(rows):
    return {str(row["id"]): row for row in rows}


def read_words(coder, number):
    """What people said of a row's new words: the speakers' answers, and the paradigm that a coder chose."""
    return [
        {
            "form": word["form"],
            "answers": word["answers"],
            "chosen": [[o["stem"], o["paradigm"]] for o in word["offers"] if o["is_used"] and word["is_chosen"]],
        }
        for word in coder.api("GET", f"/suggestions/{number}/words")
    ]
