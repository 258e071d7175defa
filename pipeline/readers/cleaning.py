"""One spelling for text that looks the same, whichever program saved it."""

import re
import unicodedata

_FIXED_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f]")
# The joiners U+200C and U+200D stay: some scripts spell with them.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\ufffe\uffff]"
)
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_BREAKS = re.compile("[\t-\r\x85\u2028\u2029]")
_UNDECODED = re.compile("[\ud800-\udfff]")
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")


def clean(text: str) -> str:
    """Return the text in NFC and trimmed, with plain spaces and nothing invisible.

    A line break or a tab becomes one space.
    """
    if not text.isprintable():
        text = _INVISIBLE.sub("", _FIXED_SPACES.sub(" ", _COLOURS.sub("", text)))
        text = " ".join(filter(None, (line.strip() for line in _BREAKS.split(text))))
    return unicodedata.normalize("NFC", text).strip()


def undecoded(text: str) -> bool:
    """Whether the text holds bytes that its file's encoding has no character for."""
    return not text.isascii() and _UNDECODED.search(text) is not None


def plain_words(label: str) -> tuple[str, ...]:
    """The words of a header or a name, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", _CAMEL.sub(" ", clean(label)).casefold())
    return tuple(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
