"""The text of a segment in XLIFF or TMX, without its inline tags."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

# These hold the original document's formatting code, or nothing. Every other tag holds text.
_CODES = frozenset({"bpt", "ept", "ph", "it", "ut", "x", "bx", "ex", "sc", "ec", "sm", "em"})
_BREAK_TYPE = re.compile(r"(?:x-|xlf:)?(?:lb|pb|br|tab|line-?break|nbsp)", re.IGNORECASE)
_BREAK_CODE = re.compile(r"\s+|\\[nrt]|&nbsp;|<(?:\w+:)?(?:br|tab)\b[^>]*>|<mq:ch val=\"\s+\"\s*/>", re.IGNORECASE)
_GAP = re.compile(r"\s*\0[\s\0]*")


def text_of(element: Element | None, *, changes: bool = True) -> str:
    """The text with tracked changes accepted or, with `changes=False`, as it was before them."""
    if element is None:
        return ""
    return _GAP.sub(" ", "".join(_pieces(element, "del" if changes else "ins")))


def has_changes(element: Element | None) -> bool:
    return element is not None and any(_change(mark) for mark in element.iter("mrk"))


def _pieces(element: Element, dropped: str) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _CODES:
            # Without this, the words on either side of a line break would run together.
            yield "\0" if _is_break(child) else ""
        elif child.tag == "cp":
            yield "\0" if child.get("hex", "").upper().lstrip("0") in ("B", "C") else ""
        elif _change(child) != dropped:
            yield from _pieces(child, dropped)
        yield child.tail or ""


def _is_break(code: Element) -> bool:
    kinds = (code.get(name, "") for name in ("ctype", "type", "subType"))
    contents = (code.text or "", code.get("equiv-text", ""), code.get("equiv", ""))
    return any(map(_BREAK_TYPE.fullmatch, kinds)) or any(map(_BREAK_CODE.fullmatch, contents))


def _change(mark: Element) -> str | None:
    """Whether Trados or memoQ tracks this mark's text as put in ("ins") or taken out ("del")."""
    kind = mark.get("mtype", "")
    if kind == "x-mq-tc":
        return mark.get("tctype")
    if kind.startswith("x-sdl-"):
        return {"added": "ins", "deleted": "del"}.get(kind.rpartition("-")[2])
    return None
