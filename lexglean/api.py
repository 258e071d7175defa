"""A workspace from Python: everything that the commands do."""

import operator
import os
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Self

from lexglean.shadowing import refuse_shadowed
from pipeline import workspace as folder
from pipeline.progress import Progress
from pipeline.queue import decisions, shown
from pipeline.settings import PairSettings
from pipeline.settings.subjects import subject_name
from pipeline.store.glossary import Term, read_terms
from pipeline.store.listing import Selection, Suggestion, read_frame, read_queue, read_suggestion
from pipeline.store.subjects import SubjectSummary, give_subject, known_subject, summarise_subjects
from pipeline.store.summary import PairSummary, summarise
from pipeline.system.locales import parse_pair

if TYPE_CHECKING:
    from pandas import DataFrame

    from pipeline.export import BuildReport, ExportReport
    from pipeline.ingest.reports import RunReport
    from pipeline.production.impact import ImpactReport
    from pipeline.production.release import Release
    from pipeline.readers import ReadOptions, Segment
    from pipeline.trial import TrialReport

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]


class Workspace:
    """A folder with `lexglean.toml`, a database, a cache and an inbox. Errors are `LexgleanError`s."""

    def __init__(self, path: StrPath = ".") -> None:
        self._folder = folder.Workspace(Path(path))

    @classmethod
    def init(
        cls,
        path: StrPath,
        pair: str,
        *,
        apertium: str | None = None,
        source_dix: StrPath | None = None,
        target_dix: StrPath | None = None,
        bilingual_dix: StrPath | None = None,
        database: str | None = None,
        progress: Progress | None = None,
        apertium_folder: StrPath | None = None,
        selection_rules: StrPath | None = None,
        variant: str | None = None,
    ) -> Self:
        """Make a workspace, or add a pair to one, or change what a pair is given here.

        `apertium_folder` is a pair's checkout or a built engine. A checkout supplies the sources that are not named.
        """
        from pipeline.create import create_workspace

        files = {"source_dix": source_dix, "target_dix": target_dix, "bilingual_dix": bilingual_dix}
        files |= {"apertium_folder": apertium_folder, "selection_rules": selection_rules}
        source, target = parse_pair(pair)
        regions = {"source_region": source.region, "target_region": target.region}
        create_workspace(
            Path(path),
            pair,
            PairSettings.model_validate({"apertium": apertium, "variant": variant, **files, **regions}),
            database,
            progress,
        )
        return cls(path)

    @property
    def path(self) -> Path:
        return self._folder.root

    @property
    def pairs(self) -> list[str]:
        return self._folder.pairs()

    def extract(
        self,
        paths: Paths,
        *,
        pair: str | None = None,
        columns: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        skip: int = 0,
        engine: str | None = None,
        subject: str | None = None,
        progress: Progress | None = None,
    ) -> "RunReport":
        """Add the jobs in files and folders to the queue. A file that fails is in the report, and stops nothing."""
        from pipeline.run import extract_files

        files, options = self._find(paths, pair, columns, encoding, sheet, skip, engine)
        return extract_files(self._folder, [(path, options) for path in files], progress, _named(subject))

    def add_corpus(
        self,
        paths: Paths,
        *,
        pair: str | None = None,
        columns: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        skip: int = 0,
        engine: str | None = None,
        subject: str | None = None,
        progress: Progress | None = None,
    ) -> "RunReport":
        """Add translations that give counts and alignment evidence, but no suggestions."""
        from pipeline.ingest.runs import running
        from pipeline.reference_files import add_corpus

        files, options = self._find(paths, pair, columns, encoding, sheet, skip, engine)
        with running(self._folder, "corpus add", progress) as run:
            add_corpus(run, files, options, _named(subject))
        return run.report

    def add_glossary(
        self,
        paths: Paths,
        *,
        pair: str | None = None,
        columns: str | None = None,
        encoding: str | None = None,
        sheet: str | None = None,
        skip: int = 0,
        progress: Progress | None = None,
    ) -> "RunReport":
        """Add glossaries or termbases' exports, whose terms are then not suggested."""
        from pipeline.ingest.runs import running
        from pipeline.reference_files import add_glossaries

        files, options = self._find(paths, self._folder.with_regions(pair), columns, encoding, sheet, skip, None)
        with running(self._folder, "glossary add", progress) as run:
            add_glossaries(run, files, options)
        return run.report

    def glossary(self, *, pair: str | None = None) -> list[Term]:
        """List the terms that `add_glossary` has stored, in the order in which they came."""
        with self._folder.database.reading() as connection:
            return read_terms(connection, self._folder.pair(pair))

    def suggestions(
        self,
        *,
        pair: str | None = None,
        kind: str | None = None,
        entry_type: str | None = None,
        status: str | None = None,
        min_frequency: int | None = None,
        sort: str | None = None,
        limit: int | None = None,
        subject: str | None = None,
        recommended: bool = False,
    ) -> list[Suggestion]:
        """List the matching rows, in queue order unless `sort` names a field."""
        wanted = pair and self._folder.pair(pair), kind, entry_type, status, min_frequency, sort, limit
        with self._folder.database.reading() as connection:
            selection = Selection(*wanted, known_subject(connection, subject), recommended)
            shown.note_listed(self._folder, connection, selection)
            return list(read_queue(connection, selection))

    def to_frame(
        self,
        *,
        pair: str | None = None,
        kind: str | None = None,
        entry_type: str | None = None,
        status: str | None = None,
        min_frequency: int | None = None,
        sort: str | None = None,
        limit: int | None = None,
        subject: str | None = None,
        recommended: bool = False,
    ) -> "DataFrame":
        """Give the rows of `suggestions` as a pandas data frame, with the columns of `list --format csv`."""
        wanted = pair and self._folder.pair(pair), kind, entry_type, status, min_frequency, sort, limit
        with self._folder.database.reading() as connection:
            selection = Selection(*wanted, known_subject(connection, subject), recommended)
            shown.note_listed(self._folder, connection, selection)
            return read_frame(connection, selection)

    def accept(self, *ids: int, who: str | None = None) -> list[int]:
        """Accept suggestions, and give the ids whose status changed. `who` is by default the login name.

        None is changed if a run has withdrawn one, or has reworded one since you listed it.
        """
        return self._decide(ids, "accept", who)

    def reject(self, *ids: int, who: str | None = None) -> list[int]:
        """Reject suggestions, and give the ids whose status changed."""
        return self._decide(ids, "reject", who)

    def reopen(self, *ids: int, who: str | None = None) -> list[int]:
        """Make decided suggestions pending again, and give the ids whose status changed."""
        return self._decide(ids, "reopen", who)

    def add(
        self,
        source: str,
        target: str,
        *,
        pos: str | None = None,
        subject: str | None = None,
        pair: str | None = None,
        who: str | None = None,
    ) -> Suggestion:
        """Enter and accept an entry, and give its row. `pos` is noun, verb, adjective, adverb or name."""
        from pipeline.review.own_entries import add_typed

        number = add_typed(self._folder, source, target, pos, subject, pair, who or decisions.login_name())
        self._rank()
        with self._folder.database.reading() as connection:
            return read_suggestion(connection, number)

    def undo(self, *, who: str | None = None) -> list[int]:
        """Take back a person's latest decision, edit or own entry, and give the ids that changed."""
        from pipeline.queue.undoing import last_batch, undo

        who = who or decisions.login_name()
        with self._folder.database.writing() as connection:
            changed = sorted(undo(connection, last_batch(connection, who), who).changed)
        self._rank()
        return changed

    def hold(self, *ids: int, subject: str | None, who: str | None = None) -> list[int]:
        """Say that suggestions hold only in a subject, or with None everywhere. Give the ids that changed."""
        wanted = dict.fromkeys(map(operator.index, ids))
        with self._folder.database.writing() as connection:
            name = known_subject(connection, subject)
            changed = sorted(decisions.hold(connection, wanted, name, who or decisions.login_name()).changed)
        if changed:
            self._rank()
        return changed

    def subjects(self) -> list[SubjectSummary]:
        """Count each subject's jobs, and the rows that hold only there."""
        with self._folder.database.reading() as connection:
            return summarise_subjects(connection)

    def set_subject(
        self, jobs: Paths, subject: str | None, *, pair: str | None = None, progress: Progress | None = None
    ) -> int:
        """Give stored jobs a subject, or none, and say how many changed. `jobs` are names, paths or patterns."""
        from pipeline.ingest.runs import running
        from pipeline.ingest.subjects import named_documents
        from pipeline.run import settle

        name, pairs = _named(subject), self._folder.pairs(pair)
        names = [os.fspath(job) for job in ([jobs] if isinstance(jobs, str | os.PathLike) else jobs)]
        with self._folder.database.reading() as connection:
            ids = named_documents(connection, pairs, names)
        with running(self._folder, "subject set", progress) as run:
            with self._folder.database.writing() as connection:
                changed = give_subject(connection, ids, name)
            for each in pairs:
                settle(run, each)
        return len(changed)

    def status(self) -> list[PairSummary]:
        """Count each pair's jobs, corpus and suggestions."""
        with self._folder.database.reading() as connection:
            return [summarise(connection, pair) for pair in self.pairs]

    def trial(
        self, *, pair: str | None = None, everything: bool = False, progress: Progress | None = None
    ) -> "TrialReport":
        """Try the suggestions that could reach the short list, or with `everything` all pending ones."""
        from pipeline.ingest.reports import recorded
        from pipeline.trial import run_trial

        pair = self._folder.pair(pair)
        with recorded(self._folder, "trial"):
            return run_trial(self._folder, pair, progress, everything=everything)

    def build(
        self, out: StrPath, *, pair: str | None = None, with_recommended: bool = False, subject: str | None = None
    ) -> "BuildReport":
        """Make a folder that `apertium -d` runs: the installed pair with the accepted entries."""
        from pipeline.export import build

        return build(
            self._folder, self._folder.pair(pair), Path(out), with_recommended=with_recommended, subject=subject
        )

    def export(
        self,
        format: str,
        out: StrPath,
        *,
        pair: str | None = None,
        in_place: bool = False,
        subject: str | None = None,
        two_way: bool = False,
        with_recommended: bool = False,
    ) -> "ExportReport":
        """Write the accepted suggestions as "apertium" entries, or as a glossary in another format of `export`."""
        from pipeline.export import export

        return export(
            self._folder,
            self._folder.pair(pair),
            format,
            Path(out),
            in_place=in_place,
            subject=subject,
            with_recommended=with_recommended,
            two_way=two_way,
        )

    def nightly(self, *, progress: Progress | None = None) -> "RunReport":
        """Run the nightly flow once."""
        refuse_shadowed("flows")
        from flows.launch import run_nightly

        return run_nightly(self._folder, progress)

    def rollback(self, *, pair: str | None = None, subject: str | None = None) -> list["Release"]:
        """Put the nightly engines back as they were before their last switch."""
        from pipeline.production.release import roll_back

        return roll_back(self._folder, pair, subject)

    def report(self, *, pair: str | None = None) -> "ImpactReport":
        """Count the edits that accepted entries spared, the corrections made again, and what translators overturn."""
        from pipeline.production.impact import impact_report

        return impact_report(self._folder, self._folder.pairs(pair))

    def keep(self, *ids: int, who: str | None = None) -> list[int]:
        """Keep accepted entries that translators have overturned, so that only later jobs bring them back."""
        from pipeline.queue.decisions import keep, login_name

        with self._folder.database.writing() as connection:
            return keep(connection, dict.fromkeys(map(int, ids)), who or login_name()).changed

    def reprocess(
        self,
        paths: Paths = (),
        *,
        pair: str | None = None,
        names: Iterable[str] = (),
        since: date | None = None,
        until: date | None = None,
        afresh: bool = False,
        dry_run: bool = False,
        progress: Progress | None = None,
    ) -> "RunReport":
        """Run the stored jobs again, or those in `paths`. `names` are patterns such as "who-*"."""
        refuse_shadowed("flows")
        from flows.job_selection import ReprocessRequest
        from flows.launch import run_reprocess

        patterns = (names,) if isinstance(names, str) else tuple(names)
        request = ReprocessRequest(tuple(map(str, _paths(paths))), pair, patterns, since, until, afresh)
        return run_reprocess(self._folder, request, progress, dry_run=dry_run)

    def _decide(self, ids: tuple[int, ...], action: decisions.Action, who: str | None) -> list[int]:
        # An id from a data frame may be a NumPy integer, which the database would not match.
        wanted = {operator.index(number): (None, action) for number in ids}
        with self._folder.database.writing() as connection:
            if action != "reopen":
                shown.expect_as_listed(self._folder, connection, wanted)
            changed = sorted(decisions.decide(connection, wanted, who or decisions.login_name()).changed)
        if changed:
            self._rank()
        return changed

    def _rank(self) -> None:
        from pipeline.queue.ranking.scoring import rank

        for pair in self.pairs:
            rank(self._folder, pair)

    def _find(
        self,
        paths: Paths,
        pair: str | None,
        columns: str | None,
        encoding: str | None,
        sheet: str | None,
        skip: int,
        engine: str | None,
    ) -> tuple[list[Path], "ReadOptions"]:
        from pipeline.readers import ReadOptions, find_jobs

        pair = pair and self._folder.with_regions(pair)
        options = ReadOptions(pair, columns, encoding, sheet, self._folder.configs, skip, engine)
        return find_jobs(_paths(paths), options), options


def inspect(
    path: StrPath,
    *,
    pair: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int = 0,
    engine: str | None = None,
) -> Iterator["Segment"]:
    """Yield the segments that would be read from a file. It needs no workspace."""
    from pipeline.readers import ReadOptions, open_job

    return open_job(Path(path), ReadOptions(pair, columns, encoding, sheet, skip=skip, engine=engine)).segments()


def _named(subject: str | None) -> str | None:
    return None if subject is None else subject_name(subject)


def _paths(paths: Paths) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
