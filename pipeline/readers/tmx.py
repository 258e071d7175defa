"""TMX: two languages of a translation memory. It holds no MT."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from pipeline.errors import InputError
from pipeline.readers import markup
from pipeline.readers.cleaning import clean
from pipeline.readers.decoding import TextFile
from pipeline.readers.inline import text_of
from pipeline.readers.known_labels import KnownLabels, Pair, known_labels
from pipeline.readers.records import Content, ReadOptions, Stream, Unit

_UNITS_SAMPLED = 2000


def read_tmx(text: TextFile, options: ReadOptions) -> Content:
    """Open a translation memory as a job with no MT."""
    known = known_labels(options)
    pair = _pair(text, known.pair(options.pair), known)

    def stream() -> Stream:
        yield from text.notices
        for found in markup.elements(text, {"tu"}):
            source, final = (next(_texts(found.element, language, known), "") for language in pair)
            notes = "\n".join(note.text or "" for note in found.element.iter("note"))
            yield Unit(found.place, source, "", final, notes, lacking=not source)

    return Content("tmx", stream, "-".join(pair))


def _texts(unit: Element, language: str, known: KnownLabels) -> Iterator[str]:
    variants = (variant for variant in unit.iterfind("tuv") if known.code(variant.get("lang", "")) == language)
    return filter(None, (clean(text_of(variant.find("seg"))) for variant in variants))


def _pair(text: TextFile, asked: Pair | None, known: KnownLabels) -> Pair:
    """The pair asked for, which a memory serves in either direction; else the only one that the file can mean."""
    languages: dict[str, None] = {}
    source = None
    for count, found in enumerate(markup.elements(text, {"header", "tu"})):
        source = source or known.code(found.element.get("srclang", ""))
        languages |= dict.fromkeys(known.code(variant.get("lang", "")) for variant in found.element.iterfind("tuv"))
        if set(asked) <= set(languages) if asked else count > _UNITS_SAMPLED:
            break
    languages.pop("", None)
    if not languages:
        raise InputError(f"{text.name}: the file holds no segments.")
    held = f"{text.name}: the memory's languages are {', '.join(languages)}"
    if asked:
        if set(asked) <= set(languages):
            return asked
        raise InputError(f"{held}, so it has nothing for {'-'.join(asked)}. Check --pair.")
    if source in languages and len(languages) == 2:
        return source, next(language for language in languages if language != source)
    if (named := known.pair(known.pair_in_name(text.name))) and set(named) <= set(languages):
        return named
    raise InputError(f"{held}. Name the source and the target with --pair.")
