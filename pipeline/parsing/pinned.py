"""A spaCy model's copy on the package index: downloaded by pip, checked against its hash, and never installed."""

import hashlib
import importlib.util
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from configs import Profile
from pipeline.errors import EngineError, UsageError
from pipeline.system.cache import user_cache

_DOWNLOAD_SECONDS = 900


@dataclass(frozen=True)
class PinnedModel:
    """A language's `[spacy_model]` table."""

    name: str
    package: str
    version: str
    sha256: str

    @classmethod
    def of(cls, profile: Profile) -> "PinnedModel | None":
        table = profile.get("spacy_model")
        try:
            return cls(**table) if table else None
        except TypeError as error:
            raise UsageError("A [spacy_model] table takes exactly name, package, version and sha256.") from error

    @property
    def requirement(self) -> str:
        return f"{self.package.replace('_', '-')}=={self.version}"

    @property
    def folder(self) -> Path:
        return user_cache().absolute() / "models" / f"{self.name}-{self.version}-{self.sha256[:8]}"

    def fetch(self, notify: Callable[[str], None]) -> Path:
        """Return the model's folder, after downloading it if it is not in the cache.

        The folder appears whole or not at all, and processes that race here download once.
        """
        folder = self.folder
        if (folder / "config.cfg").is_file():
            return folder
        from filelock import FileLock

        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(f"{folder}.lock"):
                if not (folder / "config.cfg").is_file():
                    notify(f"Fetching the spaCy model {self.name} {self.version} into {folder.parent}, once.")
                    self._install(folder)
        except OSError as error:
            raise EngineError(
                f"Cannot keep the spaCy model {self.name} in {folder.parent}: {error.strerror or error}. "
                "Set LEXGLEAN_CACHE to a folder that you can write to."
            ) from error
        return folder

    def _install(self, folder: Path) -> None:
        staging = Path(f"{folder}.partial")
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        try:
            wheel = self._download(staging)
            with wheel.open("rb") as stream:
                digest = hashlib.file_digest(stream, "sha256").hexdigest()
            if digest != self.sha256:
                raise EngineError(
                    f"{wheel.name} is not the pinned file, and was not used: its SHA-256 is {digest}, "
                    f"not {self.sha256}. Check pip's index settings, or run: python -m spacy download {self.name}"
                )
            self._unpack(wheel, staging / "model")
            shutil.rmtree(folder, ignore_errors=True)
            (staging / "model").rename(folder)
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def _download(self, into: Path) -> Path:
        cause = "this Python has no pip (add it with: python -m ensurepip)"
        if pip := _pip():
            options = ["--no-deps", "--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--quiet"]
            command = [*pip, "download", *options, "--dest", str(into), self.requirement]
            try:
                done = subprocess.run(
                    command, capture_output=True, text=True, errors="replace", timeout=_DOWNLOAD_SECONDS
                )
            except subprocess.TimeoutExpired:
                cause = f"pip had not finished after {_DOWNLOAD_SECONDS // 60} minutes"
            else:
                if done.returncode == 0 and (wheel := next(into.glob("*.whl"), None)):
                    return wheel
                cause = "pip says: " + (done.stderr.strip().splitlines() or ["nothing"])[-1].removeprefix("ERROR: ")
        raise EngineError(
            f"Could not fetch the spaCy model {self.name}: {cause}.\n"
            "Once pip can reach its index, run: lexglean models\n"
            f"Offline, run this on another machine: pip download --no-deps {self.requirement}\n"
            "and with that wheel in a folder here: PIP_NO_INDEX=1 PIP_FIND_LINKS=FOLDER lexglean models"
        )

    def _unpack(self, wheel: Path, into: Path) -> None:
        data = PurePosixPath(self.package, f"{self.package}-{self.version}")
        with zipfile.ZipFile(wheel) as archive:
            for member in archive.infolist():
                path = PurePosixPath(member.filename)
                if data in path.parents and not member.is_dir() and path.suffix != ".py":
                    member.filename = str(path.relative_to(data))
                    archive.extract(member, into)
        if not (into / "config.cfg").is_file():
            raise EngineError(f"{wheel.name} holds no spaCy model under {data}.")


def _pip() -> list[str] | None:
    """Return the command that runs pip, or None if there is none.

    Environments made by uv or pipx have no pip, but Python carries a wheel of it that runs as it stands.
    """
    if importlib.util.find_spec("pip"):
        return [sys.executable, "-P", "-m", "pip"]
    bundled = Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")
    for folder in filter(None, [bundled, sysconfig.get_config_var("WHEEL_PKG_DIR")]):
        if wheels := sorted(Path(folder).glob("pip-*.whl")):
            return [sys.executable, str(wheels[-1] / "pip")]
    program = shutil.which("pip3") or shutil.which("pip")
    return [program] if program else None
