"""Two languages of a translation memory, whatever its format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pipeline.errors import InputError
from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import KnownLabels, Pair, known_labels
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit
from pipeline.readers.regions import RegionFilter
from pipeline.system.locales import Locale

_UNITS_SAMPLED = 2000
_PAIRS_NAMED = 8


@dataclass(frozen=True, slots=True)
class Variant:
    """A unit's text in one language. It is the "source" only in a file that cannot be read in the other direction."""

    locale: Locale
    text: str
    role: Literal["source", "mt", "person"] = "person"
    engine: str = ""


@dataclass(frozen=True, slots=True)
class MemoryUnit:
    """One text in several languages. `source` is the language that it was translated from, if the file says."""

    place: str
    variants: Sequence[Variant] = ()
    source: str = ""
    comment: str = ""
    fault: str | None = None

    @property
    def direction(self) -> Pair | None:
        """The pair of a unit that serves in one direction only, as those of Wikipedia's dumps do."""
        source = next((each.locale.language for each in self.variants if each.role == "source"), None)
        targets = (each.locale.language for each in self.variants if each.role != "source")
        return (source, next(targets, "")) if source else None


def read_memory(
    text: TextFile, format: str, units: Callable[[], Iterator[MemoryUnit]], options: ReadOptions
) -> Content:
    """Open a memory as a job. It has MT only where a unit keeps the engine's version beside a person's."""
    known = known_labels(options)
    pair = _pair(text.name, units(), known.pair(options.pair), known)

    def stream() -> Stream:
        yield from text.notices
        regions = RegionFilter(text.name, pair, options)
        others: dict[str, None] = {}
        for unit in units():
            direction = unit.direction
            if unit.fault:
                yield Unit(unit.place, fault=unit.fault)
            elif direction in (None, pair, (pair[0], "")):
                yield _unit(unit, regions, is_wikipedia=direction is not None)
            elif direction and direction[1]:
                others["-".join(direction)] = None
        if others:
            yield Notice(f"its {_listed(others)} units were not read. Read it again with --pair for those.")
        yield from regions.finish()

    return Content(format, stream, "-".join(pair))


def _unit(unit: MemoryUnit, regions: RegionFilter, *, is_wikipedia: bool) -> Unit:
    filled = [variant for variant in unit.variants if variant.text.strip()]
    locales = [variant.locale for variant in filled]
    if not (chosen := regions.choose(locales, locales)):
        return Unit(unit.place, lacking=True)
    source = next((each.text for each in filled if each.locale == chosen[0] and each.role != "mt"), "")
    targets = {each.role: each for each in reversed(filled) if each.locale == chosen[1]}
    mt, final = (targets.get(role, Variant(chosen[1], "")) for role in ("mt", "person"))
    read = Unit(unit.place, source, mt.text, final.text or mt.text, unit.comment, engine=mt.engine)
    return replace(read, lacking=not source, unconfirmed=not final.text, has_footnotes=is_wikipedia)


def _pair(name: str, units: Iterator[MemoryUnit], asked: Pair | None, known: KnownLabels) -> Pair:
    """The pair asked for, which a memory serves in either direction; else the only one that the file can mean."""
    languages: dict[str, None] = {}
    directions: dict[str, None] = {}
    source, fault = "", None
    for count, unit in enumerate(units):
        if direction := unit.direction:
            if direction[1] and asked in (None, direction):
                return direction
            directions |= {"-".join(direction): None} if direction[1] else {}
            continue
        source, fault = source or unit.source, fault or (unit.fault and f"{name}, {unit.place}: {unit.fault}")
        languages |= dict.fromkeys(variant.locale.language for variant in unit.variants)
        if set(asked) <= set(languages) if asked else count > _UNITS_SAMPLED:
            break
    languages.pop("", None)
    if asked and set(asked) <= set(languages):
        return asked
    if not languages and not directions:
        raise InputError(fault or f"{name}: the file holds no segments.")
    held = f"{name}: the memory's languages are {_listed(languages | directions)}"
    if asked:
        raise InputError(f"{held}, so it has nothing for {'-'.join(asked)}. Check --pair.")
    if source in languages and len(languages) == 2:
        return source, next(language for language in languages if language != source)
    if (named := known.pair(known.pair_in_name(name))) and set(named) <= set(languages):
        return named
    raise InputError(f"{held}. Name the source and the target with --pair.")


def _listed(names: dict[str, None]) -> str:
    return ", ".join(list(names)[:_PAIRS_NAMED]) + (", …" if len(names) > _PAIRS_NAMED else "")
