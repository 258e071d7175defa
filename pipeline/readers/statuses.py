"""What the status that a tool gave an XLIFF 1.2 segment says of its target: a person's work, raw MT, or neither."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from pipeline.readers.cleaning import clean
from pipeline.readers.inline import has_changes, text_of
from pipeline.readers.records import Unit

_MT_ORIGINS = ("mt", "nmt", "amt", "adaptive-mt", "automatic-translation", "automated-translation")
_NOT_BEGUN = ("new", "needs-translation", "NotStarted")
_UNCHECKED = ("Draft", "Unspecified", "PreTranslated", "MachineTranslated", "AssembledFromFragments")
_REVIEWED = ("ApprovedTranslation", "RejectedTranslation", "ApprovedSignOff", "RejectedSignOff")
_MT_STATE = re.compile(r"x-(?:n?mt|machine.?translat\w+)", re.IGNORECASE)


def apply_status(read: Unit, unit: Element, mid: str, segment: Element | None) -> Unit:
    """Correct a unit's MT and final text by the status that the translation tool gave it.

    A target that a tool filled in, and nobody has checked, is no translation. Checked and unchanged, it is both.
    """
    # Phrase gives the step of the workflow at which a segment was confirmed.
    if unit.get("confirmed") in ("0", "false"):
        return replace(read, unconfirmed=True)
    target = unit.find("target")
    states = target.attrib if target is not None else {}
    trados = next((s for s in unit.iterfind("seg-defs/seg") if s.get("id") == mid.replace("_x0020_", " ")), None)
    status = unit.get("status") or states.get("state", "")
    origin, before, percent = "", "", unit.get("percent", "100")
    if trados is not None:
        status, origin, percent = trados.get("conf", "Unspecified"), trados.get("origin", ""), trados.get("percent", "")
        before = next((earlier.get("origin", "") for earlier in trados.iterfind("prev-origin")), "")
        read = read if read.mt else _with_language_weaver(read, trados)
    if has_changes(segment) and not read.mt and status not in _REVIEWED and {origin, before} & set(_MT_ORIGINS):
        return replace(read, mt=text_of(segment, changes=False))
    is_unedited = clean(read.mt) == clean(read.final)
    raw = origin in _MT_ORIGINS or status == "MachineTranslated"
    fuzzy = (origin == "tm" or status == "PreTranslated") and percent.isdigit() and int(percent) < 100
    filled_in = raw or fuzzy or is_unedited or origin in ("source", "auto-propagated")
    if status in _NOT_BEGUN or (status in _UNCHECKED and filled_in) or _awaits_review(read, unit, status, states):
        return replace(read, unconfirmed=True)
    return replace(read, mt=read.mt or read.final) if raw else read


def _awaits_review(read: Unit, unit: Element, status: str, states: dict[str, str]) -> bool:
    """Whether XLIFF's own attributes, or memoQ's, show a suggestion that nobody has changed or approved."""
    if unit.get("approved") == "yes":
        return False
    is_open = status.startswith("needs-") or status == "PartiallyEdited" or (not status and "approved" in unit.attrib)
    qualifier = states.get("state-qualifier")
    is_suggested = qualifier in ("mt-suggestion", "leveraged-mt", "fuzzy-match") and (is_open or not status)
    is_suggested |= _MT_STATE.fullmatch(status) is not None
    return (is_open or is_suggested) and clean(read.mt) == clean(read.final) if read.mt else is_suggested


def _with_language_weaver(read: Unit, definition: Element) -> Unit:
    """Add the MT that Language Weaver keeps with a Trados segment, or with one of its earlier origins."""
    for origin in definition.iter():
        for value in origin.iterfind("value"):
            if value.get("key") == "nmt_translation":
                return replace(read, mt=text_of(value), engine=origin.get("origin-system", ""))
    return read
