"""The units of XLIFF 2, with MT from the Translation Candidates module (`mtc:match`)."""

import re
from xml.etree.ElementTree import Element

from pipeline.readers.breaks import is_break_code
from pipeline.readers.cleaning import clean
from pipeline.readers.inline import code_of, mark_breaks, text_of
from pipeline.readers.markup import PlacedElement
from pipeline.readers.records import Stream, Unit

_DATA_REFERENCES = ("dataRef", "dataRefStart", "dataRefEnd")
_MT_SUBSTATE = re.compile(r"\w+:(?:n?mt|machine.?translat\w+)", re.IGNORECASE)


def has_state(found: PlacedElement) -> bool:
    return any("state" in segment.attrib for segment in found.element.iterfind("segment"))


def units(found: PlacedElement, has_states: bool) -> Stream:
    """Yield a unit for each segment of an XLIFF 2 `unit`, with the MT that was offered for it.

    A segment with no state is `initial` by the standard, but many tools write none at all. So it counts as that only
    in a file that `has_states`, and only if its target is the MT unchanged.
    """
    unit = found.element
    if found.inherited("translate") == "no":
        return
    for owner in (*unit.iterfind("matches/match"), unit):
        breaks = {data.get("id", "") for data in owner.iterfind("originalData/data") if is_break_code(code_of(data))}
        mark_breaks(owner, _DATA_REFERENCES, breaks)
    # A match with no type comes from a translation memory, and a reference is in some other language.
    matches = [m for m in unit.iterfind("matches/match") if m.get("type") == "mt" and m.get("reference") != "yes"]
    notes = "\n".join(note.text or "" for note in unit.iterfind("notes/note"))
    segments = unit.findall("segment")
    for segment in segments:
        if segment.find("source") is None:
            yield Unit(found.place, fault=f"a segment of the unit '{unit.get('id', '')}' has no <source>.")
        elif source := clean(text_of(segment.find("source"))):
            fitting = (match for match in matches if _is_for(match, segment, source, unit, len(segments) == 1))
            mt, engine = next(((text_of(each.find("target")), each.get("origin", "")) for each in fitting), ("", ""))
            final, state = text_of(segment.find("target")), segment.get("state")
            is_unedited = clean(final) == clean(mt)
            is_raw = state == "translated" and bool(_MT_SUBSTATE.fullmatch(segment.get("subState", "")))
            is_initial = state == "initial" or (state is None and has_states and is_unedited)
            unconfirmed = is_initial or (is_raw and (is_unedited or not mt))
            yield Unit(found.place, source, mt, final, notes, unconfirmed=unconfirmed, engine=engine)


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
