"""The text of a segment in XLIFF or TMX, without its inline tags."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from pipeline.readers.breaks import BREAK, EDGE, LONE, close_up, is_break_code, is_break_kind

# These hold the original document's formatting code, or nothing. Every other tag holds text.
_LONE_CODES = frozenset({"ph", "ut", "x"})
_CODES = _LONE_CODES | {"bpt", "ept", "it", "bx", "ex", "sc", "ec", "sm", "em"}
_SPANS = frozenset({"g", "pc", "hi"})
_KINDS = ("ctype", "type", "subType", "fs")
_EQUIVALENTS = ("equiv-text", "equiv", "equivStart", "equivEnd", "disp", "dispStart", "dispEnd")


def text_of(element: Element | None, *, changes: bool = True) -> str:
    """The text with tracked changes accepted or, with `changes=False`, as it was before them."""
    if element is None:
        return ""
    return close_up("".join(_pieces(element, "del" if changes else "ins")))


def has_changes(element: Element | None) -> bool:
    return element is not None and any(_change(mark) for mark in element.iter("mrk"))


def mark_breaks(unit: Element, references: Iterable[str], breaks: set[str]) -> None:
    """Mark as a break each tag that has one of the ids `breaks` in one of the attributes `references`.

    XLIFF 2 and Trados keep a tag's original code apart from the tag.
    """
    for tag in unit.iter() if breaks else ():
        if (tag.tag in _CODES or tag.tag in _SPANS) and any(tag.get(name) in breaks for name in references):
            tag.set("ctype", "lb")


def code_of(element: Element) -> str:
    """The original code that an element holds, with XLIFF 2's `cp` as its character."""
    return "".join(_pieces(element, "del")).replace(BREAK, "\n")


def _pieces(element: Element, dropped: str) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _CODES:
            yield BREAK if _is_break(child, child.text or "") else LONE if child.tag in _LONE_CODES else EDGE
        elif child.tag == "cp":
            yield BREAK if child.get("hex", "").upper().lstrip("0") in ("9", "A", "B", "C", "D") else ""
        elif _change(child) != dropped:
            edge = "" if child.tag not in _SPANS else BREAK if _is_break(child, "") else EDGE
            yield from (edge, *_pieces(child, dropped), edge)
        yield child.tail or ""


def _is_break(tag: Element, code: str) -> bool:
    kinds = filter(None, map(tag.get, _KINDS))
    codes = filter(None, (code, *map(tag.get, _EQUIVALENTS)))
    return any(map(is_break_kind, kinds)) or any(map(is_break_code, codes))


def _change(mark: Element) -> str | None:
    """Whether Trados or memoQ tracks this mark's text as put in ("ins") or taken out ("del")."""
    kind = mark.get("mtype", "")
    if kind == "x-mq-tc":
        return mark.get("tctype")
    if kind.startswith("x-sdl-"):
        return {"added": "ins", "deleted": "del"}.get(kind.rpartition("-")[2])
    return None
