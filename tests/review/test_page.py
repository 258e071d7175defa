"""The page in Chromium."""

import re
import zipfile

from playwright.sync_api import expect
from sqlalchemy import insert, update

from lexglean import Workspace
from pipeline.review import accounts
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.trials import trials
from tests.review.seeding import MARKUP, add

STANDARDS, CHECK = "hygiene standards", "hygiene standards check"
SEGMENT = "At the clinic they used small nebulizers."
QUEUE = ["outbreak", "flare", STANDARDS, CHECK, "sieve", "care", SEGMENT]
PHONE = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def shows(page, targets):
    expect(page.locator("#rows .target")).to_have_text(targets)


def says(page, text):
    expect(page.locator("#status")).to_contain_text(text)


def decided(workspace, status):
    return {row.target for row in Workspace(workspace.root).suggestions(status=status)}


def test_sort_filter_edit_accept_and_undo_by_keyboard(visit, workspace):
    page = visit()
    shows(page, QUEUE)
    press(page, "t")
    page.keyboard.type("By target")
    shows(page, sorted(QUEUE, key=str.lower))
    press(page, "Escape", "T")
    shows(page, sorted(QUEUE, key=str.lower, reverse=True))
    expect(page.locator("th.target")).to_have_attribute("aria-sort", "descending")
    press(page, "/")
    page.keyboard.type("brote\n")
    shows(page, ["outbreak", "flare"])
    assert page.url.endswith("/?text=brote&sort=target&reverse=true")
    page.reload()
    shows(page, ["outbreak", "flare"])

    press(page, "j", "e")
    expect(page.get_by_role("textbox", name="Target")).to_be_focused()
    page.keyboard.type("flare-up\n")
    shows(page, ["outbreak", "flare-up"])
    expect(page.locator("#rows tr").last).to_be_focused()
    press(page, "a")
    says(page, "Accepted “brote”.")
    assert decided(workspace, "accepted") == {"flare-up"}
    shows(page, ["outbreak", "flare-up"])
    expect(page.locator(".history li")).to_contain_text(["ana accepted it", "target: flare → flare-up"])

    press(page, "u", "u")
    shows(page, ["outbreak", "flare"])
    assert decided(workspace, "accepted") == set()
    press(page, "?")
    expect(page.get_by_role("dialog", name="Keys")).to_contain_text("Accept, and reject its rivals")


def test_quick_keys_are_all_saved_in_order(visit, workspace):
    page = visit()
    expect(page.locator(".relatives")).to_contain_text("flare")
    press(page, "Shift+A")
    says(page, "rejected 1 rival")
    press(page, "a", "s", "r", "r", "u")
    says(page, "Undone: rejected “atención”")
    assert (decided(workspace, "accepted"), decided(workspace, "rejected")) == (
        {"outbreak", STANDARDS},
        {"flare", "sieve"},
    )
    shows(page, QUEUE)


def test_bulk_decisions_are_undone_as_one(visit, workspace):
    rows = [
        (f"Un término{n}.", "A term.", f"A word{n}.", ("article", "TU", f"término{n}", "term", f"word{n}"))
        for n in range(130)
    ]
    add(workspace, "long.tsv", rows)
    page = visit("/?kind=article")
    expect(page.locator("#rows tr")).to_have_count(100)
    press(page, "Shift+J", "Shift+J", "a")
    says(page, "Accepted 3 suggestions.")
    press(page, "*", "r")
    expect(page.get_by_role("dialog")).to_contain_text("Reject 127 suggestions?")
    press(page, "Enter")
    says(page, "Rejected 127 suggestions.")
    assert len(decided(workspace, "rejected")) == 127

    page.reload()
    expect(page.locator("#empty")).to_contain_text("Nothing matches")
    press(page, "u")
    says(page, "Undone: rejected 127")
    assert (len(decided(workspace, "rejected")), len(decided(workspace, "accepted"))) == (0, 3)
    press(page, "End")
    expect(page.locator("#rows tr")).to_have_count(127)


