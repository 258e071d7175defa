"""The file that a patch adds its selection rules to, and the build steps for a mode that has none yet."""

import re
from pathlib import Path
from typing import NamedTuple

from pipeline.apertium.checkout import MODES_FILE, checkout_mode, find_sources, mode_for, selection_stage
from pipeline.apertium.makefiles import Makefile
from pipeline.apertium.modes import Mode, find_mode, installed_modes
from pipeline.export.changes import SourceChange
from pipeline.export.source_file import without_comments
from pipeline.settings import PairSettings

_PROGRAM = re.compile(r"<program\b[^>]*?(?:/>|>.*?</program\s*>)", re.DOTALL)


class SelectionFile(NamedTuple):
    """`set_up` holds the changes that make the mode run the file, which is then a new one."""

    path: Path
    set_up: tuple[SourceChange, ...] = ()


def find_selection_file(pair: str, settings: PairSettings) -> SelectionFile | None:
    """The file in the settings, or the one that the checkout compiles for the mode, or the one named like it."""
    if settings.selection_rules:
        return SelectionFile(settings.selection_rules)
    bilingual = settings.bilingual_dix
    for folder in filter(None, (settings.apertium_folder, bilingual and bilingual.parent)):
        if mode := checkout_mode(pair, settings.apertium, folder) or _made_mode(settings, folder):
            if not selection_stage(mode):
                return _new_file(mode, folder, bilingual.name.partition(".")[0]) if bilingual else None
            if found := find_sources(mode, folder).selection_rules:
                return SelectionFile(found)
    beside = sorted(bilingual.parent.glob("*.lrx")) if bilingual else []
    named = [path for path in beside if mode_for(pair, [path.stem.rpartition(".")[2]])]
    usual = [path for path in named if path.name.startswith("apertium-")] or named
    return SelectionFile(usual[0]) if len(usual) == 1 else None


def _made_mode(settings: PairSettings, folder: Path) -> Mode | None:
    """The pair's mode in a folder that compiles it from sources, but has no `modes.xml`."""
    mode = find_mode(settings.apertium, folder) if settings.apertium in installed_modes(folder) else None
    return mode if mode and find_sources(mode, folder).bilingual_dix else None


def _new_file(mode: Mode, folder: Path, basename: str) -> SelectionFile | None:
    """Add a stage to `modes.xml`, and its file to `Makefile.am`. None where the checkout is laid out otherwise."""
    makefile, bilingual = Makefile(folder, ("Makefile.am",)), Path(mode.bilingual[-1]).name
    lists = (name for name, value in makefile.variables.items() if bilingual in makefile.expanded(value).split())
    installed = next((name for name in lists if name.endswith("_DATA")), None)
    if not makefile.path or not installed or mode.path.name != MODES_FILE:
        return None
    direction = mode.name
    if (folder / f"{basename}.{direction}.lrx").exists():
        direction += ".lexglean"  # Rules that the pair does not run must stay unused.
    compiled, source = f"{direction}.autolex.bin", f"{basename}.{direction}.lrx"
    lines = ["", f"{installed} += {compiled}"]
    if source not in makefile.expanded(makefile.variables.get("EXTRA_DIST", "")).split():
        lines.append(f"EXTRA_DIST {'+' * ('EXTRA_DIST' in makefile.variables)}= {source}")
    if not (rule := makefile.rule(folder / compiled)):
        lines += ["", f"{compiled}: {source}", "\tlrx-comp $< $@"]
    elif source not in rule.prerequisites:
        return None
    modes, build = (folder / MODES_FILE).resolve(), makefile.path.resolve()
    old_modes, old_build = modes.read_bytes(), build.read_bytes()
    # Latin-1 keeps every byte as it is.
    if not (text := _with_stage(old_modes.decode("latin-1"), mode.name, bilingual, compiled)):
        return None
    added = "\n" * (not old_build.endswith(b"\n")) + "\n".join(lines) + "\n"
    changes = (
        SourceChange(modes, old_modes, text.encode("latin-1")),
        SourceChange(build, old_build, old_build + added.encode()),
    )
    return SelectionFile(folder / source, changes)


def _with_stage(text: str, mode: str, bilingual: str, rules: str) -> str | None:
    """Put `lrx-proc` after the bilingual dictionary, which is first taken out of `apertium-transfer` if it is there."""
    bare = without_comments(text)
    found = re.search(rf"""<mode\s[^>]*?\bname\s*=\s*["']{re.escape(mode)}["'].*?</mode\s*>""", bare, re.DOTALL)
    file = re.compile(rf"""\s*<file\s+name\s*=\s*["']{re.escape(bilingual)}["']\s*/>""")
    steps = _PROGRAM.finditer(bare, *found.span()) if found else iter(())
    if not (step := next((step for step in steps if file.search(step[0])), None)):
        return None
    indent = re.split("[^ \t]", text[text.rfind("\n", 0, step.start()) + 1 :], maxsplit=1)[0]
    newline = ("\r\n" if "\r\n" in text else "\n") + indent

    def program(command: str, name: str) -> str:
        return f'<program name="{command}">{newline}  <file name="{name}"/>{newline}</program>'

    own, selecting = text[step.start() : step.end()], program("lrx-proc -m", rules)
    if "apertium-transfer" in own.partition(">")[0]:
        transfer = file.sub("", own).replace("apertium-transfer", "apertium-transfer -b", 1)
        parts = [program("lt-proc -b", bilingual), selecting, transfer]
    else:
        parts = [own, selecting]
    return text[: step.start()] + newline.join(parts) + text[step.end() :]
