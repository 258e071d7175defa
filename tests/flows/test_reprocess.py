import os
import shutil
import signal
import tarfile
import zipfile
from datetime import UTC, datetime

import pytest
from sqlalchemy import insert, update

from pipeline.store.tables.base import now
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.review import interviews
from pipeline.store.tables.texts import documents
from tests.flows.driving import BULLETIN, FIELD_REPORT, job
from tests.needs import need

CAMPAIGN = "campaña de vacunación"


@pytest.fixture(scope="module")
def stored(new_site):
    site = new_site()
    site.deliver("bulletin-1.tsv", BULLETIN[:7])
    site.deliver("bulletin-2.tsv", BULLETIN[7:10])
    site.deliver("field.tsv", FIELD_REPORT[:5])
    site.by_hand(site.inbox)
    return site


@pytest.fixture
def site(stored, tmp_path):
    return stored.copy(tmp_path / "workspace")


def test_with_nothing_changed_nothing_changes_and_no_job_is_analysed(site):
    before = site.read(lambda workspace: workspace.suggestions())
    run = site.run("reprocess", faults=[("counting", "pipeline.analysis.dispatch:analyse_batch")])
    assert site.read(lambda workspace: workspace.suggestions()) == before
    assert "called" not in run.err
    assert "Jobs: 3 done, 0 failed, 0 waiting. Suggestions: 0 new, 0 withdrawn." in site.report()


def test_paradigms_are_guessed_again_only_if_text_has_arrived_since(new_site):
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-eng-spa)")
    site = new_site(apertium="spa-eng")
    site.configure("extraction", kinds=["not-found"])

    def guesses_again():
        return "called" in site.run("reprocess", faults=[("counting", "pipeline.inflection.guessing:guess_words")]).err

    site.run("extract", site.deliver("job.tsv", BULLETIN[:4]))
    assert not guesses_again()
    site.run("corpus", "add", site.deliver("more.tsv", FIELD_REPORT[:2]))
    assert guesses_again()
    assert not guesses_again()


def test_what_no_longer_holds_is_withdrawn_and_what_people_did_survives(new_site, database_url):
    site = new_site(database=database_url)
    site.run("extract", site.deliver("job.tsv", BULLETIN[:12]))
    rows = site.read(lambda workspace: workspace.suggestions())
    accepted, rejected, edited, pending, *_ = [row for row in rows if row.kind != "complex-np"]
    site.read(lambda workspace: (workspace.accept(accepted.id), workspace.reject(rejected.id)))
    word = {"language": "es", "lemma": "brote", "form": "brotes", "who": "ana", "pair": "es-en", "word": {}}
    site.write(
        update(suggestions).filter_by(id=edited.id).values(target="a coder's words", is_edited=True, version=1),
        insert(interviews).values(**word, answers=[{"answer": True}], is_done=True, answered_at=now()),
    )
    own = site.read(lambda workspace: workspace.add("cubrebocas", "face mask"))
    history = site.table("decisions"), site.table("interviews")

    def people_are_heeded():
        found = {row.id: row for row in site.read(lambda workspace: workspace.suggestions())}
        assert (found[accepted.id].status, found[accepted.id].target) == ("accepted", accepted.target)
        assert (found[own.id].status, found[own.id].target) == ("accepted", "face mask")
        assert (found[edited.id].status, found[edited.id].target) == ("pending", "a coder's words")
        alike = [row for row in found.values() if (row.source, row.target) == (rejected.source, rejected.target)]
        assert [row.status for row in alike] == ["rejected"]
        assert (site.table("decisions"), site.table("interviews")) == history
        return found

    site.configure("extraction", kinds=["complex-np"])
    run = site.run("reprocess")
    left = people_are_heeded()
    assert pending.id not in left and site.row(CAMPAIGN)
    assert "The settings have changed for 1 of the stored jobs." in run.out
    assert f"{len({row.id for row in rows} - left.keys())} suggestions left the queue." in run.out
    assert "## The top ten that were withdrawn" in site.report()

    site.configure("extraction", kinds=sorted({row.kind for row in rows}))
    site.run("reprocess")
    assert people_are_heeded()[pending.id].status == "pending"


