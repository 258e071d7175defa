import shutil
import socket
import threading
from contextlib import ExitStack

import pytest
import uvicorn
from fastapi.testclient import TestClient

from pipeline.review import live_queue
from pipeline.workspace import Workspace
from review_ui.app import create_app
from tests.needs import need
from tests.review.seeding import seeded

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class Coder:
    """The JSON API, under one person's name."""

    def __init__(self, client, name):
        self._client, self.name = client, name

    def send(self, method, path, body=None, **options):
        return self._client.request(
            method, f"/api{path}", json=body, headers={"Cookie": f"lexglean-name={self.name}"}, **options
        )

    def call(self, method, path, body=None, **options):
        response = self.send(method, path, body, **options)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def page(self, **filters):
        return self.call("GET", "/suggestions", params=filters)

    def targets(self, **filters):
        return ["…" if row["target_is_segment"] else row["target"] for row in self.page(**filters)["rows"]]

    def row(self, target):
        rows = self.page(status="any")["rows"]
        return next(row for row in rows if target == ("…" if row["target_is_segment"] else row["target"]))

    def details(self, row, part=""):
        return self.call("GET", f"/suggestions/{row['id']}{part}")

    def decide(self, action, *rows):
        wanted = [{"id": row["id"], "version": row["version"], "action": action} for row in rows]
        return self.send("POST", "/decisions", {"rows": wanted})

    def edit(self, row, **changes):
        return self.send("PATCH", f"/suggestions/{row['id']}", {"version": row["version"], **changes})

    def undo(self, response):
        return self.send("POST", "/undo", {"batch": response.json()["batch"]})


@pytest.fixture(autouse=True)
def steady_order(monkeypatch):
    """However slow the machine, the queue is not ranked again in the middle of a test."""
    monkeypatch.setattr(live_queue, "_QUIET_SECONDS", 600)
    monkeypatch.setattr(live_queue, "_LONGEST_DELAY", 600)


@pytest.fixture(scope="session")
def seed(tmp_path_factory):
    workspace = seeded(tmp_path_factory.mktemp("seed"))
    workspace.database.close()
    return workspace.root


@pytest.fixture
def workspace(request, seed, tmp_path):
    """On SQLite, and in a test that is marked `usefixtures("database_url")` on PostgreSQL too."""
    url = request.getfixturevalue("database_url") if "database_url" in request.fixturenames else None
    workspace = seeded(tmp_path / "work", url) if url else Workspace(shutil.copytree(seed, tmp_path / "work"))
    yield workspace
    workspace.database.close()


@pytest.fixture
def client(workspace):
    with TestClient(create_app(workspace), base_url="http://localhost") as client:
        yield client


@pytest.fixture
def ana(client):
    return Coder(client, "ana")


@pytest.fixture
def ben(client):
    return Coder(client, "ben")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    chromium = shutil.which("chromium")
    need(chromium, "Chromium (apt install chromium)")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=CHROMIUM_FLAGS)


@pytest.fixture
def site(workspace):
    """Serves the workspace on loopback, and gives its address. `host` only settles whether it demands sign-in."""
    with ExitStack() as stack:

        def serve(host="127.0.0.1"):
            listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            server = uvicorn.Server(uvicorn.Config(create_app(workspace, host), log_level="warning"))
            thread = threading.Thread(target=server.run, args=[[listener]])
            thread.start()
            stack.callback(thread.join)
            stack.callback(setattr, server, "should_exit", True)
            return f"http://127.0.0.1:{listener.getsockname()[1]}"

        yield serve


@pytest.fixture
def visit(browser, site):
    """Opens a page as someone. A script's error, or a request to another site, fails the test."""
    faults, contexts, addresses = [], [], []

    def open_page(path="/?part=all", who="ana", host="127.0.0.1", **options):
        addresses[:] = addresses or [site(host)]
        context = browser.new_context(**{"viewport": {"width": 1440, "height": 900}, **options})
        contexts.append(context)
        context.add_cookies([{"name": "lexglean-name", "value": who, "url": addresses[0]}])
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        page.on("request", lambda request: addresses[0] not in request.url and faults.append(request.url))
        page.goto(addresses[0] + path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
