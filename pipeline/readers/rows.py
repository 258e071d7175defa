"""A table of any format, as rows of text."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from pipeline.readers.cleaning import clean
from pipeline.readers.records import Notice, ReadOptions

SAMPLE_ROWS = 100


@dataclass(frozen=True, slots=True)
class Row:
    """A row of a table, with its place in the file.

    `errors` holds the places of a sheet's cells that show an error, such as #NAME?, in place of their text.
    """

    place: str
    cells: Sequence[str]
    fault: str | None = None
    comment: str = ""
    errors: frozenset[int] = frozenset()

    def blank(self) -> bool:
        return not self.fault and not any(clean(cell) for cell in self.cells)

    def cell(self, place: int | None) -> str:
        return self.cells[place] if place is not None and place < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """A table whose rows can be streamed again and again.

    `ragged` says that a row's length means nothing, as in a sheet. In a text file it shows a lost separator.
    """

    name: str
    format: str
    rows: Callable[[], Iterator[Row]]
    ragged: bool = False
    notices: tuple[Notice, ...] = ()

    def filled_rows(self, options: ReadOptions) -> Iterator[Row]:
        return (row for row in islice(self.rows(), options.skip, None) if not row.blank())

    def sample(self, options: ReadOptions) -> list[Row]:
        return list(islice(self.filled_rows(options), SAMPLE_ROWS))
