"""The JSON dumps of Wikipedia's Content Translation: a paragraph with its MT and the text that was published."""

from collections.abc import Iterator

from pipeline.readers.decoding import TextFile
from pipeline.readers.json_records import JsonObject, records
from pipeline.readers.known_labels import KnownLabels, known_labels
from pipeline.readers.memories import MemoryUnit, Variant, read_memory
from pipeline.readers.records import Content, ReadOptions

# With these the editor began from a copy of the source or from nothing.
_NO_ENGINES = ("source", "scratch", "source-mt", "disable-mt", "no-mt")


def is_dump(record: object) -> bool:
    """Whether a JSON record is one of a Content Translation dump."""
    members = dict(record) if isinstance(record, JsonObject) else {}
    return "sourceLanguage" in members and any(isinstance(members.get(key), JsonObject) for key in ("source", "target"))


def read_dump(text: TextFile, options: ReadOptions) -> Content:
    """Open a dump, of plain text or of HTML, as a job."""
    known = known_labels(options)

    def units() -> Iterator[MemoryUnit]:
        for place, record in records(text):
            yield MemoryUnit(place, fault=record) if isinstance(record, str) else _unit(place, record, known)

    return read_memory(text, "wikipedia", units, options)


def _unit(place: str, record: JsonObject, known: KnownLabels) -> MemoryUnit:
    members = dict(record)

    def value(key: str, inner: str) -> str:
        part = members.get(key)
        found = dict(part).get(inner) if isinstance(part, JsonObject) else None
        return found if isinstance(found, str) else ""

    tags = [tag for key in ("sourceLanguage", "targetLanguage") if isinstance(tag := members.get(key), str) and tag]
    if len(tags) < 2:
        return MemoryUnit(place, fault="the unit has no sourceLanguage or no targetLanguage.")
    source, target = map(known.locale, tags)
    engine = value("mt", "engine")
    variants = (
        Variant(source, value("source", "content"), "source"),
        Variant(target, "" if engine in _NO_ENGINES else value("mt", "content"), "mt", engine),
        Variant(target, value("target", "content")),
    )
    return MemoryUnit(place, variants, source.language)