def test_a_whole_segment_is_narrowed_with_the_mouse_or_the_keys(visit, workspace):
    page = visit("/?text=nebulizador")
    expect(page.locator("#detail")).to_contain_text("No words could be pinned down")
    press(page, "a")
    target = page.get_by_role("textbox", name="Target")
    page.get_by_role("button", name="they").drag_to(page.get_by_role("button", name="small"))
    expect(target).to_have_value("they used small")
    page.get_by_role("button", name="used").click()
    expect(target).to_have_value("they small")
    press(page, "ArrowLeft", "Space", "End", "ArrowLeft", "Shift+ArrowRight", "Control+Enter")
    says(page, "Accepted “nebulizador”.")
    assert decided(workspace, "accepted") == {"small nebulizers"}
    expect(page.locator("#detail > section > div mark.final")).to_have_text("small nebulizers")


def test_two_coders_on_one_row(visit, workspace):
    ana, ben = visit(who="ana"), visit(who="ben")
    for page in (ana, ben):
        expect(page.locator(".entry-title")).to_contain_text("outbreak")
    press(ana, "a")
    says(ana, "Accepted")
    press(ben, "r")
    expect(ben.locator("#alert")).to_contain_text("ana accepted “brote” in the meantime, so nothing was changed.")
    expect(ben.locator("#rows .state").first).to_have_text("accepted")
    assert (decided(workspace, "accepted"), decided(workspace, "rejected")) == ({"outbreak"}, set())


def test_a_decision_that_did_not_arrive_is_not_shown_as_made(visit):
    page = visit()
    shows(page, QUEUE)
    page.route("**/api/decisions", lambda route: route.abort())
    press(page, "a")
    expect(page.locator("#alert")).to_contain_text("“brote” was not saved")
    expect(page.locator("#rows tr").first).to_have_class("pending")


def test_markup_in_a_job_is_shown_as_text(visit, workspace):
    name = "<img src=x>.tsv"
    add(workspace, name, [("Sin atención <i>.", "No <i>.", "No <u>.", ("article", "TU", "<i>", "<i>", "<u>"))])
    page = visit("/?text=atención")
    expect(page.locator("#detail dd")).to_contain_text([f"{MARKUP} La atención mejora.", MARKUP, MARKUP])
    expect(page.locator("#detail dd mark")).to_have_text(["atención", "attention", "care"])
    expect(page.locator("[data-part=concordance]")).to_contain_text(name)
    assert page.locator("main img, main u").count() == 0
    press(page, "c", "l")
    expect(page.locator("#rows")).to_contain_text("<u>")
    expect(page.get_by_label("Job")).to_contain_text(name)
    assert (page.locator("main img, main u").count(), page.evaluate("window.wasRun")) == (0, None)


def test_speakers_answer_on_a_phone_and_the_coder_chooses(visit, workspace):
    for who, said in (("sol", "No"), ("mar", "Sí")):
        phone = visit("/speaker", who, **PHONE)
        expect(phone.locator("#sentence mark")).to_have_text("zarandel")
        question = phone.locator("#question")
        first = question.inner_text()
        assert first.startswith("¿") and phone.get_attribute("html", "lang") == "es"
        phone.get_by_role("button", name="No lo sé").tap()
        expect(question).not_to_have_text(first)
        second = question.inner_text()
        phone.reload()
        expect(question).to_have_text(second)
        phone.get_by_role("button", name="Atrás").tap()
        expect(question).to_have_text(first)
        assert not re.search("paradigm|stem|lemma|noun|inflect|plural", phone.inner_text("main"))
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        phone.get_by_role("button", name=said, exact=True).tap()
        expect(question).not_to_have_text(first)

    page = visit("/?text=zarandel")
    expect(page.locator("[data-part=words]")).to_contain_text("Speakers disagree")
    press(page, "p")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("yes: mar · no: sol")
    second = dialog.locator(".offers code").nth(1).inner_text()
    press(page, "2", "Enter")
    says(page, f"Chose {second}")
    (row,) = [row for row in Workspace(workspace.root).suggestions() if row.source == "zarandel"]
    assert (row.paradigms[0]["chosen"]["paradigm"], row.status) == (second, "pending")


