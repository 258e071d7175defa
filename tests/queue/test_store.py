import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import select, text

from lexglean import UsageError
from pipeline.store import documents
from pipeline.store.database import REVISION, Database
from pipeline.store.migrations import configuration
from pipeline.store.tables import metadata
from pipeline.store.tables.queue import decisions
from pipeline.workspace import Workspace
from tests.queue.conftest import ROWS, row


def read(workspace, query):
    with Workspace(workspace.path).database.reading() as connection:
        return query(connection)


@pytest.mark.filterwarnings("ignore:.*expression-based index")
def test_the_migrations_make_the_tables_that_the_code_uses(tmp_path, database_url):
    with Database(database_url, tmp_path).reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []
    assert ScriptDirectory.from_config(configuration()).get_current_head() == REVISION


def test_a_database_from_a_newer_version_is_refused(tmp_path, database_url):
    with Database(database_url, tmp_path).writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(UsageError, match="newer lexglean"):
        Database(database_url, tmp_path)


def test_a_job_becomes_suggestions_merged_by_lemma(on_each_database, write_job):
    report = on_each_database.extract(write_job())
    first = on_each_database.suggestions()[0]
    assert report.ok
    assert (first.source, first.target, first.kind, first.recommended) == ("brote", "outbreak", "word-choice", True)
    assert (first.corpus_frequency, first.document_frequency) == (3, 3)
    marked = [
        [side.text[a:b] for side in (seen.source, seen.mt, seen.final) for a, b in side.spans]
        for seen in first.occurrences
    ]
    assert marked == [["brote", "shoot", "outbreak"], ["brotes", "shoots", "outbreaks"], ["brote", "shoot", "outbreak"]]
    (job,) = read(on_each_database, lambda connection: documents.of_pair(connection, "es-en"))
    assert set(job.signature) >= {"versions", "parsers", "dictionaries", "settings"}
    assert job.unknown_words == 1


def test_the_same_content_adds_nothing_whatever_the_file(on_each_database, write_job, tmp_path):
    on_each_database.extract(write_job())
    before = on_each_database.suggestions()
    other = tmp_path / "copy.csv"
    other.write_text("".join(";".join(each) + "\r\n" for each in ROWS), encoding="utf-16")
    assert [file.outcome for file in on_each_database.extract(other).files] == ["unchanged"]
    assert on_each_database.suggestions() == before


def test_frequencies_follow_later_jobs_and_corpus_files(on_each_database, write_job):
    on_each_database.extract(write_job())
    on_each_database.add_corpus(
        write_job("corpus.tsv", [("Un brote y otro brote.", "A shoot.", "One outbreak and another.")])
    )
    on_each_database.extract(
        write_job("second.tsv", [("Es un brote verde.", "It is a green shoot.", "It is a green shoot.")])
    )
    found = row(on_each_database, "brote")
    assert (found.corpus_frequency, found.document_frequency, len(found.occurrences)) == (6, 3, 3)


def test_a_new_version_replaces_the_old_and_decisions_outlive_it(on_each_database, write_job):
    workspace = on_each_database
    workspace.extract(write_job())
    outbreak, tick = row(workspace, "brote"), row(workspace, "garrapata")
    workspace.reject(outbreak.id, who="coder")
    report = workspace.extract(write_job(rows=ROWS[:4]))
    assert (report.files[0].outcome, workspace.status()[0].jobs) == ("replaced", 1)
    assert (row(workspace, "brote").id, row(workspace, "brote").status) == (outbreak.id, "rejected")
    assert row(workspace, "garrapata", status="withdrawn").id == tick.id
    workspace.extract(write_job())
    assert row(workspace, "garrapata", status="pending").id == tick.id


def test_another_job_under_the_same_name_replaces_nothing(on_each_database, write_job):
    on_each_database.extract(write_job(rows=ROWS[:3]))
    on_each_database.extract(write_job(rows=ROWS[3:]))
    assert on_each_database.status()[0].jobs == 2


@pytest.mark.parametrize(("others", "outcome"), [(ROWS[2:], "added"), (ROWS[2:3], "added"), (ROWS[1:3], "replaced")])
def test_a_job_from_another_folder_is_a_new_version_only_if_both_share_half(workspace, write_job, others, outcome):
    workspace.extract(write_job("one/job.tsv", ROWS[:2]))
    assert workspace.extract(write_job("two/job.tsv", [ROWS[0], *others])).files[0].outcome == outcome


def test_the_data_frame_has_the_rows_that_the_filters_choose(on_each_database, write_job):
    workspace = on_each_database
    empty = workspace.to_frame()
    workspace.extract(write_job())
    for filters in ({}, {"kind": "not-found"}, {"min_frequency": 2}, {"pair": "es-en", "sort": "-source", "limit": 2}):
        frame, rows = workspace.to_frame(**filters), workspace.suggestions(**filters)
        flat = [vars(r) | {"other_types": " ".join(r.other_types), "occurrences": len(r.occurrences)} for r in rows]
        assert rows
        assert frame.to_dict("records") == [{name: each[name] for name in frame.columns} for each in flat]
    assert empty.empty
    assert empty.dtypes.equals(frame.dtypes)
    assert [frame[name].dtype.kind for name in ("id", "confidence", "recommended")] == ["i", "f", "b"]
    workspace.accept(workspace.to_frame().at[0, "id"])
    assert workspace.to_frame(status="accepted")[["source", "occurrences"]].to_numpy().tolist() == [["brote", 3]]


def test_decisions_keep_their_history_and_an_unknown_id_changes_nothing(on_each_database, write_job):
    workspace = on_each_database
    workspace.extract(write_job())
    number = row(workspace, "brote").id
    with pytest.raises(UsageError, match="no suggestion 99999999999"):
        workspace.accept(number, 99_999_999_999)
    assert [workspace.accept(number, who="a"), workspace.accept(number), workspace.reopen(number, who="b")] == [
        [number],
        [],
        [number],
    ]
    history = read(workspace, lambda connection: connection.execute(select(decisions).order_by("id")).all())
    assert [(each.action, each.who, each.before["status"]) for each in history] == [
        ("accept", "a", "pending"),
        ("reopen", "b", "accepted"),
    ]


def test_a_failure_while_storing_leaves_nothing_of_the_job(on_each_database, write_job, monkeypatch):
    def fail(*arguments):
        raise OSError("no space")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="no space"):
        patch.setattr(documents, "describe", fail)
        on_each_database.extract(write_job())
    assert (on_each_database.status()[0].jobs, on_each_database.suggestions()) == (0, [])
    assert on_each_database.extract(write_job()).files[0].outcome == "added"
