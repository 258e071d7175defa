"""Where a table's header is, if it has one, and how the rows below it are to be read."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from statistics import median

from pipeline.readers import columns
from pipeline.readers.cleaning import clean, counted, plain_words
from pipeline.readers.codes import code_columns, text_columns
from pipeline.readers.columns import CURE, Choice, Columns, UnclearColumns, UnclearRegion, shown
from pipeline.readers.headers import TEXT_ROLES, Label, read_label
from pipeline.readers.known_labels import known_labels
from pipeline.readers.records import ReadOptions
from pipeline.readers.row_facts import matecat_columns
from pipeline.readers.rows import Row

_TITLE_ROWS = 30
_PARSER_FLAGS = re.compile(r"(?:[A-Z0-9]{1,4}\b[ ,;/+-]*)*")


@dataclass(frozen=True)
class Layout:
    """Where a table's data starts, and which column is which.

    `start` counts the filled rows above the data. In a `stacked` table the final text is below the MT.
    """

    columns: Columns
    start: int
    width: int
    stacked: bool = False
    doubts: tuple[str, ...] = ()


def header_at(sample: Sequence[Row], options: ReadOptions) -> int | None:
    """Which of a table's first rows is its header, if any."""
    choice = Choice.parse(options.columns) if options.columns else None
    top = list(enumerate(sample[:_TITLE_ROWS]))
    chosen = next((at for at, row in top if choice and choice.by_header(row.cells)), None)
    if chosen is None:
        chosen = next((at for at, row in top if matecat_columns(row.cells)), None)
    if chosen is not None:
        return chosen
    headers = [(at, labels) for at, row in top if columns.is_header(labels := row_labels(row, options))]
    headers = [(at, labels) for at, labels in headers if not _has_language_columns(sample[at], labels)]
    if not headers:
        return None
    # "Source: Spanish | Target: English" may be part of a title block, with the real header below it.
    return max(headers, key=lambda header: len({label.role for label in header[1]} & TEXT_ROLES))[0]


def _has_language_columns(row: Row, labels: Sequence[Label]) -> bool:
    """Whether a row that names languages is a segment that has them beside its texts."""
    texts = [cell for cell, label in zip(row.cells, labels, strict=True) if label == Label() and " " in cell.strip()]
    languages = sum(bool(label.language) and not label.role for label in labels)
    is_sentence = (len(text.split()) > 3 or text.rstrip()[-1] in ".!?" for text in texts)
    return languages == 2 and not any(label.role in TEXT_ROLES for label in labels) and sum(is_sentence) > 1


def usual_width(sample: Sequence[Row]) -> int:
    widths = Counter(len(row.cells) for row in sample)
    return max(widths, key=lambda width: (width > 1, widths[width]), default=0)


def row_labels(row: Row, options: ReadOptions) -> list[Label]:
    known = known_labels(options)
    pair = known.pair(options.pair)
    return [read_label(cell, known, pair) for cell in row.cells]


def header_columns(header: Sequence[str], codes: Collection[int], options: ReadOptions) -> Columns:
    """The columns that a header or an object's keys name. Those that hold `codes` are no text, whatever their name."""
    if index := matecat_columns(header):
        return Columns(index)
    known = known_labels(options)
    labels = [read_label(cell, known, known.pair(options.pair)) for cell in header]
    misnamed = [at for at, label in enumerate(labels) if at in codes and (label.role in TEXT_ROLES or label.language)]
    labels = [Label() if at in misnamed else label for at, label in enumerate(labels)]
    cause = f"under {shown([header[at] for at in misnamed])} there are codes, numbers or dates, and no text."
    try:
        named = columns.from_header(header, labels, known.locales(options.pair))
    except UnclearColumns as error:
        if not misnamed or isinstance(error, UnclearRegion):
            raise
        raise UnclearColumns(f"{cause} {CURE}") from None
    if misnamed and "final" not in named.index:
        raise UnclearColumns(f"{cause} {CURE}")
    return named


def find_layout(sample: list[Row], options: ReadOptions) -> Layout:
    """Work out a table's layout from its first rows, or raise UnclearColumns."""
    at = header_at(sample, options)
    if options.columns:
        return chosen_layout(sample, at, Choice.parse(options.columns))
    if at is None:
        return _headless_layout(sample, options)
    header, body = sample[at], sample[at + 1 :]
    codes = code_columns([row.cells for row in body if row.cells != header.cells])
    named = header_columns(header.cells, codes, options)
    layout = Layout(named, at + 1, len(header.cells), doubts=_warn_of_segment_above(sample[:at], named))
    unread = [
        header.cell(place)
        for place in text_columns([row.cells[: layout.width] for row in body])
        if place not in named.index.values() and _may_be_mt(row_labels(header, options)[place], body, place)
    ]
    if "final" not in named.index:
        below = [is_lower_row(row, layout) for row in body[1::2]]
        if "mt" in named.index and sum(below) * 2 > len(below):
            return replace(layout, stacked=True)
        raise UnclearColumns(f"the header {shown(header.cells)} names no column for the final translation. {CURE}")
    if unread and "mt" not in named.index:
        doubt = f"no column is headed as MT, and {shown(unread)} was not read. If the MT is there, use --columns."
        return replace(layout, doubts=(*layout.doubts, doubt))
    return layout


