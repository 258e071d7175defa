"""What users stored with the release opens whole, on both databases."""

import csv
import json
import shutil
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from sqlalchemy import select

from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.store.tables.queue import suggestions
from tests import postgres
from tests.needs import need
from tests.released.driving import SPEAKERS, call, read_everything, read_rows, read_words, run, serving, signed_in
from tests.released.storing import restore

ACCEPTED = {
    ("brote", "outbreak"),
    ("hisopado", "swab"),
    ("centro de salud", "health centre"),
    ("consistir en", "consist of"),
    ("poner huevos", "lay eggs"),
}


def losses(released, today, path=""):
    """Where today's JSON differs from the release's, other than by having more keys."""
    if isinstance(released, dict) and isinstance(today, dict):
        gone = [f"{path}.{key} is gone" for key in released if key not in today]
        parts = [(f"{path}.{key}", released[key], today[key]) for key in released if key in today]
    elif isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        gone, parts = [], [(f"{path}[{n}]", *both) for n, both in enumerate(zip(released, today, strict=True))]
    else:
        return [] if released == today else [f"{path} was {released!r}, and is {today!r}"]
    return gone + [loss for place, old, new in parts for loss in losses(old, new, place)]


@pytest.fixture(scope="module")
def parses(tmp_path_factory):
    """A cache of parses for both databases, so that only one `reprocess` loads the models."""
    return tmp_path_factory.mktemp("parses")


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def opened(request, tmp_path_factory, parses):
    """The workspace behind its review page. `today` is read at once, so that the tests may go on to change it."""
    with ExitStack() as stack:
        url, root = None, tmp_path_factory.mktemp("released") / "terms"
        if request.param == "postgresql":
            url = stack.enter_context(postgres.fresh_database(request.getfixturevalue("postgres_server")))
        released = restore(root, url)
        (root / "cache").mkdir()
        (root / "cache" / "parses").symlink_to(parses)
        address = stack.enter_context(serving(root))
        coder = stack.enter_context(signed_in(address))
        today = read_everything(root, coder)
        yield SimpleNamespace(root=root, address=address, coder=coder, released=released, today=today)


@pytest.mark.parametrize(
    "part", ["rows", "details", "words", "concordances", "overview", "status", "accounts", "glossary"]
)
def test_it_shows_what_the_release_showed(opened, part):
    assert opened.released[part]
    assert losses(opened.released[part], opened.today[part]) == []


def test_a_speaker_signs_in_and_is_still_no_coder(opened):
    with signed_in(opened.address, SPEAKERS[0]) as speaker:
        assert speaker.get("/speaker").status_code == 200
        assert speaker.get("/api/suggestions").status_code == 403


def test_export_gives_the_accepted_entries(opened, tmp_path):
    Workspace(opened.root).export("csv", tmp_path / "terms.csv", pair="es-en")
    _, *entries = csv.reader((tmp_path / "terms.csv").read_text(encoding="utf-8-sig").splitlines())
    assert {(entry[0], entry[1]) for entry in entries} == ACCEPTED


def test_what_was_accepted_keeps_the_evidence_that_it_had(opened):
    with folder.Workspace(opened.root).database.reading() as connection:
        rows = connection.execute(select(suggestions)).all()
    kept = {(row.source, row.target): row for row in rows if row.accepted_evidence}
    assert kept.keys() >= ACCEPTED
    for row in kept.values():
        shown = [each["source"]["text"] for each in opened.released["rows"][str(row.id)]["occurrences"]]
        assert sorted(source for _, source, _ in row.accepted_evidence["occurrences"]) == sorted(shown)
    assert {row.has_own_words for row in rows if row.is_edited} == {True, False}


def test_stored_files_are_known_again(opened, tmp_path):
    """Under another name, so that only the content can tell."""
    workspace = Workspace(opened.root)
    for take_in, name in ((workspace.extract, "bulletin.es-en.tsv"), (workspace.add_corpus, "memory.es-en.tsv")):
        report = take_in(shutil.copy(opened.root / name, tmp_path / f"copy-of-{name}"))
        assert ([file.outcome for file in report.files], report.new) == (["unchanged"], 0)


def test_what_people_did_outlives_reprocess(opened):
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-eng-spa)")
    run(opened.root, "reprocess")
    last_run = json.loads(call(opened.root, "status", "--format", "json"))["last_run"]
    assert [file["outcome"] for file in last_run["report"]["files"]] == ["reprocessed"] * 3

    released, today = opened.released, read_rows(opened.root)
    rows = [each["row"] for each in released["details"].values()]
    settled = [row for row in rows if row["status"] != "pending" or row["is_edited"]]
    assert len(settled) == 11
    for row in settled:
        number, kept = str(row["id"]), {key: row[key] for key in ("source", "target", "entry_type", "status")}
        assert losses(kept, today[number]) == []
        assert today[number]["occurrences"], f"{row['source']} was found again as another row"
    for number, each in released["details"].items():
        if each["history"]:
            assert losses(each["history"], opened.coder.api("GET", f"/suggestions/{number}")["history"]) == []
    said = {n: words for n, words in released["words"].items() if any(w["answers"] or w["chosen"] for w in words)}
    assert said and losses(said, {number: read_words(opened.coder, number) for number in said}) == []
    # The glossary still holds back its own term.
    assert ("agua potable", "drinking water") not in {(row["source"], row["target"]) for row in today.values()}
