"""Whatever befalls a run, running it again gives the clean run's queue, with no decision lost."""

import signal
from contextlib import ExitStack
from itertools import count

import pytest
from sqlalchemy import make_url

import configs
from tests.flows.driving import BULLETIN, FIELD_REPORT, until
from tests.postgres import fresh_database

STAGE = "pipeline.run:"
DICTIONARIES = {"source_dix": configs.SAMPLE / "es.dix", "target_dix": configs.SAMPLE / "en.dix"}


def outcome(site):
    decisions = [(row.suggestion_id, row.action, row.who) for row in site.table("decisions")]
    return site.queue(), site.jobs(), decisions


def evening(site):
    """A job is stored and two of its rows are decided. In the inbox are a new version of it, and two new jobs."""
    site.run("extract", site.deliver("bulletin.tsv", BULLETIN[:6]))
    first, second, *_ = site.read(lambda workspace: workspace.suggestions())
    site.read(lambda workspace: (workspace.accept(first.id, who="ana"), workspace.reject(second.id, who="ana")))
    site.deliver("bulletin.tsv", BULLETIN[1:10])
    site.deliver("field-1.tsv", FIELD_REPORT[:9])
    site.deliver("field-2.tsv", FIELD_REPORT[9:14])
    return site


@pytest.fixture(scope="module")
def prepared(new_site):
    return evening(new_site(**DICTIONARIES))


@pytest.fixture(scope="module")
def clean(prepared, shared):
    site = prepared.copy(shared / "clean")
    site.night()
    assert site.jobs() == {"bulletin.tsv": 9, "field-1.tsv": 9, "field-2.tsv": 5}
    assert {"accepted", "rejected", "pending"} == {row["status"] for row in site.queue()[0]}
    return outcome(site)


@pytest.fixture
def site(prepared, tmp_path):
    return prepared.copy(tmp_path / "workspace")


@pytest.fixture(scope="module")
def on_postgres(new_site, postgres_server):
    """Makes copies of the same evening in PostgreSQL."""
    with ExitStack() as stack:
        url = stack.enter_context(fresh_database(postgres_server))
        prepared = evening(new_site(database=url, **DICTIONARIES))

        def copy(root):
            site = prepared.copy(root)
            site.url = stack.enter_context(fresh_database(postgres_server, make_url(url).database))
            site.configure(database=site.url)
            return site

        yield copy


def test_a_kill_at_any_commit_is_made_good(prepared, clean, tmp_path):
    for commit in count(2):
        site = prepared.copy(tmp_path / str(commit))
        if (status := site.start("extract", site.inbox, faults=[("killed_at_commit", commit)]).status) == 0:
            break
        assert status == -signal.SIGKILL
        site.by_hand(site.inbox)
        assert outcome(site) == clean, f"killed at commit {commit}"
    assert commit > 10


def test_a_night_that_is_killed_again_and_again_on_postgresql_ends_as_on_sqlite(on_postgres, clean, tmp_path):
    site = on_postgres(tmp_path / "workspace")
    (site.inbox / "scan.pdf").write_bytes(b"%PDF-1.7\n")
    for fault in [
        ("killed_at", "pipeline.analysis.dispatch:analyse_batch", 2),
        ("killed_at", "pipeline.store.documents:describe", 2),
        ("killed_at", STAGE + "recount", 1),
        ("killed_at", STAGE + "rank", 1),
    ]:
        site.night(faults=[fault], status=-signal.SIGKILL)
    site.night(status=1)
    assert outcome(site) == clean
    assert "Jobs: 3 done, 1 failed" in site.report()
    assert list((site.root / "cache" / "spool").iterdir()) == []


def test_a_killed_worker_is_replaced_within_the_run(site, clean):
    site.configure(workers=2)
    night = site.night(faults=[("setting", "pipeline.analysis.jobs:_WORTH_A_PROCESS", 1), ("worker_killed",)])
    assert "A worker was killed" in night.err
    assert outcome(site) == clean


@pytest.mark.parametrize("target", ["pipeline.ingest.documents:spooled", STAGE + "store_job"])
def test_a_full_disk_is_named_and_costs_nothing(site, clean, target):
    site.configure("nightly", retries=0)
    night = site.night(status=1, faults=[("disk_fills_at", target, site.root)])
    assert any(words in night.err for words in ("No space left", "disk is full", "File too large", "disk I/O error"))
    site = site.at(site.root.with_name("outside"))
    assert not (site.root / "failed").exists()
    site.by_hand(site.inbox)
    assert outcome(site) == clean


def two_at_once(one, other, tmp_path):
    first = one.start("nightly", "--once", faults=[("paused_at", STAGE + "store_job", tmp_path)])
    until(lambda: (tmp_path / "paused").exists() or first.has_ended, "the first run")
    second = other.start("extract", other.inbox)
    until(lambda: "Another run is at work" in second.err or second.has_ended, "the second run")
    assert other.jobs() == {"bulletin.tsv": 6}
    (tmp_path / "go").touch()
    assert "Read 3 files" in first.ends_with(0).out
    assert "Read 0 files" in second.ends_with(0).out


def test_two_runs_at_once_take_turns(site, clean, tmp_path):
    two_at_once(site, site, tmp_path)
    assert outcome(site) == clean


def test_runs_from_two_folders_on_one_postgresql_take_turns(on_postgres, clean, tmp_path):
    site = on_postgres(tmp_path / "here")
    two_at_once(site, site.copy(tmp_path / "there"), tmp_path)
    assert outcome(site) == clean


def test_a_run_that_loses_its_lock_stops_writing_and_starts_again(on_postgres, clean, tmp_path):
    import psycopg

    site = on_postgres(tmp_path / "workspace")
    night = site.start("nightly", "--once", faults=[("paused_at", STAGE + "recount", tmp_path)])
    until(lambda: (tmp_path / "paused").exists() or night.has_ended, "the run")
    with psycopg.connect(site.url) as connection:
        others = "datname = current_database() AND pid <> pg_backend_pid()"
        connection.execute(f"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE {others}")
    (tmp_path / "go").touch()
    assert "broke during the run" in night.ends_with(0).err
    assert outcome(site) == clean


@pytest.mark.parametrize("stage", ["store_job", "recount"])
def test_a_decision_taken_during_a_run_neither_waits_nor_is_lost(site, tmp_path, stage):
    night = site.start("extract", site.inbox, faults=[("paused_at", STAGE + stage, tmp_path)])
    until(lambda: (tmp_path / "paused").exists() or night.has_ended, "the run")
    pending = [row.id for row in site.read(lambda workspace: workspace.suggestions(status="pending"))]
    site.read(lambda workspace: workspace.reject(*pending))
    (tmp_path / "go").touch()
    night.ends_with(0)
    rejected = {row.id for row in site.read(lambda workspace: workspace.suggestions(status="rejected"))}
    assert pending and rejected >= set(pending)
