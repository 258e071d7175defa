"""Reading files and archives into the jobs that a run has to analyse."""

from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from pipeline.errors import InputError
from pipeline.ingest.documents import Document, read_file, supply_mt
from pipeline.ingest.runs import Run, failing_alone, reporting_on
from pipeline.ingest.subjects import label
from pipeline.ingest.versions import new_documents
from pipeline.readers import ReadOptions, find_jobs, is_archive, unpack


def read_jobs(
    run: Run,
    files: Iterable[tuple[Path, ReadOptions]],
    *,
    same_path_replaces: bool = False,
    afresh: bool = False,
    subject: str | None = None,
) -> list[Document]:
    """Read files, and give the new jobs with their MT. A file that cannot be used is reported, and the rest go on."""
    read = [document for path, options in files for document in read_path(run, path, options)]
    run.given.extend(read)
    label(run.workspace, read, subject)
    new = new_documents(run.workspace, read, as_jobs=True, same_path_replaces=same_path_replaces)
    return with_mt(run, new, afresh=afresh)


def read_path(
    run: Run,
    path: Path,
    options: ReadOptions,
    wanted: Callable[[Path], bool] = lambda path: True,
    reader: Callable[..., Document] = read_file,
) -> list[Document]:
    """Read a job, or those in an archive. Each gets a report, and so does an archive that cannot be opened."""
    read = []

    def take_in(file: Path, origin: Path) -> None:
        if wanted(file):
            with reporting_on(run, origin) as report:
                read.append(reader(run.workspace, run.spool, file, options, report))

    if not is_archive(path) or path.is_dir():
        take_in(path, path)
        return read
    with TemporaryDirectory(dir=run.spool.folder) as folder:
        with reporting_on(run, path) as whole:
            if not unpack(path, Path(folder)):
                raise InputError(f"{path.name}: the archive holds no files.")
            run.report.files.pop()
        for file in [] if whole.error else find_jobs([Path(folder)], options):
            take_in(file, path / file.relative_to(folder))
    return read


def with_mt(run: Run, jobs: Iterable[Document], *, afresh: bool = False) -> list[Document]:
    """Give the jobs that have MT or can be given it. The others fail."""
    supplied = []
    for job in jobs:
        with failing_alone(run, job.report):
            supply_mt(run.workspace, run.spool, job, afresh=afresh)
            supplied.append(job)
    return supplied
