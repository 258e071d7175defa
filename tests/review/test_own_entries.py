"""Entries that a coder types or picks, and the translators' comments that they may start from."""

import shutil

import pytest
from playwright.sync_api import expect
from sqlalchemy import update

from lexglean import UsageError
from lexglean import Workspace as Api
from pipeline.store import wording
from pipeline.store.tables.texts import segments
from pipeline.workspace import Workspace
from tests.needs import need
from tests.released.driving import call
from tests.review.seeding import MARKUP, add
from tests.review.test_editing import stored, words
from tests.review.test_page import decided, press, says, shows

A_CLINIC = (
    "Otra clínica.",
    "Another clinic.",
    "Another surgery.",
    ("word-choice", "word", "clínica", "clinic", "surgery"),
)


def enter(coder, source, target, **more):
    return coder.send("POST", "/suggestions", {"source": source, "target": target, **more})


def comment_on(workspace, opening, comment):
    with workspace.database.writing() as connection:
        connection.execute(update(segments).where(segments.c.source.startswith(opening)).values(comment=comment))


@pytest.mark.usefixtures("database_url")
def test_an_own_entry_is_accepted_counted_and_met_by_a_later_job(ana, workspace):
    added = enter(ana, " clínica", "surgery")
    (row,) = added.json()["rows"]
    assert (row["status"], row["kind"], row["entry_type"], row["corpus_frequency"]) == (
        "accepted",
        "word-choice",
        "word",
        1,
    )
    assert ana.targets(status="accepted") == ["surgery"]
    assert enter(ana, "clínica", "surgery").json()["batch"] is None

    add(workspace, "more.tsv", [A_CLINIC])
    (met,) = ana.page(status="any", text="surgery")["rows"]
    assert (met["id"], met["status"], met["occurrence_count"], met["corpus_frequency"]) == (row["id"], "accepted", 1, 2)
    assert ana.undo(added).json()["rows"][0]["status"] == "pending"


def test_an_undone_entry_leaves_the_queue_until_a_job_shows_it(ana, workspace):
    ana.undo(enter(ana, "clínica", "surgery")).raise_for_status()
    assert "surgery" not in ana.targets(status="any")
    add(workspace, "more.tsv", [A_CLINIC])
    assert "surgery" in ana.targets()


def test_an_entry_that_is_suggested_already_accepts_that_row_and_names_its_rival(ana):
    outbreak = ana.row("outbreak")
    ana.decide("accept", ana.row("flare"))
    added = enter(ana, "brote", "outbreak")
    assert ([row["id"] for row in added.json()["rows"]], added.json()["rivals"]) == ([outbreak["id"]], ["flare"])
    ana.undo(added)
    assert ana.row("outbreak") == outbreak | {"version": 2}


def test_one_entry_may_hold_in_two_subjects(ana, workspace):
    for subject in ("Health", "acme"):
        enter(ana, "brote", "outbreak", subject=subject).raise_for_status()
    assert sorted(row.subject for row in Api(workspace.root).suggestions(status="accepted")) == ["acme", "health"]


def test_typed_words_are_tagged_as_an_extractor_would(ana, workspace):
    for source, target, pos, expected in [
        ("secuenciar", "sequence", None, ("not-found", "word", "VERB", "VERB")),
        ("cura", "cure", "noun", ("word-choice", "word", "NOUN", "NOUN")),
        ("leve", "light", "adjective", ("word-choice", "word", "ADJ", "ADJ")),
        ("OMS", "WHO", None, ("acronym", "SU", "PROPN", "PROPN")),
        ("lavado de manos", "hand washing", None, ("complex-np", "NN1", "NOUN", "NOUN")),
        ("tomar medidas", "take action", None, ("verb-object", "TU", "VERB", "VERB")),
    ]:
        row = stored(workspace, enter(ana, source, target, pos=pos).json()["rows"][0])
        occurrence = wording.load(row.wording)
        heads = [word.pos for side in (occurrence.source, occurrence.target) for word in side.words if word.head < 0]
        assert (row.source, row.target, row.kind, row.entry_type, *heads) == (source, target, *expected)


def test_picked_words_are_cited_and_get_their_paradigms(ana, workspace):
    (found,) = ana.call("GET", "/segments", params={"text": "CLÍNICA"})["segments"]
    picked = {"document": found["document"], "segment": found["segment"], "source": [[10, 21]], "final": [[30, 40]]}
    row = stored(workspace, ana.call("POST", "/suggestions", {"picked": picked})["rows"][0])
    assert (row.source, row.target) == ("nebulizador", "nebulizer")
    assert words(wording.load(row.wording).target) == [("nebulizers", "nebulizer", "NOUN")]
    assert [word["lemma"] for word in row.paradigms] == ["nebulizador", "nebulizer"]


