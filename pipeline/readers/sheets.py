"""Which sheet of a workbook is read."""

from collections.abc import Mapping
from dataclasses import replace

from pipeline.errors import InputError
from pipeline.readers.cleaning import plain_words
from pipeline.readers.codes import text_columns
from pipeline.readers.layout import header_at
from pipeline.readers.records import Notice, ReadOptions
from pipeline.readers.rows import Row, Table

LAST_ROW = 1_048_576


def named_sheet(name: str, tables: Mapping[str, Table], wanted: str) -> Table:
    """The sheet that the user gave by its title or number."""
    titles = list(tables)
    alike = [wanted] if wanted in tables else [title for title in titles if plain_words(title) == plain_words(wanted)]
    if alike:
        return tables[alike[0]]
    if wanted.isdecimal() and 0 < int(wanted) <= len(titles):
        return tables[titles[int(wanted) - 1]]
    raise InputError(f"{name}: there is no sheet '{wanted}'. Give --sheet one of {_quoted(titles)}.")


def the_sheet(name: str, tables: Mapping[str, Table], samples: Mapping[str, list[Row]], options: ReadOptions) -> Table:
    """The one sheet that has a known header, or else the one that has a table. `samples` has the visible sheets."""
    filled = [title for title, rows in samples.items() if rows]
    wide = [title for title in filled if len(text_columns([row.cells for row in samples[title]])) > 1]
    likely = [title for title in filled if header_at(samples[title], options) is not None] or wide or filled[:1]
    if not likely:
        raise InputError(f"{name}: the workbook is empty.")
    if len(likely) > 1:
        raise InputError(f"{name}: the sheets {_quoted(likely)} could each be the job. Choose one with --sheet.")
    others = [title for title in wide if title != likely[0]]
    notice = Notice(f"read the sheet '{likely[0]}' and not {_quoted(others)}. Use --sheet for another.")
    return replace(tables[likely[0]], notices=(notice,) if others else ())


def _quoted(titles: list[str]) -> str:
    return ", ".join(f"'{title}'" for title in titles)