def test_what_was_rejected_does_not_come_back_under_other_lemmas_until_it_is_reopened(site):
    def statuses():
        return [row.status for row in site.read(lambda workspace: workspace.suggestions()) if row.source == CAMPAIGN]

    rejected = site.row(CAMPAIGN).id
    site.read(lambda workspace: workspace.reject(rejected))
    # As an earlier parser would have left it.
    site.write(
        update(suggestions).filter_by(id=rejected).values(key="of other lemmas"),
        update(occurrences).filter_by(suggestion_id=rejected).values(confidence=0.5),
        update(documents).values(signature={}),
    )
    site.run("reprocess")
    assert statuses() == ["rejected"]

    site.read(lambda workspace: workspace.reopen(rejected))
    site.run("reprocess")
    assert statuses() == ["pending"]
    assert site.row(CAMPAIGN).occurrences


def test_a_new_dictionary_takes_what_it_has_out_of_the_queue(site):
    assert site.row("brote").target == "outbreak"
    (site.root / "es-en.dix").write_text(
        '<dictionary><sdefs><sdef n="n"/></sdefs><section id="main" type="standard">'
        '<e><p><l>brote<s n="n"/></l><r>outbreak<s n="n"/></r></p></e></section></dictionary>'
    )
    site.run("init", site.root, "--pair", "es-en", "--bilingual-dix", site.root / "es-en.dix")
    counted = ["pipeline.analysis.dispatch:analyse_batch", "pipeline.parsing.spacy_parser:as_tree"]
    run = site.run("reprocess", faults=[("counting", each) for each in counted])
    assert "The dictionaries have changed for 3" in run.out
    with_the_word = [rows for rows in (BULLETIN[:7], BULLETIN[7:10], FIELD_REPORT[:5]) if "brote" in str(rows)]
    assert [run.err.count(each) for each in counted] == [len(with_the_word), 0] and 0 < len(with_the_word) < 3
    assert not site.row("brote")


def test_it_resumes_where_it_stopped_but_only_for_the_same_settings(site, tmp_path):
    site.configure("extraction", kinds=["complex-np", "not-found"])
    clean = site.copy(tmp_path / "clean")
    clean.run("reprocess")
    site.run("reprocess", faults=[("killed_at", "pipeline.run:store_job", 3)], status=-signal.SIGKILL)

    other = site.copy(tmp_path / "other")
    other.configure("extraction", kinds=["complex-np"])
    assert other.run("reprocess", "--dry-run").out.count("Would run again") == 3

    run = site.run("reprocess", faults=[("counting", "pipeline.run:store_job")])
    assert run.err.count("called") == 1
    assert "Resuming: 2 of the jobs" in run.out
    assert site.queue() == clean.queue()
    assert site.run("reprocess", "--dry-run").out.count("Would run again") == 3


@pytest.mark.parametrize(
    ("filters", "chosen"),
    [
        (["--name", "BULLETIN-*"], ["bulletin-1.tsv", "bulletin-2.tsv"]),
        (["--name", "*-2.tsv", "--name", "field.tsv"], ["bulletin-2.tsv", "field.tsv"]),
        (["--since", "2020-03-01", "--until", "2020-03-01"], ["bulletin-1.tsv"]),
        (["--since", "2020-03-02", "--name", "b*"], ["bulletin-2.tsv"]),
        (["--until", "2020-02-29"], []),
    ],
)
def test_a_dry_run_lists_what_the_filters_choose_and_changes_nothing(site, filters, chosen):
    site.write(update(documents).filter_by(name="bulletin-1.tsv").values(added_at=datetime(2020, 3, 1, 23, 59)))
    before = [site.table(name) for name in ("runs", "documents", "suggestions")]
    run = site.run("reprocess", "--dry-run", *filters)
    assert [line.split()[3] for line in run.out.splitlines() if line.startswith("Would")] == chosen
    assert ("No job matches" in run.out) == (not chosen)
    assert [site.table(name) for name in ("runs", "documents", "suggestions")] == before


