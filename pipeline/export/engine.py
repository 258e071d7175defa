"""`build` and `preview`."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from filelock import FileLock

from pipeline.apertium.modes import Mode
from pipeline.entries import markup
from pipeline.entries.additions import assemble
from pipeline.entries.compilers import attempt_or_blame
from pipeline.entries.dictionaries import engine_mode, open_dictionaries
from pipeline.entries.engine_folder import write_engine
from pipeline.entries.plan import Entry, plan
from pipeline.entries.requests import read_requests
from pipeline.errors import EngineError, InputError, UsageError
from pipeline.export.proving import proven, refusal
from pipeline.export.reports import BuildReport, Preview
from pipeline.export.transfer_report import REPORT, rule_writers_report
from pipeline.store.subjects import in_force
from pipeline.store.tables.queue import suggestions
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_MARK = ".lexglean-engine"
_MANIFEST = "build.json"


def build(
    workspace: Workspace, pair: str, out: Path, with_recommended: bool, subject: str | None = None
) -> BuildReport:
    settings = workspace.pair_settings(pair)
    mode, out = engine_mode(pair, settings), out.expanduser().resolve()
    _check_folder(out, mode)
    with workspace.database.reading() as connection:
        requests = list(read_requests(connection, in_force(pair, subject, with_recommended=with_recommended)))
    dictionaries = open_dictionaries(pair, settings)
    entries, left_out = proven(workspace, pair, requests, dictionaries)
    out.mkdir(parents=True, exist_ok=True)
    (out / _MARK).touch()
    with FileLock(out / f"{_MARK}.lock"), tempfile.TemporaryDirectory(dir=out, prefix=".draft-") as scratch:
        draft = Path(scratch) / pair

        def attempt(some: Sequence[Entry]) -> tuple[str, BuildReport]:
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            additions = assemble(some, dictionaries.bilingual)
            accepted = sum(entry.request.status == "accepted" for entry in additions.entries)
            counts = accepted, len(additions.entries) - accepted
            report = BuildReport(pair, mode.name, out, *counts, left_out + additions.left_out)
            return write_engine(pair, mode, additions, draft, out / pair), report

        script, report = attempt_or_blame(attempt, entries)
        (draft / REPORT).write_bytes(rule_writers_report(workspace, pair, dictionaries, report.left_out))
        facts = {"pair": pair, "mode": mode.name, "base": mode.signature, "with_recommended": with_recommended}
        facts |= {"accepted": report.accepted, "recommended": report.recommended, "left_out": len(report.left_out)}
        facts["subject"] = subject
        (draft / _MANIFEST).write_text(json.dumps(facts, indent=2) + "\n", encoding="utf-8")
        (out / "modes").mkdir(exist_ok=True)
        if (out / pair).exists():
            (out / pair).rename(Path(scratch) / "replaced")
        draft.rename(out / pair)
        write_atomically(out / "modes" / f"{mode.name}.mode", script.encode())
        write_atomically(out / "README.txt", _readme(out).encode())
    return report


def preview(workspace: Workspace, suggestion_id: int) -> Preview:
    row = suggestions.c
    with workspace.database.reading() as connection:
        requests = list(read_requests(connection, row.id == suggestion_id)) if 0 < suggestion_id < 2**31 else []
    if not requests:
        raise UsageError(f"There is no suggestion {suggestion_id}. See `lexglean list`.")
    pair = workspace.pair(requests[0].pair)
    try:
        dictionaries = open_dictionaries(pair, workspace.pair_settings(pair))
    except (EngineError, InputError) as error:
        return Preview({}, str(error))
    entries, left_out = plan(requests, dictionaries)
    if left_out:
        return Preview({}, left_out[0].reason)
    additions = assemble(entries, dictionaries.bilingual)
    source, target = markup.monolingual(additions.source, "LR"), markup.monolingual(additions.target, "RL")
    parts = {
        "source": [*source.entries, *source.pardefs],
        "target": [*target.entries, *target.pardefs],
        "bilingual": markup.bilingual(additions.lines).entries,
        "selection": markup.rules(additions.rules),
    }
    texts = {part: "\n".join(lines) for part, lines in parts.items() if lines}
    needless = None if texts else "The dictionaries have this translation already, and no other."
    return Preview(texts, needless or refusal(workspace, suggestion_id))


def _check_folder(out: Path, mode: Mode) -> None:
    if out == mode.path.parent.parent.resolve():
        raise UsageError(f"{out} holds the engine that the build starts from. Name another folder with --out.")
    if out.exists() and not (out / _MARK).exists() and (out.is_file() or any(out.iterdir())):
        raise UsageError(f"{out} is not empty, and is no engine that lexglean built. Name a new folder with --out.")
    # Apertium splits a mode at every bar and line break, even inside quotes.
    if odd := next((letter for letter in str(out) if letter in "|\n\r"), None):
        raise UsageError(f"Apertium cannot run from a path with {odd!r} in it. Name another folder with --out.")


def _readme(out: Path) -> str:
    lines = ["An Apertium engine built by lexglean. Its modes name this folder's path, so build again to move it.", ""]
    for manifest in sorted(out.glob(f"[!.]*/{_MANIFEST}")):
        facts = json.loads(manifest.read_text(encoding="utf-8"))
        lines.append(f"{facts['pair']}: apertium -d {out} {facts['mode']}")
        lines.append(f"  {facts['accepted']} accepted entries on {facts['base']}")
        if facts.get("subject"):
            lines.append(f"  They are the general entries with those of {facts['subject']} on top.")
        if facts["with_recommended"]:
            lines.append(
                f"  FOR MEASURING ONLY: it also holds {facts['recommended']} recommended suggestions "
                "that nobody has reviewed."
            )
        lines.append(f"  {facts['left_out']} could not be written: see {facts['pair']}/{REPORT}")
    return "\n".join(lines) + "\n"
