"""The concepts of a termbase in a table: a row for each concept, or as in IATE a row for each term."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from pipeline.errors import InputError
from pipeline.readers.cleaning import plain_words
from pipeline.readers.codes import code_columns, text_columns
from pipeline.readers.columns import Choice, Columns, UnclearColumns, shown
from pipeline.readers.concepts import Concept
from pipeline.readers.decoding import TextFile
from pipeline.readers.delimited import read_delimited
from pipeline.readers.headers import Label
from pipeline.readers.known_labels import Pair, known_labels
from pipeline.readers.layout import Layout, chosen_layout, header_at, header_columns, row_labels, usual_width
from pipeline.readers.records import Notice, ReadOptions
from pipeline.readers.rows import Row, Table
from pipeline.readers.tables import row_fault
from pipeline.system.locales import Locale

_CURE = "Name the columns of terms with --columns, as in --columns source=2,target=5."
_OMEGAT = (".txt", ".utf8", ".tab")
# A line that begins with # is a comment to OmegaT. But a column may be headed "#", and a term may be a hashtag.
_OMEGAT_COMMENT = re.compile(r"#(?!\t)")
_COMMENT = re.compile(r"#+(?: |$)")
_STATUS = re.compile(r"\b(?:status|term info|evaluation|usage|estado)$")
_TERM_ROW = {
    "concept": re.compile(r"(?:(?:e|iate|entry|concept) ?)?id|concept|cid"),
    "language": re.compile(r"l code|lang(?:uage)?(?: code)?|locale|idioma|lengua"),
    "term": re.compile(r"(?:t )?term|termino"),
}
_TITLE_ROWS = 30


@dataclass(frozen=True)
class _TermColumn:
    """A column of terms, with those that say whether its term may be used."""

    place: int
    locale: Locale
    statuses: Sequence[int] = ()


def as_term_table(text: TextFile, suffix: str, options: ReadOptions) -> Table:
    """Open a text file of terms as a table, without its comments."""
    return read_delimited(text, options, _OMEGAT_COMMENT if suffix in _OMEGAT else _COMMENT)


def term_rows_choice(options: ReadOptions) -> Choice | None:
    """The user's `--columns`, if they are those of a table with a row for each term: concept, language and term."""
    items = (item.partition("=") for item in (options.columns or "").split(","))
    given = {role.strip().lower(): column.strip() for role, _, column in items}
    return Choice(given) if set(given) == set(_TERM_ROW) else None


def table_concepts(table: Table, pair: Pair, options: ReadOptions) -> Iterator[Concept | Notice]:
    """Yield a table's concepts, working out its layout from its first rows."""
    yield from table.notices
    if not (sample := table.sample(options)):
        return
    try:
        if layout := _term_rows_layout(sample, options):
            yield from _gathered(table, sample[layout.start - 1], layout, pair, options)
        else:
            yield from _by_row(table, sample, pair, options)
    except UnclearColumns as error:
        raise InputError(f"{table.name}: {str(error).replace('source=1,mt=2,final=3', 'source=1,target=2')}") from None


def _names(row: Row) -> list[str]:
    return [" ".join(plain_words(cell)) for cell in row.cells]


def _status(row: Row, header: Sequence[str], places: Sequence[int]) -> str:
    """What a row says of a term's status. Under Phrase's header "forbidden" it says true or false."""
    cells = [(header[place], row.cell(place).strip()) for place in places]
    return " ".join(name if cell.lower() in ("true", "yes", "1") else cell for name, cell in cells)


def _status_columns(header: Sequence[str], places: range) -> list[int]:
    return [place for place in places if header[place] == "forbidden" or _STATUS.search(header[place])]


