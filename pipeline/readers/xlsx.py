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
from pipeline.readers import columns, markup, office
from pipeline.readers.cleaning import plain_words
from pipeline.readers.layout import header_at
from pipeline.readers.records import Notice, ReadOptions
from pipeline.readers.rows import Row, Table

# Excel writes a carriage return as _x000D_, and openpyxl leaves it so.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")
_LAST_ROW = 1_048_576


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
            return tables[_sheet_title(path, list(visible), options.sheet)]
        samples = {
            title: replace(tables[title], rows=partial(_sheet_rows, book[title])).sample(options)
            for title in visible
            if visible[title]
        }
    filled = [title for title, rows in samples.items() if rows]
    wide = [title for title in filled if _has_two_texts(samples[title])]
    likely = [title for title in filled if header_at(samples[title], options) is not None] or wide or filled[:1]
    if not likely:
        raise InputError(f"{path.name}: the workbook is empty.")
    if len(likely) > 1:
        raise InputError(
            f"{path.name}: the sheets {_quoted_titles(likely)} could each be the job. Choose one with --sheet."
        )
    others = [title for title in wide if title != likely[0]]
    notice = Notice(f"read the sheet '{likely[0]}' and not {_quoted_titles(others)}. Use --sheet for another.")
    return replace(tables[likely[0]], notices=(notice,) if others else ())


def _has_two_texts(rows: list[Row]) -> bool:
    return len(columns.from_order([row.cells for row in rows], max(len(row.cells) for row in rows))) > 1


def _quoted_titles(titles: list[str]) -> str:
    return ", ".join(f"'{title}'" for title in titles)


def _sheet_title(path: Path, titles: list[str], wanted: str) -> str:
    alike = [title for title in titles if title == wanted] or [
        t for t in titles if plain_words(t) == plain_words(wanted)
    ]
    if alike:
        return alike[0]
    if wanted.isdecimal() and 0 < int(wanted) <= len(titles):
        return titles[int(wanted) - 1]
    raise InputError(f"{path.name}: there is no sheet '{wanted}'. Give --sheet one of {_quoted_titles(titles)}.")


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    from openpyxl import load_workbook

    # Given a path, openpyxl would go by its extension.
    with path.open("rb") as file:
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
    for number in range(1, _LAST_ROW + 1):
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
        raise ValueError(f"it has rows past Excel's last, {_LAST_ROW:,}")


def _text(value: object) -> str:
    if isinstance(value, str):
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
    return "" if value is None else str(value).removesuffix(" 00:00:00")
