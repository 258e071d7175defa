import os
import shutil
import threading
import zipfile

from tests.flows.driving import BULLETIN, FIELD_REPORT, job, until
from tests.needs import need
from tests.postgres import free_port


def test_a_night_gives_the_queue_that_extract_gives_and_reports_it(new_site, prefect_server):
    site, plain = new_site(), new_site()
    site.deliver("bulletin.tsv", BULLETIN[:12])
    site.deliver("may/field|report.tsv", FIELD_REPORT[:10])
    site.night()
    plain.by_hand(site.inbox)

    rows, _ = site.queue()
    assert site.queue() == plain.queue()
    report = site.report()
    assert f"Jobs: 2 done, 0 failed, 0 waiting. Suggestions: {len(rows)} new" in report
    assert "| field\\|report.tsv | es-en | added | 10 | 0 |" in report
    assert f"| complex-np | {sum(row['kind'] == 'complex-np' for row in rows)} |" in report
    top = report.partition("## The top ten new suggestions")[2].strip().splitlines()[2:]
    assert [line.split(" | ")[3] for line in top] == [row["source"] for row in rows[:10]]

    run = prefect_server.last_run(site)
    assert run["state_type"] == "COMPLETED"
    assert [artifact["data"] for artifact in prefect_server.of_run("artifacts", run)] == [report]
    stages = {"nightly", "read", "extract es-en", "settle es-en", "trial es-en"}
    until(lambda: {task["name"] for task in prefect_server.of_run("task_runs", run)} == stages, "the task runs")


def test_only_new_and_changed_files_are_read_and_a_changed_one_replaces_its_version(site):
    site.deliver("kept.tsv", BULLETIN[1:4])
    site.deliver("changed.tsv", BULLETIN[:1])
    site.night()
    assert site.row("campaña de vacunación")

    site.deliver("changed.tsv", BULLETIN[4:6])
    night = site.night(faults=[("counting", "pipeline.ingest.documents:open_job")])
    assert night.err.count("called") == 1
    assert "| changed.tsv | es-en | replaced | 2 | 0 |" in site.report()
    assert site.jobs() == {"kept.tsv": 3, "changed.tsv": 2}
    assert not site.row("campaña de vacunación")


def test_what_fails_is_set_aside_once_and_the_rest_go_on(site, prefect_server):
    site.deliver("good.tsv", BULLETIN[:2])
    site.deliver("trips.tsv", BULLETIN[4:5])
    (site.inbox / "scan.pdf").write_bytes(b"%PDF-1.7\n")
    (site.inbox / os.fsdecode(b"informe-a\xf1o.tsv")).write_text(job(BULLETIN[2:3]), encoding="utf-8")
    with zipfile.ZipFile(site.inbox / "june.zip", "w") as archive:
        archive.writestr("packed.tsv", job(BULLETIN[5:7]))
        archive.writestr("empty.tsv", "")
    (site.root / "inbox" / "misplaced.tsv").touch()
    night = site.night(status=1, faults=[("analysis_trips_on", "potable")])

    assert site.jobs() == {"good.tsv": 2, "informe-a?o.tsv": 1, "packed.tsv": 2}
    (aside,) = (site.root / "failed").glob("*/es-en")
    assert (aside / "scan.pdf").read_bytes() == b"%PDF-1.7\n"
    assert "this is a PDF" in (aside / "scan.pdf.reason.txt").read_text()
    assert "segments 1 to 1 cannot be analysed" in (aside / "trips.tsv.reason.txt").read_text()
    assert "empty.tsv" in (aside / "june.zip.reason.txt").read_text()
    assert (site.inbox / "june.zip").exists() and not (site.inbox / "scan.pdf").exists()
    assert "this is a PDF" in night.err and "this is a PDF" in site.report()
    assert "misplaced.tsv is not read" in night.out
    assert "Trying again" not in night.err
    assert prefect_server.last_run(site)["state_type"] == "FAILED"

    site.night()
    assert "Jobs: 0 done, 0 failed" in site.report()


def test_a_file_still_being_written_waits_for_the_next_run(site):
    site.configure("nightly", quiet_seconds=1)
    site.deliver("complete.tsv", BULLETIN[:1])
    site.deliver("renamed.tsv.part", BULLETIN[1:2])
    site.deliver("late.tsv", BULLETIN[2:3])
    growing, stop = site.deliver("growing.tsv", BULLETIN[3:4]), threading.Event()

    def keep_writing():
        while not stop.wait(0.05):
            os.utime(growing)

    for name, text in (("parallel.source.txt", "Hay un brote."), ("parallel.final.txt", "There is an outbreak.")):
        (site.inbox / name).write_text(text)
    (site.inbox / "parallel.mt.txt.part").write_text("There is a bud.")
    writer = threading.Thread(target=keep_writing)
    writer.start()
    try:
        night = site.night(faults=[("appended_while_read", "late.tsv", BULLETIN[5])])
    finally:
        stop.set()
        writer.join()
    assert site.jobs() == {"complete.tsv": 1}
    assert night.out.count("is still being written") == 5
    assert "- inbox/es-en/growing.tsv" in site.report()

    for path in site.inbox.glob("*.part"):
        path.rename(path.with_suffix(""))
    site.configure("nightly", quiet_seconds=0)
    site.night()
    assert sorted(site.jobs().values()) == [1, 1, 1, 1, 2]


def test_a_file_that_is_open_for_writing_waits_however_long_it_has_been_quiet(site):
    need(os.path.isdir("/proc/self/fd"), "Linux's /proc")  # noqa: PTH112
    with site.deliver("written.tsv", BULLETIN[:1]).open("a"), site.deliver("viewed.tsv", BULLETIN[1:2]).open():
        site.night()
    assert site.jobs() == {"viewed.tsv": 1}


def test_a_disk_error_is_retried_and_never_sets_a_file_aside(site):
    site.configure("nightly", retries=1)
    site.deliver("passing.tsv", BULLETIN[:1])
    site.deliver("lasting.tsv", BULLETIN[1:2])
    night = site.night(status=1, faults=[("unreadable", "passing.tsv", 1), ("unreadable", "lasting.tsv", 2)])
    assert night.err.count("Trying again") == 1
    assert site.jobs() == {"passing.tsv": 1}
    assert not (site.root / "failed").exists()

    site.night()
    assert site.jobs() == {"passing.tsv": 1, "lasting.tsv": 1}


def test_wrong_settings_are_not_retried_and_cost_no_file(site):
    site.configure("parsers", es="guesswork")
    path = site.deliver("job.tsv", BULLETIN[:1])
    night = site.night(status=2)
    assert "'guesswork' is not a parser" in night.err and "Trying again" not in night.err
    assert path.exists()
    assert "**The run failed.** 'guesswork' is not a parser" in site.report()


def test_after_a_restore_the_inbox_is_taken_again(site, tmp_path):
    shutil.copy(site.root / "lexglean.db", tmp_path)
    site.deliver("job.tsv", BULLETIN[:1])
    site.night()
    for path in site.root.glob("lexglean.db*"):
        path.unlink()
    shutil.copy(tmp_path / "lexglean.db", site.root)
    assert site.jobs() == {}
    site.night()
    assert site.jobs() == {"job.tsv": 1}


def test_a_server_that_is_down_is_named(site):
    url = f"http://127.0.0.1:{free_port()}/api"
    assert f"The Prefect server at {url} failed" in site.night(status=1, PREFECT_API_URL=url).err
