"""Apertium's modes: where they are installed, and the programs that each one chains."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import langcodes

from pipeline.errors import EngineError

Stage = tuple[str, ...]

_DIRECTION = re.compile(r"([a-z]{2,3})(?:_\w+)?-([a-z]{2,3})(?:_\w+)?")
# `language_code` gives `sr` for Apertium's `hbs`.
_FILED_TOGETHER = ({"sr", "hr", "bs", "sh", "cnr"}, {"ms", "zlm", "zsm"}, {"no", "nb"})


@dataclass(frozen=True)
class Mode:
    """A mode's stages, each a program and its arguments. `$1` and `$2` stand as they do in the file.

    The bilingual dictionary is always a stage of its own (`lt-proc -b`), as it is when `apertium` runs the mode,
    even where the file hands it to `apertium-transfer`.
    """

    name: str
    path: Path
    stages: tuple[Stage, ...]

    @property
    def analyser(self) -> Stage:
        return self.stages[0]

    @property
    def bilingual(self) -> Stage:
        for stage in self.stages:
            if program(stage) == "lt-proc" and any(re.fullmatch(r"-[a-z]*b[a-z]*|--bilingual", word) for word in stage):
                return stage
        raise EngineError(f"{self.path} has no bilingual dictionary. Choose a mode that translates.")

    @property
    def selection(self) -> list[Stage]:
        """The stages whose rules choose among a word's translations."""
        return [stage for stage in self.stages if program(stage) == "lrx-proc"]

    @property
    def generator(self) -> Stage:
        for stage in self.stages[self.stages.index(self.bilingual) :]:
            if program(stage) == "lt-proc" and not {"$1", "-g", "-n", "--generation"}.isdisjoint(stage):
                return stage
        raise EngineError(f"{self.path} has no generator that lt-proc runs. Choose a mode that translates.")

    @property
    def signature(self) -> str:
        """Names the mode, Apertium's version and the content of the compiled data, wherever that lies."""
        return self._signature(self.stages)

    @property
    def rules_signature(self) -> str:
        """The signature of all but the three dictionaries and lexical selection."""
        dictionaries = self.analyser, self.bilingual, self.generator, *self.selection
        return self._signature(stage for stage in self.stages if stage not in dictionaries)

    def _signature(self, stages: Iterable[Stage]) -> str:
        digest = hashlib.sha256()
        for stage in stages:
            digest.update(program(stage).encode())
            for word in stage[1:]:
                if (file := Path(word)).is_file():
                    status = file.stat()
                    digest.update(_content_hash(file, status.st_ctime_ns, status.st_size))
                else:
                    digest.update(os.fsencode(word))
        return f"{_version()} {self.name} {digest.hexdigest()[:16]}"


def program(stage: Stage) -> str:
    return Path(stage[0]).name


def language_code(code: str) -> str:
    """The two-letter code of a language that has one: `es` for `spa`, `es` and `es_419`."""
    bare = re.split("[-_]", code)[0].lower()
    return langcodes.standardize_tag(bare).split("-")[0] if re.fullmatch("[a-z]{3}", bare) else bare


def same_language(first: str, second: str) -> bool:
    """Whether two codes name one language, or one that Apertium files under the other: `hr` under `hbs`."""
    codes = {language_code(first), language_code(second)}
    return len(codes) == 1 or any(codes <= group for group in _FILED_TOGETHER)


def mode_languages(name: str) -> tuple[str, str] | None:
    """The source and target of a mode (`es`, `en` for `spa-eng_US`), or None for one that is no direction."""
    found = _DIRECTION.fullmatch(name)
    return (language_code(found[1]), language_code(found[2])) if found else None


def installed_modes(folder: Path | None = None) -> list[str]:
    """The modes that `apertium -l` lists, or `apertium -d FOLDER -l`. There are none without Apertium."""
    folder = folder or _data_folder()
    return sorted(path.stem for path in (folder / "modes").glob("*.mode")) if folder else []


def find_mode(name: str, folder: Path | None = None) -> Mode:
    """Read an installed mode, or one in a folder that `apertium -d` runs."""
    if not shutil.which("apertium"):
        raise EngineError(f"Apertium is not installed, so there is no mode {name!r}. {_cure(name)}")
    names = installed_modes(folder)
    home = folder or _data_folder()
    if home is None or name not in names:
        listed = ", ".join(names) or "none"
        if folder:
            installed = ", ".join(installed_modes()) or "none"
            raise EngineError(f"{folder} has no mode {name!r}. Its modes: {listed}. Installed modes: {installed}.")
        raise EngineError(f"Apertium has no mode {name!r}. Installed modes: {listed}. {_cure(name)}")
    path = home / "modes" / f"{name}.mode"
    try:
        return Mode(name, path, parse_stages(path.read_text(encoding="utf-8")))
    except (OSError, ValueError) as error:
        raise EngineError(f"{path} cannot be read as a mode: {error}. Install or build the pair again.") from error


def parse_stages(script: str) -> tuple[Stage, ...]:
    """The stages of a mode file. Raises ValueError unless it is one plain pipeline, since no shell will run it."""
    words = shlex.shlex(script.replace("\\\n", ""), posix=True, punctuation_chars=True)
    words.whitespace_split = True
    stages: list[list[str]] = [[]]
    for word in words:
        if word == "|":
            stages.append([])
        elif word and not word.strip("();<>|&"):
            raise ValueError(f"it uses the shell's {word!r}, and only a plain pipeline can be run")
        else:
            stages[-1].append(word)
    if not all(stages):
        raise ValueError("a stage is empty")
    return tuple(part for stage in stages for part in _with_bilingual_apart(tuple(stage)))


def _with_bilingual_apart(stage: Stage) -> list[Stage]:
    files = [word for word in stage[1:] if not word.startswith("-")]
    if program(stage) == "apertium-transfer" and len(files) == len(stage) - 1 == 3:
        return [("lt-proc", "-b", files[2]), (stage[0], "-b", files[0], files[1])]
    return [stage]


def _cure(name: str) -> str:
    found = _DIRECTION.fullmatch(name)
    if not found:
        return "On Debian: apt install apertium, and the pair's package, such as apertium-eng-spa."
    first, second = sorted(found.groups())
    return (
        f"On Debian: apt install apertium apertium-{first}-{second} "
        f"(the package may be called apertium-{second}-{first}; apt search apertium lists them)."
    )


def _data_folder() -> Path | None:
    if chosen := os.environ.get("APERTIUM_DATADIR"):
        return Path(chosen)
    command = shutil.which("apertium")
    return Path(command).resolve().parent.parent / "share" / "apertium" if command else None


@cache
def _version() -> str:
    return subprocess.run(["apertium", "-V"], capture_output=True, text=True, check=False).stdout.strip()


@cache
def _content_hash(file: Path, changed: int, size: int) -> bytes:
    """`changed` and `size` only key the cache."""
    with file.open("rb") as content:
        return hashlib.file_digest(content, "sha256").digest()