def _term_rows_layout(sample: list[Row], options: ReadOptions) -> Layout | None:
    """The layout of a table that has a row for each term, with its concept and its language; None for any other."""
    if choice := term_rows_choice(options):
        for at, row in enumerate(sample[:_TITLE_ROWS]):
            if named := choice.by_header(row.cells):
                return Layout(named, at + 1, len(row.cells))
        return Layout(choice.by_position(sample[0].cells), 0, usual_width(sample))
    for at, row in enumerate(() if options.columns else sample[:_TITLE_ROWS]):
        names = _names(row)
        found = {
            role: [n for n, name in enumerate(names) if known.fullmatch(name)] for role, known in _TERM_ROW.items()
        }
        has_translation = any(label.role == "target" and label.exact for label in row_labels(row, options))
        if all(found.values()) and len(found["term"]) == 1 and not has_translation:
            return Layout(Columns({role: places[0] for role, places in found.items()}), at + 1, len(names))
    return None


def _gathered(table: Table, header: Row, layout: Layout, pair: Pair, options: ReadOptions) -> Iterator[Concept]:
    """Gather rows of terms into concepts. They may come in any order, so the pair's terms are held until the end."""
    known, names = known_labels(options), _names(header) if layout.start else []
    statuses = _status_columns(names, range(len(names)))
    concepts: dict[str, Concept] = {}
    others = Concept("")
    for row in islice(table.filled_rows(options), layout.start, None):
        key, tag, term = (row.cell(layout.columns.index[role]).strip() for role in _TERM_ROW)
        if fault := row_fault(table, row, layout) or (None if key else "the term has no concept's id."):
            yield Concept(row.place, fault=fault)
        elif (locale := known.locale(tag)).language in pair:
            concepts.setdefault(key, Concept(row.place)).add(locale, term, _status(row, names, statuses))
        else:
            others.terms[locale] = []
    yield from concepts.values() if concepts or not others.terms else [others]


def _by_row(table: Table, sample: list[Row], pair: Pair, options: ReadOptions) -> Iterator[Concept | Notice]:
    at = _header_at(table, sample, options)
    yield from _doubts(sample, at)
    names = _names(sample[at]) if at is not None else []
    columns = _language_columns(sample[at], options) if at is not None and not options.columns else []
    if not columns:
        layout = _two_columns(sample, at, options)
        known = known_labels(options)
        own = None if options.columns else known.pair(layout.columns.pair or known.pair_in_name(table.name))
        statuses = _status_columns(names, range(len(names)))
        columns = [
            _TermColumn(layout.columns.index[role], Locale(code), statuses)
            for role, code in zip(("source", "final"), own or pair, strict=True)
        ]
    needed = {str(column.place): column.place for column in columns[:2]}
    # OmegaT's rows may have a comment or not, and a term never holds a tab.
    is_loose = at is None and table.format == "tsv"
    width = len(names) or usual_width(sample)
    for row in islice(table.filled_rows(options), 0 if at is None else at + 1, None):
        if at is not None and row.cells == sample[at].cells:
            continue
        layout = Layout(Columns(needed), 0, max(width, len(row.cells)) if is_loose else width)
        concept = Concept(row.place, fault=row_fault(table, row, layout))
        for column in columns:
            term = row.cell(column.place)
            # In memoQ, | and * mark where a term's ending may change.
            term = re.sub(r"[|*]", "", term) if "term info" in names else term
            concept.add(column.locale, term, _status(row, names, column.statuses))
        yield concept


def _header_at(table: Table, sample: list[Row], options: ReadOptions) -> int | None:
    memoq = (at for at, row in enumerate(sample[:_TITLE_ROWS]) if "term info" in _names(row))
    at = next(memoq, header_at(sample, options))
    if at is None and options.columns and _looks_like_header(sample, options):
        return 0
    # Below rows of terms, "origen | target" is one more of them.
    terms_above = sum(map(_may_be_terms, sample[: at or 0]))
    return None if terms_above > (0 if table.name.lower().endswith(_OMEGAT) else 3) else at


def _may_be_terms(row: Row) -> bool:
    return len(text_columns([row.cells], are_terms=True)) > 1


