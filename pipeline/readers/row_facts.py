"""What a table's other columns say of each row: its languages, its status, and where its suggestion came from."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pipeline.readers.cleaning import clean, plain_words
from pipeline.readers.known_labels import Pair, known_labels
from pipeline.readers.records import Notice, ReadOptions, Unit
from pipeline.readers.regions import RegionFilter
from pipeline.system.locales import Locale

_LANGUAGE_HEADERS = (
    re.compile(r"(?:source|src)(?: ?(?:lang|language|locale)(?: code)?)?|sl"),
    re.compile(r"(?:target|tgt|trg)(?: ?(?:lang|language|locale)(?: code)?)?|tl|lang|language|locale"),
)
_STATUS_HEADER = re.compile(r"(?:segment |translation )?(?:status|state)|estado")
_UNTOUCHED = re.compile(r"machine ?translated|not (?:translated|started)|needs translation")
_UNCONFIRMED = re.compile(r"new|draft|initial|unconfirmed|not confirmed|pre ?translated|borrador")
# Trados adds the origin to the status in a document for review: "Draft (NMT)", "Draft (75%)".
_FILLED_IN = re.compile(r"\b(?:[na]?mt|at|[1-9]\d)$")
_MATECAT = ("segment", "suggestion", "translation", "suggestion source")


def matecat_columns(header: Sequence[str]) -> dict[str, int] | None:
    """The columns of the source, the MT and the final text, if this is the header of MateCat's quality report."""
    names = _names(header)
    if not set(_MATECAT) <= set(names):
        return None
    return {role: names.index(name) for role, name in zip(("source", "mt", "final"), _MATECAT, strict=False)}


def _names(header: Sequence[str]) -> list[str]:
    return [" ".join(plain_words(cell)) for cell in header]


@dataclass(frozen=True)
class FactColumns:
    """The places of the columns that describe a row, and the pair whose rows are read if they name their languages."""

    languages: tuple[int | None, int | None] = (None, None)
    status: int | None = None
    origin: int | None = None
    pair: Pair | None = None

    @classmethod
    def find(cls, header: Sequence[str], rows: Sequence[Sequence[str]], options: ReadOptions) -> "FactColumns":
        known, names = known_labels(options), _names(header)
        asked = known.pair(options.pair)

        def has_languages(place: int) -> bool:
            cells = [cell for row in rows if (cell := _cell(row, place))]
            return sum(bool(known.language(cell, asked)) for cell in cells) * 2 > len(cells)

        source, target = (
            next((at for at, name in enumerate(names) if pattern.fullmatch(name) and has_languages(at)), None)
            for pattern in _LANGUAGE_HEADERS
        )
        if source is None and target is not None and not names[target].startswith("t"):
            target = None  # Alone, a column headed "Language" may be either side's.
        first = [known.code(next(filter(None, (_cell(row, at) for row in rows)), "")) for at in (source, target)]
        pair = asked or (first[0], first[1]) if any(first) else None
        status = next((at for at, name in enumerate(names) if _STATUS_HEADER.fullmatch(name)), None)
        return cls((source, target), status, names.index(_MATECAT[3]) if matecat_columns(header) else None, pair)

    @property
    def pair_name(self) -> str | None:
        return "-".join(self.pair) if self.pair and all(self.pair) else None


class RowFacts:
    """Corrects each row's unit by its other columns, during one pass through a table."""

    def __init__(self, name: str, columns: FactColumns, options: ReadOptions) -> None:
        self._columns, self._known = columns, known_labels(options)
        self._regions = RegionFilter(name, columns.pair or ("", ""), options)
        self._others: set[str] = set()

    def apply(self, unit: Unit, cells: Sequence[str]) -> Unit:
        """Correct a unit that is of another pair, that nobody confirmed, or whose suggestion is no MT."""
        columns = self._columns
        if columns.pair:
            source, target = (
                self._known.locale(_cell(cells, place)) if _cell(cells, place) else Locale(language)
                for place, language in zip(columns.languages, columns.pair, strict=True)
            )
            if (source.language, target.language) != columns.pair:
                self._others.add(f"{source.language or '?'}-{target.language}")
            if not self._regions.choose([source], [target]):
                return Unit(unit.place, lacking=True)
        if columns.origin is not None:
            origin = _cell(cells, columns.origin)
            unit = replace(unit, engine=origin) if origin.startswith("MT") else replace(unit, mt="")
        if columns.status is not None and self._is_unconfirmed(unit, _names([_cell(cells, columns.status)])[0]):
            return replace(unit, unconfirmed=True)
        return unit

    def finish(self) -> Iterator[Notice]:
        if self._others:
            yield Notice(f"its {', '.join(sorted(self._others)[:8])} rows were not read. Use --pair for those.")
        yield from self._regions.finish()

    def _is_unconfirmed(self, unit: Unit, status: str) -> bool:
        """A "draft" in somebody's own table may be their work, so there it must also be unedited or filled in."""
        if _UNTOUCHED.match(status):
            return True
        is_tools = self._columns.origin is not None or _FILLED_IN.search(status)
        return bool(_UNCONFIRMED.match(status) and (is_tools or clean(unit.mt) == clean(unit.final)))


def _cell(cells: Sequence[str], place: int | None) -> str:
    return cells[place].strip() if place is not None and place < len(cells) else ""
