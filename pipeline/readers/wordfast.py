"""Wordfast's memories: a line for each unit, with its date, user, count, and each text after its language."""

import re
from collections.abc import Iterator

from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import known_labels
from pipeline.readers.memories import MemoryUnit, Variant, read_memory
from pipeline.readers.origins import is_machine_author
from pipeline.readers.records import Content, ReadOptions

START = re.compile(r'"?%[^\n]*%Wordfast|"?%?\d{8}~\d{6}"?\t', re.IGNORECASE)

_FIELDS = 7
_ESCAPE = re.compile(r"&'([0-9A-Fa-f]{2});|\\[nt](?![a-z]+\\)")
# An escape holds the character's code in Windows-1252, or for these signs in Mac Roman.
_MAC_CODES = frozenset(b"\xa8\xaa\xc7\xc8\xc9\xca\xd0\xd1\xd2\xd3\xd4\xd5")


def read_wordfast(text: TextFile, options: ReadOptions) -> Content:
    """Open a Wordfast memory as a job with no MT."""
    known = known_labels(options)

    def units() -> Iterator[MemoryUnit]:
        for number, line in enumerate(text.lines(), 1):
            # The header begins with %, and an x in place of the date's first digit marks a deleted unit.
            if not line.strip() or re.match(r'"?%|x+\d*~', line):
                continue
            place, fields = f"line {number}", line.split("\t")
            if len(fields) < _FIELDS:
                yield MemoryUnit(place, fault=f"the unit has {len(fields)} fields where Wordfast writes {_FIELDS}.")
                continue
            source, target = known.locale(fields[3]), known.locale(fields[5])
            variants = (
                Variant(source, _unescaped(fields[4])),
                Variant(target, _unescaped(fields[6]), "mt" if is_machine_author(fields[1]) else "person"),
            )
            yield MemoryUnit(place, variants, source.language)

    return read_memory(text, "wordfast", units, options)


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        if not escape[1]:
            return " "
        code = bytes.fromhex(escape[1])
        return code.decode("mac_roman" if code[0] in _MAC_CODES else "cp1252", "ignore")

    return _ESCAPE.sub(character, text)