def _doubts(sample: list[Row], at: int | None) -> Iterator[Notice]:
    """Point out a row that may have been taken for a title, or for terms, in error."""
    if above := next(filter(_may_be_terms, sample[: at or 0]), None):
        yield Notice(f"{above.place}, {shown(above.cells)}, is above the header and was not read.")
    capitals = [all(cell[:1].isupper() for cell in row.cells[:2]) for row in sample]
    if at is None and capitals[0] and len(sample) > 1 and not any(capitals[1:]):
        yield Notice(
            f"{sample[0].place}, {shown(sample[0].cells)}, was read as terms. If it is a header, use --skip 1."
        )


def _language_columns(header: Row, options: ReadOptions) -> list[_TermColumn]:
    """The columns that are headed by a language, if there are two languages. One may head several, for synonyms."""
    names, labels = _names(header), row_labels(header, options)
    found = {
        place: label.locale for place, label in enumerate(labels) if label.language and label.exact and not label.role
    }
    for place in (place - 1 for place, name in enumerate(names) if name == "term info" and place):
        # memoQ may add a region that has no name here: "Spanish_Honduras".
        language, _, region = names[place].partition(" ")
        if language != "term":
            found.setdefault(place, Locale(known_labels(options).code(language), region.title() or None))
    if len({locale.language for locale in found.values()}) < 2:
        return []
    places = sorted(found)
    ends = [*places[1:], len(names)]
    # A status follows its term. One that follows only the last column is that of the whole row.
    own = [_status_columns(names, range(place, end)) for place, end in zip(places, ends, strict=True)]
    shared = [*_status_columns(names, range(places[0])), *([] if any(own[:-1]) else own[-1])]
    return [_TermColumn(place, found[place], [*each, *shared]) for place, each in zip(places, own, strict=True)]


def _two_columns(sample: list[Row], at: int | None, options: ReadOptions) -> Layout:
    """The layout of a table with one column of source terms and one of their translations."""
    if options.columns:
        return chosen_layout(sample, at, Choice.parse(options.columns))
    if at is not None:
        named = header_columns(sample[at].cells, code_columns([row.cells for row in sample[at + 1 :]]), options)
        if "final" not in named.index:
            raise UnclearColumns(f"the header {shown(sample[at].cells)} names no column of translations. {_CURE}")
        # Beside a "Translation", a column such as "Reference" or "Reviewed" is a note.
        is_open = named.doubt and "mt" in named.index
        return Layout(replace(named, index=named.index | {"final": named.index["mt"]}) if is_open else named, at + 1, 0)
    places = text_columns([row.cells for row in sample if len(row.cells) > 1], are_terms=True)
    if _looks_like_header(sample, options) or len(places) > 3:
        raise UnclearColumns(f"it is not clear which of the columns {shown(sample[0].cells)} hold the terms. {_CURE}")
    if len(places) < 2:
        raise UnclearColumns(
            "a glossary needs two columns of terms, parted by tabs, commas or semicolons, but this begins "
            f"{shown(sample[0].cells)}."
        )
    return Layout(Columns({"source": places[0], "final": places[1]}), 0, 0)


def _looks_like_header(sample: list[Row], options: ReadOptions) -> bool:
    """Whether the first row is a header that is not wholly known.

    It is if it has a word above a column of numbers, or names a language or a term in only one of its two cells.
    """
    first, names = sample[0], [*_names(sample[0]), ""]
    if any(names[place][:1].isalpha() and _holds_numbers(sample[1:], place) for place in (0, 1)):
        return True
    one, other = [*row_labels(first, options), Label()][:2]
    names_language = (one.exact and one.language) or (other.exact and other.language)
    return bool(names_language or _TERM_ROW["term"].fullmatch(names[0])) and one != other


def _holds_numbers(rows: list[Row], place: int) -> bool:
    return bool(rows) and all(row.cell(place).strip().isdecimal() for row in rows)
