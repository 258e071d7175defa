"""Make `stored/` with the released code. README.md says how to run it."""

import json
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import tomlkit

from configs import SAMPLE
from pipeline.settings import Settings
from tests import postgres
from tests.released import surface
from tests.released.driving import CODER, PASSWORD, PROJECT, SPEAKERS, call, read_everything, run, serving, signed_in
from tests.released.storing import STORED, database_kind, keep

RELEASE = "b036b44"
# Model-written, as the sample is.
TEXTS = {
    "memory.es-en.tsv": (
        "source\tfinal\n"
        "La campaña de vacunación terminó ayer.\tThe vaccination campaign ended yesterday.\n"
        "El brote llegó a la capital.\tThe outbreak reached the capital.\n"
        "Faltan centros de salud en el sur.\tThe south lacks health centres.\n"
        "No hay agua potable en la escuela.\tThere is no drinking water at the school.\n"
    ),
    "terms.csv": "es,en\nagua potable,drinking water\nsala de espera,waiting room\n",
}
# With a host of its own the page demands sign-in, on loopback too.
SETTINGS = '\n[review]\nallowed_hosts = ["terms.example"]  # the proxy\n'
# Rows are named by their source.
BY_COMMAND = [
    ("accept", "brote"),
    ("accept", "hisopado"),
    ("reject", "luz"),
    ("reject", "atención"),
    ("reopen", "atención"),
]
BY_PAGE = [
    ("accept", "centro de salud"),
    ("accept", "consistir en"),
    ("reject", "estrechamente"),
    ("accept", "tasa"),
    ("reopen", "tasa"),
]
EDITS = {
    "poner huevos": {"target": "lay eggs"},
    "vigilar": {"target": "monitor"},
    "puerta de entrada": {"entry_type": "SU"},
}
UNDONE, CHOSEN = "enfermedad", "zancudo"


def take_in(root, url):
    root.mkdir()
    for file in [*SAMPLE.glob("*.tsv"), *SAMPLE.glob("*.dix")]:
        shutil.copy(file, root)
    for name, text in TEXTS.items():
        (root / name).write_text(text)
    es, en, database = root / "es.dix", root / "en.dix", ["--database", url] if url else []
    run(root, "init", root, "--pair=es-en", "--apertium=spa-eng", "--source-dix", es, "--target-dix", en, *database)
    run(root, "init", root, "--pair=en-es", "--source-dix", en, "--target-dix", es)
    settings = root / "lexglean.toml"
    settings.write_text(settings.read_text().replace("# workers = 0 ", "workers = 1   ") + SETTINGS)
    if not url:
        shutil.copytree(root, STORED / "workspace", ignore=shutil.ignore_patterns("lexglean.db*", "cache", "inbox"))
    run(root, "corpus", "add", root / "memory.es-en.tsv")
    run(root, "glossary", "add", root / "terms.csv", "--pair=es-en")
    run(root, "extract", *(root / file.name for file in sorted(SAMPLE.glob("*.tsv"))))
    run(root, "trial")
    for name in (CODER, *SPEAKERS):
        role = "coder" if name == CODER else "speaker"
        call(root, "account", "add", name, "--role", role, "--password-stdin", typed=PASSWORD)


def review(root, address, coder):
    ids = {row["source"]: row["id"] for row in reversed(json.loads(call(root, "list", "--format", "json")))}

    def change(method, source, part="", **body):
        version = coder.api("GET", f"/suggestions/{ids[source]}")["row"]["version"]
        if method == "POST":
            return coder.api(method, "/decisions", {"rows": [{"id": ids[source], "version": version, **body}]})
        return coder.api(method, f"/suggestions/{ids[source]}{part}", {"version": version, **body})

    for action, source in BY_COMMAND:
        call(root, action, ids[source], "--who", "terminology desk")
    for action, source in BY_PAGE:
        change("POST", source, action=action)
    coder.api("POST", "/undo", {"batch": change("POST", UNDONE, action="reject")["batch"]})
    for source, edit in EDITS.items():
        change("PATCH", source, **edit)
    change("POST", next(iter(EDITS)), action="accept")
    for name, answers in zip(SPEAKERS, ([None, True], [False]), strict=True):
        with signed_in(address, name) as speaker:
            prompt = speaker.api("POST", "/interviews", {"language": "es"})
            for answer in answers:
                said = {"answered": prompt["answered"], "answer": answer}
                prompt = speaker.api("POST", f"/interviews/{prompt['id']}/answers", said)
    # The runner-up, so that a choice that was lost cannot pass for one that was kept.
    offer = coder.api("GET", f"/suggestions/{ids[CHOSEN]}/words")[0]["offers"][1]
    change("PUT", CHOSEN, "/words/0/paradigm", stem=offer["stem"], paradigm=offer["paradigm"])


def dump(root, url):
    if not url:
        with closing(sqlite3.connect(root / "lexglean.db")) as connection:
            return "\n".join(connection.iterdump())
    command = [postgres.programs() / "pg_dump", "--inserts", "--no-owner", "--no-privileges", url]
    lines = subprocess.check_output(command, text=True).splitlines()
    return "\n".join(line for line in lines if line and not line.startswith(("--", "\\")))


def every_setting():
    """Each setting with its default, or with an example where it has none."""
    files = {"source_dix": "es.dix", "target_dix": "en.dix", "bilingual_dix": "es-en.dix"}
    examples = {
        "database": "sqlite:///terms.db",
        "pairs": {"es-en": {"apertium": "spa-eng", "apertium_folder": "engine", **files}},
        "parsers": {"es": "auto"},
        "cluster": {"scheduler": "tcp://127.0.0.1:8786"},
    }
    return tomlkit.dumps(Settings.model_validate(examples).model_dump(mode="json"))


def main():
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=PROJECT, text=True)
    if not head.startswith(RELEASE):
        raise SystemExit(f"Run this in a checkout of {RELEASE}: see tests/released/README.md.")
    shutil.rmtree(STORED, ignore_errors=True)
    STORED.mkdir()
    (STORED / "every_setting.toml").write_text(every_setting())
    with TemporaryDirectory() as folder, postgres.server() as server, postgres.fresh_database(server) as database:
        for url in (None, database):
            root = Path(folder, database_kind(url))
            take_in(root, url)
            with serving(root) as address, signed_in(address) as coder:
                review(root, address, coder)
            # A decision by command ranks the queue at once, so the page has nothing left to change after the dump.
            best = json.loads(call(root, "list", "--pair=en-es", "--format=json"))[0]
            call(root, "accept", best["id"], "--who", CODER)
            keep(f"{root.name}.sql", dump(root, url), root)
            with serving(root) as address, signed_in(address) as coder:
                keep(f"{root.name}.json", json.dumps(read_everything(root, coder), ensure_ascii=False, indent=1), root)
                if not url:
                    surface.RECORD.write_text("".join(f"{fact}\n" for fact in sorted(surface.describe(root, coder))))


if __name__ == "__main__":
    main()
