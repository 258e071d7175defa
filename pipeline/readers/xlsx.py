"""Excel workbooks: the one sheet that holds the job."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pipeline.errors import InputError, LexgleanError
from pipeline.readers import markup, office
from pipeline.readers.compression import open_bytes
from pipeline.readers.records import ReadOptions
from pipeline.readers.rows import Row, Table
from pipeline.readers.sheets import LAST_ROW, named_sheet, the_sheet

# Excel writes a carriage return as _x000D_, and openpyxl leaves it so.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_xlsx(path: Path, options: ReadOptions) -> Table:
    """Open the sheet that the user named, or else the one that looks like a job, as a table."""
    # openpyxl's parser would expand entities. Reading up to each part's root refuses any that are declared.
    for name in office.parts(path):
        if name.endswith((".xml", ".rels")) and not name.startswith("customXml/"):
            markup.root(office.part(path, name))
    with _workbook(path) as book:
        visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
        tables = {title: Table(path.name, "xlsx", partial(_rows, path, title), ragged=True) for title in visible}
        if options.sheet is not None:
            return named_sheet(path.name, tables, options.sheet)
        samples = {
            title: replace(tables[title], rows=partial(_sheet_rows, book[title])).sample(options)
            for title in visible
            if visible[title]
        }
    return the_sheet(path.name, tables, samples, options)


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    from openpyxl import load_workbook

    # Given a path, openpyxl would go by its extension.
    with open_bytes(path) as file:
        try:
            with warnings.catch_warnings(action="ignore"):
                book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
            yield book
        except LexgleanError:
            raise
        except Exception as error:  # openpyxl has no error of its own for a damaged part, and raises a dozen kinds.
            raise InputError(f"{path.name}: the workbook is damaged ({error}). Save it again from Excel.") from error


def _rows(path: Path, title: str) -> Iterator[Row]:
    with _workbook(path) as book:
        yield from _sheet_rows(book[title])


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    # Some programs state too small a range, and openpyxl would stop at its edge.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    for number in range(1, LAST_ROW + 1):
        with warnings.catch_warnings(action="ignore"):
            cells = next(rows, None)
        if cells is None:
            return
        texts = [_text(cell.value) for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        errors = frozenset(place for place, cell in enumerate(cells) if cell.data_type == "e")
        yield Row(f"row {number}", texts, errors=errors)
    if next(rows, None) is not None:
        raise ValueError(f"it has rows past Excel's last, {LAST_ROW:,}")


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
    return "" if value is None else str(value).removesuffix(" 00:00:00")
