"""A checkout's engine as it was before an earlier patch was made into it.

Entries are planned and proved against that, or each export would take the one before for the pair's own work.
"""

import shlex
from collections.abc import Mapping
from pathlib import Path

from lxml import etree

from pipeline.apertium.checkout import selection_stage
from pipeline.apertium.modes import Mode, Stage
from pipeline.entries.compilers import compile_dix, compile_rules
from pipeline.entries.dictionaries import dictionary_of
from pipeline.entries.markup import Dix
from pipeline.export.source_file import SourceFile
from pipeline.system.xml import parse_tree

# A section cannot be deleted, but `lt-append` replaces it by one of the same name. No text has this character.
_NOTHING = Dix(entries=["<e><i>&#xe001;</i></e>"])


def baseline_folder(mode: Mode, files: Mapping[str, SourceFile], folder: Path) -> Path | None:
    """Write the mode to `folder` without the files' own sections and rules. None if it has none of them."""
    (folder / "modes").mkdir(parents=True)
    compiled: dict[Stage, Path] = {}
    for part, stage in (("source", mode.analyser), ("bilingual", mode.bilingual), ("target", mode.generator)):
        base = dictionary_of(stage)
        if part in files and _as_compiled(f"{files[part].section}@") in base.read_bytes():
            emptied = compile_dix(_NOTHING.document(files[part].section), folder / f"{part}.dix", "lr", base)
            compiled[stage] = emptied.rename(folder / base.name)
    rules, selecting = files.get("selection"), selection_stage(mode)
    if rules and selecting and rules.content not in (None, rules.bare) and rules.path.suffix == ".lrx":
        text = etree.tostring(parse_tree(rules.bare, rules.path), encoding="unicode")
        compiled[selecting] = compile_rules(text, folder / "rules.lrx")
    stages = ((*stage[:-1], str(compiled[stage])) if stage in compiled else stage for stage in mode.stages)
    (folder / "modes" / f"{mode.name}.mode").write_text(" | ".join(map(shlex.join, stages)), encoding="utf-8")
    return folder if compiled else None


def _as_compiled(name: str) -> bytes:
    """A section's name as lttoolbox stores it: a byte for a character below 64, and two for the others."""
    return b"".join(bytes([code]) if code < 0x40 else (0x4000 | code).to_bytes(2) for code in map(ord, name))
