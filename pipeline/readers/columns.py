"""Which column of a table is which: from the user's `--columns`, from a header, or from their order."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.errors import UsageError
from pipeline.readers.cleaning import clean, plain_words
from pipeline.readers.headers import TEXT_ROLES, Label
from pipeline.readers.known_labels import Pair
from pipeline.readers.regions import fitting, region_missing, region_needed
from pipeline.system.locales import Locale, Locales

ROLES = ("source", "mt", "final", "comment")
CURE = "Say which is which with --columns, as in --columns source=1,mt=2,final=3."

_SYNONYMS = {"src": "source", "target": "final", "pe": "final"}
_GAPS = ("", "-", "_", "skip")


class UnclearColumns(Exception):
    """The table can be read in more than one way, or in none. The message says why, without the file's name."""


class UnclearRegion(UnclearColumns):
    """The columns differ in their regions, and the user named none of them."""


@dataclass(frozen=True)
class Columns:
    """The index of each role's column, and the pair if the header names it."""

    index: dict[str, int]
    pair: str | None = None
    doubt: str | None = None


@dataclass(frozen=True)
class Choice:
    """The user's `--columns`: each role's column, by header, number or letter."""

    wanted: dict[str, str]
    # `source,mt,final` may list headers or say what the first three columns are. Headers are tried first.
    fallback: dict[str, int] | None = None

    @classmethod
    def parse(cls, text: str) -> "Choice":
        items = [item.strip() for item in text.split(",")]
        roles = [_role(item.partition("=")[0]) for item in items]
        if any("=" in item for item in items):
            choice = cls({role: item.partition("=")[2].strip() for role, item in zip(roles, items, strict=True)})
            given = roles
        elif all(role in ROLES or role in _GAPS for role in roles):
            given = [role for role in roles if role in ROLES]
            places = {role: roles.index(role) for role in given}
            in_order = roles == sorted(given, key=ROLES.index)
            names = items if in_order else [str(place + 1) for place in places.values()]
            choice = cls(dict(zip(given, names, strict=False)), places)
        else:
            given = ["source", "final"] if len(items) == 2 else [*ROLES, ""][: len(items)]
            choice = cls(dict(zip(given, items, strict=False)))
        columns = list(choice.wanted.values())
        complete = {"source", "final"} <= set(given) <= set(ROLES) and all(columns)
        if not complete or len(set(columns)) != len(given):
            raise UsageError(
                f"--columns: cannot make sense of '{text}'. Give source and final, and mt and comment if there are "
                "any, each a column of its own by header, number or letter: --columns source=2,mt=C,final=Revised."
            )
        return choice

    def by_header(self, cells: Sequence[str]) -> Columns | None:
        """The columns, if this row is the header that the choice names."""
        headers = [plain_words(cell) for cell in cells]
        named = {
            role: headers.index(plain_words(name))
            for role, name in self.wanted.items()
            if not name.isdigit() and plain_words(name) and plain_words(name) in headers
        }
        index = {role: named.get(role, _position(name)) for role, name in self.wanted.items()}
        found = {role: place for role, place in index.items() if place is not None}
        return Columns(found) if named and len(set(found.values())) == len(index) else None

    def by_position(self, first_row: Sequence[str]) -> Columns:
        if self.fallback:
            return Columns(self.fallback)
        index = {role: place for role, name in self.wanted.items() if (place := _position(name)) is not None}
        if len(set(index.values())) < len(self.wanted):
            raise UnclearColumns(
                f"--columns names {shown(list(self.wanted.values()))}, but the table begins {shown(first_row)}."
            )
        return Columns(index)


def _role(word: str) -> str:
    word = word.strip().lower()
    return _SYNONYMS.get(word, word)


def _position(name: str) -> int | None:
    if re.fullmatch(r"[1-9][0-9]{0,3}", name):
        return int(name) - 1
    return ord(name.upper()) - ord("A") if re.fullmatch(r"[A-Za-z]", name) else None


