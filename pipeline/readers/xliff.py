"""XLIFF of either version: which language pair's units are read."""

from collections.abc import Iterator

from pipeline.readers import markup, xliff1, xliff2
from pipeline.readers.decoding import TextFile
from pipeline.readers.known_labels import KnownLabels, known_labels
from pipeline.readers.records import Content, Notice, ReadOptions, Stream


def read_xliff(text: TextFile, options: ReadOptions) -> Content:
    """Open an XLIFF file of either version as a job."""
    known = known_labels(options)
    root = markup.root(text)
    version_2 = root.get("version", "").startswith("2") or "srcLang" in root.attrib
    dialects = {"xmlns:sdl": "sdlxliff", "xmlns:mq": "mqxliff"}
    name = "xliff2" if version_2 else next((dialects[key] for key in dialects if key in root.attrib), "xliff")

    def pairs() -> Iterator[str]:
        units = markup.elements(text, {"unit" if version_2 else "trans-unit"})
        return filter(None, (_pair(found, known) for found in units))

    # Each <file> of XLIFF 1.2 has a pair of its own, so the one asked for may come later.
    pair = next(pairs(), None)
    asked = "-".join(known.pair(options.pair) or ())
    if asked and pair and asked != pair and asked in pairs():
        pair = asked

    def stream() -> Stream:
        yield from text.notices
        comments: dict[str, str] = {}
        for found in markup.elements(text, {"unit"} if version_2 else {"trans-unit", "cmt-def"}):
            if found.element.tag == "cmt-def":
                comments[found.element.get("id", "")] = " ".join(found.element.itertext())
            elif (own := _pair(found, known)) not in (pair, None):
                yield Notice(f"its {own} units were not read. Read it again with --pair {own} for those.")
            else:
                yield from xliff2.units(found) if version_2 else xliff1.units(found, comments, known)

    return Content(name, stream, pair)


def _pair(found: markup.PlacedElement, known: KnownLabels) -> str | None:
    source = found.inherited("source-language") or found.inherited("srcLang")
    target = found.inherited("target-language") or found.inherited("trgLang")
    if not target and (element := found.element.find("target")) is not None:
        target = element.get("lang")
    return f"{known.code(source)}-{known.code(target)}" if source and target else None
