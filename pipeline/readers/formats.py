"""Tell a file's format from what is in it. Extensions are often wrong, and only settle what content cannot."""

import re
from dataclasses import dataclass
from pathlib import Path

from pipeline.errors import InputError
from pipeline.readers import archives, limits, markup, office
from pipeline.readers.decoding import TextFile, open_text
from pipeline.readers.delimited import read_delimited
from pipeline.readers.docx import read_docx
from pipeline.readers.records import ReadOptions
from pipeline.readers.rows import Table
from pipeline.readers.xlsx import read_xlsx

KNOWN = "lexglean reads TSV, CSV, XLSX, DOCX, JSON Lines, XLIFF, TMX and parallel text files."

_TABLES = (".tsv", ".csv", ".tab", ".psv", ".xls")
_XML = (".xml", ".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff", ".tmx", ".tbx")
_JSON = (".jsonl", ".ndjson", ".json")
_OFFICE = (".xlsx", ".xlsm", ".docx", ".docm", ".mqxlz")
_XML_START = re.compile(r"<\?xml|<!DOCTYPE|<(?:\w+:)?(?:xliff|tmx|tbx|martif)\b")
_JSON_START = re.compile(r'(?:\[\s*)?\{\s*"[^"\t\n]*"\s*:')
_REFUSED = {
    b"%PDF-": "this is a PDF, which keeps no segments. Export the job from the program that it was translated in.",
    b"{\\rtf": "this is an RTF document. Save it as DOCX.",
    b"\xd0\xcf\x11\xe0": "this is an old Word or Excel file, or it has a password. Save it as plain DOCX or XLSX.",
    b"\x1f\x8b": "this is compressed with gzip. Unpack it first.",
}


@dataclass(frozen=True)
class StructuredText:
    """A text file with a syntax of its own. `kind` is "json", or the name of an XML file's root."""

    kind: str
    text: TextFile


def check_file(path: Path) -> None:
    """Raise InputError unless the path is an ordinary file within the size limit."""
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder.")
    if not path.is_file():
        raise InputError(f"{path}: this is {'a folder' if path.is_dir() else 'a pipe or a device'}, not a file.")
    if (size := path.stat().st_size) > limits.FILE_BYTES:
        raise InputError(
            f"{path.name}: at {limits.megabytes(size)} the file is over the limit of "
            f"{limits.megabytes(limits.FILE_BYTES)}. Split it."
        )


def recognise(path: Path, options: ReadOptions) -> Table | StructuredText | TextFile:
    """Open a file as what its content shows it to be: a table, XML or JSON, or text with no format."""
    check_file(path)
    suffix = path.suffix.lower()
    if archives.is_archive(path):
        raise InputError(f"{path.name}: this is an archive. Unpack it, or give it to `lexglean reprocess`.")
    with path.open("rb") as file:
        magic = file.read(8)
    if magic.startswith(b"PK\x03\x04"):
        return _zipped(path, options)
    for start, cause in _REFUSED.items():
        if magic.startswith(start):
            raise InputError(f"{path.name}: {cause}")
    text = open_text(path, options)
    if not (opening := text.start()) and not any(block.strip() for block in text.blocks()):
        raise InputError(f"{path.name}: the file is empty.")
    if suffix in _XML or _XML_START.match(opening):
        return StructuredText(markup.root(text).tag.lower(), text)
    if suffix in _JSON or _JSON_START.match(opening):
        return StructuredText("json", text)
    if suffix in _OFFICE:
        raise InputError(f"{path.name}: this is text, not a {suffix} file. Give it the extension of its format.")
    return read_delimited(text, options) if suffix in _TABLES else text


def _zipped(path: Path, options: ReadOptions) -> Table | StructuredText:
    names = office.parts(path)
    if "xl/workbook.xml" in names:
        return read_xlsx(path, options)
    if document := next((name for name in names if re.fullmatch(r"word/document\d*\.xml", name)), None):
        return read_docx(path, document, options)
    if "document.mqxliff" in names:
        return StructuredText("xliff", office.part(path, "document.mqxliff"))
    if "content.xml" in names:
        raise InputError(f"{path.name}: this is an OpenDocument file. Save it as XLSX or DOCX.")
    raise InputError(f"{path.name}: this is a zip file of an unknown type. {KNOWN}")
