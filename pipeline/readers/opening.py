"""Open a job or a corpus, whatever its format."""

from collections.abc import Iterator
from pathlib import Path

from pipeline.errors import InputError
from pipeline.readers import formats, parallel
from pipeline.readers.cleaning import clean, undecoded
from pipeline.readers.compression import unpacked_name
from pipeline.readers.decoding import TextFile, open_text
from pipeline.readers.delimited import read_delimited
from pipeline.readers.job_files import find_jobs
from pipeline.readers.jsonl import read_jsonl
from pipeline.readers.known_labels import known_labels
from pipeline.readers.layout import header_at, usual_width
from pipeline.readers.opened_job import OpenedJob, naming_failures
from pipeline.readers.po import read_po
from pipeline.readers.records import Content, ReadOptions
from pipeline.readers.rows import Table
from pipeline.readers.tables import read_table
from pipeline.readers.text_tags import without_tags
from pipeline.readers.tmx import read_tmx
from pipeline.readers.wordfast import read_wordfast
from pipeline.readers.xliff import read_package, read_xliff

_MARKED = {"json": read_jsonl, "xliff": read_xliff, "tmx": read_tmx, "po": read_po, "wordfast": read_wordfast}


def open_job(path: Path, options: ReadOptions | None = None) -> OpenedJob:
    """Open a file, any one of a set of parallel files, or a folder that holds one job."""
    options = options or ReadOptions()
    with naming_failures(path.name):
        if path.is_dir():
            path = _only_job(path, options)
        return OpenedJob(path.name, _content(path, options), options)


def is_plain_text(path: Path, options: ReadOptions | None = None) -> bool:
    """Whether a file is running text with no columns, for `read_text`. It may also be one of a job's files."""
    options = options or ReadOptions()
    with naming_failures(path.name):
        found = formats.recognise(path, options)
        return isinstance(found, TextFile) and _as_table(path, found, options) is None


def read_text(path: Path, options: ReadOptions | None = None) -> Iterator[str]:
    """The lines of a plain-text corpus that are not blank, cleaned as segments are."""
    options = options or ReadOptions()
    known = known_labels(options)
    with naming_failures(path.name):
        formats.check_file(path)
        for number, line in enumerate(open_text(path, options).lines(), 1):
            if undecoded(line):
                raise InputError(
                    f"{path.name}, line {number}: the text is not in the encoding of the rest. "
                    "Save the file as UTF-8, or use --encoding."
                )
            if text := without_tags([clean(line)], known, is_plain=True)[0]:
                yield text


def _only_job(folder: Path, options: ReadOptions) -> Path:
    if not any(folder.iterdir()) or not (jobs := find_jobs([folder], options)):
        raise InputError(f"{folder}: the folder holds no files.")
    if len(jobs) > 1:
        raise InputError(f"{folder}: the folder holds {len(jobs)} jobs. Name one, such as {jobs[0]}.")
    return jobs[0]


def _content(path: Path, options: ReadOptions) -> Content:
    formats.check_file(path)
    if parts := parallel.parts_of(path, options):
        for part in parts:
            formats.check_file(part.path)
        return parallel.read_parallel(parts, options)
    found = formats.recognise(path, options)
    if isinstance(found, formats.Package):
        return read_package(path.name, found.members, options)
    if isinstance(found, formats.StructuredText):
        if found.kind in _MARKED:
            return _MARKED[found.kind](found.text, options)
        what = "a termbase" if found.kind in ("tbx", "martif", "mtf") else f"XML with the root <{found.kind}>"
        raise InputError(f"{path.name}: this is {what}, not a job. {formats.KNOWN}")
    if table := found if isinstance(found, Table) else _as_table(path, found, options):
        return read_table(table, options)
    if unpacked_name(path).suffix.lower() == ".txt" or parallel.possible_parts(path, options):
        raise InputError(
            f"{path.name}: this is plain text with no columns and no parallel files beside it. {parallel.NAMING} "
            "Text in one language is for `lexglean corpus add`."
        )
    raise InputError(f"{path.name}: the file is of an unknown type. {formats.KNOWN}")


def _as_table(path: Path, text: TextFile, options: ReadOptions) -> Table | None:
    """Return a text file as a table, or None if it is prose.

    Prose has commas too, so a file that is not named as a table needs a header, or tabs in most rows.
    """
    table = read_delimited(text, options)
    if formats.is_named_as_table(path):
        return table
    sample = table.sample(options)
    tabbed = table.format == "tsv" and sum(len(row.cells) > 1 for row in sample) * 2 > len(sample)
    chosen = options.columns and usual_width(sample) > 1
    return table if tabbed or chosen or header_at(sample, options) is not None else None
