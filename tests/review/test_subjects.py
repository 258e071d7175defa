"""Subjects and the short list, on occurrences that are written out here."""

import csv

import pytest
from playwright.sync_api import expect
from typer.testing import CliRunner

from lexglean import UsageError
from lexglean import Workspace as Api
from lexglean.cli import app
from pipeline.workspace import Workspace
from tests.review.seeding import add
from tests.review.test_page import press, says, shows


def changed(source, mt, target, times, kind="word-choice", types="word"):
    """Segments in which translators made one change. A phrase's `de` and `of` are prepositions."""
    specs = [text.replace(" de ", " de//ADP ").replace(" of ", " of//ADP ") for text in (source, mt, target)]
    return [(f"{n} {source}.", f"{n} {mt}.", f"{n} {target}.", (kind, types, *specs)) for n in range(times)]


HEALTH = [
    *changed("brote", "sprout", "outbreak", 4),
    *changed("brote", "sprout", "flare", 1),
    *changed("tasa", "tax", "rate", 3),
    *changed("pangolín", "pangolín", "pangolin", 2, "not-found"),
    ("El brote de soja.", "The sprout of soya.", "The soya sprout.", None),
]
FARMING = [*changed("brote", "sprout", "shoot", 3), *changed("tasa", "tax", "rate", 2)]
NEWS = [("Un brote verde.", None, "A green sprout.", None), ("Sube la tasa.", None, "The rate rises.", None)]


@pytest.fixture(scope="module")
def seed(tmp_path_factory):
    root = tmp_path_factory.mktemp("subjects")
    api, workspace = Api.init(root, "es-en"), Workspace(root)
    for name, rows in (("who-1.tsv", HEALTH), ("farm.tsv", FARMING), ("news.tmx", NEWS)):
        add(workspace, name, rows, settles=rows is NEWS)
    assert {row.subject for row in api.suggestions()} == {None}
    assert (api.set_subject("who-*", "Health"), api.set_subject("farm.tsv", "farming")) == (1, 1)
    workspace.database.close()
    api._folder.database.close()
    return root


@pytest.fixture
def api(workspace):
    return Api(workspace.root)


def by_target(api, **filters):
    return {row.target: row for row in api.suggestions(**filters)}


def exported(api, **options):
    out = api.path / "terms.csv"
    api.export("csv", out, **options)
    return {row["target"] for row in csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())}


def test_each_subject_has_its_own_target_and_what_they_share_is_general(api):
    short = {target: row.subject for target, row in by_target(api, recommended=True).items()}
    assert short == {"outbreak": "health", "shoot": "farming", "rate": None, "pangolin": None}
    assert set(by_target(api, recommended=True, subject="farming")) == {"shoot", "rate", "pangolin"}


def test_a_beaten_rival_is_folded_and_comes_last_but_is_still_listed(api):
    rows = by_target(api)
    assert (list(rows)[-1], rows["flare"].folded_under) == ("flare", rows["outbreak"].id)
    printed = CliRunner().invoke(app, ["-w", str(api.path), "list", "--recommended"]).stdout
    assert "outbreak" in printed
    assert "flare" not in printed


def test_an_export_has_the_general_entries_with_the_subjects_on_top(api):
    rows = by_target(api)
    api.accept(*(rows[target].id for target in ("outbreak", "shoot", "rate")))
    assert (exported(api), exported(api, subject="HEALTH")) == ({"rate"}, {"rate", "outbreak"})
    api.hold(rows["shoot"].id, subject=None)
    assert exported(api) == exported(api, subject="farming") == {"rate", "shoot"}
    assert exported(api, subject="health") == {"rate", "outbreak"}
    with pytest.raises(UsageError, match=r"no subject 'helth'\. Choose from farming, health"):
        exported(api, subject="helth")


def test_no_run_moves_a_row_that_a_person_has_placed_or_decided(api):
    rows = by_target(api)
    api.accept(rows["outbreak"].id)
    api.hold(rows["rate"].id, subject="farming")
    with pytest.raises(UsageError, match="No stored job"):
        api.set_subject(["farm.tsv", "typo.tsv"], None)
    assert api.set_subject("*", None) == 2
    found = {target: row.subject for target, row in by_target(api).items()}
    assert (found["outbreak"], found["rate"], found["shoot"]) == ("health", "farming", None)


def test_the_grounds_show_where_translators_kept_the_mt(ana):
    grounds = ana.details(ana.row("outbreak"), "/grounds")
    lines = [line["final"] for line in grounds["kept"]["lines"]]
    assert lines == [{"text": "The soya sprout.", "spans": [[9, 15]]}, {"text": "A green sprout.", "spans": [[8, 14]]}]
    assert [list(each.values()) for each in grounds["usage"]] == [
        ["farming", 3, 0, 0],
        ["health", 6, 4, 1],
        [None, 1, 0, 1],
    ]
    assert [row["target"] for row in grounds["folded"]] == ["flare"]


def test_accepting_over_rivals_leaves_another_subjects_target(visit, api):
    page = visit("/?text=outbreak")
    expect(page.locator(".relatives")).to_contain_text("shoot")
    press(page, "Shift+A")
    says(page, "rejected 1 rival")
    assert set(by_target(api, status="rejected")) == {"flare"}


def test_an_upload_with_a_bad_subject_is_refused_before_it_is_saved(ana, workspace):
    refused = ana.send("POST", "/uploads", params={"name": "job.tsv", "subject": "a/b"})
    assert (refused.status_code, "cannot name a subject" in refused.text) == (400, True)
    assert not (workspace.root / "uploads").exists()


def test_the_page_opens_on_the_short_list_and_a_key_says_where_a_row_holds(visit, api):
    page = visit("/")
    expect(page.locator("#count")).to_have_text("4 suggestions on the short list")
    expect(page.locator("#behind")).to_have_text("1 more waits behind")
    expect(page.locator("#saving")).to_contain_text("hold 0% of the expected saving")
    page.locator("#rows tr", has_text="outbreak").click()
    expect(page.locator(".kept")).to_contain_text("The soya sprout.")
    press(page, "h")
    says(page, "Made “brote” hold everywhere.")
    assert by_target(api)["outbreak"].subject is None
    press(page, "u")
    expect(page.locator(".holds")).to_contain_text("Proposed to hold only in health")
    press(page, "*", "a")
    expect(page.get_by_role("dialog")).to_contain_text("Accept 4 suggestions?")
    press(page, "Enter")
    expect(page.locator("#saving")).to_contain_text("hold 100%")
    expect(page.locator("#empty")).to_contain_text("The short list is empty")
    press(page, "l")
    shows(page, ["flare"])