def test_an_archive_adds_what_is_new_and_runs_again_what_is_stored(site, tmp_path):
    archive = tmp_path / "archive"
    archive.mkdir()
    with zipfile.ZipFile(archive / "2020.zip", "w") as packed:
        packed.writestr("copy-of-field.tsv", job(FIELD_REPORT[:5]))
        packed.writestr(zipfile.ZipInfo("too-old.tsv", (2019, 6, 1, 0, 0, 0)), job(FIELD_REPORT[5:6]))
    (tmp_path / "tarred.tsv").write_text(job(FIELD_REPORT[6:8]), encoding="utf-8")
    with tarfile.open(archive / "2021.tar.gz", "w:gz") as packed:
        packed.add(tmp_path / "tarred.tsv", "may/tarred.tsv")
    (archive / "broken.zip").write_bytes(b"PK\x03\x04")
    (archive / "loose.tsv").write_text(job(FIELD_REPORT[8:9]), encoding="utf-8")
    os.utime(archive / "loose.tsv", (0, datetime(2020, 1, 1, tzinfo=UTC).timestamp()))
    before = site.jobs()

    assert "Would add tarred.tsv (es-en, 2 segments)" in site.run("reprocess", archive, "--dry-run", status=1).out
    assert site.jobs() == before
    run = site.run("reprocess", archive, "--since", "2020-01-01", status=1)
    assert "broken.zip: the archive is damaged" in run.err
    assert site.jobs() == before | {"tarred.tsv": 2, "loose.tsv": 1}
    assert "| copy-of-field.tsv | es-en | reprocessed | 5 | 0 |" in site.report()
    assert str(archive / "2021.tar.gz" / "may" / "tarred.tsv") in {row.origin for row in site.table("documents")}


def test_translating_afresh_drops_what_the_engine_has_learnt_and_the_file_brings_its_mt_back(new_site):
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-eng-spa)")
    site = new_site(apertium="spa-eng")
    path = site.deliver(
        "old.tsv", ["El hospital compró una casa.\tThe hospital bought a cave.\tThe hospital bought a house."]
    )
    site.night()
    assert "Trial of es-en" in site.report()
    before = site.table("segments")
    assert [row.id for row in site.table("suggestions") if row.source == "casa" and row.status == "pending"]

    site.run("reprocess", "--afresh")
    assert "house" in site.table("segments")[0].mt
    assert {row.status for row in site.table("suggestions") if row.source == "casa"} == {"withdrawn"}
    site.run("reprocess", path)
    assert site.table("segments") == before


def test_a_changed_profile_renews_the_counts_and_the_lexicon(site, new_site):
    fresh = new_site()
    for each in (site, fresh):
        (each.root / "configs" / "languages").mkdir(parents=True)
        (each.root / "configs" / "languages" / "en.toml").write_text('[words]\nfunction_words = "the of a"\n')
    before = site.table("document_indexes")
    assert "The profiles have changed" in site.run("reprocess").out
    fresh.by_hand(site.inbox)
    assert before != site.table("document_indexes") == fresh.table("document_indexes")
    assert site.table("lexicons") == fresh.table("lexicons")
    assert site.queue()[0] == fresh.queue()[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--afresh"], "--afresh needs an engine"),
        (["--since", "2021-01-01", "--until", "2020-01-01"], "is after --until"),
        (["--pair", "fr-es"], "has no pair fr-es"),
    ],
)
def test_a_wrong_call_is_explained(site, arguments, message):
    assert message in site.run("reprocess", *arguments, status=2).err