def test_a_typed_word_is_its_own_lemma_unless_its_translation_is_plural(ana, workspace):
    for source, target, lemma in (("cubrebocas", "face mask", "cubrebocas"), ("zarandas", "sieves", "zaranda")):
        row = stored(workspace, enter(ana, source, target).json()["rows"][0])
        assert row.paradigms[0]["candidates"][0]["lemma"] == lemma


def test_what_can_be_no_entry_is_refused(ana, workspace):
    for body, cause in [
        ({"source": "brote"}, "target needs at least one word"),
        ({"source": "x" * 301, "target": "y"}, "more than 300 characters"),
        ({"source": "brote", "target": "bud", "pair": "fr-en"}, "no pair fr-en"),
        ({"source": "brote", "target": "bud", "picked": {"document": 1, "segment": 1}}, "not stored any more"),
        ({"target": "bud", "picked": {"document": 1, "segment": 2, "source": [[29, 30]]}}, "None of the segment's"),
    ]:
        assert cause in ana.send("POST", "/suggestions", body).json()["detail"]
    with pytest.raises(UsageError, match="Choose from noun, verb"):
        Api(workspace.root).add("brote", "bud", pos="article")
    assert decided(workspace, "accepted") == set()


def test_the_command_adds_and_undoes_step_by_step(workspace):
    assert "clínica → surgery (word, in health)" in call(
        workspace.root, "add", "clínica", "surgery", "--subject", "health"
    )
    call(workspace.root, "accept", 1)
    for left in ({"surgery"}, set()):
        call(workspace.root, "undo")
        assert decided(workspace, "accepted") == left
    with pytest.raises(UsageError, match="no change that is left to undo"):
        Api(workspace.root).undo()


def test_in_the_page_an_entry_is_typed_or_picked_from_a_search_or_a_comment(visit, workspace):
    comment_on(workspace, "Vimos", f"{MARKUP} Say yonder.")
    page = visit()
    expect(page.locator("#rows tr")).to_have_count(7)
    press(page, "i")
    page.keyboard.type("clínica")
    press(page, "Tab")
    page.keyboard.type("…\n")
    expect(page.locator("#own-entry .fault")).to_contain_text("target needs at least one word")
    page.get_by_label("Pick the words from a stored segment").fill("cesaron")
    page.locator("#own-found button").click()
    press(page, "End", "Space", "Tab", "End", "Space", "Enter")
    says(page, "Added “cesar → end”.")
    shows(page, ["end"])
    expect(page.locator("#detail")).to_contain_text("The outbreaks ended.")
    press(page, "u")
    says(page, "Undone: added")

    page.get_by_role("link", name="Comments").click()
    expect(page.locator(".comment strong")).to_have_text([f"{MARKUP} Say yonder."])
    page.get_by_role("button", name="New entry").click()
    page.get_by_role("button", name="allí").click()
    page.get_by_label("Target", exact=True).fill("yonder")
    press(page, "Enter")
    expect(page.locator(".comment .chip")).to_have_text("allí → yonder")
    assert decided(workspace, "accepted") == {"yonder"}


def test_an_own_entry_is_tried_and_the_pane_translates_a_sentence_with_it(request, workspace):
    need(shutil.which("apertium"), "Apertium (apt install apertium apertium-eng-spa)")
    api = Api.init(workspace.root, "es-en", apertium="spa-eng")
    api.reject(*(row.id for row in api.suggestions()))
    add(workspace, "more.tmx", [("Tengo un cernidillo.", None, "I have a strainer.", None)])
    row = api.add("cernidillo", "strainer")
    api.trial()
    assert api.suggestions(status="accepted")[0].trial == {"better": 1, "worse": 0}

    workspace.settings = Workspace(workspace.root).settings
    page = request.getfixturevalue("visit")(f"/?status=accepted&row={row.id}")
    shows(page, ["strainer"])
    press(page, "b")
    expect(page.locator("#sentence")).to_be_focused()
    page.keyboard.type("Compré dos cernidillos.\n")
    expect(page.locator(".sentence dd")).to_have_text(["I bought two *cernidillos.", "I bought two strainers."])
