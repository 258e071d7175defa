import socket
import uuid

import pytest
from sqlalchemy import make_url, text

from lexglean import UsageError, Workspace
from pipeline.store import checks, database
from tests.postgres import fresh_database


def administer(url, *statements):
    import psycopg

    with psycopg.connect(url, autocommit=True) as connection:
        for statement in statements:
            connection.execute(statement)


def test_a_role_that_may_not_create_tables_is_told_what_to_ask_for(tmp_path, postgres_url):
    role = f"reader_{uuid.uuid4().hex[:8]}"
    administer(postgres_url, f"CREATE ROLE {role} LOGIN PASSWORD 'x'", "REVOKE CREATE ON SCHEMA public FROM PUBLIC")
    url = make_url(postgres_url).set(username=role, password="x").render_as_string(hide_password=False)
    with pytest.raises(UsageError, match=f"permission denied.*GRANT CREATE ON SCHEMA public TO {role}"):
        Workspace.init(tmp_path, "es-en", database=url)
    assert not (tmp_path / "lexglean.toml").exists()
    administer(postgres_url, f"GRANT CREATE ON SCHEMA public TO {role}")
    assert Workspace.init(tmp_path, "es-en", database=url).suggestions() == []


def test_a_database_that_is_not_in_utf8_is_refused_and_one_in_use_still_opens(tmp_path, postgres_server, monkeypatch):
    with fresh_database(postgres_server, "template0 ENCODING 'LATIN1' LOCALE 'C'") as url:
        with pytest.raises(UsageError, match=r"is in LATIN1.*ENCODING 'UTF8'"):
            Workspace.init(tmp_path, "es-en", database=url)
        with monkeypatch.context() as unchecked:
            unchecked.setattr(database, "check_encoding", lambda *_: None)
            Workspace.init(tmp_path, "es-en", database=url)
        opened = database.Database(url, tmp_path)
        with pytest.raises(UsageError, match=r"cannot hold.*ENCODING 'UTF8'"), opened.writing() as connection:
            connection.execute(text("SELECT CAST(:word AS text)"), {"word": "“β”"})


@pytest.mark.parametrize(("kind", "is_shared"), [("nfs4", True), ("cifs", True), ("ext4", False)])
def test_sqlite_on_a_network_file_system_is_kept_to_one_machine(tmp_path, monkeypatch, kind, is_shared):
    root, mounts = tmp_path.resolve() / "our share" / "terms", tmp_path / "mounts"
    mounts.write_text(f"/dev/sda1 / ext4 rw 0 0\nfiles:/x {tmp_path.resolve()}/our\\040share {kind} rw 0 0\n")
    monkeypatch.setattr(checks, "_MOUNTS", mounts)
    monkeypatch.setattr(socket, "gethostname", lambda: "first")
    Workspace.init(root, "es-en")
    assert Workspace(root).suggestions() == []
    monkeypatch.setattr(socket, "gethostname", lambda: "second")
    if is_shared:
        with pytest.raises(UsageError, match=f"{kind}.*belongs to the machine first.*PostgreSQL"):
            Workspace(root).suggestions()
        (root / "lexglean.db.machine").unlink()
    assert Workspace(root).suggestions() == []
