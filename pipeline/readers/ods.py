"""OpenDocument spreadsheets, zipped or flat: the one sheet that holds the job."""

from collections.abc import Iterator
from functools import partial
from itertools import dropwhile, takewhile
from xml.etree.ElementTree import Element

from pipeline.readers import markup
from pipeline.readers.decoding import TextFile
from pipeline.readers.records import ReadOptions
from pipeline.readers.rows import SAMPLE_ROWS, Row, Table
from pipeline.readers.sheets import named_sheet, the_sheet

# An empty cell or row is said to repeat to the edge of the sheet. One with text that repeats so often is a fill.
_WIDEST_ROW = 1024
_MOST_REPEATS = 1000
_CHARACTERS = {"tab": "\t", "line-break": "\n"}
_UNREAD = frozenset({"annotation", "frame", "ruby-text"})


def read_ods(content: TextFile, options: ReadOptions) -> Table:
    """Open the sheet that the user named, or else the one that looks like a job, as a table."""
    hidden_styles: set[str] = set()
    tables: dict[str, Table] = {}
    samples: dict[str, list[Row]] = {}
    for found in markup.elements(content, {"table-properties", "table-row"}):
        if found.element.tag == "table-properties":
            if found.element.get("display") == "false":
                hidden_styles.add(found.inherited("name") or "")
            continue
        title = _sheet(found).get("name", "")
        if title not in tables:
            tables[title] = Table(content.name, "ods", partial(_rows, content, title), ragged=True)
            if _sheet(found).get("style-name") not in hidden_styles:
                samples[title] = []
    if options.sheet is not None:
        return named_sheet(content.name, tables, options.sheet)
    return the_sheet(content.name, tables, {title: tables[title].sample(options) for title in samples}, options)


def _sheet(row: markup.PlacedElement) -> Element:
    return next((element for element in row.ancestors if element.tag == "table"), row.element)


def _rows(content: TextFile, title: str) -> Iterator[Row]:
    def is_own(row: markup.PlacedElement) -> bool:
        return _sheet(row).get("name", "") == title

    number = 1
    for found in takewhile(is_own, dropwhile(lambda row: not is_own(row), markup.elements(content, {"table-row"}))):
        repeats = _count(found.element, "number-rows-repeated")
        cells, errors = _cells(found.element)
        notes = found.element.iter("annotation")
        comment = "\n".join("".join(_text(paragraph)) for note in notes for paragraph in note.iter("p"))
        for at in range(number, number + min(repeats, _MOST_REPEATS if cells else SAMPLE_ROWS)):
            yield Row(f"row {at}", cells, comment=comment, errors=errors)
        number += repeats


def _cells(row: Element) -> tuple[list[str], frozenset[int]]:
    """A row's texts, and the places of the cells that show an error."""
    cells: list[str] = []
    errors: set[int] = set()
    for cell in row:
        text = "\n".join("".join(_text(paragraph)) for paragraph in cell if paragraph.tag not in _UNREAD)
        repeats = min(_count(cell, "number-columns-repeated"), _WIDEST_ROW - len(cells))
        if cell.get("calcext:value-type") == "error":
            errors.update(range(len(cells), len(cells) + repeats))
        cells += [text] * repeats
    while cells and not cells[-1]:
        cells.pop()
    return cells, frozenset(errors)


def _text(parent: Element) -> Iterator[str]:
    yield parent.text or ""
    for child in parent:
        if child.tag == "s":
            yield " " * min(_count(child, "c"), _WIDEST_ROW)
        elif child.tag in _CHARACTERS:
            yield _CHARACTERS[child.tag]
        elif child.tag not in _UNREAD:
            yield from _text(child)
        yield child.tail or ""


def _count(element: Element, attribute: str) -> int:
    value = element.get(attribute, "")
    return int(value) if value.isdecimal() and len(value) < 9 else 1