def _may_be_mt(label: Label, body: Sequence[Row], place: int) -> bool:
    return label == Label() or (label.role == "other" and median(len(row.cell(place).split()) for row in body) > 3)


def _warn_of_segment_above(titles: Sequence[Row], named: Columns) -> tuple[str, ...]:
    full = [row for row in titles if all(len(row.cell(place).split()) > 3 for place in named.index.values())]
    return (f"{full[0].place} looks like a segment, but is above the header and was not read.",) if full else ()


def chosen_layout(sample: list[Row], at: int | None, choice: Choice) -> Layout:
    first = sample[at or 0]
    chosen = choice.by_header(first.cells) or choice.by_position(first.cells)
    width = usual_width(sample) if at is None else len(first.cells)
    if max(chosen.index.values()) >= max(len(row.cells) for row in sample):
        needed = max(chosen.index.values()) + 1
        raise UnclearColumns(f"--columns asks for column {needed}, but the table has {counted(width, 'column')}.")
    if at is None:
        return Layout(chosen, 0, width, doubts=_unknown_header(sample, list(chosen.index.values())))
    return Layout(chosen, at + 1, width)


def _headless_layout(sample: list[Row], options: ReadOptions) -> Layout:
    width = usual_width(sample)
    first = next((row for row in sample if len(row.cells) == width and any(row.cells[1:])), sample[0])
    places = text_columns([row.cells for row in sample if len(row.cells) == width])
    if not places:
        raise UnclearColumns(f"the table has no text, only codes, numbers or dates. It begins {shown(first.cells)}.")
    if len(places) < 2:
        raise UnclearColumns(
            f"{first.place} has one column of text, {shown(first.cells)}. A job needs the source, the MT and the "
            "final translation in columns, parted by tabs, commas or semicolons."
        )
    labels = [row_labels(first, options)[place] for place in places if place < len(first.cells)]
    roles = [label.role for label in labels if label.exact and label.role in TEXT_ROLES]
    distinct = len({plain_words(first.cell(place)) for place in places}) == len(places)
    if distinct and (len(roles) == 1 or all(label.role and label.exact for label in labels)):
        raise UnclearColumns(
            f"{first.place} looks like a header, but not all of {shown(first.cells)} are known. Name the columns, "
            "as in --columns source=HEADER,mt=HEADER,final=HEADER, or number them if the row is a segment."
        )
    if len(places) > 3:
        raise UnclearColumns(
            f"there are {len(places)} columns of text and no known header: {shown(first.cells)}. {CURE}"
        )
    order = ("source", "mt", "final") if len(places) == 3 else ("source", "final")
    return Layout(Columns(dict(zip(order, places, strict=True))), 0, width, doubts=_unknown_header(sample, places))


def _unknown_header(sample: list[Row], places: list[int]) -> tuple[str, ...]:
    """Return a warning if the first row, which was read as a segment, looks like a header.

    A first row of short cells with nothing in common, above sentences, is more likely a header than a heading.
    """
    first = [plain_words(sample[0].cell(place)) for place in places]
    stems = [word[:4] for words in first for word in set(words)]
    if len(sample) < 2 or not all(0 < len(words) <= 3 for words in first) or len(set(stems)) < len(stems):
        return ()
    if median(len(row.cell(places[0]).split()) for row in sample[1:]) <= 3:
        return ()
    return (f"{sample[0].place}, {shown(sample[0].cells)}, was read as a segment. If it is a header, use --skip 1.",)


def new_header(row: Row, options: ReadOptions) -> Columns | None:
    """Return the columns that a row names, if it is a new header in the middle of a table.

    Files joined end to end, and a document's later tables, may have their columns in another order.
    """
    if options.columns or any(len(cell) > 30 for cell in row.cells):
        return None
    labels = row_labels(row, options)
    roles = {label.role for label in labels if label.exact}
    if "source" not in roles or not columns.is_header(labels):
        return None
    try:
        named = header_columns(row.cells, (), options)
    except UnclearColumns:
        return None
    return named if "final" in named.index else None


def is_lower_row(row: Row, layout: Layout) -> bool:
    """Whether a row of a stacked table is the lower of its two, with only parser flags under the source."""
    return _PARSER_FLAGS.fullmatch(clean(row.cell(layout.columns.index["source"]))) is not None
