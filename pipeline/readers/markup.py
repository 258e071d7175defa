"""The XML of a job: streamed and bounded, with no declared entity expanded and nothing fetched.

It drives expat directly. A tree-building parser would hold, or refuse, the whole document that a CAT tool embeds in
an XLIFF's header. Names lose their prefixes, since tools bind the same vocabulary to many namespaces or to none.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from html.entities import html5
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pipeline.errors import InputError
from pipeline.readers import limits
from pipeline.readers.cleaning import undecoded
from pipeline.readers.decoding import TextFile
from pipeline.system.xml import stream_parser

# XML forbids control characters, and translation memories are full of them.
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));", re.I
)
# Tools that grew up on HTML write `&nbsp;` and `&eacute;` without declaring them.
_NAMED = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z][A-Za-z0-9]{1,31};)")
_RESERVED = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_LONGEST_REFERENCE = 34
_ELEMENT_COST = 20


@dataclass(frozen=True, slots=True)
class PlacedElement:
    """An element with all that it holds, and its ancestors, outermost first, with their attributes only."""

    element: Element
    ancestors: tuple[Element, ...]
    line: int

    @property
    def place(self) -> str:
        return f"line {self.line}"

    def inherited(self, attribute: str) -> str | None:
        chain = (self.element, *reversed(self.ancestors))
        return next((element.attrib[attribute] for element in chain if attribute in element.attrib), None)


def elements(text: TextFile, wanted: Container[str]) -> Iterator[PlacedElement]:
    """Each outermost element with one of these names."""
    collector = _Collector(text.name, wanted)
    for _ in collector.feed(text):
        found, collector.found = collector.found, []
        yield from found


def root(text: TextFile) -> Element:
    """The root element, with its attributes only."""
    collector = _Collector(text.name, ())
    return next(collector.root for _ in collector.feed(text) if collector.root is not None)


def _local(name: str) -> str:
    return name.rpartition(":")[2]


class _Collector:
    def __init__(self, name: str, wanted: Container[str]) -> None:
        self.found: list[PlacedElement] = []
        self.root: Element | None = None
        self._name = name
        self._wanted = wanted
        self._ancestors: list[Element] = []
        self._builder: TreeBuilder | None = None
        self._depth = self._line = self._size = 0
        self._parser = stream_parser(self._entity)
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text

    def feed(self, text: TextFile) -> Iterator[None]:
        """Parse a block at each step."""
        held, fed = "", 0
        for block in text.blocks():
            block = held + block if fed else (held + block).lstrip("\ufeff \t\n")
            cut = block.rfind("&", -_LONGEST_REFERENCE)
            block, held = (block[:cut], block[cut:]) if cut >= 0 else (block, "")
            fed += self._parse(block, last=False)
            if fed - self._parser.CurrentByteIndex > 4 * limits.RECORD_CHARACTERS:
                raise self._refusal(f"a tag is over the limit of {limits.RECORD_CHARACTERS:,} characters.")
            yield
        self._parse(held, last=True)
        yield

    def _parse(self, block: str, last: bool) -> int:
        data = _NAMED.sub(_character, _CONTROL.sub(_blank, block)).encode("utf-8", "surrogatepass")
        try:
            self._parser.Parse(data, last)
        except expat.ExpatError as error:
            if undecoded(block):
                cause = "the text is not in one encoding. Save the file as UTF-8, or use --encoding."
            else:
                reason = "it ends too early" if last else expat.ErrorString(error.code).split("(")[-1].rstrip(")")
                cause = f"the XML is not well-formed: {reason}. Export the file again."
            raise InputError(f"{self._name}, line {error.lineno}: {cause}") from None
        return len(data)

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self._name}, line {self._parser.CurrentLineNumber}: {cause}")

    def _entity(self, name: str, is_parameter: bool, value: str | None = None, *_: object) -> None:
        if not is_parameter and value is not None and value == html5.get(f"{name};"):
            return
        raise self._refusal(f"the XML entity '{name}' is not expanded, for safety. Write its text in its place.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise self._refusal(f"elements are nested deeper than the limit of {limits.NESTING}.")
        tag = _local(name)
        attributes = {_local(key): value for key, value in attributes.items()} | attributes
        if self.root is None:
            self.root = Element(tag, attributes)
        if self._builder is None and tag in self._wanted:
            self._builder, self._line, self._size = TreeBuilder(), self._parser.CurrentLineNumber, 0
        if self._builder is None:
            self._ancestors.append(Element(tag, attributes))
        else:
            self._grow(_ELEMENT_COST + sum(map(len, attributes.values())) // 2)
            self._builder.start(tag, attributes)

    def _end(self, name: str) -> None:
        self._depth -= 1
        if self._builder is None:
            self._ancestors.pop()
            return
        self._builder.end(_local(name))
        if self._depth == len(self._ancestors):
            self.found.append(PlacedElement(self._builder.close(), tuple(self._ancestors), self._line))
            self._builder = None

    def _text(self, text: str) -> None:
        if self._builder is not None:
            self._grow(len(text))
            self._builder.data(text)

    def _grow(self, size: int) -> None:
        self._size += size
        if self._size > limits.RECORD_CHARACTERS:
            raise self._refusal(f"one unit is over the limit of {limits.RECORD_CHARACTERS:,} characters. Split it.")


def _character(entity: re.Match[str]) -> str:
    """Return the character that HTML gives this name to. An unknown name is left for the parser to refuse."""
    character = html5.get(entity[1], entity[0])
    return _RESERVED.get(character, character)


def _blank(control: re.Match[str]) -> str:
    """Return a space for a control character that is a break, and nothing for any other.

    Word writes a vertical tab for a line break and a form feed for a page break.
    """
    return " " if re.fullmatch(r"[\x0b\x0c]|&#(?:x0*[bc]|0*1[12]);", control[0], re.I) else ""
