"""The entries of a monolingual dictionary, and the search for a form among them.

Texts are held as `lt-expand` prints them: `<tag>`, `+` for `<j/>`, `#` for `<g>`, `~` for `<a/>`, a space for `<b/>`,
and a backslash before any such character that stands for itself.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from paradigms.dictionary import Analysis, Direction, Inflection, Paradigm, lemma_and_tags, unescaped

_ESCAPES = str.maketrans({mark: "\\" + mark for mark in "^$/<>{}\\*@#+~:"})
# An entry that opens with a paradigm may have thousands of beginnings, so it is filed under their first letters.
_INDEXED_LETTERS = 3
_MOST_REMEMBERED = 100_000


class Text(NamedTuple):
    left: str
    right: str


Piece = Text | Paradigm | re.Pattern[str]


class DixEntry(NamedTuple):
    """An `<e>`. `label` is its `lm` attribute, which Apertium itself ignores."""

    pieces: tuple[Piece, ...]
    direction: Direction
    label: str
    line: int
    restricted: bool
    """Whether the direction is written in `r`, and does not just follow from a variant."""

    @property
    def stem(self) -> str:
        """The text that its forms begin with."""
        first = self.pieces[0] if self.pieces else None
        return unescaped(first.left) if isinstance(first, Text) else ""

    @property
    def paradigm(self) -> str | None:
        """The name of the paradigm that inflects it, if any does."""
        return next((piece.name for piece in reversed(self.pieces) if isinstance(piece, Paradigm)), None)


def escaped(text: str) -> str:
    return text if text.isalnum() else text.translate(_ESCAPES)


class MonolingualDictionary:
    """A dictionary that answers by walking its entries. A paradigm is spelled out when first needed, an entry never."""

    def __init__(
        self, definitions: dict[Paradigm, list[DixEntry]], entries: list[DixEntry], symbols: Sequence[str]
    ) -> None:
        self.symbols = tuple(symbols)
        """The tags that the dictionary declares."""
        self._definitions = definitions
        self._entries = entries
        self._tables: dict[Paradigm, tuple[Inflection, ...]] = {}
        self._analysed: dict[Paradigm, dict[str, list[DixEntry]]] = {}
        self._endings: dict[tuple[Paradigm, str], list[str]] = {}
        self._with_patterns: dict[Paradigm, bool] = {}
        for paradigm, rows in definitions.items():
            self._with_patterns[paradigm] = any(map(self._has_pattern, rows))
        self._by_opening: dict[str, list[DixEntry]] = {}
        self._pattern_entries: list[DixEntry] = []
        self._by_lemma: dict[str, list[DixEntry]] = {}
        for entry in entries:
            self._index(entry)
        self._longest_opening = max(map(len, self._by_opening), default=0)
        self._any_pattern = "|".join(map(self._as_pattern, self._pattern_entries))
        self._tables.clear()

    def knows(self, form: str) -> bool:
        """Whether the analyser would read the form. As in `lt-proc`, a capital also matches its small letter."""
        return next(self._readings(form, exact=False), None) is not None

    def analyses(self, form: str, *, exact: bool = False) -> list[Analysis]:
        """Every reading of the form. `exact` keeps to its own case and leaves regular expressions out."""
        found = (
            Analysis(*lemma_and_tags(text), entry.stem, entry.paradigm, text)
            for entry, text in self._readings(form, exact)
        )
        return list(dict.fromkeys(found))

    def entries(self, lemma: str) -> list[DixEntry]:
        """The entries of a lemma, in the order of the file. A multiword is found with or without its `#`."""
        return list(self._by_lemma.get(lemma.replace("#", ""), ()))

    def forms(self, entry: DixEntry) -> list[Inflection]:
        """An entry spelled out: each row holds a whole form and its whole analysis."""
        return self._spelled_out(entry, keep_earlier_restrictions=True)

    def _spelled_out(self, entry: DixEntry, keep_earlier_restrictions: bool) -> list[Inflection]:
        rows = [Inflection("", "", entry.direction)]
        for piece in entry.pieces:
            if isinstance(piece, Text):
                rows = [Inflection(left + piece.left, right + piece.right, way) for left, right, way in rows]
            elif isinstance(piece, Paradigm):
                rows = [
                    Inflection(left + ending, right + analysis, way or other)
                    for left, right, way in rows
                    for ending, analysis, other in self._table(piece)
                    if not way or way == other or (not other and keep_earlier_restrictions)
                ]
            else:
                return []
        return rows

    def table(self, paradigm: str, parameters: tuple[tuple[str, str], ...] = ()) -> tuple[Inflection, ...]:
        """A paradigm's (ending, analysis ending, direction) rows, nested paradigms included. KeyError if unknown."""
        return self._table(Paradigm(paradigm, tuple(parameters)))

    def expand(self) -> Iterator[Inflection]:
        """Every row that `lt-expand` prints, but for regular expressions. There may be millions.

        In an entry with no `r`, `lt-expand` omits a one-way beginning followed by a paradigm's two-way row, although
        `lt-comp` compiles it. `forms` and `analyses` have those rows.
        """
        for entry in self._entries:
            yield from self._spelled_out(entry, keep_earlier_restrictions=entry.restricted)

    def members(self) -> Iterator[tuple[str, Paradigm]]:
        """The entries that are no more than a stem and a paradigm."""
        for entry in self._entries:
            match entry.pieces:
                case (Text(left, right), Paradigm() as paradigm) if left == right:
                    yield unescaped(left), paradigm

    def paradigms(self) -> list[Paradigm]:
        """The paradigms that a new word could be given: not those that only serve as a part of something else."""
        every = [*self._entries, *(entry for rows in self._definitions.values() for entry in rows)]
        used = {piece.name for entry in every for piece in entry.pieces if isinstance(piece, Paradigm)}
        whole = {paradigm for _, paradigm in self.members()}
        return [paradigm for paradigm in self._definitions if paradigm in whole or paradigm.name not in used]

    def _table(self, paradigm: Paradigm) -> tuple[Inflection, ...]:
        if paradigm not in self._tables:
            rows = (row for entry in self._definitions[paradigm] for row in self.forms(entry))
            self._tables[paradigm] = tuple(dict.fromkeys(rows))
        return self._tables[paradigm]

    def _has_pattern(self, entry: DixEntry) -> bool:
        return any(
            self._with_patterns[piece] if isinstance(piece, Paradigm) else not isinstance(piece, Text)
            for piece in entry.pieces
        )

    def _as_pattern(self, entry: DixEntry) -> str:
        """A regular expression that all the entry's forms match, which spares most words the slow walk through it."""
        parts = []
        for piece in entry.pieces:
            if isinstance(piece, Paradigm):
                rows = self._definitions[piece]
                if self._with_patterns[piece] or all(isinstance(part, Text) for row in rows for part in row.pieces):
                    parts.append("|".join(dict.fromkeys(map(self._as_pattern, rows))))
                else:
                    parts.append(".*")
            else:
                parts.append(re.escape(unescaped(piece.left)) if isinstance(piece, Text) else piece.pattern)
        return "".join(f"(?:{part})" for part in parts)

    def _index(self, entry: DixEntry) -> None:
        for lemma in dict.fromkeys([lemma_and_tags(self._first_analysis(entry))[0].replace("#", ""), entry.label]):
            if lemma:
                self._by_lemma.setdefault(lemma, []).append(entry)
        if entry.direction == "RL" or not entry.pieces:
            return
        if self._has_pattern(entry):
            self._pattern_entries.append(entry)
            return
        for opening in self._openings(entry):
            self._by_opening.setdefault(opening, []).append(entry)

    def _openings(self, entry: DixEntry) -> set[str]:
        """Texts with one of which each of the entry's forms begins."""
        if isinstance(entry.pieces[0], Text) and entry.pieces[0].left:
            return {entry.pieces[0].left}
        openings = {""}
        for piece in entry.pieces:
            assert not isinstance(piece, re.Pattern)
            more = {piece.left} if isinstance(piece, Text) else {row.ending for row in self._table(piece)}
            more = {text[:_INDEXED_LETTERS] for text in more}
            openings = {(opening + text)[:_INDEXED_LETTERS] for opening in openings for text in more}
        return openings

    def _first_analysis(self, entry: DixEntry) -> str:
        text = ""
        for piece in entry.pieces:
            if isinstance(piece, Text):
                text += piece.right
            elif isinstance(piece, Paradigm) and self._definitions[piece]:
                text += self._first_analysis(self._definitions[piece][0])
        return text

    def _readings(self, form: str, exact: bool) -> Iterator[tuple[DixEntry, str]]:
        spellings = [form]
        if not exact and not form.islower():
            spellings += [form[:1].lower() + form[1:], form.lower(), form[:1] + form[1:].lower()]
            spellings += [form.title()] if form.isupper() else []
        for spelling in map(escaped, dict.fromkeys(spellings)):
            cuts = range(min(len(spelling), self._longest_opening) + 1)
            entries = [entry for cut in cuts for entry in self._by_opening.get(spelling[:cut], ())]
            if not exact and re.fullmatch(self._any_pattern, unescaped(spelling)):
                entries += self._pattern_entries
            for entry in entries:
                match entry.pieces:
                    case (Text(left, right), Paradigm() as paradigm) if spelling.startswith(left):
                        for text in self._as_ending(paradigm, spelling[len(left) :]):
                            yield entry, right + text
                    case pieces:
                        for _, text in self._walk(pieces, spelling, 0, whole=True):
                            yield entry, text

    def _as_ending(self, paradigm: Paradigm, ending: str) -> list[str]:
        """The paradigm's analyses of an ending. Words share few endings, so they are remembered."""
        if (found := self._endings.get((paradigm, ending))) is None:
            if len(self._endings) > _MOST_REMEMBERED:
                self._endings.clear()
            found = self._endings[paradigm, ending] = [text for _, text in self._step(paradigm, ending, 0, last=True)]
        return found

    def _walk(self, pieces: tuple[Piece, ...], form: str, start: int, whole: bool) -> list[tuple[int, str]]:
        """Where the pieces can end in the form, each end with its analysis. `whole` allows only the form's end."""
        match pieces:
            case ():
                return [(start, "")] if not whole or start == len(form) else []
            case (only,):
                return self._step(only, form, start, whole)
            case (Text(left, right), Paradigm() as paradigm):
                # Nearly every entry looks like this.
                steps = self._step(paradigm, form, start + len(left), whole) if form.startswith(left, start) else []
                return [(end, right + text) for end, text in steps]
        paths = [(start, "")]
        for place, piece in enumerate(pieces, 1):
            last = whole and place == len(pieces)
            paths = [(end, text + more) for at, text in paths for end, more in self._step(piece, form, at, last)]
            if not paths:
                break
        return paths

    def _step(self, piece: Piece, form: str, at: int, last: bool) -> list[tuple[int, str]]:
        ends = range(len(form) if last else at, len(form) + 1)
        if isinstance(piece, Text):
            end = at + len(piece.left)
            return [(end, piece.right)] if end in ends and form.startswith(piece.left, at) else []
        if isinstance(piece, Paradigm):
            rows = self._rows_by_opening(piece)
            entries = [entry for end in range(at, len(form) + 1) for entry in rows.get(form[at:end], ())]
            return [step for entry in entries for step in self._walk(entry.pieces, form, at, last)]
        if not piece.match(unescaped(form[at:])):
            return []
        return [(end, form[at:end]) for end in ends if piece.fullmatch(unescaped(form[at:end]))]

    def _rows_by_opening(self, paradigm: Paradigm) -> dict[str, list[DixEntry]]:
        if paradigm not in self._analysed:
            rows: dict[str, list[DixEntry]] = {}
            for entry in self._definitions[paradigm]:
                if entry.direction != "RL":
                    first = entry.pieces[0] if entry.pieces else None
                    rows.setdefault(first.left if isinstance(first, Text) else "", []).append(entry)
            self._analysed[paradigm] = rows
        return self._analysed[paradigm]
