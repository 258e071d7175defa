"""Entries as a change to a pair's own sources."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from pipeline.apertium.bilingual import BilingualDictionary
from pipeline.apertium.checkout import find_sources
from pipeline.apertium.dix import load_monolingual
from pipeline.apertium.entry_faults import refused_entry
from pipeline.apertium.pair_dictionaries import bilingual_dictionary, monolingual_dictionary
from pipeline.entries import markup
from pipeline.entries.additions import Additions, assemble
from pipeline.entries.compilers import CompileError, attempt_or_blame, run_tool
from pipeline.entries.dictionaries import (
    Bilingual,
    Dictionaries,
    configured_sources,
    engine_mode,
    open_dictionaries,
    source_dictionaries,
)
from pipeline.entries.engine_folder import section_name
from pipeline.entries.lexemes import Tags
from pipeline.entries.plan import Entry, plan
from pipeline.entries.source_dictionaries import SourceBilingual
from pipeline.errors import InputError
from pipeline.export.baseline import baseline_folder
from pipeline.export.changes import SourceChange, as_diff
from pipeline.export.mergeable import OwnParadigms, lines_beside_rules, needed_rules, rules_beyond_weights
from pipeline.export.selection_file import find_selection_file
from pipeline.export.source_file import SourceFile
from pipeline.export.two_way import reversible, unrestricted
from pipeline.settings import PairSettings
from pipeline.system.xml import parse_tree

_METADIX = re.compile(r"<(?:prm\d*|sa)\s*/>")


class _InEngineOrder(SourceBilingual):
    """The source's translations, default first. That is the first that `lt-proc` lists, and not the file's first."""

    def __init__(self, dictionary: BilingualDictionary, compiled: Bilingual) -> None:
        super().__init__(dictionary)
        self._compiled = compiled

    def translations(self, lemma: str, tags: Tags) -> tuple[int, list[str]]:
        depth, rights = super().translations(lemma, tags)
        order = self._compiled.translations(lemma, tags)[1] if len(rights) > 1 else []
        return depth, sorted(rights, key=lambda right: order.index(right) if right in order else len(order))


class Patch:
    """The sources as they would be with just these entries, whatever an earlier export put into them."""

    def __init__(self, pair: str, settings: PairSettings, scratch: Path, two_way: bool = False) -> None:
        self.warnings: list[str] = []
        self._pair, self._scratch, self._two_way = pair, scratch, two_way
        name, self._selection = section_name(pair), find_selection_file(pair, settings)
        paths = configured_sources(settings)
        self.files = {part: SourceFile.read(path.resolve(), name) for part, path in paths.items()}
        bare = {
            f"{part}_dix": paths[part] if file.content == file.bare else self._copy(f"{part}-bare", file, file.bare)
            for part, file in self.files.items()
        }
        self._bare = settings.model_copy(update=bare)
        if self._selection:
            path = self._selection.path.resolve()
            self.files["selection"] = SourceFile.new_rules(path, name) if self._set_up else SourceFile.read(path, name)
        mode, folder = engine_mode(pair, settings) if settings.apertium else None, settings.apertium_folder
        self._is_the_engines = bool(mode and folder and find_sources(mode, folder).bilingual_dix)
        if mode and (baseline := baseline_folder(mode, self.files, scratch / "baseline")):
            self._bare = self._bare.model_copy(update={"apertium_folder": baseline})
        try:
            self.dictionaries = open_dictionaries(pair, self._bare)
            """What entries are planned and proved against: the engine if there is one, and else the sources."""
            self._sources = source_dictionaries(pair, self._bare, self.dictionaries if mode else None)
            self._bilingual = bilingual_dictionary(pair, self._bare)
        except InputError as error:
            raise InputError(self._in_own_names(str(error))) from error
        self._source_is_right = bool(self._bilingual and self._bilingual.is_reversed)
        if mode and self._bilingual:
            ordered = _InEngineOrder(self._bilingual, self.dictionaries.bilingual)
            self._sources = replace(self._sources, bilingual=ordered)
        self._paradigms = {
            part: OwnParadigms(side.dix_lexicon, monolingual_dictionary(bare[f"{part}_dix"], settings.variant))
            for part, side in (("source", self._sources.source), ("target", self._sources.target))
            if part in self.files
        }

    def changes(self, proved: Sequence[Entry], *, check: bool) -> list[SourceChange]:
        """Give each file that changes. `check` has Apertium validate and compile them first."""

        def attempt(entries: Sequence[Entry]) -> tuple[Additions, list[SourceChange]]:
            additions = self._mergeable(assemble(entries, self._sources.bilingual))
            two_way = reversible(additions, self._backwards) if self._backwards else set()
            changes = []
            for part, file in self.files.items():
                if file.content is None and not additions.rules:
                    continue
                content = self._content(part, additions, two_way)
                # With no entry, the search for a culprit is asking whether the file compiles as it is.
                if check and (content != file.content or (proved and not entries)):
                    self._check(part, content)
                changes += [SourceChange(file.path, file.content, content)] * (content != file.content)
            return additions, [*changes, *(self._set_up if additions.rules else ())]

        # Sources of another version than the engine's may lack a word that it has. Such an entry is planned again.
        again, left_out = plan([entry.request for entry in proved if not self._fits(entry)], self._sources)
        additions, changes = attempt_or_blame(attempt, [*filter(self._fits, proved), *again])
        self.warnings += [
            f"{it.id} ({it.source}) is not in the patch. {it.reason}" for it in left_out + additions.left_out
        ]
        self._warn(additions)
        return changes

    @property
    def root(self) -> Path:
        """The folder from which the patch names its files."""
        return Path(os.path.commonpath(self._folders))

    def as_diffs(self, changes: Sequence[SourceChange]) -> dict[str, bytes]:
        """The patch by file name. Where the sources lie in several repositories, each also gets a patch of its own."""
        diffs = {f"{self._pair}.patch": as_diff(changes, self.root)}
        for folder in self._folders if len({folder.name for folder in self._folders}) == len(self._folders) > 1 else ():
            own = (change for change in changes if change.path.parent == folder)
            diffs[f"{self._pair}.{folder.name}.patch"] = as_diff(own, folder)
        return diffs

    @property
    def _folders(self) -> list[Path]:
        return sorted({each.path.parent for each in self.files.values()} | {each.path.parent for each in self._set_up})

    @property
    def _set_up(self) -> tuple[SourceChange, ...]:
        return self._selection.set_up if self._selection else ()

    @cached_property
    def _backwards(self) -> Dictionaries | None:
        """The sources as the pair's other direction reads them, if entries are to serve that too."""
        if not self._two_way:
            return None
        swapped = {"source_dix": self._bare.target_dix, "target_dix": self._bare.source_dix}
        return source_dictionaries("-".join(reversed(self._pair.split("-"))), self._bare.model_copy(update=swapped))

    def _fits(self, entry: Entry) -> bool:
        """Whether the sources have the words that the entry takes for known."""
        sides = (self._sources.source, self._sources.target)
        words = (each for sense in entry.senses for each in zip((sense.source, sense.target), sides, strict=True))
        return self._is_the_engines or all(
            word.is_new or side.lexicon.lexeme(word.head, word.pos, word.queue) for word, side in words
        )

    def _mergeable(self, additions: Additions) -> Additions:
        """Say each thing once: a default by a rule where the mode runs rules, and else by a weight."""
        file = self.files.get("selection")
        own = parse_tree(file.bare, file.path).iter("rule") if file else iter(())
        has = self._bilingual.tagged if self._bilingual else {}
        lines = {line: number for line, number in additions.lines.items() if line.right not in has.get(line.left, ())}
        additions = replace(additions, lines=lines)
        additions.rules = needed_rules(additions, self._sources, own)
        if not file or (self._set_up and not rules_beyond_weights(additions)):
            additions.rules = rules_beyond_weights(additions)
        else:
            additions.lines = lines_beside_rules(additions)
        for part, paradigms in self._paradigms.items():
            setattr(additions, part, paradigms.fitted(getattr(additions, part)))
        return additions

    def _warn(self, additions: Additions) -> None:
        needed = {"source": additions.source, "target": additions.target, "bilingual": additions.lines}
        for part, items in needed.items():
            if items and part not in self.files:
                self.warnings.append(f"The patch has no {part} entries, since {self._pair} has no --{part}-dix.")
            elif items and (fault := refused_entry(self.files[part].bare, self.files[part].path, self._way(part))):
                self.warnings.append(f"{fault}. The pair will not compile until that is mended.")
        if additions.rules and "selection" not in self.files:
            numbers = ", ".join(map(str, sorted(set(additions.rules.values()))))
            self.warnings.append(
                f"The patch has no selection rules, since no .lrx file of {self._pair} was found. Name one with "
                f"`init --selection-rules FILE`. Until then these suggestions have no effect: {numbers}."
            )
        elif additions.rules and self._set_up:
            self.warnings.append(
                "The mode ran no selection rules, so the patch adds that to modes.xml and Makefile.am."
            )

    def _content(self, part: str, additions: Additions, two_way: set[int]) -> bytes:
        file = self.files[part]
        if part == "selection":
            return file.with_rules(markup.rules(additions.rules))
        if part == "bilingual":
            dix = markup.bilingual(additions.lines, source_is_right=self._source_is_right)
        else:
            dix = markup.monolingual(
                getattr(additions, part), self._way(part).upper(), prefix=f"{file.section}-", borrow=True
            )
        return file.with_entries(unrestricted(dix, two_way))

    def _way(self, part: str) -> str:
        """The direction in which the pair compiles a dictionary."""
        return "rl" if part == "target" or (part == "bilingual" and self._source_is_right) else "lr"

    def _check(self, part: str, content: bytes) -> None:
        file = self.files[part]
        path, compiled = self._copy("new", file, content), self._scratch / "compiled.bin"
        try:
            # Only the pair's own stylesheets turn a metalrx or a metadix into a file that compiles.
            if file.path.suffix == ".metalrx":
                parse_tree(content, path)
            elif part == "selection":
                run_tool("lrx-comp", path, compiled)
            elif _METADIX.search(file.text):
                load_monolingual(path)
            else:
                self._validate(file, path)
                run_tool("lt-comp", self._way(part), path, compiled)
        except (CompileError, InputError) as error:
            fault = (
                part != "selection"
                and "whitespace" in str(error)
                and refused_entry(content, file.path, self._way(part))
            )
            raise CompileError(fault or f"{file.path.name}: {self._in_own_names(str(error))}") from error

    def _validate(self, file: SourceFile, path: Path) -> None:
        try:
            run_tool("apertium-validate-dictionary", path)
        except CompileError as error:
            try:
                run_tool("apertium-validate-dictionary", self._copy("old", file, file.bare))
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
