"""Dictionary entries for machine translation, gleaned from post-edits.

The names below are the public API. They load on first use, so that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lexglean.shadowing import refuse_shadowed

# `flows` is checked only when a flow is run, so a program that runs none may have a flows.py of its own.
refuse_shadowed("pipeline", "extractors", "paradigms", "configs")

from pipeline.errors import EngineError, InputError, LexgleanError, UsageError
from pipeline.progress import Progress

if TYPE_CHECKING:
    from lexglean.api import Workspace, inspect
    from pipeline.export import BuildReport, ExportReport
    from pipeline.inflection import Paradigms
    from pipeline.ingest.reports import FileReport, RunReport
    from pipeline.production.impact import ImpactReport
    from pipeline.production.release import Release
    from pipeline.readers import Segment
    from pipeline.store.glossary import Term
    from pipeline.store.listing import Excerpt, Occurrence, Suggestion
    from pipeline.store.subjects import SubjectSummary
    from pipeline.store.summary import PairSummary
    from pipeline.trial import TrialReport

_HOMES = {
    "lexglean.api": ("Workspace", "inspect"),
    "pipeline.export": ("BuildReport", "ExportReport"),
    "pipeline.trial": ("TrialReport",),
    "pipeline.inflection": ("Paradigms",),
    "pipeline.production.impact": ("ImpactReport",),
    "pipeline.production.release": ("Release",),
    "pipeline.readers": ("Segment",),
    "pipeline.ingest.reports": ("FileReport", "RunReport"),
    "pipeline.store.glossary": ("Term",),
    "pipeline.store.listing": ("Excerpt", "Occurrence", "Suggestion"),
    "pipeline.store.subjects": ("SubjectSummary",),
    "pipeline.store.summary": ("PairSummary",),
}
__all__ = [
    "BuildReport",
    "EngineError",
    "Excerpt",
    "ExportReport",
    "FileReport",
    "ImpactReport",
    "InputError",
    "LexgleanError",
    "Occurrence",
    "PairSummary",
    "Paradigms",
    "Progress",
    "Release",
    "RunReport",
    "Segment",
    "SubjectSummary",
    "Suggestion",
    "Term",
    "TrialReport",
    "UsageError",
    "Workspace",
    "inspect",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
