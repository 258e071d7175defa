"""Tell a file's format from what is in it. Extensions are often wrong, and only settle what content cannot."""

import re
from dataclasses import dataclass
from pathlib import Path

from pipeline.errors import InputError
from pipeline.readers import archives, compression, limits, markup, office, po, wordfast
from pipeline.readers.decoding import TextFile, open_text
from pipeline.readers.docx import read_docx
from pipeline.readers.job_files import is_clutter
from pipeline.readers.ods import read_ods
from pipeline.readers.records import ReadOptions
from pipeline.readers.rows import Table
from pipeline.readers.xlsx import read_xlsx

KNOWN = (
    "lexglean reads TSV, CSV, XLSX, ODS, DOCX, JSON, XLIFF, Trados packages, TMX, Wordfast memories, PO and parallel "
    "text files."
)

_TABLES = (".tsv", ".csv", ".tab", ".psv", ".xls")
_XLIFF = (".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff")
_XML = (".xml", *_XLIFF, ".tmx", ".tbx", ".fods")
# The formats of Wikipedia's dumps.
_ANY_SIZE = (".json", ".tmx", *compression.SUFFIXES)
_JSON = (".jsonl", ".ndjson", ".json")
_OFFICE = (".xlsx", ".xlsm", ".docx", ".docm", ".ods", ".mqxlz", ".sdlppx", ".sdlrpx")
_XML_START = re.compile(r"<\?xml|<!DOCTYPE|<(?:\w+:)?(?:xliff|tmx|tbx|martif|mtf)\b")
_JSON_START = re.compile(r'(?:\[[\s,]*)?\{\s*"[^"\t\n]*"\s*:')
_REFUSED = {
    b"%PDF-": "this is a PDF, which keeps no segments. Export the job from the program that it was translated in.",
    b"{\\rtf": "this is an RTF document. Save it as DOCX.",
    b"\xd0\xcf\x11\xe0": "this is an old Word or Excel file, or it has a password. Save it as plain DOCX or XLSX.",
    b"\x1f\x8b": "this is compressed twice. Unpack it first.",
    b"\xde\x12\x04\x95": "this is a compiled gettext catalogue. Give the PO file that it was made from.",
    b"SQLite format": "this is a database, such as a Trados memory. Export it as TMX.",
    b"\x00\x01\x00\x00Standard": "this is a database, such as a MultiTerm termbase. Export it as XML or TBX.",
}


@dataclass(frozen=True)
class StructuredText:
    """A text file with a syntax of its own. `kind` is "json", "po", "wordfast", or the name of an XML file's root."""

    kind: str
    text: TextFile


@dataclass(frozen=True)
class Package:
    """The XLIFF files in a translation tool's zip, by their names."""

    members: dict[str, TextFile]


def is_named_as_table(path: Path) -> bool:
    return compression.unpacked_name(path).suffix.lower() in _TABLES


def check_file(path: Path) -> None:
    """Raise InputError unless the path is an ordinary file within the size limit."""
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder.")
    if not path.is_file():
        raise InputError(f"{path}: this is {'a folder' if path.is_dir() else 'a pipe or a device'}, not a file.")
    if (size := path.stat().st_size) > limits.FILE_BYTES and path.suffix.lower() not in _ANY_SIZE:
        raise InputError(
            f"{path.name}: at {limits.megabytes(size)} the file is over the limit of "
            f"{limits.megabytes(limits.FILE_BYTES)}. Split it."
        )


def recognise(path: Path, options: ReadOptions) -> Table | StructuredText | Package | TextFile:
    """Open a file as what its content shows it to be: a sheet, a package, text with a syntax, or other text."""
    check_file(path)
    suffix = compression.unpacked_name(path).suffix.lower()
    if archives.is_archive(path):
        raise InputError(f"{path.name}: this is an archive. Unpack it, or give it to `lexglean extract`.")
    with compression.open_bytes(path) as file:
        magic = file.read(16)
    if magic.startswith(b"PK\x03\x04"):
        return _zipped(path, options)
    for start, cause in _REFUSED.items():
        if magic.startswith(start):
            raise InputError(f"{path.name}: {cause}")
    text = open_text(path, options)
    if not (opening := text.start()) and not any(block.strip() for block in text.blocks()):
        raise InputError(f"{path.name}: the file is empty.")
    if suffix in _XML or _XML_START.match(opening):
        root = markup.root(text)
        is_sheet = root.get("mimetype", "").endswith("opendocument.spreadsheet")
        return read_ods(text, options) if is_sheet else StructuredText(root.tag.lower(), text)
    if suffix in (".po", ".pot") or po.START.match(opening):
        return StructuredText("po", text)
    if wordfast.START.match(opening):
        return StructuredText("wordfast", text)
    if suffix in _JSON or _JSON_START.match(opening):
        return StructuredText("json", text)
    if suffix in _OFFICE:
        raise InputError(f"{path.name}: this is text, not a {suffix} file. Give it the extension of its format.")
    return text


def _zipped(path: Path, options: ReadOptions) -> Table | Package:
    if xliffs := office.parts(path, _is_xliff):
        return Package({name if len(xliffs) > 1 else "": office.part(path, name) for name in sorted(xliffs)})
    if any(name.endswith(".sdlproj") for name in office.names(path)):
        raise InputError(f"{path.name}: the package has no SDLXLIFF files. Ask for the translator's return package.")
    names = office.parts(path)
    if "xl/workbook.xml" in names:
        return read_xlsx(path, options)
    if document := next((name for name in names if re.fullmatch(r"word/document\d*\.xml", name)), None):
        return read_docx(path, document, options)
    if "content.xml" in names:
        content = office.part(path, "content.xml")
        body = (found.ancestors for found in markup.elements(content, {"table-row", "p"}))
        if "text" not in (element.tag for element in next(body, ())):
            return read_ods(content, options)
        raise InputError(f"{path.name}: this is an OpenDocument text. Save it as DOCX.")
    raise InputError(f"{path.name}: this is a zip file of an unknown type. {KNOWN}")


def _is_xliff(member: str) -> bool:
    return member.lower().endswith(_XLIFF) and not any(map(is_clutter, re.split(r"[/\\]", member)))
