"""The side-by-side table of a Word document, with tracked changes accepted."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, islice
from pathlib import Path
from xml.etree.ElementTree import Element

from pipeline.errors import InputError
from pipeline.readers import markup, office
from pipeline.readers.layout import header_at, usual_width
from pipeline.readers.records import Notice, ReadOptions
from pipeline.readers.rows import SAMPLE_ROWS, Row, Table

# Deleted and moved-away text, settings, a ruby's gloss, and pictures with the text boxes in them.
_UNREAD = frozenset({"del", "moveFrom", "pPr", "rPr", "rt", "drawing", "pict", "object", "AlternateContent"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_WIDEST_TABLE = 63


def read_docx(path: Path, document: str, options: ReadOptions) -> Table:
    """Open a Word document as one table, made of every table in it that is as wide as the job's.

    A cover sheet or a box for signatures is left out.
    """
    comments = _comments(path)

    def tables() -> Iterator[tuple[int, Iterator[Row]]]:
        rows = markup.elements(office.part(path, document), {"tr"})
        for number, (_, found) in enumerate(groupby(rows, key=_table_of), 1):
            kept = (row.element for row in found if row.element.find("trPr/del") is None)
            yield number, (_row(f"table {number}, row {at}", row, comments) for at, row in enumerate(kept, 1))

    shapes = {}
    for number, rows in tables():
        sample = [row for row in islice(rows, SAMPLE_ROWS) if not row.blank()]
        size = sum(len(cell) for row in sample for cell in row.cells)
        shapes[number] = (header_at(sample, options) is not None, size, usual_width(sample))
    if not shapes:
        raise InputError(f"{path.name}: the document has no table. A job needs source, MT and final side by side.")
    width = max(shapes.values())[2]
    first = min((number for number, (headed, _, _) in shapes.items() if headed), default=1)
    read = {n for n, (headed, _, own) in shapes.items() if n >= first and (headed or own == width)}
    unread = ", ".join(str(number) for number, (_, size, _) in shapes.items() if size and number not in read)
    table = Table(path.name, "docx", lambda: (row for number, rows in tables() if number in read for row in rows))
    return replace(
        table, notices=(Notice(f"tables not read, as they are unlike the job's: {unread}."),) if unread else ()
    )


def _table_of(row: markup.PlacedElement) -> Element | None:
    return next((element for element in reversed(row.ancestors) if element.tag == "tbl"), None)


def _comments(path: Path) -> dict[str, str]:
    if "word/comments.xml" not in office.parts(path):
        return {}
    found = markup.elements(office.part(path, "word/comments.xml"), {"comment"})
    return {comment.element.get("id", ""): "".join(_text(comment.element)) for comment in found}


def _row(place: str, row: Element, comments: dict[str, str]) -> Row:
    cells = [""] * _number(row, "trPr/gridBefore", 0)
    for cell in _cells(row):
        cells += ["".join(_text(cell)).strip(), *[""] * (_number(cell, "tcPr/gridSpan", 1) - 1)]
    cells += [""] * _number(row, "trPr/gridAfter", 0)
    remarks = (comments.get(reference.get("id", ""), "") for reference in row.iter("commentReference"))
    return Row(place, cells, comment="\n".join(remarks))


def _number(element: Element, setting: str, default: int) -> int:
    value = next((found.get("val", "") for found in element.iterfind(setting)), "")
    return min(int(value), _WIDEST_TABLE) if value.isdecimal() and len(value) < 9 else default


def _cells(parent: Element) -> Iterator[Element]:
    """Yield a row's cells, without the deleted ones.

    A content control may stand between a row and its cells.
    """
    for child in parent:
        if child.tag != "tc":
            yield from _cells(child)
        elif child.find("tcPr/cellDel") is None:
            yield child


def _text(parent: Element) -> Iterator[str]:
    for child in parent:
        if child.tag == "t":
            yield child.text or ""
        elif child.tag in _CHARACTERS:
            yield _CHARACTERS[child.tag]
        elif child.tag not in _UNREAD and not _is_hidden(child):
            yield from _text(child)
            # Deleting a paragraph's mark joins it to the next.
            if child.tag == "p" and child.find("pPr/rPr/del") is None:
                yield "\n"


def _is_hidden(element: Element) -> bool:
    """Whether an element is hidden text, or the prompt that an empty content control shows."""
    switches = (*element.iterfind("rPr/vanish"), *element.iterfind("sdtPr/showingPlcHdr"))
    return any(switch.get("val") not in ("0", "false", "off") for switch in switches)
