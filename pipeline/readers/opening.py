"""Tell a file's format, and hand it to that format's module."""

from pathlib import Path

from pipeline.readers.decoding import open_text
from pipeline.readers.delimited import read_delimited
from pipeline.readers.reading import Reading, naming_failures
from pipeline.readers.records import ReadOptions
from pipeline.readers.tables import read_table


def open_job(path: Path, options: ReadOptions | None = None) -> Reading:
    options = options or ReadOptions()
    with naming_failures(path.name):
        return Reading(path.name, read_table(read_delimited(open_text(path, options), options), options), options)