def shown(cells: Sequence[str]) -> str:
    texts = [clean(cell) for cell in cells[:12]]
    return " | ".join(f"'{text[:30]}…'" if len(text) > 30 else f"'{text}'" for text in texts)


def is_header(labels: Sequence[Label]) -> bool:
    """Whether a row names two different things. "Origen | Source | Source" is a segment, and names one."""
    named = [label for label in labels if label.role in TEXT_ROLES or (label.language and not label.role)]
    different, exact = len({(label.role, label.language) for label in named}), sum(label.exact for label in named)
    return (different > 1 and exact > 1) or (different > 2 and exact > 0)


def from_header(cells: Sequence[str], labels: Sequence[Label], asked: Locales | None) -> Columns:
    """The columns that a header names. `final` may be missing: the caller knows whether that will do."""
    pair = (asked[0].language, asked[1].language) if asked else None
    found = {role: _columns_with_role(labels, role, pair) for role in (*ROLES, "target")}
    bare = [place for place, label in enumerate(labels) if label.language and not label.role]
    if not found["source"] and bare:
        found["source"] = _source_among(bare, labels, pair)
    for role in ("source", "mt", "final", "target"):
        found[role] = _in_region(found[role], labels, asked, int(role != "source"))
    spoken = {labels[place].language for place in found["source"]}
    translations = [place for place in bare if labels[place].language not in spoken]
    if pair and len({labels[place].language for place in translations}) > 1:
        translations = [place for place in translations if labels[place].language == pair[1]]
    open_ones = found["target"] or _in_region(translations, labels, asked, 1)
    doubt = None
    if not found["final"]:
        found["final"] = open_ones
    elif not found["mt"] and len(open_ones) == 1:
        found["mt"] = open_ones
        doubt = f"the column {shown([cells[open_ones[0]]])} was taken for the MT. If it is not, use --columns."
    for role in ("source", "mt", "final"):
        if len(found[role]) > 1:
            rivals = [cells[place] for place in found[role]]
            several = len({labels[place].language for place in found[role]} - {None}) > 1
            cure = "Name the two languages with --pair, or the columns with --columns." if several else CURE
            raise UnclearColumns(f"any of the columns {shown(rivals)} could be the {role} text. {cure}")
    if not found["source"]:
        raise UnclearColumns(f"the header {shown(cells)} names no source column. {CURE}")
    index = {role: found[role][0] for role in ROLES if found[role]}
    source, *targets = (labels[index[role]].language for role in ("source", "final", "mt") if role in index)
    target = next(filter(None, targets), None)
    return Columns(index, f"{source}-{target}" if source and target and source != target else None, doubt)


def _in_region(places: list[int], labels: Sequence[Label], asked: Locales | None, side: int) -> list[int]:
    """Of the columns that could be the source (side 0) or a translation (side 1), those of the region asked for."""
    offered = {labels[place].locale for place in places}
    languages = {locale.language for locale in offered}
    if len(languages) != 1 or not (language := languages.pop()):
        return places
    wanted = asked[side] if asked and asked[side].language == language else Locale(language)
    if not (fits := fitting(wanted, offered)):
        raise UnclearRegion(region_missing(wanted, offered))
    if len(fits) > 1:
        others = (label.language for label in labels if label.language and label.language != language)
        other = asked[1 - side].language if asked else next(others, "en")
        raise UnclearRegion(region_needed(side, fits, (other, language) if side else (language, other)))
    return [place for place in places if labels[place].locale == fits[0]]


def _columns_with_role(labels: Sequence[Label], role: str, pair: Pair | None) -> list[int]:
    places = [place for place, label in enumerate(labels) if label.role == role]
    places = [place for place in places if labels[place].exact] or places
    language = pair and pair[0 if role == "source" else 1]
    return [place for place in places if language and labels[place].language == language] or places


def _source_among(bare: list[int], labels: Sequence[Label], pair: Pair | None) -> list[int]:
    if asked := [place for place in bare if pair and labels[place].language == pair[0]]:
        return asked
    translated = {label.language for label in labels if label.role in ("mt", "final", "target")}
    return [place for place in bare if labels[place].language not in translated][:1]
