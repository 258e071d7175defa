"""Translating a typed sentence with and without one suggestion."""

import shutil
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

from pipeline.apertium.engine import Engine
from pipeline.entries.additions import assemble
from pipeline.entries.dictionaries import engine_mode, open_dictionaries
from pipeline.entries.engine_folder import write_engine
from pipeline.entries.plan import plan
from pipeline.entries.requests import EntryRequest, read_requests
from pipeline.errors import MissingError
from pipeline.store.tables.queue import suggestions
from pipeline.workspace import Workspace


@dataclass(frozen=True)
class Translations:
    """What the pair's engine makes of a text `before` and `after` it gets the entry, or the `reason` why it cannot."""

    before: str
    after: str | None
    reason: str | None = None


class Translator:
    """Builds an engine with one row's entries, and keeps it while the coder tries sentences on that row."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._lock = workspace, threading.Lock()
        self._scratch: tempfile.TemporaryDirectory[str] | None = None
        self._built: tuple[EntryRequest, str, Engine | str] | None = None

    def translate(self, number: int, text: str) -> Translations:
        with self._workspace.database.reading() as connection:
            request = next(read_requests(connection, suggestions.c.id == number), None)
        if request is None:
            raise MissingError(f"There is no suggestion {number}.")
        settings = self._workspace.pair_settings(self._workspace.pair(request.pair))
        mode = engine_mode(request.pair, settings)
        before = Engine(mode.name, settings.apertium_folder).translate([text])[0]
        with self._lock:
            if self._built is None or self._built[:2] != (request, mode.signature):
                self._built = None
                self._built = request, mode.signature, self._engine_with(request)
            if isinstance(engine := self._built[2], str):
                return Translations(before, None, engine)
            return Translations(before, engine.translate([text])[0])

    def close(self) -> None:
        if self._scratch:
            self._scratch.cleanup()

    def _engine_with(self, request: EntryRequest) -> Engine | str:
        """Build the engine, or give the reason why no entry can express the row."""
        pair, settings = request.pair, self._workspace.pair_settings(request.pair)
        mode, dictionaries = engine_mode(pair, settings), open_dictionaries(pair, settings)
        entries, left_out = plan([request], dictionaries)
        if left_out:
            return left_out[0].reason
        self._scratch = self._scratch or tempfile.TemporaryDirectory(prefix="lexglean-", ignore_cleanup_errors=True)
        folder = Path(self._scratch.name) / "engine"
        shutil.rmtree(folder, ignore_errors=True)
        for part in (pair, "modes"):
            (folder / part).mkdir(parents=True)
        script = write_engine(pair, mode, assemble(entries, dictionaries.bilingual), folder / pair, folder / pair)
        (folder / "modes" / f"{mode.name}.mode").write_text(script, encoding="utf-8")
        return Engine(mode.name, folder)
