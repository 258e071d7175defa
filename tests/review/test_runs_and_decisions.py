"""No run bends a decision, and nobody decides what they have not seen."""

import csv
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from sqlalchemy import select

from configs import SAMPLE
from lexglean import LexgleanError
from lexglean import Workspace as Api
from pipeline.entries.requests import read_requests
from pipeline.errors import ConflictError
from pipeline.export.glossary_terms import read_terms
from pipeline.ingest.runs import running
from pipeline.queue import decisions, undoing
from pipeline.review import editing, own_entries
from pipeline.review.concordance import Concordancer
from pipeline.review.typed_words import Parsers
from pipeline.run import settle
from pipeline.store import documents
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace
from tests.review.seeding import CLINIC, add

NORMS, OUTBREAK, FLARE = CLINIC[:3]
AS_A_FIXED_STRING = (*NORMS[:3], ("complex-np", "SU", *NORMS[3][2:]))
A_SIEVE = (
    "Vimos la zarandel.",
    "We saw the zarandel.",
    "We saw the sieve.",
    ("not-found", "word", "zarandel", "zarandel", "sieve"),
)


def remove(workspace, name):
    with running(workspace, "extract") as run:
        with workspace.database.writing() as connection:
            for job in documents.by_name(connection, "es-en", name):
                documents.remove(connection, "es-en", job.id)
        settle(run, "es-en")


def written(workspace):
    """All that the accepted rows' entries are made from, in the order in which they win a clash."""
    with workspace.database.reading() as connection:
        found = read_requests(connection, suggestions.c.status == "accepted")
        return [replace(each, version=0, places=frozenset()) for each in found]


def glossary(workspace):
    """The accepted rows as a glossary has them, but for their counts."""
    with workspace.database.reading() as connection:
        ids = connection.scalars(select(suggestions.c.id).filter_by(status="accepted").order_by("id")).all()
        return [replace(each, frequency=0, occurrence_count=0) for each in read_terms(connection, ids)]


def request_for(workspace, row):
    with workspace.database.reading() as connection:
        return next(read_requests(connection, suggestions.c.id == row["id"]))


@pytest.mark.usefixtures("database_url")
def test_a_row_that_a_run_reworded_or_withdrew_is_not_accepted_unseen(ana, workspace):
    norms, sieve, outbreak = (ana.row(target) for target in ("hygiene standards", "sieve", "outbreak"))
    add(workspace, "fixed.tsv", [AS_A_FIXED_STRING] * 2 + [OUTBREAK])
    remove(workspace, "field.tsv")
    for row, cause in ((norms, "A run reworded “normas de higiene”"), (sieve, "A run withdrew “zarandel”")):
        refused = ana.decide("accept", row)
        assert (refused.status_code, cause in refused.json()["detail"]) == (409, True)
    assert ana.decide("accept", ana.details(sieve)["row"]).status_code == 409
    # More of the same is no rewording.
    ana.decide("accept", outbreak).raise_for_status()
    ana.decide("accept", ana.row("hygiene standards")).raise_for_status()
    assert [(each.target, each.entry_type) for each in written(workspace)] == [
        ("hygiene standards", "SU"),
        ("outbreak", "word"),
    ]


def test_the_command_refuses_what_a_run_changed_since_it_was_listed(workspace):
    api = Api(workspace.root)
    ids = {row.target: row.id for row in api.suggestions()}
    add(workspace, "fixed.tsv", [AS_A_FIXED_STRING] * 2)
    remove(workspace, "field.tsv")
    with pytest.raises(LexgleanError, match=r"now reads “normas de higiene → hygiene standards” \(SU"):
        api.accept(ids["care"], ids["hygiene standards"])
    for _ in range(2):
        with pytest.raises(LexgleanError, match=r"withdrew “zarandel”.*reopen it first"):
            api.accept(ids["sieve"])
    assert written(workspace) == []
    api.reopen(ids["sieve"])
    assert len(api.accept(ids["hygiene standards"], ids["sieve"])) == 2


def test_a_rewording_does_not_pass_for_a_persons_touch(ana, workspace):
    add(workspace, "fixed.tsv", [AS_A_FIXED_STRING] * 2)
    path = workspace.root / "lexglean.toml"
    path.write_text(path.read_text().replace("min_confidence = 0", "min_confidence = 0\nmin_frequency = 50", 1))
    api = Api(workspace.root)
    api.reject(ana.row("care")["id"])
    assert [row.target for row in api.suggestions()] == ["care"]


