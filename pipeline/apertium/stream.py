"""The Apertium stream: text in, text out, and the lexical units between the stages."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

_RESERVED = re.compile(r"[\[\]\\^$/<>@{}]")
# NUL ends a batch's item, ICU reads U+FFFF as the end of the file, and a lone surrogate is not UTF-8.
_UNSENDABLE = re.compile("[\0\ufffe\uffff\ud800-\udfff]")
_LAYOUT = re.compile(r"[ \t\r\n~]{2,}|[\t\r\n~]")
_MARKUP = re.compile(r"\\(.)|\.\[\]|[\[\]]", re.DOTALL)
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
_PIECE = re.compile(r"\\.|\[(?:\\.|[^\]\\])*\]|\^([^$\\]*(?:\\.[^$\\]*)*)\$", re.DOTALL)
_BLANK = r"([^\\\[^]*(?:(?:\\.|\[[^\]\\]*(?:\\.[^\]\\]*)*\])[^\\\[^]*)*)"
_BLANK_AND_UNIT = re.compile(_BLANK + r"(\^[^$\\]*(?:\\.[^$\\]*)*\$|\Z)", re.DOTALL)
_FIELD = re.compile(r"(?:\\.|[^/\\])+", re.DOTALL)
_PART = re.compile(r"([^<\\]*(?:\\.[^<\\]*)*)((?:<[^>]*>)+)(#(?:\\.|[^+\\])*)?\+?", re.DOTALL)


class Reading(NamedTuple):
    """A lemma with its tags. `queue` is the part of a multiword that follows its inflecting head (" en cuenta")."""

    head: str
    tags: tuple[str, ...]
    queue: str = ""

    @property
    def lemma(self) -> str:
        return self.head + self.queue

    def __str__(self) -> str:
        """The reading as a bilingual dictionary takes it."""
        queue = f"#{escape(self.queue)}" if self.queue else ""
        return f"{escape(self.head)}{queue}<{'><'.join(self.tags)}>"


class LexicalUnit(NamedTuple):
    """`^surface/analysis/...$`. An analysis has several readings where words are joined (*del*, *dámelo*).

    A word that is unknown (`*`) or has no translation (`@`) has no analyses.
    """

    surface: str
    analyses: tuple[tuple[Reading, ...], ...]


def escape(text: str) -> str:
    """Escape text so that no stage takes it for markup. What a stream cannot carry becomes U+FFFD, to keep lengths."""
    if text.isalnum():
        return text
    return _RESERVED.sub(r"\\\g<0>", _UNSENDABLE.sub("\ufffd", text))


def unescape(text: str) -> str:
    return _ESCAPED.sub(r"\1", text) if "\\" in text else text


def deformat(text: str) -> str:
    """Do as `apertium-destxt` does: put layout in brackets, and a removable full stop after each paragraph."""
    text = text.replace("\0", "")
    body = text.rstrip(" \t\r\n~")
    tail = text[len(body) :]
    return _LAYOUT.sub(_superblank, escape(body)) + ".[]" + (tail if tail in ("", " ") else f"[{tail}]")


def _superblank(layout: re.Match[str]) -> str:
    ends_paragraph = "\n\n" in layout[0] or "\r\n\r\n" in layout[0]
    return f".[][{layout[0]}]" if ends_paragraph else f"[{layout[0]}]"


def reformat(stream: str) -> str:
    """The plain text of a generated stream, as `apertium-retxt` gives it."""
    return _MARKUP.sub(lambda markup: markup[1] or "", stream)


def units(stream: str) -> Iterator[LexicalUnit]:
    """The lexical units of a stream whose units begin with their surface form, without what lies between them."""
    for piece in _PIECE.finditer(stream):
        if piece[1]:
            yield parse_unit(piece[1])


def split_units(stream: str) -> list[str]:
    """Split a stream into pieces that join up again: units at the odd places, and what lies between at the even."""
    pieces = list(chain.from_iterable(_BLANK_AND_UNIT.findall(stream)))
    return pieces[: 2 * pieces[1::2].index("") + 1]


def sole_unit(stream: str) -> LexicalUnit | None:
    """The unit of a stream that holds one unit and nothing else but spaces."""
    piece = _PIECE.fullmatch(stream.strip())
    return parse_unit(piece[1]) if piece and piece[1] else None


@lru_cache(maxsize=1 << 16)
def parse_unit(body: str) -> LexicalUnit:
    """Parse what stands between the `^` and `$` of a unit."""
    surface, *fields = (_FIELD.findall(body) or [""]) if "\\" in body else body.split("/")
    analyses = [_readings(field) for field in fields if not field.startswith(("*", "@"))]
    return LexicalUnit(unescape(surface), tuple(filter(None, analyses)))


@lru_cache(maxsize=1 << 16)
def _readings(analysis: str) -> tuple[Reading, ...]:
    # The analyser puts a queue after the tags, and after any clitics; later stages put it before the tags.
    parts = _PART.findall(analysis)
    if not parts:
        return ()
    readings = [Reading(unescape(lemma), _tags(tags)) for lemma, tags, _ in parts]
    if "#" in analysis:
        head, _, queue = readings[0].head.partition("#") if readings[0].head[:1] != "#" else (readings[0].head, "", "")
        readings[0] = Reading(head, readings[0].tags, queue + "".join(unescape(late[1:]) for _, _, late in parts))
    return tuple(readings)


@lru_cache(maxsize=1 << 12)
def _tags(written: str) -> tuple[str, ...]:
    return tuple(written[1:-1].split("><"))
