"""XLIFF of either version, alone or several in a package: which language pair's units are read."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from pipeline.readers import markup, xliff1, xliff2
from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import KnownLabels, Pair, known_labels
from pipeline.readers.records import Content, Notice, ReadOptions, Stream, Unit
from pipeline.readers.regions import RegionFilter
from pipeline.system.locales import Locales

_DIALECTS = {"xmlns:sdl": "sdlxliff", "xmlns:mq": "mqxliff"}
_UNITS_SAMPLED = 500


def read_xliff(text: TextFile, options: ReadOptions) -> Content:
    """Open an XLIFF file of either version as a job."""
    return read_package(text.name, {"": text}, options)


def read_package(name: str, members: Mapping[str, TextFile], options: ReadOptions) -> Content:
    """Open XLIFF files, given by their names in a package, as one job."""
    known = known_labels(options)
    if len(members) > 1:
        # A Trados package also has each document in the source language's folder, with no target language.
        members = {key: text for key, text in members.items() if _has_target(text, known)} or members

    def pairs() -> Iterator[Pair]:
        locales = (_locales(found, known) for text in members.values() for found in _units(text))
        return map(_languages, filter(None, locales))

    # Each <file> of XLIFF 1.2 has a pair of its own, so the one asked for may come later.
    pair, asked = next(pairs(), None), known.pair(options.pair)
    if asked and pair and asked != pair and asked in pairs():
        pair = asked

    def stream() -> Stream:
        regions = RegionFilter(name, pair or ("", ""), options)
        for key, text in members.items():
            yield from text.notices
            for item in _stream(text, pair, regions, known):
                yield replace(item, place=f"{key}, {item.place}") if key and isinstance(item, Unit) else item
        yield from regions.finish()

    return Content(_format(next(iter(members.values()))), stream, "-".join(pair) if pair else None)


def _stream(text: TextFile, pair: Pair | None, regions: RegionFilter, known: KnownLabels) -> Stream:
    version_2 = _format(text) == "xliff2"
    has_states = version_2 and any(map(xliff2.has_state, islice(_units(text), _UNITS_SAMPLED)))
    definitions = xliff1.Definitions()
    for found in markup.elements(text, {"unit"} if version_2 else {"trans-unit", "cmt-def", "tag"}):
        if found.element.tag in ("cmt-def", "tag"):
            definitions.add(found.element)
        elif (own := _locales(found, known)) and _languages(own) != pair:
            other = "-".join(_languages(own))
            yield Notice(f"its {other} units were not read. Read it again with --pair {other} for those.")
        elif not own or regions.choose(own[:1], own[1:]):
            yield from xliff2.units(found, has_states) if version_2 else xliff1.units(found, definitions, known)


def _format(text: TextFile) -> str:
    root = markup.root(text)
    if root.get("version", "").startswith("2") or "srcLang" in root.attrib:
        return "xliff2"
    return next((name for key, name in _DIALECTS.items() if key in root.attrib), "xliff")


def _units(text: TextFile) -> Iterator[markup.PlacedElement]:
    return markup.elements(text, {"unit", "trans-unit"})


def _has_target(text: TextFile, known: KnownLabels) -> bool:
    locales = next((_locales(found, known) for found in _units(text)), None)
    return locales is not None and locales[0] != locales[1]


def _locales(found: markup.PlacedElement, known: KnownLabels) -> Locales | None:
    source = found.inherited("source-language") or found.inherited("srcLang")
    target = found.inherited("target-language") or found.inherited("trgLang")
    if not target and (element := found.element.find("target")) is not None:
        target = element.get("lang")
    return (known.locale(source), known.locale(target)) if source and target else None


def _languages(locales: Locales) -> Pair:
    return locales[0].language, locales[1].language
