"""The units of XLIFF 1.2, with what Trados (SDLXLIFF) and memoQ add to them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from pipeline.readers.cleaning import clean, plain_words
from pipeline.readers.inline import has_changes, text_of
from pipeline.readers.known_labels import KnownLabels
from pipeline.readers.markup import PlacedElement
from pipeline.readers.records import Notice, Stream, Unit

_MEMORY = re.compile(r"\b(?:tm\d*|tmx|sdltm|tms|\w*memor\w+|fuzzy|exact|id match|glossary|repository|inherited)\b")
_MACHINE = re.compile(
    r"\b(?:[nsa]?mt|machine\w*|engine|neural|apertium|deep ?l|google\w*|microsoft|bing|amazon|moses|marian|systran"
    r"|modern ?mt|etranslation|language weaver|pahomts|llm|\w*gpt\w*|open ?ai|autom[aá]tica)\b"
)
_MT_ORIGINS = ("mt", "nmt", "amt", "adaptive-mt", "automatic-translation")
_NOT_BEGUN = ("new", "needs-translation", "NotStarted")
_UNCHECKED = ("Draft", "Unspecified", "PreTranslated", "MachineTranslated")
_REVIEWED = ("ApprovedTranslation", "RejectedTranslation", "ApprovedSignOff", "RejectedSignOff")


@dataclass(frozen=True)
class _Proposal:
    """MT output offered for a unit. `doubt` is set where nothing says that it is MT, or that it is not."""

    mid: str | None
    source: str
    target: Element
    doubt: Notice | None = None


def units(found: PlacedElement, comments: Mapping[str, str], known: KnownLabels) -> Stream:
    """Yield a unit for each segment of a `trans-unit`, with the MT that was offered for it."""
    unit = found.element
    source, target = unit.find("source"), unit.find("target")
    if found.inherited("translate") == "no":
        return
    if source is None:
        yield Unit(found.place, fault=f"the unit '{unit.get('id', '')}' has no <source>.")
        return
    proposals = sorted(_proposals(found, known), key=lambda proposal: proposal.doubt is not None)
    sources, targets = _segments(unit.find("seg-source")), _segments(target)
    if len(sources) == 1 and not targets and target is not None:
        targets = dict.fromkeys(sources, target)
    if not sources or _is_whole(sources, targets, target, proposals):
        proposals = [proposal for proposal in proposals if proposal.mid not in sources]
        sources, targets = {"": source}, {} if target is None else {"": target}
    notes = [" ".join(note.itertext()) for note in (*unit.findall("note"), *unit.findall("comments/comment"))]
    for mid, segment in sources.items():
        if not clean(text := text_of(segment)):
            continue
        mt, doubt = _proposed_mt(proposals, mid, text, alone=len(sources) == 1)
        if doubt:
            yield doubt
        marks = targets[mid].iter("mrk") if mid in targets else ()
        remarks = [comments.get(mark.get("cid", ""), "") for mark in marks]
        read = Unit(found.place, text, mt, text_of(targets.get(mid)), "\n".join([*notes, *remarks]))
        yield _apply_status(read, unit, mid, targets.get(mid))


def _segments(parent: Element | None) -> dict[str, Element]:
    marks = [mark for mark in parent.iter("mrk") if mark.get("mtype") == "seg"] if parent is not None else []
    return {mark.get("mid") or f"#{number}": mark for number, mark in enumerate(marks)}


def _is_whole(
    sources: dict[str, Element], targets: dict[str, Element], target: Element | None, proposals: list[_Proposal]
) -> bool:
    """Whether a segmented unit must be read in one piece, because its translation or its MT is not segmented."""
    if not targets:
        return bool(clean(text_of(target)))
    finished = all(clean(text_of(targets.get(mid))) for mid in sources)
    matched = any(_proposed_mt(proposals, mid, text_of(sources[mid]), len(sources) == 1)[0] for mid in sources)
    return finished and not matched and any(proposal.mid is None for proposal in proposals)


def _proposals(found: PlacedElement, known: KnownLabels) -> Iterator[_Proposal]:
    unit = found.element
    for match in unit.findall("insertedmatch"):
        from_engine = match.get("matchtype") == "1" or match.get("source", "").startswith("MT /")
        if from_engine and (target := match.find("target")) is not None:
            yield _Proposal(None, "", target)
    language = found.inherited("target-language")
    own = {clean(text_of(part)) for part in (unit.find("source"), *_segments(unit.find("seg-source")).values())}
    for other in unit.findall("alt-trans"):
        target = other.find("target")
        if target is None or other.get("alttranstype") == "reference":
            continue
        if language and known.code(target.get("lang") or other.get("lang") or language) != known.code(language):
            continue
        proposal = _Proposal(other.get("mid"), clean(text_of(other.find("source"))), target)
        machine = _is_machine(other, target)
        if machine:
            yield proposal
        elif machine is None and (not proposal.source or proposal.source in own):
            origin = f"from '{other.get('origin')}'" if other.get("origin") else "with no origin"
            doubt = Notice(f"<alt-trans> {origin} was taken for MT, as it has no sign of a translation memory.")
            yield replace(proposal, doubt=doubt)


def _is_machine(other: Element, target: Element) -> bool | None:
    """Whether an `alt-trans` is MT: False for a memory's match or an earlier version, None if the file does not say."""
    qualifier, origin, tool, quality = (
        " ".join(plain_words(label))
        for label in (
            target.get("state-qualifier", ""),
            other.get("origin", ""),
            " ".join(other.get(name, "") for name in ("tool", "tool-id", "extype", "alttranstype")),
            other.get("match-quality", ""),
        )
    )
    for label in (qualifier, origin, tool, quality):
        if _MEMORY.search(label) and "mt" not in label.split():
            return False
        if _MACHINE.search(label):
            return True
    scored = any(digit in quality for digit in "123456789")
    return False if scored or other.get("alttranstype", "proposal") != "proposal" else None


