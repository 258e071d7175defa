"""What a build, an export and a preview say."""

from dataclasses import dataclass, field
from pathlib import Path

from pipeline.entries.left_out import LeftOut


@dataclass
class BuildReport:
    pair: str
    mode: str
    out: Path
    accepted: int = 0
    recommended: int = 0
    """Pending suggestions that were built in too, for measuring."""
    left_out: list[LeftOut] = field(default_factory=list)


@dataclass
class ExportReport:
    pair: str
    format: str
    out: Path
    entries: int = 0
    files: list[Path] = field(default_factory=list)
    patched: list[Path] = field(default_factory=list)
    """The pair's sources that were changed in place."""
    backups: list[Path] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    created: list[Path] = field(default_factory=list)
    """The files that were added to the pair's sources."""
    recommended: int = 0
    """Pending suggestions that were written too, for measuring. `entries` counts the accepted ones."""


@dataclass(frozen=True)
class Preview:
    """The XML for `source`, `target`, `bilingual` and `selection`, where each needs any, or else the `reason`."""

    entries: dict[str, str]
    reason: str | None = None
