"""Jobs that were uploaded, extracted one at a time in a process of their own."""

import json
import queue
import re
import shutil
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import Popen
from typing import Literal

from pipeline.errors import UsageError
from pipeline.review import processes
from pipeline.workspace import Workspace

_LONGEST_NAME = 200
_REMEMBERED = 20


@dataclass
class Upload:
    """An uploaded job's progress: `done` of `total` steps of its `stage`. `notes` are warnings and unreadable rows."""

    file: str
    pair: str
    state: Literal["waiting", "running", "added", "replaced", "unchanged", "failed"] = "waiting"
    stage: str = ""
    done: int = 0
    total: int | None = None
    segments: int = 0
    new_suggestions: int = 0
    notes: list[str] = field(default_factory=list)
    error: str | None = None


class Uploads:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._uploads: list[Upload] = []
        self._waiting: queue.SimpleQueue[tuple[Upload, Path] | None] = queue.SimpleQueue()
        self._process: Popen[bytes] | None = None
        threading.Thread(target=self._work, name="uploads", daemon=True).start()

    def latest(self) -> list[Upload]:
        return self._uploads[: -_REMEMBERED - 1 : -1]

    def place_for(self, name: str) -> Path:
        """Make a folder for an upload, and give its path there. It keeps its name, by which a job is replaced."""
        name = re.split(r"[/\\]", name)[-1].strip()
        if not name.strip(".") or not name.isprintable() or len(name.encode()) > _LONGEST_NAME:
            raise UsageError(f"The file needs a plain name of at most {_LONGEST_NAME} bytes. Rename it.")
        folder = self._workspace.root / "uploads" / uuid.uuid4().hex[:12]
        folder.mkdir(parents=True)
        return folder / name

    def extract(self, path: Path, pair: str) -> Upload:
        """Put a saved upload in line, and give the record that will show its progress."""
        upload = Upload(path.name, pair)
        self._uploads.append(upload)
        self._waiting.put((upload, path))
        return upload

    def close(self) -> None:
        """Stop extracting, and drop what waits. A run that is stopped loses nothing: the next one finishes it."""
        while not self._waiting.empty():
            self._waiting.get()
        self._waiting.put(None)
        if self._process:
            self._process.terminate()

    def _work(self) -> None:
        for upload, path in iter(self._waiting.get, None):
            upload.state, upload.stage = "running", "Starting"
            try:
                self._follow(upload, path)
            except OSError as error:
                upload.state, upload.error = "failed", str(error)
            if upload.state in {"failed", "unchanged"}:
                shutil.rmtree(path.parent, ignore_errors=True)

    def _follow(self, upload: Upload, path: Path) -> None:
        process = self._process = processes.start(
            "pipeline.review.upload_process", self._workspace.root, upload.pair, path
        )
        assert process.stdout and process.stderr
        with process, ThreadPoolExecutor(1) as reader:
            errors = reader.submit(process.stderr.read)
            for line in process.stdout:
                if line.startswith(b"{"):
                    vars(upload).update(json.loads(line))
        if upload.state == "running":
            upload.state, upload.error = "failed", processes.last_error_line(errors.result())
