"""The transactions and the lock behave alike on both databases."""

import threading

import pytest
from sqlalchemy import func, insert, select

from lexglean import UsageError
from pipeline.create import create_workspace
from pipeline.settings import PairSettings
from pipeline.store.database import Database, StoreError
from pipeline.store.tables.texts import glossary
from pipeline.workspace import Workspace
from tests.postgres import free_port

COUNT = select(func.count()).select_from(glossary)
ADD = insert(glossary).values(pair="es-en", source="brote", target="outbreak")


@pytest.fixture
def workspace(tmp_path, database_url):
    made = create_workspace(tmp_path, "es-en", PairSettings(), database_url)
    yield made
    made.database.close()


def test_a_reader_sees_one_moment(workspace):
    with workspace.database.reading() as reader:
        assert reader.scalar(COUNT) == 0
        with workspace.database.writing() as writer:
            writer.execute(ADD)
        assert reader.scalar(COUNT) == 0


def test_writers_take_turns(workspace):
    def add_if_absent():
        together.wait()
        with workspace.database.writing() as connection:
            if not connection.scalar(COUNT):
                threading.Event().wait(0.2)
                connection.execute(ADD)

    together = threading.Barrier(3)
    threads = [threading.Thread(target=add_if_absent) for _ in range(3)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    with workspace.database.reading() as connection:
        assert connection.scalar(COUNT) == 1


def test_the_lock_is_re_entrant_and_one_who_gives_way_holds_nothing(workspace):
    def give_way(message):
        raise BlockingIOError(message)

    def try_it():
        other = Workspace(workspace.root)
        try:
            with other.exclusive(give_way):
                outcomes.append("entered")
        except BlockingIOError:
            outcomes.append("gave way")
        other.database.close()

    def from_another_thread():
        thread = threading.Thread(target=try_it)
        thread.start()
        thread.join()

    outcomes = []
    with workspace.exclusive(give_way):
        try_it()
        from_another_thread()
    from_another_thread()
    assert outcomes == ["entered", "gave way", "entered"]


def test_a_database_that_is_down_is_named_without_its_password(tmp_path):
    pytest.importorskip("psycopg")
    with pytest.raises(StoreError, match=r"postgresql.*://ana:\*\*\*@127.0.0.1") as caught:
        Database(f"postgresql://ana:sesame@127.0.0.1:{free_port()}/terms?password=sesame", tmp_path)
    assert "sesame" not in str(caught.value)


def test_another_kind_of_database_is_refused(tmp_path):
    with pytest.raises(UsageError, match="SQLite or PostgreSQL, not mysql"):
        Database("mysql://localhost/terms", tmp_path)
