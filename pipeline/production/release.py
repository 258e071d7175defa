"""Putting the accepted entries into the nightly folder, as engines and glossaries, and going back a build."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

from sqlalchemy import Row, select

from pipeline import export
from pipeline.apertium.engine import Engine
from pipeline.apertium.modes import Mode
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import vocabularies
from pipeline.entries.dictionaries import engine_mode
from pipeline.errors import LexgleanError, UsageError
from pipeline.export.glossary import file_name
from pipeline.production.builds import Build, EngineBuilds, nightly_folder, subject_folder
from pipeline.production.comparison import BlamedEntry, Comparison, compare, sample_sentences
from pipeline.store import documents, subjects
from pipeline.store.database import chunks
from pipeline.store.tables.queue import suggestions
from pipeline.system.cache import digest
from pipeline.workspace import Workspace

_ENTRY = select(*suggestions.c["id", "version", "source", "target", "kind", "patterns"])


@dataclass(frozen=True)
class Release:
    """What became of one engine or glossary in the nightly folder. `message` says it in words."""

    pair: str
    subject: str | None
    path: str
    outcome: Literal["switched", "unchanged", "refused", "taken back", "written", "failed"]
    message: str
    blamed: list[BlamedEntry] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.outcome not in {"refused", "failed"}


def release(workspace: Workspace, pair: str, run: int) -> list[Release]:
    """Build a pair's engines and write its glossaries: the general ones, and each subject's. A fault stops one."""
    if (root := nightly_folder(workspace)) is None:
        return []
    found = []
    for subject in _subjects(workspace):
        folder = subject_folder(root, subject)
        formats = ["apertium"] * bool(workspace.settings.pairs[pair].apertium) + list(
            workspace.settings.nightly.glossaries
        )
        for format in formats:
            try:
                found.append(
                    _engine(workspace, pair, subject, folder, run)
                    if format == "apertium"
                    else _glossary(workspace, pair, subject, folder, format)
                )
            except LexgleanError as error:
                what = _name("engine" if format == "apertium" else f"{format} glossary", pair, subject)
                found.append(Release(pair, subject, str(folder), "failed", f"{what} stays as it was: {error}"))
    return found


def roll_back(workspace: Workspace, pair: str | None, subject: str | None) -> list[Release]:
    """Put back the build before the one in place, in those of the engines that were switched last."""
    if (root := nightly_folder(workspace)) is None:
        raise UsageError("There is no nightly engine to go back from. Set `folder` under [nightly] in lexglean.toml.")
    with workspace.exclusive():
        with workspace.database.reading() as connection:
            subject = subjects.known_subject(connection, subject)
        engines = [
            (
                each,
                name,
                EngineBuilds(subject_folder(root, name), each, engine_mode(each, workspace.pair_settings(each))),
            )
            for each in workspace.pairs(pair)
            for name in ([subject] if subject else _subjects(workspace))
            if workspace.settings.pairs[each].apertium
        ]
        latest = max((builds.in_place().run for *_, builds in engines), default=0)
        if not latest:
            raise UsageError(f"There is no earlier engine in {root}: it has the pair as it is installed, or none.")
        return [_taken_back(workspace, *each) for each in engines if each[2].in_place().run == latest]


def _subjects(workspace: Workspace) -> list[str | None]:
    with workspace.database.reading() as connection:
        return [None, *subjects.names(connection)]


def _name(what: str, pair: str, subject: str | None) -> str:
    return f"The {pair} {what}" + (f" for {subject}" if subject else "")


def _engine(workspace: Workspace, pair: str, subject: str | None, folder: Path, run: int) -> Release:
    settings, name = workspace.pair_settings(pair), _name("engine", pair, subject)
    mode = engine_mode(pair, settings)
    builds = EngineBuilds(folder, pair, mode)
    with workspace.database.reading() as connection:
        rows = connection.execute(_ENTRY.where(subjects.in_force(pair, subject)).order_by(suggestions.c.id)).all()
    entries, current = {row.id: row.version for row in rows}, builds.in_place()
    inputs = digest(repr((entries, PairDictionaries(pair, settings).signature, version("lexglean"))))

    def outcome(kind: Any, message: str, blamed: Sequence[BlamedEntry] = ()) -> Release:
        return Release(pair, subject, str(folder), kind, f"{name} {message}", list(blamed))

    if inputs == current.inputs or not (entries or current.entries):
        return outcome("unchanged", f"in {folder} is up to date.")
    if builds.was_taken_back(inputs):
        return outcome("unchanged", "stays as it was rolled back, until a decision or the pair changes.")
    draft = builds.new_folder()
    built = export.build(workspace, pair, draft, subject=subject)
    found = _check(workspace, pair, subject, rows, current, mode, folder, draft)
    figures = f"{found.better:,} stored sentences better and {found.worse:,} worse"
    if found.is_harmful:
        shutil.rmtree(draft)
        marks = f", with the new marks {', '.join(found.new_marks[:10])}" * bool(found.new_marks)
        named = "; ".join(f"{each.source} -> {each.target} (row {each.id})" for each in found.blamed[:10])
        cure = f"Reopen or edit {named}." if named else "No new entry is to blame, so the pair itself has changed."
        return outcome("refused", f"stays as it was. The new one makes {figures}{marks}. {cure}", found.blamed)
    builds.release(draft, inputs, entries, run)
    left_out = f" {len(built.left_out):,} could not be written: see {draft / 'README.txt'}." * bool(built.left_out)
    return outcome("switched", f"in {folder} now has {built.accepted:,} entries, and makes {figures}.{left_out}")


def _check(
    workspace: Workspace,
    pair: str,
    subject: str | None,
    rows: Sequence[Row[Any]],
    current: Build,
    mode: Mode,
    folder: Path,
    draft: Path,
) -> Comparison:
    """Compare a draft with the engine in place, on the jobs that it will serve, or on all if it has none yet."""
    words = vocabularies(pair, workspace.configs)
    with workspace.database.reading() as connection:
        jobs = [row for row in documents.of_pair(connection, pair) if row.is_job]
        served = [row.id for row in jobs if row.subject == subject] or [row.id for row in jobs]
        new = [row for row in rows if current.entries.get(row.id) != row.version]
        removed = list(_rows(workspace, current.entries.keys() - {row.id for row in rows}))
        sample = sample_sentences(connection, served, new, removed, words)
    return compare(Engine(mode.name, folder), Engine(mode.name, draft), sample, words[1])


def _rows(workspace: Workspace, ids: set[int]) -> Iterator[Row[Any]]:
    with workspace.database.reading() as connection:
        for chunk in chunks(sorted(ids)):
            yield from connection.execute(_ENTRY.where(suggestions.c.id.in_(chunk))).all()


def _glossary(workspace: Workspace, pair: str, subject: str | None, folder: Path, format: str) -> Release:
    path = folder / "glossaries" / file_name(pair, format)
    path.parent.mkdir(parents=True, exist_ok=True)
    written = export.export(workspace, pair, format, path, subject=subject)
    left_out = f", and leaves out {len(written.left_out):,}" * bool(written.left_out)
    message = " ".join([f"{path} has {written.entries:,} entries{left_out}.", *written.warnings])
    return Release(pair, subject, str(path), "written", message)


def _taken_back(workspace: Workspace, pair: str, subject: str | None, builds: EngineBuilds) -> Release:
    was, now = builds.take_back()
    lost = list(_rows(workspace, {number for number, at in was.entries.items() if now.entries.get(number) != at}))
    named = "; ".join(f"{row.source} -> {row.target} (row {row.id})" for row in lost[:10]) + "; …" * (len(lost) > 10)
    state = f"the build in {now.folder}" if now.folder else "the pair as it is installed"
    message = f"{_name('engine', pair, subject)} is back at {state}."
    message += f" Reopen what was wrong, or the next build has it again: {named}." * bool(lost)
    return Release(pair, subject, str(builds.folder), "taken back", message)
