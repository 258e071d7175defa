import socket
from contextlib import contextmanager

import pytest
from argon2 import PasswordHasher
from fastapi.testclient import TestClient
from sqlalchemy import select, update
from typer.testing import CliRunner

import review_ui
from lexglean.cli import app
from pipeline.errors import UsageError
from pipeline.review import accounts
from pipeline.store.tables import review
from pipeline.store.tables.base import now
from review_ui import attempts
from review_ui.app import create_app
from tests.review.seeding import with_setting

PASSWORD = "long enough"
ACCEPT = {"rows": [{"id": 1, "version": 0, "action": "accept"}]}


@pytest.fixture(autouse=True)
def cheap_hashes(monkeypatch):
    monkeypatch.setattr(accounts, "_HASHER", PasswordHasher(time_cost=1, memory_cost=64, parallelism=1))


def account(workspace, *arguments, password=PASSWORD):
    return CliRunner().invoke(
        app, ["-w", str(workspace.root), "account", *arguments], input=f"{password}\n{password}\n"
    )


@contextmanager
def shared(workspace):
    """As it would be on every address, though nothing listens."""
    with TestClient(create_app(workspace, "0.0.0.0"), base_url="http://localhost", follow_redirects=False) as client:
        yield client


def sign_in(client, name, password=PASSWORD):
    return client.post("/api/session", json={"name": name, "password": password})


def test_a_foreign_host_is_refused(client):
    hosts = {
        "localhost:8377": 200,
        "127.0.0.1": 200,
        "[::1]:1": 200,
        "other.example": 400,
        "localhost.example": 400,
        "[": 400,
    }
    assert {host: client.get("/", headers={"Host": host}).status_code for host in hosts} == hosts


def test_a_cross_site_write_is_refused(client, ana):
    for headers in [
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]:
        assert client.post("/api/decisions", json=ACCEPT, headers=headers).status_code == 403, headers
    assert ana.targets(status="accepted") == []
    assert client.post("/api/decisions", json=ACCEPT, headers={"Origin": "http://localhost"}).status_code == 200


def test_every_route_is_described_and_guarded(workspace):
    account(workspace, "add", "sol", "--role", "speaker")
    with shared(workspace) as client:
        paths = client.get("/api/openapi.json").json()["paths"]
        routes = [(method, path) for path in paths for method in paths[path] if path != "/api/session"]
        assert all(paths[path][method]["description"] for method, path in routes)

        def statuses():
            filled = dict.fromkeys(["number", "word", "view", "pair", "format"], 1)
            return {path: client.request(method, path.format(**filled), json={}).status_code for method, path in routes}

        assert set(statuses().values()) == {401}
        assert {client.get(page).status_code for page in ("/", "/overview", "/jobs", "/speaker", "/api")} == {401}
        assert "clinic.tsv" not in client.get("/").text
        sign_in(client, "sol")
        allowed = {path for path, status in statuses().items() if status != 403}
        assert allowed == {path for path in paths if path.startswith("/api/interviews")}
        assert (client.get("/").headers["location"], client.get("/speaker").status_code) == ("/speaker", 200)


@pytest.mark.usefixtures("database_url")
def test_an_account_from_its_making_to_its_removal(workspace):
    assert account(workspace, "add", "Ana").exit_code == 0
    assert account(workspace, "list").stdout == "ana\tcoder\n"
    with shared(workspace) as client:
        assert [sign_in(client, *wrong).status_code for wrong in [("ana", "not this one"), ("no\x00body",)]] == [
            401,
            401,
        ]
        assert "HttpOnly" in sign_in(client, "ANA").headers["set-cookie"]
        (token,) = client.cookies.values()
        with workspace.database.reading() as connection:
            kept = str([connection.execute(select(table)).all() for table in (review.accounts, review.sessions)])
        assert "$argon2id$" in kept and PASSWORD not in kept and token not in kept

        client.cookies["lexglean-name"] = "ben"
        client.post("/api/decisions", json=ACCEPT)
        assert client.get("/api/suggestions/1").json()["history"][0]["who"] == "ana"

        def expire():
            with workspace.database.writing() as connection:
                connection.execute(update(review.sessions).values(expires_at=now()))

        for end in (
            expire,
            lambda: client.delete("/api/session"),
            lambda: account(workspace, "password", "ana", "--password-stdin"),
            lambda: account(workspace, "remove", "ana"),
        ):
            assert sign_in(client, "ana").status_code == 204
            cookies = dict(client.cookies)
            end()
            client.cookies = cookies
            assert client.get("/api/suggestions").status_code == 401
            client.cookies.clear()


def test_bad_accounts_are_refused(workspace):
    with workspace.database.writing() as connection:
        accounts.add(connection, "ana", "coder", PASSWORD)
        for name, password, cause in [
            ("ana", PASSWORD, "already"),
            ("a b", PASSWORD, "name"),
            ("ben", "short", "at least 8"),
        ]:
            with pytest.raises(UsageError, match=cause):
                accounts.add(connection, name, "coder", password)


def test_attempts_are_limited_for_a_while(workspace, monkeypatch):
    account(workspace, "add", "ana")
    with shared(workspace) as client:
        assert [sign_in(client, "ana", "wrong").status_code for _ in range(6)] == [401] * 5 + [429]
        assert sign_in(client, "ana").status_code == 429
        monkeypatch.setattr(attempts, "WINDOW_SECONDS", 0)
        assert sign_in(client, "ana").status_code == 204


def test_many_names_from_one_place_and_one_name_from_many_are_limited():
    limit = attempts.Attempts()
    assert sum(limit.allow(f"name{n}", "here") for n in range(40)) == 25
    assert sum(limit.allow("ana", f"place{n}") for n in range(40)) == 25
    assert limit.allow("ben", "there")


def test_a_proxys_name_is_allowed_and_demands_sign_in(workspace):
    workspace = with_setting(workspace, 'allowed_hosts = ["terms.example"]')
    with pytest.raises(UsageError, match="lexglean account add"):
        review_ui.serve(workspace, port=0)
    with TestClient(create_app(workspace), base_url="https://terms.example") as client:
        assert client.get("/api/suggestions").status_code == 401
        account(workspace, "add", "ana")
        assert "Secure" in sign_in(client, "ana").headers["set-cookie"]
        assert client.get("/api/suggestions").status_code == 200


def test_a_port_in_use_is_explained(workspace):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(UsageError, match="--port"):
        review_ui.serve(workspace, port=taken.getsockname()[1])


def test_uploads_have_a_limit_and_stay_in_their_folder(workspace):
    workspace = with_setting(workspace, "upload_megabytes = 1")
    with TestClient(create_app(workspace), base_url="http://localhost") as client:
        for content in (b"x" * (2**20 + 1), iter([b"x" * 2**19] * 3)):
            response = client.post("/api/uploads?name=big.tsv", content=content)
            assert (response.status_code, response.json()["detail"]) == (413, "That is over the limit of 1 MB.")
        assert client.post("/api/uploads?name=..", content=b"x").status_code == 400
        assert list((workspace.root / "uploads").iterdir()) == []
        place = client.app.state.shared.uploads.place_for("../..\\job.tsv")
        assert (place.parent.parent, place.name) == (workspace.root / "uploads", "job.tsv")
