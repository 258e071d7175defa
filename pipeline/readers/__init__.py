"""Reading jobs, glossaries and corpora as people hand them over. docs/formats.md describes the formats."""

from pipeline.readers.finding import find_jobs, job_files
from pipeline.readers.opening import open_job
from pipeline.readers.reading import Reading
from pipeline.readers.records import Problem, ReadOptions, Segment

__all__ = ["Problem", "ReadOptions", "Reading", "Segment", "find_jobs", "job_files", "open_job"]
