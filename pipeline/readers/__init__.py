"""Reading jobs, glossaries and corpora as people hand them over. docs/formats.md describes the formats."""

from pipeline.readers.archives import is_archive, unpack
from pipeline.readers.glossary import OpenedGlossary, read_glossary
from pipeline.readers.job_files import find_jobs, job_files
from pipeline.readers.opened_job import OpenedJob
from pipeline.readers.opening import is_plain_text, open_job, read_text
from pipeline.readers.records import Problem, ReadOptions, Segment

__all__ = [
    "OpenedGlossary",
    "OpenedJob",
    "Problem",
    "ReadOptions",
    "Segment",
    "find_jobs",
    "is_archive",
    "is_plain_text",
    "job_files",
    "open_job",
    "read_glossary",
    "read_text",
    "unpack",
]
