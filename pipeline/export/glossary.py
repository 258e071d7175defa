"""Accepted suggestions as a glossary, for any engine or CAT tool."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sqlalchemy import func, select

from pipeline.errors import UsageError
from pipeline.export.glossary_services import SERVICES, service_glossary
from pipeline.export.glossary_terms import ExportedTerm, read_terms
from pipeline.export.reports import ExportReport
from pipeline.store.subjects import in_force
from pipeline.store.tables.queue import suggestions
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_COLUMNS = (
    "source",
    "target",
    "part_of_speech",
    "frequency",
    "example_source",
    "example_target",
    "entry_type",
    "id",
    "target_part_of_speech",
)
_FORMULA_OPENINGS = ("=", "+", "-", "@", "\t", "\r")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767

Cells = Sequence[str | int]


def export_glossary(
    workspace: Workspace, pair: str, form: str, out: Path, subject: str | None = None, with_recommended: bool = False
) -> ExportReport:
    """Write the terms in force to a file, and report the suggestions that it cannot hold."""
    if out.is_dir():
        raise UsageError(f"{out} is a folder. A {form} glossary is one file, such as {out / file_name(pair, form)}.")
    row, report = suggestions.c, ExportReport(pair, form, out, files=[out])
    wanted = select(row.id).where(in_force(pair, subject, with_recommended=with_recommended))
    with workspace.database.reading() as connection:
        found = list(read_terms(connection, connection.scalars(wanted.order_by(func.lower(row.source), row.id)).all()))
    report.left_out = [term.left_out(term.objection) for term in found if term.objection]
    terms = [term for term in found if not term.objection]
    if form in SERVICES:
        content, terms = service_glossary(terms, report, workspace.configs)
    elif form == "tbx":
        content = _tbx(pair, terms)
    else:
        rows = [[getattr(term, name) for name in _COLUMNS] for term in terms]
        content = _xlsx(pair, rows) if form == "xlsx" else as_csv(_COLUMNS, rows)
    out.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(out, content)
    report.recommended = sum(term.status != "accepted" for term in terms)
    report.entries = len(terms) - report.recommended
    return report


def file_name(stem: str, form: str) -> str:
    """Give a name for a glossary, with the extension that its format needs."""
    return f"{stem}-{form}{SERVICES[form].extensions[0]}" if form in SERVICES else f"{stem}.{form}"


def as_csv(columns: Sequence[str], rows: Iterable[Cells]) -> bytes:
    """Write CSV for Excel: with a byte-order mark, and an apostrophe before what it would run as a formula."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for cells in rows:
        writer.writerow(f"'{cell}" if str(cell).startswith(_FORMULA_OPENINGS) else cell for cell in cells)
    return _NOT_XML.sub("", text.getvalue()).encode("utf-8-sig")


def _xlsx(pair: str, rows: Iterable[Cells]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = pair, "A2"
    for number, cells in enumerate([_COLUMNS, *rows], 1):
        for column, value in enumerate(cells, 1):
            cell = sheet.cell(
                number, column, _NOT_XML.sub("", value)[:_LONGEST_CELL] if isinstance(value, str) else value
            )
            if isinstance(value, str):
                cell.data_type = "s"
                if value.startswith(_FORMULA_OPENINGS):
                    cell.quotePrefix = True
    for column, name in enumerate(_COLUMNS, 1):
        width = 70 if name.startswith("example") else 32 if name in ("source", "target") else 15
        sheet.column_dimensions[get_column_letter(column)].width = width
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _tbx(pair: str, terms: Iterable[ExportedTerm]) -> bytes:
    """TBX-Basic of 2008, which more CAT tools import than that of 2019."""

    def add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
        element = SubElement(parent, tag, {name.replace("lang", "xml:lang"): v for name, v in attributes.items()})
        element.text = text and _NOT_XML.sub("", text)
        return element

    languages = pair.split("-")
    root = Element("martif", {"type": "TBX-Basic", "xml:lang": languages[0]})
    add(add(add(add(root, "martifHeader"), "fileDesc"), "sourceDesc"), "p", f"Accepted in lexglean, {pair}")
    body = add(add(root, "text"), "body")
    for term in terms:
        entry = add(body, "termEntry", id=f"lexglean-{term.id}")
        add(entry, "note", f"Frequency: {term.frequency}")
        sides = (
            (term.source, term.part_of_speech, term.example_source),
            (term.target, term.target_part_of_speech, term.example_target),
        )
        for language, (text, part_of_speech, example) in zip(languages, sides, strict=True):
            group = add(add(entry, "langSet", lang=language), "tig")
            add(group, "term", text)
            add(group, "termNote", part_of_speech, type="partOfSpeech")
            if example:
                add(group, "descrip", example, type="context")
    indent(root)
    content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"