def _proposed_mt(proposals: list[_Proposal], mid: str, source: str, alone: bool) -> tuple[str, Notice | None]:
    for proposal in proposals:
        if mid and mid in (segments := _segments(proposal.target)) and proposal.mid in (None, mid):
            return text_of(segments[mid]), proposal.doubt
        if proposal.mid == mid if proposal.mid and mid else alone or proposal.source == clean(source):
            return text_of(proposal.target), proposal.doubt
    return "", None


def _apply_status(read: Unit, unit: Element, mid: str, segment: Element | None) -> Unit:
    """Correct a unit's MT and final text by the status that the translation tool gave it.

    A target that a tool filled in, and nobody has checked, is no translation. Checked and unchanged, it is both.
    """
    target = unit.find("target")
    states = target.attrib if target is not None else {}
    trados = next((s for s in unit.iterfind("seg-defs/seg") if s.get("id") == mid.replace("_x0020_", " ")), None)
    status = unit.get("status") or states.get("state", "")
    origin, before, percent = "", "", unit.get("percent", "100")
    if trados is not None:
        status, origin, percent = trados.get("conf", "Unspecified"), trados.get("origin", ""), trados.get("percent", "")
        before = next((earlier.get("origin", "") for earlier in trados.iterfind("prev-origin")), "")
    if has_changes(segment) and not read.mt and status not in _REVIEWED and {origin, before} & set(_MT_ORIGINS):
        return replace(read, mt=text_of(segment, changes=False))
    raw = origin in _MT_ORIGINS or status == "MachineTranslated"
    fuzzy = (origin == "tm" or status == "PreTranslated") and percent.isdigit() and int(percent) < 100
    suggested = states.get("state-qualifier") in ("mt-suggestion", "leveraged-mt") and not read.mt
    unchecked = suggested and unit.get("approved") != "yes" and (not status or status.startswith("needs-"))
    if status in _NOT_BEGUN or unchecked or (status in _UNCHECKED and (raw or fuzzy or origin == "source")):
        return replace(read, final="")
    return replace(read, mt=read.mt or read.final) if raw else read
