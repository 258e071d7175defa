import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sqlalchemy import update

from lexglean import Workspace
from pipeline.review import live_queue, nesting
from pipeline.review.overview import count_kinds
from pipeline.review.search import TextSearch
from pipeline.review.snapshot import Snapshot
from pipeline.store.database import Database
from pipeline.store.tables.queue import suggestions
from tests.review.seeding import add

STANDARDS, CHECK = "hygiene standards", "hygiene standards check"
QUEUE = ["outbreak", "flare", STANDARDS, CHECK, "sieve", "care", "…"]
RASH = ("Un sarpullido.", "A rush.", "A rash.", ("word-choice", "word", "sarpullido", "rush", "rash"))


def eventually(holds):
    deadline = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.usefixtures("database_url")
def test_rivals_and_nested_phrases_stand_with_their_best_row(ana):
    assert ana.targets() == QUEUE
    assert [row["relation"] for row in ana.page()["rows"]] == [None, "rival", None, "whole", None, None, None]
    assert ana.page(offset=1, limit=1)["rows"][0]["relation"] == "rival"
    assert [(row["target"], row["relation"]) for row in ana.details(ana.row(CHECK))["relatives"]] == [
        (STANDARDS, "part")
    ]


@pytest.mark.usefixtures("database_url")
def test_filters(ana):
    field = next(job["id"] for job in ana.call("GET", "/overview")["jobs"] if job["name"] == "field.tsv")
    for wanted, expected in [
        ({"kind": "complex-np"}, [STANDARDS, CHECK]),
        ({"entry_type": "NN2"}, [CHECK]),
        ({"pair": "es-en"}, QUEUE),
        ({"pair": "en-es"}, []),
        ({"status": "accepted"}, []),
        ({"job": field}, ["outbreak", "sieve", CHECK]),
        ({"min_frequency": 4}, ["outbreak", "flare"]),
        ({"min_frequency": 2, "max_frequency": 3}, [STANDARDS]),
        ({"text": " ATENCION "}, ["care"]),
        ({"text": "sprout", "job": field}, ["outbreak"]),
        ({"text": "%"}, []),
    ]:
        assert ana.targets(**wanted) == expected, wanted
    assert [(row["job"], row["segment"]) for row in ana.page(job=field, text="brote")["rows"]] == [("field.tsv", 2)]


def test_every_column_sorts_both_ways(ana, workspace):
    with workspace.database.writing() as connection:
        for target, better, worse in [("care", 3, 0), ("flare", 1, 2)]:
            connection.execute(
                update(suggestions).filter_by(target=target).values(trial_better=better, trial_worse=worse)
            )
    add(workspace, "more.tsv", [RASH])
    for name, is_descending in {
        **dict.fromkeys(["source", "mt", "target", "entry_type", "kind"], False),
        **dict.fromkeys(["corpus_frequency", "document_frequency", "confidence"], True),
    }.items():
        for reverse in (False, True):
            values = [row[name] for row in ana.page(sort=name, reverse=reverse)["rows"]]
            expected = sorted(
                values, key=lambda v: v.lower() if isinstance(v, str) else v, reverse=is_descending != reverse
            )
            assert values == expected and len(set(values)) > 1, name
    places = [(row["job"], row["segment"]) for row in ana.page(sort="segment")["rows"]]
    assert places == sorted(places)
    assert ana.targets(sort="trial")[:2] == ["care", "flare"]
    assert ana.targets(sort="trial", reverse=True)[:2] == ["flare", "care"]


def test_an_open_view_loses_no_row_to_decisions(ana):
    first = ana.page(limit=3)
    ana.decide("reject", *first["rows"])
    assert ana.targets(view=first["view"], offset=3) == QUEUE[3:]
    assert ana.targets() == ["sieve", "care", "…", CHECK]
    assert ana.page(view="forgotten")["view"] != "forgotten"


@pytest.mark.usefixtures("database_url")
def test_what_other_processes_write_shows_at_once(ana, workspace):
    other = Workspace(workspace.root)
    other.accept(ana.row("care")["id"])
    assert ana.targets(status="accepted") == ["care"]
    add(workspace, "more.tsv", [RASH])
    assert "rash" in ana.targets()


