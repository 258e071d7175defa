"""`export --format apertium`."""

import shlex
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from filelock import FileLock

from pipeline.entries.additions import Additions, assemble
from pipeline.entries.compilers import attempt_or_blame, compile_dix, compile_rules
from pipeline.entries.dictionaries import configured_sources, open_dictionaries
from pipeline.entries.engine_folder import entry_files, section_name
from pipeline.entries.plan import Entry, plan
from pipeline.entries.requests import read_requests
from pipeline.errors import UsageError
from pipeline.export.changes import apply
from pipeline.export.patch import Patch
from pipeline.export.proving import proven
from pipeline.export.reports import ExportReport
from pipeline.export.transfer_report import REPORT, rule_writers_report
from pipeline.store.subjects import in_force
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace


def export_entries(
    workspace: Workspace, pair: str, out: Path, in_place: bool, subject: str | None = None, two_way: bool = False
) -> ExportReport:
    """Write the accepted entries to a folder, with a patch for any sources. `in_place` applies the patch too."""
    settings = workspace.pair_settings(pair)
    if out.is_file():
        raise UsageError(f"{out} is a file. Apertium's entries go into a folder.")
    if in_place and not configured_sources(settings):
        raise UsageError(
            f"{pair} has no sources to change in place. Name them with `lexglean init {workspace.root} --pair {pair} "
            "--source-dix FILE --target-dix FILE --bilingual-dix FILE`, or use `lexglean build`."
        )
    if two_way and len(configured_sources(settings)) < 3:
        raise UsageError(
            f"--two-way needs all three of {pair}'s dictionaries, to see what the other direction has. "
            f"Name its checkout with `lexglean init {workspace.root} --pair {pair} --apertium-folder DIR`."
        )
    report = ExportReport(pair, "apertium", out)
    with FileLock(workspace.root / ".export.lock"), tempfile.TemporaryDirectory() as folder:
        with workspace.database.reading() as connection:
            requests = list(read_requests(connection, in_force(pair, subject)))
        patch = Patch(pair, settings, Path(folder), two_way) if configured_sources(settings) else None
        dictionaries = patch.dictionaries if patch else open_dictionaries(pair, settings)
        can_compile = all(map(shutil.which, ("lt-comp", "lrx-comp")))
        entries, left_out = (
            proven(workspace, pair, requests, dictionaries) if can_compile else plan(requests, dictionaries)
        )

        def attempt(some: Sequence[Entry]) -> tuple[Additions, dict[str, str]]:
            additions = assemble(some, dictionaries.bilingual)
            texts = entry_files(pair, additions, section_name(pair))
            if can_compile:
                _compile(texts, additions, Path(folder))
            return additions, texts

        additions, texts = attempt_or_blame(attempt, entries)
        report.entries, report.left_out = len(additions.entries), left_out + additions.left_out
        report.warnings += ["Apertium's compilers are not installed, so the files are unchecked."] * (not can_compile)
        files = {name: text.encode() for name, text in texts.items()}
        files[f"{pair}.{REPORT}"] = rule_writers_report(workspace, pair, dictionaries, report.left_out)
        changes = patch.changes(additions.entries, check=in_place) if patch else []
        if patch:
            files |= patch.as_diffs(changes)
            report.warnings += dict.fromkeys(patch.warnings)
        files[f"{pair}.README.txt"] = _readme(pair, list(texts), patch.root if patch else None, in_place).encode()
        out.mkdir(parents=True, exist_ok=True)
        _write(out, files, [file.path for file in patch.files.values()] if patch else [])
        report.files = [out / name for name in files]
        if patch and in_place:
            report.backups = apply(changes)
            report.patched = [change.path for change in changes if change.old is not None]
            report.created = [change.path for change in changes if change.old is None]
    return report


def _compile(texts: dict[str, str], additions: Additions, folder: Path) -> None:
    source, target, bilingual, selection = texts.values()
    for text, direction, items in (
        (source, "lr", additions.source),
        (target, "rl", additions.target),
        (bilingual, "lr", additions.lines),
    ):
        if items:
            compile_dix(text, folder / "own.dix", direction)
    if additions.rules:
        compile_rules(selection, folder / "own.lrx")


def _write(out: Path, files: dict[str, bytes], sources: Sequence[Path]) -> None:
    if taken := next((name for name in files if (out / name).resolve() in sources), None):
        raise UsageError(f"{out / taken} is one of the pair's sources. Name another folder with --out.")
    for name, content in files.items():
        write_atomically(out / name, content)


def _readme(pair: str, names: Sequence[str], root: Path | None, in_place: bool) -> str:
    source, target, bilingual, selection = names
    lines = [
        f"The entries that were accepted in lexglean for {pair}. Each export writes these files afresh.",
        "",
        f"{source}: new source words. Compile with `lt-comp lr`, and join to the analyser with `lt-append`.",
        f"{target}: new target words. Compile with `lt-comp rl`, and join to the generator.",
        f"{bilingual}: translations. Compile with `lt-comp lr`, and join to the bilingual dictionary.",
        f"{selection}: selection rules. Add them to the pair's own, where their weights let a context beat a default.",
        "  A mode that has no rules needs `lrx-comp`, and `lrx-proc -m` right after `lt-proc -b`.",
        f"{pair}.{REPORT}: what no entry can say, and why.",
        "",
        "`lexglean build` does all of that.",
    ]
    if root:
        command = f"patch --binary -p1 -d {shlex.quote(str(root))} < {pair}.patch"
        lines += [
            "",
            f"{pair}.patch: the same for the pair's sources. "
            + ("It is applied." if in_place else f"Run `{command}`."),
            "Then run `make` in each repository that it changes, the languages' first.",
        ]
    return "\n".join(lines) + "\n"
