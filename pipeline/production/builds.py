"""The nightly folder: its engines, the builds behind each, and the switch from one build to another.

Every build has a folder of its own and is never changed. An engine is a mode file that names one build's files, so
replacing that file switches it at once, and a translation that is under way goes on with the build it began with.
"""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from pipeline.apertium.modes import Mode
from pipeline.errors import UsageError
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_MARK = ".lexglean-nightly"
_RECORD = "nightly.json"
_TAKEN_BACK = "taken-back"
_BUILDS_KEPT = 5


@dataclass(frozen=True)
class Build:
    """A build that passed its check. The pair as it is installed stands before the first, with no `folder`."""

    folder: Path | None
    script: bytes
    inputs: str
    entries: dict[int, int]
    """The version of each accepted row that it was built from."""
    run: int = 0
    """The nightly run that made it."""

    @property
    def is_taken_back(self) -> bool:
        return self.folder is not None and (self.folder / _TAKEN_BACK).exists()


def nightly_folder(workspace: Workspace) -> Path | None:
    """Give the folder that the settings name, made if need be. One that holds other things is refused."""
    if (named := workspace.settings.nightly.folder) is None:
        return None
    folder = (workspace.root / named.expanduser()).resolve()
    if folder.exists() and not (folder / _MARK).exists() and (folder.is_file() or any(folder.iterdir())):
        raise UsageError(
            f"{folder} is not empty, and no nightly run made it. Set `folder` under [nightly] to a new one."
        )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).touch()
    return folder


def subject_folder(folder: Path, subject: str | None) -> Path:
    return folder / "subjects" / subject if subject else folder


class EngineBuilds:
    """The builds of one pair, for everybody or for one subject. `apertium -d` runs its `folder`."""

    def __init__(self, folder: Path, pair: str, mode: Mode) -> None:
        self.folder, self._mode = folder, mode
        self._builds, self._switch = folder / "builds" / pair, folder / "modes" / f"{mode.name}.mode"

    def all(self) -> list[Build]:
        """Give the builds, the oldest first."""
        found = [Build(None, self._mode.path.read_bytes(), "", {})]
        for record in sorted(self._builds.glob(f"*/{_RECORD}")):
            if (script := record.parent / "modes" / self._switch.name).exists():
                facts = json.loads(record.read_text(encoding="utf-8"))
                entries = {int(number): version for number, version in facts["entries"].items()}
                found.append(Build(record.parent, script.read_bytes(), facts["inputs"], entries, facts["run"]))
        return found

    def in_place(self) -> Build:
        """Give the build that translators have. Before the first, the pair as it is installed is put in place."""
        builds = self.all()
        script = self._switch.read_bytes() if self._switch.exists() else b""
        found = next((build for build in builds if build.script == script), None)
        if found is None:
            self.switch_to(builds[0])
        return found or builds[0]

    def was_taken_back(self, inputs: str) -> bool:
        """Say whether somebody went back from a build with these inputs."""
        return any(build.is_taken_back for build in self.all() if build.inputs == inputs)

    def new_folder(self) -> Path:
        """Name the next build's folder, and delete what a failed or killed run left."""
        for folder in self._builds.glob("*"):
            if not (folder / _RECORD).exists():
                shutil.rmtree(folder, ignore_errors=True)
        return self._builds / f"{1 + max((int(each.name) for each in self._builds.glob('[0-9]*')), default=0):06}"

    def release(self, folder: Path, inputs: str, entries: dict[int, int], run: int) -> None:
        """Put a new build in place, and delete the oldest, which no translation can still be using."""
        before = self.in_place()
        write_atomically(folder / _RECORD, json.dumps({"inputs": inputs, "entries": entries, "run": run}).encode())
        builds = self.all()
        self.switch_to(builds[-1])
        for old in builds[1:-_BUILDS_KEPT]:
            if old.folder and old != before:
                shutil.rmtree(old.folder, ignore_errors=True)

    def take_back(self) -> tuple[Build, Build]:
        """Go back one build, and give the one that was in place and the one that now is."""
        builds, current = self.all(), self.in_place()
        assert current.folder
        earlier = [build for build in builds[: builds.index(current)] if not build.is_taken_back][-1]
        (current.folder / _TAKEN_BACK).touch()
        self.switch_to(earlier)
        return current, earlier

    def switch_to(self, build: Build) -> None:
        self._switch.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self._switch, build.script)