@pytest.mark.usefixtures("database_url")
def test_later_jobs_alter_neither_an_accepted_rows_evidence_nor_which_rival_wins(ana, workspace):
    ana.decide("accept", *map(ana.row, ("sieve", "outbreak", "flare")))
    accepted, terms = written(workspace), glossary(workspace)
    assert accepted[0].target == "outbreak"
    add(workspace, "more.tsv", [A_SIEVE] * 2 + [FLARE] * 3)
    remove(workspace, "field.tsv")
    assert (written(workspace), glossary(workspace)) == (accepted, terms)

    reopened = ana.decide("reopen", ana.row("sieve"))
    assert [ours.before for ours, _ in request_for(workspace, ana.row("sieve")).occurrences] == ["la", "la"]
    ana.undo(reopened).raise_for_status()
    assert written(workspace) == accepted


def test_a_new_dictionary_leaves_an_accepted_rows_words_and_paradigms_alone(ana, workspace, tmp_path):
    ana.decide("accept", ana.row("sieve"))
    accepted, dictionary = written(workspace), tmp_path / "es.dix"
    entry = '<e lm="zarandel"><p><l>zarandel</l><r>zarandel<s n="adv"/></r></p></e></section>'
    dictionary.write_text((SAMPLE / "es.dix").read_text("utf-8").replace("</section>", entry, 1), "utf-8")
    Api.init(workspace.root, "es-en", source_dix=dictionary)
    add(Workspace(workspace.root), "more.tsv", [A_SIEVE])
    assert accepted[0].paradigms[0]["form"] == "zarandel"
    assert written(workspace) == accepted


def test_the_page_says_that_a_run_reworded_a_row_and_accepts_it_once_it_is_seen(visit, workspace):
    page = visit("/?text=higiene")
    expect(page.locator("#rows .entry_type")).to_have_text(["NN1", "NN2"])
    expect(page.locator(".entry-title")).to_contain_text("hygiene standards")
    add(workspace, "fixed.tsv", [AS_A_FIXED_STRING] * 2)
    page.keyboard.press("a")
    expect(page.locator("#alert")).to_contain_text("A run reworded “normas de higiene”")
    expect(page.locator("#rows .entry_type")).to_have_text(["SU", "NN2"])
    assert written(workspace) == []
    page.keyboard.press("k")
    page.keyboard.press("a")
    expect(page.locator("#status")).to_contain_text("Accepted “normas de higiene”")


def test_undoing_a_reopening_does_not_accept_a_runs_new_wording(ana, workspace):
    ana.decide("accept", ana.row("hygiene standards"))
    reopened = ana.decide("reopen", ana.row("hygiene standards"))
    add(workspace, "fixed.tsv", [AS_A_FIXED_STRING] * 2)
    assert "A run reworded" in ana.undo(reopened).json()["detail"]
    assert written(workspace) == []


def test_a_new_type_or_paradigm_keeps_the_evidence_and_a_new_target_keeps_the_sources(ana, workspace):
    add(workspace, "more.tsv", [A_SIEVE])
    before = request_for(workspace, ana.row("sieve"))
    assert len(before.occurrences) == 2

    ana.edit(ana.row("sieve"), entry_type="SU").raise_for_status()
    assert request_for(workspace, ana.row("sieve")).paradigms == before.paradigms
    best = {key: before.paradigms[0]["candidates"][0][key] for key in ("stem", "paradigm")}
    ana.call("PUT", f"/suggestions/{before.id}/words/0/paradigm", {"version": ana.row("sieve")["version"], **best})
    after = request_for(workspace, ana.row("sieve"))
    assert after.occurrences == before.occurrences

    ana.edit(ana.row("sieve"), target="strainer").raise_for_status()
    seen = request_for(workspace, ana.row("strainer")).occurrences
    assert [(ours.before, theirs.phrase.text) for ours, theirs in seen] == [("la", "strainer"), ("vimos", "strainer")]


def test_undoing_an_edit_gives_todays_counts(ana, workspace):
    row = ana.row("outbreak")
    edited = ana.edit(row, source="atención")
    add(workspace, "more.tsv", [OUTBREAK] * 3)
    (undone,) = ana.undo(edited).json()["rows"]
    assert (row["corpus_frequency"], undone["corpus_frequency"], undone["document_frequency"]) == (4, 7, 3)


