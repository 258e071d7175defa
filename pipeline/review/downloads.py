"""An export as one file, to be sent to a browser."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from pipeline.export import export
from pipeline.workspace import Workspace


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    entries: int
    left_out: int


def download(workspace: Workspace, pair: str, form: str) -> Download:
    """Export the accepted suggestions as one file. A format that is a folder comes zipped."""
    with TemporaryDirectory(prefix="lexglean-export-") as folder:
        out = Path(folder) / (f"lexglean-{pair}-apertium" if form == "apertium" else f"lexglean-{pair}.{form}")
        report = export(workspace, pair, form, out)
        if out.is_dir():
            out = Path(shutil.make_archive(str(out), "zip", folder, out.name))
        return Download(out.name, out.read_bytes(), report.entries, len(report.left_out))
