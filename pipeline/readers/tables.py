"""From the rows of any table (TSV, CSV, a sheet, a Word table) to units."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from pipeline.errors import InputError
from pipeline.readers import columns
from pipeline.readers.cleaning import clean, counted
from pipeline.readers.columns import UnclearColumns
from pipeline.readers.layout import Layout, find_layout, is_lower_row, new_header
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit
from pipeline.readers.row_facts import FactColumns, RowFacts
from pipeline.readers.rows import Row, Table


def read_table(table: Table, options: ReadOptions) -> Content:
    """Open a table as a job, working out its layout from its first rows."""
    sample = table.sample(options)
    if not sample:
        raise InputError(f"{table.name}: the file is empty.")
    try:
        layout = find_layout(sample, options)
    except UnclearColumns as error:
        raise InputError(f"{table.name}: {error}") from None
    header = sample[layout.start - 1] if layout.start else None
    facts = FactColumns.find(header.cells if header else (), [row.cells for row in sample[layout.start :]], options)

    def stream() -> Stream:
        yield from table.notices
        yield from (Notice(doubt) for doubt in (layout.columns.doubt, *layout.doubts) if doubt)
        body = islice(table.filled_rows(options), layout.start, None)
        rows = (row for row in body if not header or row.cells != header.cells)
        yield from _stacked_units(rows, layout) if layout.stacked else _units(table, rows, layout, facts, options)

    return Content(table.format, stream, layout.columns.pair or facts.pair_name)


def _units(table: Table, rows: Iterator[Row], layout: Layout, described: FactColumns, options: ReadOptions) -> Stream:
    facts = RowFacts(table.name, described, options)
    for row in rows:
        if again := new_header(row, options):
            layout = replace(layout, columns=again, width=len(row.cells))
            yield from facts.finish()
            facts = RowFacts(table.name, FactColumns.find(row.cells, (), options), options)
        elif fault := row_fault(table, row, layout):
            yield Unit(row.place, fault=fault)
        else:
            source, mt, final, comment = (row.cell(layout.columns.index.get(role)) for role in columns.ROLES)
            yield facts.apply(Unit(row.place, source, mt, final, f"{comment}\n{row.comment}"), row.cells)
    yield from facts.finish()


def row_fault(table: Table, row: Row, layout: Layout) -> str | None:
    """Why a row cannot be read, if it cannot."""
    if row.fault:
        return row.fault
    if broken := row.errors.intersection(layout.columns.index.values()):
        return (
            f"a cell shows the error {row.cell(min(broken))}. Excel takes text that begins with - or = for a formula."
        )
    if table.ragged:
        return None
    needed = max(place for role, place in layout.columns.index.items() if role != "comment") + 1
    found = f"the row has {counted(len(row.cells), 'cell')} where the table has {layout.width}"
    if len(row.cells) < needed:
        return f"{found}. A cell is missing, or one has a line break and no quotes around it."
    if any(clean(cell) for cell in row.cells[layout.width :]):
        return f"{found}. A cell may hold the separator with no quotes around it."
    return None


def _stacked_units(rows: Iterator[Row], layout: Layout) -> Stream:
    """Yield a unit for each two rows of a stacked table.

    This is the paper's feedback file: source, MT and feedback in one row; parser flags and the final text in the next.
    """
    source, mt, comment = (layout.columns.index.get(role) for role in ("source", "mt", "comment"))
    upper: Row | None = None
    for row in rows:
        if upper and is_lower_row(row, layout):
            notes = "\n".join((upper.cell(comment), row.cell(comment), upper.comment, row.comment))
            yield Unit(upper.place, upper.cell(source), upper.cell(mt), row.cell(mt), notes, upper.fault or row.fault)
            upper = None
            continue
        if upper:
            yield Unit(upper.place, upper.cell(source), upper.cell(mt))
        upper = row
    if upper:
        yield Unit(upper.place, upper.cell(source), upper.cell(mt))