JOBS = {"fixed": [AS_A_FIXED_STRING] * 2, "chain": [NORMS] * 3, "sieves": [A_SIEVE] * 2, "flares": [FLARE] * 3}
ROWS = st.sampled_from(["normas de higiene", "zarandel", "brote"])
STEPS = st.one_of(
    st.tuples(st.just("run"), st.sampled_from([*JOBS, "field.tsv", "clinic.tsv"])),
    st.tuples(st.sampled_from(["accept", "accept", "reject", "reopen"]), ROWS),
    st.tuples(st.just("edit"), ROWS, st.sampled_from([{"entry_type": "AU"}, {"target": "rules"}])),
    st.tuples(st.just("add"), st.sampled_from([("brote", "flare"), ("zarandel", "strainer")])),
    st.sampled_from([("look",), ("undo",)]),
)


class Desk:
    """A coder who acts on the rows as they last looked at them, and notes down what they decided."""

    def __init__(self, workspace, parsers):
        self.workspace, self.parsers, self.seen = workspace, parsers, {}
        self.jobs, self.accepted, self.undos = {"field.tsv", "clinic.tsv"}, {}, []
        self.look()

    def look(self, number=None):
        with self.workspace.database.reading() as connection:
            rows = connection.execute(select(suggestions).order_by(suggestions.c.id))
            self.seen |= {row.id: row for row in rows if number in {None, row.id}}

    def run(self, name):
        if name in self.jobs:
            self.jobs.remove(name)
            remove(self.workspace, name)
        elif name in JOBS:
            self.jobs.add(name)
            add(self.workspace, name, JOBS[name])

    def decide(self, action, source):
        row = self._row(source)
        with self.workspace.database.writing() as connection:
            result = decisions.decide(connection, {row.id: (row.version, action)}, "ana")
        self._note(result, row.id, (row.source, row.target, row.entry_type) if action == "accept" else None)

    def edit(self, source, changes):
        row = self._row(source)
        result = editing.edit(self.workspace, self.parsers, row.id, editing.Edit(version=row.version, **changes), "ana")
        words = row.source, changes.get("target", row.target), changes.get("entry_type", row.entry_type)
        self._note(result, row.id, words if row.id in self.accepted else None)

    def add(self, words):
        asked = own_entries.OwnEntry(source=words[0], target=words[1])
        number, result = own_entries.add(self.workspace, self.parsers, Concordancer(self.workspace), asked, "ana")
        self.look(number)
        self._note(result, number, (*words, self.seen[number].entry_type))

    def undo(self):
        if self.undos:
            batch, number, before = self.undos.pop()
            with self.workspace.database.writing() as connection:
                undoing.undo(connection, batch, "ana")
            self.accepted.pop(number, None)
            self.accepted |= {number: before} if before else {}
            self.look(number)

    def _row(self, source):
        return next(row for row in self.seen.values() if row.source == source)

    def _note(self, result, number, words):
        if result.batch:
            self.undos.append((result.batch, number, self.accepted.pop(number, None)))
            if words:
                self.accepted[number] = words, next(each for each in written(self.workspace) if each.id == number)
            self.look(number)


@pytest.fixture(scope="module")
def parsers(seed, tmp_path_factory):
    return Parsers(Workspace(shutil.copytree(seed, tmp_path_factory.mktemp("parsers") / "work")))


@settings(max_examples=6, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(st.lists(STEPS, min_size=8, max_size=16))
@example([("run", "fixed"), ("accept", "normas de higiene"), ("run", "field.tsv"), ("accept", "zarandel")])
@example([("accept", "zarandel"), ("reopen", "zarandel"), ("run", "sieves"), ("undo",), ("run", "field.tsv")])
def test_what_is_exported_is_what_was_decided(seed, parsers, steps):
    with tempfile.TemporaryDirectory() as scratch:
        workspace, out = Workspace(shutil.copytree(seed, Path(scratch) / "work")), Path(scratch) / "terms.csv"
        desk, api = Desk(workspace, parsers), Api(workspace.root)
        for name, *arguments in steps:
            try:
                if name in {"accept", "reject", "reopen"}:
                    desk.decide(name, *arguments)
                else:
                    getattr(desk, name)(*arguments)
            except ConflictError:
                pass
            api.export("csv", out)
            terms = csv.DictReader(out.read_text(encoding="utf-8-sig").splitlines())
            exported = {int(term["id"]): (term["source"], term["target"], term["entry_type"]) for term in terms}
            assert exported == {number: words for number, (words, _) in desk.accepted.items()}
            assert {each.id: each for each in written(workspace)} == {n: each for n, (_, each) in desk.accepted.items()}
        workspace.database.close()
