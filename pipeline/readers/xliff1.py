"""The units of XLIFF 1.2, with what Trados (SDLXLIFF), memoQ and Phrase add to them."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from pipeline.readers.breaks import is_break_code, is_break_kind
from pipeline.readers.cleaning import clean, plain_words
from pipeline.readers.inline import mark_breaks, text_of
from pipeline.readers.known_labels import KnownLabels
from pipeline.readers.markup import PlacedElement
from pipeline.readers.origins import is_machine
from pipeline.readers.records import Notice, Stream, Unit
from pipeline.readers.statuses import apply_status
from pipeline.readers.text_tags import without_tags

_PHRASE_TAG = re.compile(r"\s*(?:\{(\d+)[>}]|<(\d+)\})\s*")


@dataclass
class Definitions:
    """What Trados keeps in a file's header: its comments, and the ids of the tags that are breaks."""

    comments: dict[str, str] = field(default_factory=dict)
    breaks: set[str] = field(default_factory=set)

    def add(self, element: Element) -> None:
        name = element.get("id", "")
        if element.tag == "cmt-def":
            self.comments[name] = " ".join(element.itertext())
        elif any(is_break_kind(code.get("name", "")) or is_break_code(code.text or "") for code in element[:1]):
            self.breaks.add(name)
        else:
            self.breaks.discard(name)


@dataclass(frozen=True)
class _Proposal:
    """MT output offered for a unit. `doubt` is set where nothing says that it is MT, or that it is not."""

    mid: str | None
    source: str
    target: Element
    engine: str
    doubt: Notice | None = None


def units(found: PlacedElement, definitions: Definitions, known: KnownLabels) -> Stream:
    """Yield a unit for each segment of a `trans-unit`, with the MT that was offered for it."""
    unit = found.element
    source, target = unit.find("source"), unit.find("target")
    if found.inherited("translate") == "no":
        return
    if source is None:
        yield Unit(found.place, fault=f"the unit '{unit.get('id', '')}' has no <source>.")
        return
    mark_breaks(unit, ("id",), definitions.breaks)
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
        mt, proposal = _proposed_mt(proposals, mid, text, alone=len(sources) == 1)
        if proposal and proposal.doubt:
            yield proposal.doubt
        marks = targets[mid].iter("mrk") if mid in targets else ()
        remarks = [definitions.comments.get(mark.get("cid", ""), "") for mark in marks]
        text, mt, final = _with_phrase_breaks(unit, text, mt, text_of(targets.get(mid)))
        engine = proposal.engine if proposal else ""
        read = Unit(found.place, text, mt, final, "\n".join([*notes, *remarks]), engine=engine)
        yield apply_status(read, unit, mid, targets.get(mid))


def _with_phrase_breaks(unit: Element, *texts: str) -> tuple[str, ...]:
    """Put a space for each of Phrase's tags, such as `{1}`, whose code in the unit's metadata is a break."""
    marks = unit.iterfind("tunit-metadata/mark")
    breaks = {
        mark.get("id")
        for mark in marks
        if is_break_code(mark.findtext("content", "")) or is_break_kind(mark.findtext("type", ""))
    }
    if not breaks:
        return texts
    spaced = (_PHRASE_TAG.sub(lambda tag: "\n" if (tag[1] or tag[2]) in breaks else tag[0], text) for text in texts)
    return tuple(spaced)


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
    own = {text_of(part) for part in (unit.find("source"), *_segments(unit.find("seg-source")).values())}

    def is_for_unit(other: Element) -> bool:
        """Whether a proposal has no source or the unit's own. MT is never made from another text; a match is."""
        source = text_of(other.find("source"))
        return not source.strip() or source in own or _words(source, known) in (_words(text, known) for text in own)

    yield from (_Proposal(None, "", target, engine) for target, engine in _memoq_mt(unit, is_for_unit))
    language = found.inherited("target-language")
    for other in unit.findall("alt-trans"):
        target = other.find("target")
        if target is None or other.get("alttranstype") == "reference" or not text_of(target).strip():
            continue
        tag = target.get("lang") or other.get("lang")
        if language and tag and not known.locale(tag).agrees_with(known.locale(language)):
            continue
        machine = _is_machine(other, target)
        if machine is False or not is_for_unit(other):
            continue
        proposal = _Proposal(other.get("mid"), clean(text_of(other.find("source"))), target, other.get("origin", ""))
        origin = f"from '{other.get('origin')}'" if other.get("origin") else "with no origin"
        doubt = Notice(f"<alt-trans> {origin} was taken for MT, as it has no sign of a translation memory.")
        yield proposal if machine else replace(proposal, doubt=doubt)


def _words(text: str, known: KnownLabels) -> str:
    return "".join(plain_words(without_tags([clean(text)], known)[0]))


def _memoq_mt(unit: Element, is_for_unit: Callable[[Element], bool]) -> Iterator[tuple[Element, str]]:
    """Yield the targets that memoQ had from an engine, with its name: the inserted match, then earlier versions."""
    for version in (unit, *filter(is_for_unit, unit.iterfind("minorversions/historical-unit"))):
        engine = ""
        for match in version.iterfind("insertedmatch"):
            if match.get("matchtype", "1" if match.get("source", "").startswith("MT /") else "") == "1":
                engine = match.get("source", "MT")
                if text_of(target := match.find("target")).strip() and target is not None:
                    yield target, engine
        status = version.get("status")
        is_raw = status == "MachineTranslated" or (status == "PreTranslated" and engine)
        if is_raw and text_of(target := version.find("target")).strip() and target is not None:
            yield target, engine


def _is_machine(other: Element, target: Element) -> bool | None:
    """Whether an `alt-trans` is MT: False for a memory's match or an earlier version, None if the file does not say."""
    quality = other.get("match-quality", "")
    is_scored = any(digit in quality for digit in "123456789")
    names = ("origin", "tool", "tool-id", "extype", "match-quality")
    for label in (target.get("state-qualifier", ""), *(other.get(name, "") for name in names)):
        if (verdict := is_machine(label, is_scored=is_scored)) is not None:
            return verdict
    kind = other.get("alttranstype", "proposal")
    return is_machine(kind) or (False if is_scored or kind != "proposal" else None)


def _proposed_mt(proposals: list[_Proposal], mid: str, source: str, alone: bool) -> tuple[str, _Proposal | None]:
    for proposal in proposals:
        if mid and mid in (segments := _segments(proposal.target)) and proposal.mid in (None, mid):
            return text_of(segments[mid]), proposal
        if proposal.mid == mid if proposal.mid and mid else alone or proposal.source == clean(source):
            return text_of(proposal.target), proposal
    return "", None
