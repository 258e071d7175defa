"""The replay and the glossaries in Chromium."""

from playwright.sync_api import expect
from sqlalchemy import update

from lexglean import Workspace
from pipeline.store.tables.queue import suggestions


def test_the_pane_shows_both_kinds_of_sentence_and_the_files_page_has_each_service(visit, workspace):
    api = Workspace(workspace.root)
    api.trial()
    rows = {row.target: row.id for row in api.suggestions()}
    page = visit("/?text=outbreak")
    section = page.locator("section", has=page.get_by_role("heading", name="As a glossary term")).last
    expect(section.locator(".where:visible")).to_contain_text(["spares an edit", "forces a word"])
    expect(section.locator("mark:visible")).to_have_text(["brote", "outbreak", "brote"], ignore_case=True)

    api.accept(rows["outbreak"])
    with workspace.database.writing() as connection:
        connection.execute(update(suggestions).filter_by(id=rows["flare"]).values(status="accepted"))
    page.get_by_role("link", name="Files").click()
    files = {"DeepL": ".tsv", "Google": ".tsv", "Amazon": ".csv", "Azure": ".tsv", "OmegaT": ".txt"}
    for name, extension in files.items():
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Download {name}").click()
        assert download.value.suggested_filename == f"lexglean-es-en-{name.lower()}{extension}"
        assert b"outbreak" in download.value.path().read_bytes()
        expect(page.locator("#export-notes")).to_contain_text(f"{name.lower()}{extension}")
    expect(page.locator("#export-notes td")).to_contain_text(["brote", "flare", "A source has one target"])
