"""Accepted suggestions as a glossary, for any engine or CAT tool."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sqlalchemy import Connection, func, select

from pipeline.entries.left_out import NO_TARGET, LeftOut
from pipeline.errors import UsageError
from pipeline.export.reports import ExportReport
from pipeline.store import wording
from pipeline.store.database import chunks
from pipeline.store.subjects import in_force
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.store.tables.texts import segments
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace

_COLUMNS = ("source", "target", "part_of_speech", "frequency", "example_source", "example_target", "entry_type", "id")
_PARTS_OF_SPEECH = {"NOUN": "noun", "PROPN": "properNoun", "VERB": "verb", "ADJ": "adjective", "ADV": "adverb"}
_FORMULA_OPENINGS = ("=", "+", "-", "@", "\t", "\r")
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_CELL = 32_767

Cells = Sequence[str | int]


@dataclass(frozen=True)
class Term:
    id: int
    status: str
    kind: str
    entry_type: str
    source: str
    mt: str
    target: str
    has_target: bool
    part_of_speech: str
    frequency: int
    example_source: str
    example_target: str


def export_glossary(workspace: Workspace, pair: str, form: str, out: Path, subject: str | None = None) -> ExportReport:
    if out.is_dir():
        raise UsageError(f"{out} is a folder. A {form} glossary is one file, such as {out / f'{pair}.{form}'}.")
    row = suggestions.c
    accepted = select(row.id).where(in_force(pair, subject)).order_by(func.lower(row.source), row.id)
    with workspace.database.reading() as connection:
        found = list(read_terms(connection, connection.scalars(accepted).all()))
    terms = [term for term in found if term.has_target]
    rows = [[getattr(term, name) for name in _COLUMNS] for term in terms]
    content = _tbx(pair, terms) if form == "tbx" else _xlsx(pair, rows) if form == "xlsx" else as_csv(_COLUMNS, rows)
    out.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(out, content)
    left_out = [LeftOut(t.id, t.kind, t.source, t.target, NO_TARGET) for t in found if not t.has_target]
    return ExportReport(pair, form, out, len(terms), [out], left_out=left_out)


def read_terms(connection: Connection, ids: Sequence[int]) -> Iterator[Term]:
    """Read suggestions as terms. The example is the shortest segment that has the target, if any has."""
    in_segment = (segments.c.document_id == occurrences.c.document_id) & (segments.c.number == occurrences.c.segment)
    for chunk in chunks(ids, 500):
        rows = {row.id: row for row in connection.execute(select(suggestions).where(suggestions.c.id.in_(chunk)))}
        wanted = select(occurrences.c.suggestion_id, segments.c.source, segments.c.final).join(segments, in_segment)
        examples: dict[int, list[tuple[bool, int, str, str]]] = {number: [] for number in chunk}
        for number, source, final in connection.execute(wanted.where(occurrences.c.suggestion_id.in_(chunk))):
            examples[number].append((rows[number].target.lower() not in final.lower(), len(source), source, final))
        for row in map(rows.__getitem__, chunk):
            head = max(wording.load(row.wording).source.words, key=lambda word: (word.is_content, word.head == -1))
            texts = row.status, row.kind, row.entry_type, row.source, row.mt, row.target
            facts = not row.target_is_segment, _PARTS_OF_SPEECH.get(head.pos, "other"), row.corpus_frequency
            yield Term(row.id, *texts, *facts, *min(examples[row.id], default=(False, 0, "", ""))[2:])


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


def _tbx(pair: str, terms: Iterable[Term]) -> bytes:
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
        sides = (term.source, term.example_source), (term.target, term.example_target)
        for language, (text, example) in zip(languages, sides, strict=True):
            group = add(add(entry, "langSet", lang=language), "tig")
            add(group, "term", text)
            add(group, "termNote", term.part_of_speech, type="partOfSpeech")
            if example:
                add(group, "descrip", example, type="context")
    indent(root)
    content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return content + b"\n"
