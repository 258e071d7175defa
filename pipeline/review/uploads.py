"""Jobs that were uploaded, extracted one at a time in a process of their own.

A note beside an upload's folder says that it waits. It goes only when the upload is done, so a restart takes it up.
"""

import json
import logging
import queue
import re
import shutil
import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path
from subprocess import Popen
from typing import Literal

from pipeline.errors import UsageError
from pipeline.review import processes
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_LONGEST_NAME = 200
_REMEMBERED = 20
_NOTE = ".waiting"

log = logging.getLogger(__name__)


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
    subject: str | None = None


class Uploads:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._uploads: list[Upload] = []
        self._waiting: queue.SimpleQueue[tuple[Upload, Path] | None] = queue.SimpleQueue()
        self._process: Popen[bytes] | None = None
        self._is_closed = False
        self._resumed = self._resume()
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

    def extract(self, path: Path, pair: str, subject: str | None = None) -> Upload:
        """Put a saved upload in line, and give the record that will show its progress."""
        upload = Upload(path.name, pair, subject=subject)
        write_atomically(_note_of(path), json.dumps(asdict(upload)).encode())
        self._line_up(upload, path)
        return upload

    def close(self) -> None:
        """Stop extracting. The upload at work and those that wait are taken up at the next start."""
        self._is_closed = True
        self._waiting.put(None)
        if self._process:
            self._process.terminate()

    def _line_up(self, upload: Upload, path: Path) -> None:
        self._uploads.append(upload)
        self._waiting.put((upload, path))

    def _resume(self) -> set[Path]:
        """Put the uploads that an earlier server left in line, in the order in which they came."""
        notes = []
        for note in (self._workspace.root / "uploads").glob(f"*{_NOTE}"):
            try:
                notes.append((note.stat().st_mtime_ns, note.with_suffix(""), Upload(**json.loads(note.read_bytes()))))
            except (OSError, ValueError, TypeError) as error:
                log.warning("The upload in %s cannot be taken up again: %s", note.with_suffix(""), error)
        for _, folder, upload in sorted(notes, key=lambda each: each[:2]):
            self._line_up(upload, folder / upload.file)
        return {folder for _, folder, _ in notes}

    def _work(self) -> None:
        for upload, path in iter(self._waiting.get, None):
            if self._is_closed:
                return
            try:
                was_stopped = self._follow(upload, path) < 0 or self._is_closed
            except OSError as error:
                upload.state, upload.error, was_stopped = "failed", str(error), False
            if was_stopped and upload.state == "failed":
                upload.error = "It was stopped, and is taken up again when the page next starts."
                continue
            _note_of(path).unlink(missing_ok=True)
            # One that was stopped just after it was stored is now unchanged, and is still the stored job's file.
            if upload.state == "failed" or (upload.state == "unchanged" and path.parent not in self._resumed):
                shutil.rmtree(path.parent, ignore_errors=True)

    def _follow(self, upload: Upload, path: Path) -> int:
        """Extract an upload, and give the exit status of its process."""
        upload.state, upload.stage = "running", "Starting"
        process = self._process = processes.start(
            "pipeline.review.upload_process", self._workspace.root, upload.pair, path, upload.subject or ""
        )
        assert process.stdout and process.stderr
        with process, ThreadPoolExecutor(1) as reader:
            errors = reader.submit(process.stderr.read)
            for line in process.stdout:
                if line.startswith(b"{"):
                    vars(upload).update(json.loads(line))
        if upload.state == "running":
            upload.state, upload.error = "failed", processes.last_error_line(errors.result())
        return process.returncode


def _note_of(path: Path) -> Path:
    return path.parent.with_suffix(_NOTE)
