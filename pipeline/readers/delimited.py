"""TSV and CSV, with any of the usual separators, quoted as spreadsheets do it or not quoted at all."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from pipeline.readers import limits
from pipeline.readers.decoding import TextFile
from pipeline.readers.layout import header_at, usual_width
from pipeline.readers.records import ReadOptions
from pipeline.readers.rows import SAMPLE_ROWS, Row, Table

# Where two fit equally well, the one that is rarer in prose is the separator.
_SEPARATORS = "\t;|,"
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_OPENING = re.compile(r' *"')
_INSIDE = re.compile(r'(?:[^"]++|"")*+')
_ENOUGH_QUOTES = 2000

Lines = Iterable[tuple[int, str]]


@dataclass
class _QuoteCounts:
    """What a file's quotation marks say about the program that wrote it."""

    needed: int = 0
    idle: int = 0
    stray: int = 0


def read_delimited(text: TextFile, options: ReadOptions, comments: re.Pattern[str] | None = None) -> Table:
    """Open a text file as a table, working out its separator and whether it is quoted.

    A line that begins with what `comments` matches is read as blank.
    """
    hint = _EXCEL_HINT.fullmatch(next(text.lines(), ""))

    def lines() -> Lines:
        kept = ("" if comments.match(line) else line for line in text.lines()) if comments else text.lines()
        return islice(enumerate(kept, 1), 1 if hint else 0, None)

    top = list(islice((line for line in islice(lines(), options.skip, None) if line[1].strip()), 3 * SAMPLE_ROWS))
    separator = hint[1] if hint else max(_SEPARATORS, key=lambda candidate: _separator_score(top, candidate, options))
    quoted = _is_quoted(lines(), top, separator)

    def rows() -> Iterator[Row]:
        return _quoted_rows(lines(), separator, _QuoteCounts()) if quoted else _plain_rows(lines(), separator)

    return Table(text.name, "tsv" if separator == "\t" else "csv", rows, notices=text.notices)


def _separator_score(top: Lines, separator: str, options: ReadOptions) -> tuple[bool, float]:
    """Whether the separator brings out a header, and how many of the rows it makes equally long."""
    fits = []
    for rows in (list(_plain_rows(top, separator)), list(_quoted_rows(top, separator, _QuoteCounts()))):
        width = usual_width(rows)
        share = sum(len(row.cells) == width for row in rows) / len(rows) if width > 1 else 0
        # Tabs are next to unknown in prose, so they win even where many rows are bad.
        fits.append((header_at(rows, options) is not None, share * 2 if separator == "\t" else share))
    return max(fits)


def _is_quoted(lines: Lines, top: Lines, separator: str) -> bool:
    """Whether quotation marks are the file's syntax or its text. One program wrote it, so one answer holds for all."""
    first = list(_quoted_rows(top, separator, _QuoteCounts()))
    width = usual_width(first)
    quotes = _QuoteCounts()
    for _ in _quoted_rows(lines, separator, quotes, width):
        if quotes.needed + quotes.stray > _ENOUGH_QUOTES:
            break
    if separator != "\t":
        return quotes.needed + quotes.idle >= quotes.stray or quotes.needed > 0
    if quotes.needed or quotes.stray:
        return quotes.needed > quotes.stray
    # Only cells like "Wash your hands." are left, which are quotations unless a rule accounts for all of them:
    # some programs quote every text, and Excel quotes every text with a comma.
    cells = [cell.strip() for _, line in top for cell in line.split(separator) if any(c.isalpha() for c in cell)]
    wrapped = [cell.startswith('"') for cell in cells]
    every = all(wrapped[width:] or wrapped)
    return any(wrapped) and (every or wrapped == ["," in cell for cell in cells])


def _plain_rows(lines: Lines, separator: str) -> Iterator[Row]:
    return (Row(f"line {number}", line.split(separator)) for number, line in lines)


def _quoted_rows(lines: Lines, separator: str, quotes: _QuoteCounts, width: int = 0) -> Iterator[Row]:
    """Split lines into rows whose cells may be quoted.

    RFC 4180, except that a quote that is never closed spoils its own row only. `csv` would read on to the end.
    """
    source = iter(lines)
    ahead: deque[tuple[int, str]] = deque()

    def line_ahead(index: int) -> str | None:
        if index == len(ahead):
            ahead.extend(islice(source, 1))
        return ahead[index][1] if index < len(ahead) else None

    while line_ahead(0) is not None:
        number, line = ahead.popleft()
        if '"' not in line:
            yield Row(f"line {number}", line.split(separator))
            continue
        cells: list[str] = []
        fault, at = None, 0
        while at <= len(line):
            if (opening := _OPENING.match(line, at)) and (
                cell := _quoted_cell(line, opening.end(), separator, line_ahead)
            ):
                parts, line, at = cell
                for _ in parts[1:]:
                    ahead.popleft()
                cells.append("\n".join(parts).replace('""', '"'))
                _count_quotes(parts, separator, quotes, width)
                continue
            end = line.find(separator, at)
            cells.append(line[at : end if end >= 0 else None])
            at += len(cells[-1]) + 1
            quotes.stray += '"' in cells[-1]
            if opening and cells[-1].count('"') % 2:
                fault = "a cell opens a quote and does not close it. Close it, and double any quote inside the cell."
        yield Row(f"line {number}", cells, fault)


def _quoted_cell(
    line: str, at: int, separator: str, line_ahead: Callable[[int], str | None]
) -> tuple[list[str], str, int] | None:
    """The lines of a quoted cell, the line where it ends and the place after it; None if it has no proper end."""
    parts: list[str] = []
    size = 0
    while True:
        inside = _INSIDE.match(line, at)
        assert inside is not None
        parts.append(inside[0])
        size += len(inside[0])
        if inside.end() < len(line):
            end = line.find(separator, inside.end())
            end = end if end >= 0 else len(line)
            return None if line[inside.end() + 1 : end].strip() else (parts, line, end + 1)
        following = line_ahead(len(parts) - 1)
        if following is None or len(parts) >= limits.CELL_LINES or size > limits.RECORD_CHARACTERS:
            return None
        line, at = following, 0


def _count_quotes(parts: list[str], separator: str, quotes: _QuoteCounts, width: int) -> None:
    """Count a quoted cell's quotes as needed, idle or stray."""
    inner = sum(part.count(separator) for part in parts)
    if separator != "," and inner >= max(width - 1, 1) * max(len(parts) - 1, 1) and (separator == "\t" or parts[1:]):
        # A quotation that opens in one cell and closes in a later one has swallowed a whole row's separators.
        quotes.stray += 2
    elif inner or parts[1:] or '""' in parts[0]:
        quotes.needed += 1
    else:
        quotes.idle += 1