def test_the_trial_the_entries_and_the_exports(visit, workspace):
    (row,) = [row for row in Workspace(workspace.root).suggestions() if row.target == "sieve"]
    with workspace.database.writing() as connection:
        tried = {"trial_better": 1, "trial_worse": 0, "trial_verdict": True}
        connection.execute(update(suggestions).filter_by(id=row.id).values(tried))
        sentence = [2, 6, "We saw *zarandel there.", "We saw a sieve there.", 1]
        stored = {"suggestion_id": row.id, "fingerprint": "", "reason": "", "tried": 1, "sentences": [sentence]}
        connection.execute(insert(trials).values(stored))
    page = visit("/?text=zarandel")
    expect(page.locator("#rows .trial")).to_have_text("+1")
    expect(page.locator(".lines .sides mark")).to_have_text(["*zarandel", "a sieve"])
    expect(page.locator("[data-part=entries]")).to_contain_text('<e lm="zarandel"')
    page.get_by_role("button", name="Accept", exact=True).click()
    says(page, "Accepted")

    page.get_by_role("link", name="Files").click()
    for name in ("Apertium", "TBX", "Excel", "CSV"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download {name}").click()
        content = (path := download.value.path()).read_bytes()
        if name in {"Apertium", "Excel"}:
            with zipfile.ZipFile(path) as archive:
                content = b"".join(map(archive.read, archive.namelist()))
        assert b"zarandel" in content and b"outbreak" not in content, name
    says(page, "lexglean-es-en.csv holds 1 suggestion.")


def test_nothing_is_lost_while_a_slow_script_loads(visit):
    page, held = visit("/overview"), []
    page.route("**/jobs.js", lambda route: held.append(route))
    with page.expect_request("**/jobs.js"):
        page.get_by_role("link", name="Files").click(no_wait_after=True)
    page.set_input_files("#file", {"name": "scan.pdf", "mimeType": "text/plain", "buffer": b"%PDF-1.4"})
    download = page.get_by_role("button", name="Download CSV")
    expect(download).to_be_disabled()
    held[0].continue_()
    expect(page.locator("#uploads")).to_contain_text("scan.pdf: this is a PDF")
    expect(download).to_be_enabled()


def test_sign_in_upload_and_overview(visit, workspace):
    with workspace.database.writing() as connection:
        accounts.add(connection, "ana", "coder", "long enough")
    page = visit("/jobs", host="0.0.0.0")
    page.get_by_label("Name").fill("ana")
    page.get_by_label("Password").fill("long enough")
    press(page, "Enter")

    job = "source\tmt\tfinal\nLa tasa de mortalidad baja.\tThe tax of mortality falls.\tThe mortality rate falls.\n"
    files = {"new.tsv": job.encode(), "scan.pdf": b"%PDF-1.4"}
    page.set_input_files("#file", [{"name": name, "mimeType": "text/plain", "buffer": files[name]} for name in files])
    expect(page.locator("#uploads .chip")).to_have_text(["failed", "added"], timeout=120_000)
    expect(page.locator("#uploads")).to_contain_text("scan.pdf: this is a PDF")
    page.get_by_role("link", name="new.tsv").click()
    expect(page.locator("#rows")).to_contain_text("tasa")

    page.get_by_role("link", name="Overview").click()
    expect(page.locator("#runs")).to_contain_text("scan.pdf: this is a PDF")
    expect(page.locator("#edit-rate .reading")).to_contain_text("new.tsv")
    page.locator("#edit-rate svg").press("ArrowLeft")
    expect(page.locator("#edit-rate .reading")).to_have_text(re.compile(r"field\.tsv, .*: 25\.0 edits"))
