"""Entries as a change to a pair's own sources."""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from datetime import datetime
from pathlib import Path

from pipeline.apertium.dix import load_monolingual
from pipeline.apertium.modes import mode_languages
from pipeline.apertium.pair_dictionaries import bilingual_dictionary
from pipeline.entries import markup
from pipeline.entries.additions import Additions, assemble
from pipeline.entries.compilers import CompileError, attempt_or_blame, run_tool
from pipeline.entries.dictionaries import Dictionaries, configured_sources, source_dictionaries
from pipeline.entries.engine_folder import section_name
from pipeline.entries.plan import Entry, plan
from pipeline.entries.requests import EntryRequest
from pipeline.errors import EngineError, InputError
from pipeline.export.source_file import SourceFile
from pipeline.settings import PairSettings
from pipeline.system.files import write_atomically

_METADIX = re.compile(r"<(?:prm\d*|sa)\s*/>")


class Patch:
    """The sources as they would be with just these entries, whatever an earlier export put into them."""

    def __init__(self, pair: str, settings: PairSettings, compiled: Dictionaries | None, scratch: Path) -> None:
        paths = dict(configured_sources(settings))
        if rules := _rules_beside(pair, settings.bilingual_dix):
            paths["selection"] = rules
        self.files = {part: SourceFile.read(path.resolve(), section_name(pair)) for part, path in paths.items()}
        self.warnings: list[str] = []
        self._pair, self._scratch = pair, scratch
        bare = {
            f"{part}_dix": self._copy(f"{part}-bare", file, file.encoded(file.text))
            for part, file in self.files.items()
        }
        settings = settings.model_copy(update={name: path for name, path in bare.items() if name != "selection_dix"})
        try:
            self.dictionaries = source_dictionaries(pair, settings, compiled)
            bilingual = bilingual_dictionary(pair, settings)
        except InputError as error:
            raise InputError(self._in_own_names(str(error))) from error
        self._source_is_right = bool(bilingual and bilingual.is_reversed)

    def changed(self, requests: Sequence[EntryRequest], *, check: bool) -> dict[str, bytes]:
        """Give the new content of each file that changes. `check` has Apertium validate and compile them first."""

        def attempt(entries: Sequence[Entry]) -> tuple[Additions, dict[str, bytes]]:
            additions = assemble(entries, self.dictionaries.bilingual)
            contents = {part: self._content(part, additions) for part in self.files}
            for part, content in contents.items() if check else ():
                # With no entry, the search for a culprit is asking whether the file compiles as it is.
                if content != self.files[part].content or (requests and not entries):
                    self._check(part, content)
            return additions, contents

        additions, contents = attempt_or_blame(attempt, plan(requests, self.dictionaries)[0])
        needed = {"source": additions.source, "target": additions.target, "bilingual": additions.lines}
        self.warnings += [
            f"The patch has no {part} entries, since {self._pair} has no --{part}-dix."
            for part, items in needed.items()
            if items and part not in self.files
        ]
        if additions.rules and "selection" not in self.files:
            self.warnings.append(
                f"The patch has no selection rules, since no {self._pair} .lrx file lies beside the bilingual "
                "dictionary. Without them, only a translation that is new and is the default takes effect."
            )
        return {part: content for part, content in contents.items() if content != self.files[part].content}

    @property
    def root(self) -> Path:
        """The folder from which the patch names its files."""
        return Path(os.path.commonpath([file.path.parent for file in self.files.values()]))

    def as_diff(self, contents: Mapping[str, bytes]) -> bytes:
        parts = []
        for part, content in contents.items():
            file = self.files[part]
            name = file.path.relative_to(self.root)
            # The tab ends a name that has spaces in it.
            labels = [f"--label={side}/{name}" + "\t" * (" " in str(name)) for side in "ab"]
            command = ["diff", "--text", "--unified", *labels, str(self._copy("old", file, file.content)), "-"]
            done = subprocess.run(command, input=content, capture_output=True, check=False)
            if done.returncode > 1:
                raise EngineError(f"diff failed on {file.path}: {done.stderr.decode(errors='replace').strip()}")
            parts.append(done.stdout)
        return b"".join(parts)

    def apply(self, contents: Mapping[str, bytes]) -> list[Path]:
        """Write all the files or none, and give their backups."""
        files, stamp = [self.files[part] for part in contents], f"{datetime.now():%Y%m%d-%H%M%S-%f}"
        for file in files:
            if file.path.read_bytes() != file.content:
                raise InputError(f"{file.path} changed during the export, so nothing was written. Export again.")
        backups = [file.path.with_name(f"{file.path.name}.{stamp}.bak") for file in files]
        written = []
        try:
            for file, backup in zip(files, backups, strict=True):
                shutil.copy2(file.path, backup)
            for file, content in zip(files, contents.values(), strict=True):
                write_atomically(file.path, content)
                written.append(file)
        except BaseException:
            for file in written:
                write_atomically(file.path, file.content)
            for backup in backups:
                backup.unlink(missing_ok=True)
            raise
        return backups

    def _content(self, part: str, additions: Additions) -> bytes:
        file = self.files[part]
        if part == "selection":
            return file.with_rules(markup.rules(additions.rules))
        if part == "bilingual":
            return file.with_entries(markup.bilingual(additions.lines, source_is_right=self._source_is_right))
        words, direction = (additions.source, "LR") if part == "source" else (additions.target, "RL")
        return file.with_entries(markup.monolingual(words, direction, prefix=f"{file.name}-", borrow=True))

    def _check(self, part: str, content: bytes) -> None:
        file = self.files[part]
        path, compiled = self._copy("new", file, content), self._scratch / "compiled.bin"
        try:
            if part == "selection":
                run_tool("lrx-comp", path, compiled)
            elif _METADIX.search(file.text):
                # Only the pair's own stylesheets turn it into a dictionary that compiles.
                load_monolingual(path)
            else:
                self._validate(file, path)
                is_backwards = part == "target" or (part == "bilingual" and self._source_is_right)
                run_tool("lt-comp", "rl" if is_backwards else "lr", path, compiled)
        except (CompileError, InputError) as error:
            raise CompileError(f"{file.path.name}: {self._in_own_names(str(error))}") from error

    def _validate(self, file: SourceFile, path: Path) -> None:
        try:
            run_tool("apertium-validate-dictionary", path)
        except CompileError as error:
            try:
                run_tool("apertium-validate-dictionary", self._copy("old", file, file.encoded(file.text)))
            except CompileError:
                self.warnings.append(f"{file.path.name} does not validate even without our lines, but it compiles.")
            else:
                raise error

    def _copy(self, folder: str, file: SourceFile, content: bytes) -> Path:
        """Under the file's own name, which may tell its languages."""
        path = self._scratch / folder / file.path.name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
        return path

    def _in_own_names(self, message: str) -> str:
        return re.sub(rf"{re.escape(str(self._scratch))}/[\w-]+/", "", message)


def _rules_beside(pair: str, bilingual: Path | None) -> Path | None:
    """Apertium names it after its direction: apertium-eng-spa.spa-eng.lrx."""
    found = sorted(bilingual.parent.glob("*.lrx")) if bilingual else []
    return next((path for path in found if mode_languages(path.stem.split(".")[-1]) == tuple(pair.split("-"))), None)
