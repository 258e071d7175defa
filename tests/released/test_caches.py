"""A cache file that another version wrote, or that is damaged, is made again. tests/parsing has the parses' own."""

import json
import pickle
import sqlite3
from contextlib import closing

import pytest

from flows.server import _from_blank
from pipeline.inflection.form_counts import form_counts
from pipeline.system.cache import cached
from pipeline.workspace import Workspace
from tests.released.storing import restore

DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "another format": lambda content: b"PK\x03\x04" + bytes(range(256)) * 20,
    "a module that has moved": lambda content: b"cpipeline.no_such_module\nEntry\n.",
    "a class that was renamed": lambda content: b"cpipeline\nNoSuchClass\n.",
    "a pickle of something else": lambda content: pickle.dumps({"layout": 0}),
}
every_damage = pytest.mark.parametrize("damage", DAMAGE.values(), ids=list(DAMAGE))


@pytest.fixture(autouse=True)
def user_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("LEXGLEAN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def spoil(folder, damage):
    [path] = (path for path in folder.rglob("*") if path.is_file())
    path.write_bytes(damage(path.read_bytes()))


@pytest.mark.parametrize(
    "damage", [*DAMAGE.values(), lambda content: content.replace(b"brote", b"brota")], ids=[*DAMAGE, "a changed letter"]
)
def test_a_pickle_in_the_users_cache_is_made_again_once(user_cache, damage):
    """Dictionaries, transducers, word lists and paradigm engines all go through `cached`."""
    cached("words", "key", lambda: ["brote"])
    spoil(user_cache, damage)
    assert cached("words", "key", lambda: ["made again"]) == ["made again"]
    assert cached("words", "key", lambda: ["made a third time"]) == ["made again"]


def _with_counts(counts):
    return lambda content: json.dumps(json.loads(content) | {"counts": counts}).encode()


@pytest.mark.parametrize(
    "damage",
    [*DAMAGE.values(), lambda content: b"[]", _with_counts([["brote", 1]]), _with_counts({"brote": [1, 2]})],
    ids=[*DAMAGE, "other JSON", "counts as a list", "a count as a list"],
)
def test_form_counts_are_counted_again(tmp_path, damage):
    restore(tmp_path / "terms")
    workspace = Workspace(tmp_path / "terms")
    counts = dict(form_counts(workspace, "es-en", "source"))
    spoil(workspace.cache, damage)
    assert counts["brote"] and form_counts(workspace, "es-en", "source") == counts


def start_prefect(database):
    """Do to the database what Prefect's server does as it starts, and give whether it had its table already."""
    with _from_blank(database), closing(sqlite3.connect(database)) as connection:
        had_table = bool(connection.execute("SELECT name FROM sqlite_master").fetchall())
        connection.execute("CREATE TABLE IF NOT EXISTS flow (name)")
        connection.execute("SELECT * FROM flow")
    return had_table


@every_damage
def test_prefects_blank_database_is_made_again(tmp_path, user_cache, damage):
    start_prefect(tmp_path / "first.db")
    spoil(user_cache, damage)
    assert not start_prefect(tmp_path / "second.db")
    assert start_prefect(tmp_path / "third.db")