def test_the_queue_is_ranked_again_in_the_background_and_open_views_stay(ana, monkeypatch):
    monkeypatch.setattr(live_queue, "_QUIET_SECONDS", 0)
    view = ana.page()["view"]
    ana.decide("accept", ana.row("sieve"))
    # Ranking puts a row with no target last, where the seeded order had it last but one.
    eventually(lambda: ana.targets(text="n", min_frequency=1, max_frequency=1)[-1] == "…")
    assert ana.targets(view=view) == QUEUE


@pytest.mark.usefixtures("database_url")
def test_details_and_concordance(ana):
    row = ana.row(STANDARDS)
    (seen,) = ana.details(row)["occurrences"]
    assert [seen[side]["spans"] for side in ("source", "mt", "final")] == [[[12, 29]], [[16, 32]], [[10, 27]]]

    def marked(excerpt):
        return [excerpt["text"][start:end] for start, end in excerpt["spans"]]

    found = ana.details(row, "/concordance")
    assert [
        (line["file"], line["segment"], marked(line["source"]), marked(line["final"])) for line in found["lines"]
    ] == [
        ("clinic.tsv", 2, ["normas de higiene"], [STANDARDS]),
        ("field.tsv", 4, ["normas de higiene"], [STANDARDS]),
        ("archive.tmx", 4, ["norma de higiene"], []),
    ]
    assert [seen["file"] for seen in ana.details(ana.row("outbreak"))["occurrences"]] in (
        ["clinic.tsv", "field.tsv"],
        ["field.tsv", "clinic.tsv"],
    )


def test_the_overview_counts_by_kind_and_status(ana):
    ana.decide("accept", ana.row("outbreak"))
    ana.decide("reject", ana.row("flare"))
    shown = ana.call("GET", "/overview")
    assert shown["kinds"][0] == {"kind": "word-choice", "pending": 1, "accepted": 1, "rejected": 1}
    assert [(job["name"], job["edit_rate"]) for job in shown["jobs"]] == [("clinic.tsv", 0.25), ("field.tsv", 0.25)]
    assert len(shown["runs"]) == 3
    totals = [(-each["pending"] - each["accepted"] - each["rejected"], each["kind"]) for each in shown["kinds"]]
    assert totals == sorted(totals)
    assert all(total for total, _ in totals)
    assert ana.call("GET", "/overview?pair=es-en")["kinds"] == shown["kinds"]


def test_an_empty_queue_has_no_kinds(tmp_path):
    with Database(None, tmp_path).reading() as connection:
        assert [count_kinds(Snapshot(connection), pair) for pair in (None, "es-en")] == [[], []]


def test_bad_requests_name_their_fault(ana):
    for path, status, cause in [
        ("/suggestions?sort=colour", 422, "sort"),
        ("/suggestions?job=99999999999999999999", 422, "job"),
        ("/suggestions/999", 404, "no suggestion 999"),
        ("/suggestions/999/entries", 404, "no suggestion 999"),
        ("/overview?pair=fr-de", 400, "no pair fr-de"),
    ]:
        response = ana.send("GET", path)
        assert (response.status_code, cause in response.json()["detail"]) == (status, True), path


def test_a_phrase_belongs_to_the_first_that_holds_it():
    keys = [
        "salud público",
        "agencia de salud público",
        "salud",
        "jefe de agencia de salud público",
        "salud público local",
    ]
    parents = nesting.parents([*(("es-en", key) for key in keys), ("es-pt", "salud público")])
    assert parents == [1, 3, -1, -1, -1, -1]
    assert nesting.roots(parents) == [3, 3, 2, 3, 4, 5]


@given(st.lists(st.text("añ ", max_size=5), max_size=6), st.text("añ ", min_size=1, max_size=3))
def test_search_agrees_with_python(lines, text):
    assert TextSearch(lines).containing(text).tolist() == [text in line for line in lines]
