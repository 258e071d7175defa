"""Tell a table's columns of text from those of numbers, codes and dates."""

import re
from collections.abc import Sequence

from pipeline.readers.cleaning import clean

# How the months begin in the languages of western Europe.
_MONTH_START = r"jan|ene|gen|f[eé][bv]|m[aä][riy]|a[pbv]r|ju[nli]|a[ug][go]|aoû|se[pt]|o[cuk]t|nov|d[eéi][csz]"
_MONTH = rf"(?i:{_MONTH_START})[^\W\d_]{{0,7}}\.?"
_WEEKDAY = r"[^\W\d_]{3,10}\.?"
_ORDINAL = r"\d{1,2}(?:st|nd|rd|th|\.)?"
_DAY = (
    rf"{_ORDINAL}[ /-](?:de )?{_MONTH},?[ /-](?:de )?\d{{2,4}}|{_MONTH} {_ORDINAL},? \d{{4}}"
    r"|\d{1,4}[./-]\d{1,2}[./-]\d{1,4}"
)
_TIME = r"\d{1,2}[:h]\d{2}(?::\d{2}(?:\.\d+)?)?(?: ?[AaPp]\.? ?[Mm]\.?)?(?: ?(?:[A-Z]{1,4})?(?:[+-]\d{2}:?\d{2})?)"
_DATE = re.compile(
    rf"(?:{_WEEKDAY},? )?(?:{_DAY})(?:(?:,? (?:at )?|T){_TIME})?|{_TIME}|{_MONTH}[ -]\d{{4}}"
    rf"|{_WEEKDAY} {_MONTH} +\d{{1,2}} {_TIME} \d{{4}}"
)
# One word in ASCII that has a digit or an underscore, or is a path, an address, a file's name or a language's tag.
_CODE = re.compile(
    r"(?=[!-~]+$)(?!.*[<>{}\[\]])(?:.*[\d_@\\].*|.*/.*/.*|.*\w\.\w{2,}|[A-Za-z]{2,3}-(?:[A-Z]{2}|[A-Z][a-z]{3})|[a-z]{2}-[a-z]{2})"
    r"|[\w -]{1,60}\.(?:docx?|xlsx?|pptx?|pdf|html?|txt|xml|\w*xliff|idml)|[\d.,]+ ?(?:ms|s|sec|min|h|[kKM]B)"
)
_FLAG = re.compile(r"true|false|null|none|nan|n/a|[a-z]?mt|ht|tm|pe|mtpe|en|es|fr|pt|ca|de|it", re.IGNORECASE)
_FLAG_OR_ANSWER = re.compile(rf"{_FLAG.pattern}|yes|no|sí|ok", re.IGNORECASE)
_FEWEST_FOR_LABELS = 4


def is_code(cell: str) -> bool:
    """Whether a clean cell holds a number, a date or a code, and not words."""
    if not any(character.isalpha() for character in cell):
        return True
    return len(cell) < 200 and bool(_CODE.fullmatch(cell) or _DATE.fullmatch(cell))


def code_columns(rows: Sequence[Sequence[str]]) -> set[int]:
    """The columns that hold no text though a header may say so: all codes, or a few labels beside sentences."""
    columns = _filled_cells(rows)
    # A number may be a segment, so one alone does not outweigh its header.
    lone_numbers = {place for place, cells in enumerate(columns) if len(rows) == len(cells) == 1 and cells[0].isdigit()}
    return _code_columns(columns, 1.0, _variety_of_sentences(columns)) - lone_numbers


def text_columns(rows: Sequence[Sequence[str]], *, are_terms: bool = False) -> list[int]:
    """The columns that hold text, in rows whose first may be a header in unknown words.

    A few labels over and over are no text, except where the rows `are_terms`, since synonyms share a translation.
    """
    columns = _filled_cells(rows)
    variety = 0 if are_terms else max(map(len, map(set, columns)), default=0)
    codes = _code_columns(columns, 0.7, variety)
    if len(rows) > 1:
        below = _code_columns(_filled_cells(rows[1:]), 1.0, variety)
        codes |= {place for place in below if place >= len(rows[0]) or _is_short(rows[0][place])}
    return [place for place, cells in enumerate(columns) if cells and place not in codes]


def _code_columns(columns: list[list[str]], share: float, variety: int) -> set[int]:
    """The columns with this share of codes, and those whose cells are short and far less varied than `variety`."""
    has_sentences = _variety_of_sentences(columns) > 0

    def holds_codes(cells: list[str]) -> bool:
        flags = _FLAG_OR_ANSWER if has_sentences else _FLAG
        takes_flags = len(cells) > 1 or has_sentences
        if sum(is_code(cell) or (takes_flags and bool(flags.fullmatch(cell))) for cell in cells) >= share * len(cells):
            return True
        is_repeated = len(cells) >= _FEWEST_FOR_LABELS and len(set(cells)) * 2 <= min(len(cells), variety)
        # Of only four cells, a first one that is never repeated may be the header of three.
        is_repeated &= len(cells) > _FEWEST_FOR_LABELS or cells.count(cells[0]) > 1
        return is_repeated and all(_is_short(cell) and cell[-1] not in ".!?。" for cell in cells)

    return {place for place, cells in enumerate(columns) if cells and holds_codes(cells)}


def _variety_of_sentences(columns: list[list[str]]) -> int:
    return max((len(set(cells)) for cells in columns if not all(map(_is_short, cells))), default=0)


def _is_short(cell: str) -> bool:
    return len(cell.split()) <= 3 and len(cell) <= 30


def _filled_cells(rows: Sequence[Sequence[str]]) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    return [[text for row in rows if place < len(row) and (text := clean(row[place]))] for place in range(width)]
