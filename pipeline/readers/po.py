"""gettext catalogues (PO). They hold no MT.

The PO libraries load a whole file, and give all of it up for one bad line. This streams, and loses one entry.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import known_labels
from pipeline.readers.records import Content, ReadOptions, Stream, Unit
from pipeline.readers.regions import RegionFilter

START = re.compile(r'(?:\s*#.*\n)*+\s*msg(?:id|ctxt)\s+"')

_LINE = re.compile(r'(msgctxt|msgid|msgid_plural|msgstr(?:\[\d+\])?)?\s*"((?:[^"\\]++|\\.)*+)"')
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "f": "\f", "v": "\v", "a": "", "b": ""}
_HEADER_FIELD = re.compile(r"^([\w-]+):[ \t]*(\S+)", re.MULTILINE)


@dataclass
class _Entry:
    line: int = 0
    strings: dict[str, list[str]] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    is_fuzzy: bool = False
    fault: str | None = None

    def text(self, keyword: str) -> str:
        return _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[1], escape[1]), "".join(self.strings.get(keyword, ())))

    @property
    def is_header(self) -> bool:
        return not self.fault and not self.text("msgid")


def read_po(text: TextFile, options: ReadOptions) -> Content:
    """Open a catalogue as a job. Its header names the target language, and seldom the source."""
    known = known_labels(options)
    first = next(_entries(text), _Entry())
    header = dict(_HEADER_FIELD.findall(first.text("msgstr"))) if first.is_header else {}
    asked = known.pair(options.pair) or known.pair(known.pair_in_name(text.name)) or ("", "")
    target = known.locale(header.get("Language", ""))
    # A catalogue in the pair's source language is that of the reverse pair.
    source = known.locale(header.get("X-Source-Language", asked[target.language == asked[0]]))

    def stream() -> Stream:
        yield from text.notices
        regions = RegionFilter(text.name, (source.language, target.language), options)
        if not regions.choose([source], [target]):
            yield from regions.finish()
        for entry in _entries(text):
            if not entry.is_header:
                yield from _units(entry)

    return Content(
        "po", stream, f"{source.language}-{target.language}" if source.language and target.language else None
    )


def _units(entry: _Entry) -> Iterator[Unit]:
    """Yield an entry's message, or its singular and its plural. Nobody has confirmed one that is marked fuzzy."""
    place = f"line {entry.line}"
    forms = [keyword for keyword in entry.strings if keyword.startswith("msgstr")]
    if entry.fault or not forms:
        yield Unit(place, fault=entry.fault or "the entry has no msgstr.")
        return
    keywords = ["msgid", "msgid_plural"] if "msgid_plural" in entry.strings else ["msgid"]
    for source, target in zip(keywords, forms, strict=False):
        comment = "\n".join(entry.comments)
        yield Unit(place, entry.text(source), "", entry.text(target), comment, unconfirmed=entry.is_fuzzy)


def _entries(text: TextFile) -> Iterator[_Entry]:
    entry, keyword = _Entry(), ""
    for number, line in enumerate(map(str.strip, text.lines()), 1):
        begins_entry = line.startswith(("#", "msgctxt")) or (line.startswith("msgid") and line[5:6] != "_")
        if begins_entry and (
            keyword.startswith("msgstr") or entry.fault or ("msgid" in entry.strings and line[0] != "#")
        ):
            yield entry
            entry, keyword = _Entry(), ""
        if line.startswith("#~"):
            # An obsolete entry takes the comments and flags above it along.
            entry = entry if entry.strings else _Entry()
        elif line.startswith("#,"):
            entry.is_fuzzy |= "fuzzy" in re.split(r"[,\s]+", line)
        elif line.startswith("# "):
            entry.comments.append(line[2:])
        elif (string := _LINE.fullmatch(line)) and (keyword := string[1] or keyword):
            entry.line = entry.line or number
            entry.strings.setdefault(keyword, []).append(string[2])
        elif line and not line.startswith("#"):
            entry.line = entry.line or number
            entry.fault = entry.fault or f"line {number} is no keyword with a string in quotes. Is a quote missing?"
    if entry.line:
        yield entry
