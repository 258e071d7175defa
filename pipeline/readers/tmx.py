"""TMX: the units of a translation memory, with who or what made each text."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from pipeline.readers import markup
from pipeline.readers.decoding import TextFile
from pipeline.readers.inline import text_of
from pipeline.readers.known_labels import KnownLabels, known_labels
from pipeline.readers.memories import MemoryUnit, Variant, read_memory
from pipeline.readers.origins import is_machine, is_machine_author
from pipeline.readers.records import Content, ReadOptions

_CONFIRMED = ("translated", "approvedtranslation", "approvedsignoff")


def read_tmx(text: TextFile, options: ReadOptions) -> Content:
    """Open a TMX file as a job."""
    known = known_labels(options)

    def units() -> Iterator[MemoryUnit]:
        default = ""
        for found in markup.elements(text, {"header", "tu"}):
            unit = found.element
            source = known.code(unit.get("srclang", "")) or default
            if unit.tag == "header":
                default = source
                continue
            notes = "\n".join(note.text or "" for note in unit.iter("note"))
            yield MemoryUnit(found.place, list(_variants(unit, source, known)), source, notes)

    return read_memory(text, "tmx", units, options)


def _variants(unit: Element, source: str, known: KnownLabels) -> Iterator[Variant]:
    variants = [(known.locale(variant.get("lang", "")), variant) for variant in unit.iterfind("tuv")]
    if not any(locale.language == source for locale, _ in variants) and variants:
        source = variants[0][0].language
    for locale, variant in variants:
        text, own = text_of(variant.find("seg")), _properties(variant)
        if own.get("origin") == "source":
            yield Variant(locale, text, "source")
        elif locale.language != source and _is_raw_mt(unit, variant):
            yield Variant(locale, text, "mt")
        else:
            yield Variant(locale, text)


def _is_raw_mt(unit: Element, variant: Element) -> bool:
    """Whether an engine made a text, and no person has changed or confirmed it since."""
    properties = _properties(unit) | _properties(variant)
    if is_machine(properties.get("origin", ""), is_scored=True):
        return properties.get("confirmationlevel") not in _CONFIRMED
    authors = (element.get(name) for element in (variant, unit) for name in ("changeid", "creationid"))
    return is_machine_author(next(filter(None, authors), ""))


def _properties(element: Element) -> dict[str, str]:
    found = element.iterfind("prop")
    return {prop.get("type", "").lower().removeprefix("x-"): (prop.text or "").strip().lower() for prop in found}
