"""An export as one file, to be sent to a browser."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pipeline.export import LeftOut, export
from pipeline.export.glossary import file_name
from pipeline.workspace import Workspace


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    entries: int
    left_out: list[LeftOut]
    warnings: list[str]


def download(workspace: Workspace, pair: str, form: str, subject: str | None = None) -> Download:
    """Export the accepted suggestions as one file. A format that is a folder comes zipped."""
    stem = "-".join(["lexglean", pair, *re.findall(r"\w+", subject or "", re.ASCII)])
    with TemporaryDirectory(prefix="lexglean-export-") as folder:
        out = Path(folder) / (f"{stem}-apertium" if form == "apertium" else file_name(stem, form))
        report = export(workspace, pair, form, out, subject=subject)
        if out.is_dir():
            out = Path(shutil.make_archive(str(out), "zip", folder, out.name))
        return Download(out.name, out.read_bytes(), report.entries, report.left_out, report.warnings)
