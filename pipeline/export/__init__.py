"""Accepted suggestions as Apertium data, as an engine that runs, and as glossaries."""

from pathlib import Path

from pipeline.errors import EngineError
from pipeline.export.reports import BuildReport, ExportReport, LeftOut, Preview
from pipeline.workspace import Workspace

__all__ = ["FORMATS", "BuildReport", "ExportReport", "LeftOut", "Preview", "build", "export", "preview"]

FORMATS = ("apertium", "tbx", "csv", "xlsx")


def export(workspace: Workspace, pair: str, format: str, out: Path, *, in_place: bool = False) -> ExportReport:
    """Write the accepted suggestions: a folder for `apertium`, and a file for the other formats."""
    raise EngineError("This version cannot export.")


def build(workspace: Workspace, pair: str, out: Path, *, with_recommended: bool = False) -> BuildReport:
    """Make a folder that `apertium -d` runs: the pair's engine with the accepted entries."""
    raise EngineError("This version cannot build.")


def preview(workspace: Workspace, suggestion_id: int) -> Preview:
    """The entries that would be written for a suggestion, whatever its status."""
    return Preview({}, "This version writes no entries.")
