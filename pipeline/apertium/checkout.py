"""A pair's checkout: its modes, and the sources that its own build files make them from."""

import re
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pipeline.apertium.makefiles import Makefile, ingredients
from pipeline.apertium.modes import Mode, Stage, installed_modes, mode_languages, parse_stages, program, same_language
from pipeline.errors import EngineError, InputError
from pipeline.system.files import read_bytes
from pipeline.system.xml import parse_tree

MODES_FILE = "modes.xml"
_DICTIONARIES = (".dix", ".metadix")
_RULES = (".lrx", ".metalrx")
# How a build picks a variant: an option of `lt-comp`, or a parameter of the pair's stylesheet.
_VARIANT = re.compile(
    r"(?:lt-comp\b.*?\s(?:-[valr]\s*|--(?:alt|var|var-left|var-right)[= ])|--stringparam\s+alt\s+)(\w+)"
)


class Sources(NamedTuple):
    """What a mode is compiled from, under the names of the pair's settings. None for what was not found."""

    source_dix: Path | None = None
    target_dix: Path | None = None
    bilingual_dix: Path | None = None
    selection_rules: Path | None = None
    variant: str | None = None


def mode_for(pair: str, names: Iterable[str]) -> str | None:
    """The mode among `names` that translates the pair, a plain one before its variants."""
    fitting = (
        name for name in names if (sides := mode_languages(name)) and all(map(same_language, sides, pair.split("-")))
    )
    return min(fitting, key=lambda name: ("_" in name, name), default=None)


def folder_mode(pair: str, name: str | None, folder: Path) -> str:
    """Give `name`, or else the folder's mode for the pair. A checkout that has not been built is an error."""
    if not folder.is_dir():
        raise EngineError(f"{folder} is not a folder. Name a pair's checkout, or an engine that `build` made.")
    built = installed_modes(folder)
    if (found := name or mode_for(pair, built)) in built:
        return str(found)
    declared = declared_modes(folder)
    if (name or mode_for(pair, declared)) in declared:
        raise EngineError(f"{folder} has not been built. Run `./autogen.sh && make` there, as its README says.")
    modes = ", ".join(each for each in built or declared if mode_languages(each))
    if not modes:
        raise EngineError(
            f"{folder} has no modes/ and no {MODES_FILE}, so it is neither a pair's checkout nor an engine."
        )
    raise EngineError(f"{folder} has no mode {repr(name) if name else f'for {pair}'}. Its modes: {modes}.")


def declared_modes(folder: Path) -> dict[str, Mode]:
    """The modes of a checkout's `modes.xml`, whether or not they have been built. Only plain pipelines are given."""
    path, modes = folder / MODES_FILE, {}
    for mode in parse_tree(read_bytes(path, "file"), path).iterfind("mode") if path.is_file() else ():
        stages = []
        for step in mode.iterfind("pipeline/program"):
            words = [(each.tag, each.get("name", "")) for each in step]
            arguments = (shlex.quote(str(folder / name)) if tag == "file" else name for tag, name in words)
            stages.append(" ".join([step.get("name", ""), *arguments]))
        try:
            modes[mode.get("name", "")] = Mode(mode.get("name", ""), path, parse_stages(" | ".join(stages)))
        except ValueError:
            continue
    return modes


def find_sources(mode: Mode, folder: Path) -> Sources:
    """Follow the Makefile from each of the mode's compiled files to its source.

    Where no rule makes a file, its source is the one beside it that has the name that Apertium's pairs give it.
    """
    bilingual, makefiles = _file(mode.bilingual), dict[Path, Makefile]()
    source, _, target = re.sub(r"_\w+", "", mode.name).rpartition("-")
    source = source.rpartition("-")[2]

    def traced(stage: Stage, suffixes: tuple[str, ...], *names: str) -> tuple[Path | None, str]:
        file = _file(stage)
        home = folder.resolve() if file.is_relative_to(folder.resolve()) else file.parent
        makefile = makefiles[home] = makefiles.get(home) or Makefile(home)
        if not makefile.rule(file):
            usual = [path for name in names for end in suffixes for path in home.glob(f"apertium-*.{name}{end}")]
            return (usual[0] if len(usual) == 1 else None), ""
        # A trimmed analyser is made of the bilingual dictionary too.
        found = ingredients(file, makefile, {bilingual} - {file})
        # An installed language's copy of its source is not the place to add to.
        own = ((path, how) for path, how in found if "/share/apertium/" not in str(path))
        return next(((path, how) for path, how in own if path.suffix in suffixes and path.is_file()), (None, ""))

    dictionaries = [
        traced(mode.analyser, _DICTIONARIES, source),
        traced(mode.generator, _DICTIONARIES, target),
        traced(mode.bilingual, _DICTIONARIES, f"{source}-{target}", f"{target}-{source}"),
    ]
    selecting = selection_stage(mode)
    rules = traced(selecting, _RULES, _file(selecting).name.partition(".auto")[0])[0] if selecting else None
    variant = next((found[1] for _, how in reversed(dictionaries) if (found := _VARIANT.search(how))), None)
    return Sources(dictionaries[0][0], dictionaries[1][0], dictionaries[2][0], rules, variant)


def checkout_mode(pair: str, name: str | None, folder: Path) -> Mode | None:
    """The checkout's mode for the pair as its `modes.xml` has it now. An installed pair may call it otherwise."""
    try:
        declared = declared_modes(folder)
    except InputError:
        return None
    return declared.get(name or "") or declared.get(mode_for(pair, declared) or "")


def selection_stage(mode: Mode) -> Stage | None:
    return next((stage for stage in mode.stages if program(stage) == "lrx-proc"), None)


def _file(stage: Stage) -> Path:
    path = Path(stage[-1])
    return path.parent.resolve() / path.name
