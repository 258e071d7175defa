"""The units of XLIFF 2, with MT from the Translation Candidates module (`mtc:match`)."""

from xml.etree.ElementTree import Element

from pipeline.readers.cleaning import clean
from pipeline.readers.inline import text_of
from pipeline.readers.markup import PlacedElement
from pipeline.readers.records import Stream, Unit


def units(found: PlacedElement) -> Stream:
    """Yield a unit for each segment of an XLIFF 2 `unit`, with the MT that was offered for it."""
    unit = found.element
    if found.inherited("translate") == "no":
        return
    # A match with no type comes from a translation memory, and a reference is in some other language.
    matches = [m for m in unit.iterfind("matches/match") if m.get("type") == "mt" and m.get("reference") != "yes"]
    notes = "\n".join(note.text or "" for note in unit.iterfind("notes/note"))
    segments = unit.findall("segment")
    for segment in segments:
        if segment.find("source") is None:
            yield Unit(found.place, fault=f"a segment of the unit '{unit.get('id', '')}' has no <source>.")
        elif source := clean(text_of(segment.find("source"))):
            fitting = (match for match in matches if _is_for(match, segment, source, unit, len(segments) == 1))
            mt = next((text_of(match.find("target")) for match in fitting), "")
            final = text_of(segment.find("target"))
            untouched = segment.get("state") == "initial" and clean(final) in (source, clean(mt))
            yield Unit(found.place, source, mt, "" if untouched else final, notes)


def _is_for(match: Element, segment: Element, source: str, unit: Element, alone: bool) -> bool:
    """Whether a match is the MT of this whole segment.

    `ref` points at the segment or at a span in it, which must be all of it: MT of a phrase is not the segment's.
    """
    ref = match.get("ref", "").rpartition("#")[2].rpartition("/")[2].rpartition("=")[2]
    if ref and ref == segment.get("id"):
        return True
    same_source = clean(text_of(match.find("source"))) == source
    for mark in segment.iter():
        if ref and mark.tag in ("mrk", "sm") and mark.get("id") == ref:
            return same_source or clean(text_of(mark)) == source
    return same_source or (alone and ref in ("", unit.get("id")) and match.find("source") is None)
