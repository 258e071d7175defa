"""What a format's module is given, and what it hands back."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ReadOptions:
    """What the user said about a file. Whatever is left out is worked out from the file."""

    pair: str | None = None
    columns: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    configs: Path | None = None
    skip: int = 0
    engine: str | None = None


@dataclass(frozen=True, slots=True)
class Segment:
    """A source text with its translations. `mt` still has Apertium's marks, and is None where the file has no MT."""

    number: int
    source: str
    mt: str | None
    final: str
    comment: str | None = None


@dataclass(frozen=True)
class Problem:
    """A bad row. `row` is its place as an editor shows it, such as "line 12"; `segment` is the number it keeps."""

    file: str
    row: str
    segment: int
    cause: str

    def __str__(self) -> str:
        return f"{self.file}, {self.row} (segment {self.segment}): {self.cause}"


@dataclass(frozen=True, slots=True)
class Unit:
    """A row as its format holds it, not yet cleaned.

    With a `fault` it is bad. With no `final`, or `lacking` one of the pair's languages, it is untranslated,
    and so it is if its `final` is `unconfirmed`: put there by a tool, with no sign that a person has checked it.
    `engine` is the file's name for what made the MT. `has_footnotes` says that `[1]` in the text is a footnote mark.
    """

    place: str
    source: str = ""
    mt: str = ""
    final: str = ""
    comment: str = ""
    fault: str | None = None
    lacking: bool = False
    unconfirmed: bool = False
    engine: str = ""
    has_footnotes: bool = False


@dataclass(frozen=True)
class Notice:
    """Something that the user should know about how the file was read."""

    text: str


Stream = Iterator[Unit | Notice]


@dataclass(frozen=True)
class Content:
    """An opened file. `stream` starts from the top each time it is called."""

    format: str
    stream: Callable[[], Stream]
    pair: str | None = None
    name: str | None = None
