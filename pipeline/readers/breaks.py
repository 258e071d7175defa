"""Whether the words on either side of a dropped tag are parted.

A reader puts one of three marks where a tag was, and `close_up` takes them out again.
"""

import base64
import html
import re
from contextlib import suppress

BREAK = "\0"
"""A tag that breaks a line, a list or a cell."""
LONE = "\1"
"""A tag that stands alone, and may be anything."""
EDGE = "\2"
"""The start or the end of a formatted span."""

BLOCKS = (
    "br|hr|p|div|li|ul|ol|dl|dt|dd|table|thead|tbody|tfoot|tr|td|th|caption|h[1-6]|blockquote|pre|section|article"
    "|header|footer|figure|figcaption|body|html"
)
_KIND = re.compile(
    rf"(?:x-|\w+:)?(?:html-)?(?:{BLOCKS}|lb|pb|cr|tab|nbsp|(?:line|page|soft)-?(?:break|return)|list-?item|paragraph)",
    re.IGNORECASE,
)
_NAMES = re.compile(r"""[<\[]/?([\w:-]+)|\b(?:ctype|type|val)=["']([^"']+)["']|^\\([a-z]+)""", re.IGNORECASE)
_SPACE = re.compile(r"\s+|(?:\\[nrt])+|\\(?:par|line)\b.*")
_BASE64 = re.compile(r"base64:([A-Za-z0-9+/=]+)")
_GAP = re.compile(r"\s*\0[\s\0]*")
_RUN = re.compile(r"[\1\2]+")


def is_break_kind(kind: str) -> bool:
    """Whether a tag's name or type, such as `li`, `xlf:lb` or `x-html-P`, is that of a break."""
    return _KIND.fullmatch(kind) is not None


def is_break_code(code: str) -> bool:
    """Whether the original code that a tag stands for is a break or a space. Tools escape it once or twice more."""
    if packed := _BASE64.search(code):
        with suppress(ValueError):
            code = base64.b64decode(packed[1]).decode()
    code = html.unescape(html.unescape(code))
    names = (name for groups in _NAMES.findall(code) for name in groups if name)
    return bool(_SPACE.fullmatch(code)) or any(is_break_kind(name) or name.isspace() for name in names)


def close_up(text: str) -> str:
    """Take the marks out of a text, with a space for each break."""
    if LONE in text or EDGE in text:
        text = _RUN.sub(lambda run: BREAK if _is_between_words(run) else "", text)
    return _GAP.sub(" ", text) if BREAK in text else text


def _is_between_words(run: re.Match[str]) -> bool:
    """Whether tags of an unknown kind stand where a line ended: "fever|Cough" or "fever,|cough", but not "CO|2"."""
    before, after = run.string[max(run.start() - 2, 0) : run.start()], run.string[run.end() : run.end() + 1]
    if run[0] == EDGE or len(before) < 2 or not after.isalpha():
        return False
    return before[1] in ".,;:!?" or (after.isupper() and (before[1].islower() or before[1] == ")"))
