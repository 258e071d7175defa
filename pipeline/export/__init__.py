"""Accepted suggestions as Apertium data, as an engine that runs, and as glossaries."""

from pathlib import Path

from pipeline.entries.left_out import LeftOut
from pipeline.errors import UsageError
from pipeline.export.reports import BuildReport, ExportReport, Preview
from pipeline.store.subjects import known_subject
from pipeline.workspace import Workspace

__all__ = ["FORMATS", "BuildReport", "ExportReport", "LeftOut", "Preview", "build", "export", "preview", "why_refused"]

FORMATS = ("apertium", "tbx", "csv", "xlsx", "deepl", "google", "amazon", "azure", "omegat")


def export(
    workspace: Workspace,
    pair: str,
    format: str,
    out: Path,
    *,
    in_place: bool = False,
    subject: str | None = None,
    with_recommended: bool = False,
    two_way: bool = False,
) -> ExportReport:
    """Write the accepted suggestions: a folder for `apertium`, and a file for the other formats."""
    if format not in FORMATS:
        raise UsageError(f"'{format}' is not a known format. Choose from {', '.join(FORMATS)}.")
    subject = _known(workspace, subject)
    if format == "apertium" and with_recommended:
        raise UsageError("--with-recommended goes with a glossary. To measure Apertium, give it to `lexglean build`.")
    if format == "apertium":
        from pipeline.export.apertium import export_entries

        return export_entries(workspace, pair, out.expanduser(), in_place, subject, two_way)
    if flag := "--in-place" if in_place else "--two-way" if two_way else None:
        raise UsageError(f"{flag} changes a pair's Apertium sources, so it goes with --format apertium.")
    from pipeline.export.glossary import export_glossary

    return export_glossary(workspace, pair, format, out.expanduser(), subject, with_recommended)


def build(
    workspace: Workspace, pair: str, out: Path, *, with_recommended: bool = False, subject: str | None = None
) -> BuildReport:
    """Make a folder that `apertium -d` runs: the pair's engine with the accepted entries. Other pairs in it stay."""
    from pipeline.export import engine

    return engine.build(workspace, pair, out, with_recommended, _known(workspace, subject))


def preview(workspace: Workspace, suggestion_id: int) -> Preview:
    """The entries that would be written for a suggestion, whatever its status."""
    from pipeline.export import engine

    return engine.preview(workspace, suggestion_id)


def why_refused(workspace: Workspace, suggestion_id: int) -> str | None:
    """Prove a suggestion's entries in the engine now, and give the reason if they fail. Nothing is stored."""
    from pipeline.export import proving

    return proving.why_refused(workspace, suggestion_id)


def _known(workspace: Workspace, subject: str | None) -> str | None:
    with workspace.database.reading() as connection:
        return known_subject(connection, subject)
