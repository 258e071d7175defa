"""All the way round, with the real browser, engine and flow: from a job to an engine, and back to the coder."""

import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from lexglean import Workspace
from pipeline import workspace as folder
from pipeline.apertium.engine import Engine
from pipeline.apertium.modes import installed_modes
from tests.needs import need

FIRST = {
    "El brote empezó en marzo.": "The outbreak began in March.",
    "Hay un brote en la costa.": "There is an outbreak in the coast.",
}
LATER = {
    "El zancudo bebe agua.": "The mosquito drinks water.",
    "Hay zancudos en la casa.": "There are mosquitoes in the house.",
    "El pino tiene un brote.": "The pine has a bud.",
    "El roble tiene dos brotes.": "The oak has two buds.",
}


@pytest.fixture
def workspace(tmp_path):
    need(shutil.which("lrx-comp") and "spa-eng" in installed_modes(), "Apertium, its tools and its pairs")
    root = Workspace.init(tmp_path / "terms", "es-en", apertium="spa-eng").path
    settings = root / "lexglean.toml"
    settings.write_text(settings.read_text().replace("[nightly]", '[nightly]\nfolder = "live"\nquiet_seconds = 0'))
    opened = folder.Workspace(root)
    yield opened
    opened.database.close()


def job(path, finals, engine):
    rows = zip(finals, engine.translate(list(finals)), finals.values(), strict=True)
    path.write_text("\n".join(map("\t".join, [("source", "mt", "final"), *rows])), encoding="utf-8")
    return path


def test_from_a_job_to_the_nightly_engine_and_back_to_the_coder(visit, workspace, tmp_path):
    api = Workspace(workspace.root)
    api.extract(job(tmp_path / "first.tsv", FIRST, Engine("spa-eng")))

    page = visit("/?text=brote")
    expect(page.locator("#rows .target").first).to_have_text("outbreak")
    page.keyboard.press("a")
    expect(page.locator("#status")).to_contain_text("Accepted")
    page.keyboard.press("i")
    page.locator("#own-entry [name=source]").fill("zancudo")
    page.locator("#own-entry [name=target]").fill("mosquito")
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_contain_text("zancudo")

    command = [sys.executable, "-m", "lexglean", "-w", workspace.root, "nightly", "--once"]
    night = subprocess.run(command, capture_output=True, text=True, timeout=900)
    assert night.returncode == 0 and "now has 2 entries" in night.stdout, night.stderr
    later = job(tmp_path / "later.tsv", LATER, Engine("spa-eng", workspace.root / "live"))
    assert "The mosquito" in later.read_text() and "two outbreaks" in later.read_text()
    api.extract(later)

    page.reload()
    page.get_by_role("link", name="1 overturned").click()
    expect(page.locator("#spared tbody td.number")).to_have_text(["2", "2", "0", "0"])
    card = page.locator("#overturned")
    expect(card.locator("li")).to_contain_text(["brote → outbreak"])
    expect(card).to_contain_text("The oak has two buds.")
    assert {row.source for row in api.suggestions(status="accepted")} == {"brote", "zancudo"}
    card.get_by_role("button", name="Reopen").click()
    expect(card).to_be_hidden()
    assert [row.source for row in api.suggestions(status="accepted")] == ["zancudo"]
