"""Read a monolingual `.dix` or `.metadix` file as `lt-comp` would."""

import re
from pathlib import Path

from lxml import etree

import paradigms.dictionary
from paradigms.dictionary import Direction, Paradigm
from pipeline.apertium.dix_entries import DixEntry, MonolingualDictionary, Piece, Text, escaped
from pipeline.errors import InputError
from pipeline.system.cache import cached, digest
from pipeline.system.files import read_bytes
from pipeline.system.xml import parse_tree

__all__ = ["DixEntry", "MonolingualDictionary", "load_monolingual", "parse_dictionary"]

_MARKS = {"b": " ", "j": "+", "a": "~", "m": "", "d": "<$>"}
_PARAMETER = re.compile(r"prm\d*|sa")

Element = etree._Element


def load_monolingual(path: Path | str, *, variant: str | None = None, alt: str | None = None) -> MonolingualDictionary:
    """The dictionary in a file, from the cache where the same content was read before.

    `variant` and `alt` are `lt-comp`'s `-v` and `-a`: an entry of another variant is only analysed, and an entry of
    another alternative is left out. A file that cannot be used raises InputError with the line and the cause.
    """
    content = read_bytes(Path(path), "dictionary")
    code = [Path(paradigms.dictionary.__file__), *sorted(Path(__file__).parent.glob("dix*.py"))]
    key = digest(content, repr((variant, alt)), *code)
    return cached("dictionaries", key, lambda: _Reader(Path(path), variant, alt).read(content))


def parse_dictionary(content: bytes, path: Path) -> Element:
    """Parse a monolingual or bilingual dictionary's XML, and give its root."""
    root = parse_tree(content, path)
    if root.tag != "dictionary":
        cause = f"an Apertium dictionary opens with <dictionary>, and this file with <{root.tag!s}>"
        raise InputError(f"{path}, line {root.sourceline}: {cause}")
    return root


class _Reader:
    def __init__(self, path: Path, variant: str | None, alt: str | None) -> None:
        self.path, self.variant, self.alt = path, variant, alt
        self.symbols: dict[str, None] = {}
        self.pardefs: dict[str, list[Element]] = {}
        self.takes_parameters: dict[str, bool] = {}
        self.definitions: dict[Paradigm, list[DixEntry]] = {}
        self.unfinished: set[str] = set()

    def read(self, content: bytes) -> MonolingualDictionary:
        root = parse_dictionary(content, self.path)
        self.symbols = dict.fromkeys(self.name(sdef) for sdef in root.iterfind("sdefs/sdef"))
        for pardef in root.iterfind("pardefs/pardef"):
            self.pardefs.setdefault(self.name(pardef), []).append(pardef)
        for name, pardefs in self.pardefs.items():
            self.takes_parameters[name] = any(
                _PARAMETER.fullmatch(str(node.tag))
                or (node.tag == "par" and self.takes_parameters.get(self.name(node)))
                for pardef in pardefs
                for node in pardef.iter()
            )
        for name, pardefs in self.pardefs.items():
            if not self.takes_parameters[name]:
                self.define(Paradigm(name), pardefs[0])
        entries = [entry for section in root.iterfind("section") for entry in self.entries(section, {})]
        return MonolingualDictionary(self.definitions, entries, list(self.symbols))

    def fault(self, node: Element, cause: str) -> InputError:
        return InputError(f"{self.path}, line {node.sourceline}: {cause}")

    def name(self, node: Element) -> str:
        if (name := node.get("n")) is None:
            raise self.fault(node, f'<{node.tag!s}> has no name; give it n="..."')
        return name

    def define(self, paradigm: Paradigm, user: Element) -> None:
        if paradigm in self.definitions:
            return
        if paradigm.name in self.unfinished:
            raise self.fault(user, f"the paradigm '{paradigm.name}' contains itself")
        self.unfinished.add(paradigm.name)
        # lttoolbox joins the definitions that share a name.
        rows = [e for pardef in self.pardefs[paradigm.name] for e in self.entries(pardef, dict(paradigm.parameters))]
        self.unfinished.remove(paradigm.name)
        self.definitions[paradigm] = rows

    def entries(self, parent: Element, values: dict[str, str]) -> list[DixEntry]:
        entries = []
        for node in parent:
            if node.tag != "e":
                raise self.fault(node, f"<{parent.tag!s}> holds only <e> entries, not <{node.tag!s}>")
            restriction = node.get("r") or None
            if restriction not in (None, "LR", "RL"):
                raise self.fault(node, f'r="{restriction}" is no direction; write r="LR" or r="RL"')
            other_variant = node.get("v") not in (None, "", self.variant)
            if node.get("i") == "yes" or node.get("alt") not in (None, "", self.alt):
                continue
            if other_variant and restriction == "RL":
                continue
            direction: Direction = "LR" if other_variant or restriction == "LR" else "RL" if restriction else None
            pieces = self.pieces(node, values)
            entries.append(DixEntry(pieces, direction, node.get("lm", ""), node.sourceline or 0, bool(restriction)))
        return entries

    def pieces(self, entry: Element, values: dict[str, str]) -> tuple[Piece, ...]:
        pieces: list[Piece] = []
        for node in entry:
            piece = self.piece(node, values)
            if isinstance(piece, Text) and pieces and isinstance(before := pieces[-1], Text):
                pieces[-1] = Text(before.left + piece.left, before.right + piece.right)
            else:
                pieces.append(piece)
        return tuple(pieces)

    def piece(self, node: Element, values: dict[str, str]) -> Piece:
        match node.tag:
            case "i" | "ig":
                text = self.spelled(node, values)
                return Text(text, "#" + text if node.tag == "ig" else text)
            case "p":
                if len(node) != 2 or node[0].tag != "l" or node[1].tag != "r":
                    raise self.fault(node, "<p> must hold an <l> and then an <r>")
                return Text(self.spelled(node[0], values), self.spelled(node[1], values))
            case "par":
                return self.reference(node, values)
            case "re":
                return self.pattern(node)
        raise self.fault(node, f"an entry is made of <i>, <p>, <par> and <re>, not <{node.tag!s}>")

    def reference(self, node: Element, values: dict[str, str]) -> Paradigm:
        name = self.name(node)
        general, _, value = name.rpartition("__")
        if name not in self.pardefs and self.takes_parameters.get(general):
            # The metadix stylesheet names each instance NAME__VALUE, and an entry may refer to that name.
            name, values = general, {"prm": value}
        if name not in self.pardefs:
            raise self.fault(node, f"the paradigm '{name}' is not defined; add its <pardef> or mend the name")
        paradigm = Paradigm(name)
        if self.takes_parameters[name]:
            given = {str(key): str(value) for key, value in node.items() if _PARAMETER.fullmatch(str(key))}
            paradigm = Paradigm(name, tuple(sorted((values | given).items())))
        self.define(paradigm, node)
        return paradigm

    def pattern(self, node: Element) -> re.Pattern[str]:
        # Outside brackets lttoolbox takes . ^ $ { } as they stand, and everywhere a backslash only quotes.
        def literal(found: re.Match[str]) -> str:
            text = found.group()
            if text.startswith("["):
                return "[" + re.sub(r"\\.|[\[&|~]", lambda quoted: re.escape(quoted.group()[-1]), text[1:])
            return re.escape(text[-1])

        try:
            return re.compile(re.sub(r"\\.|\[(?:\\.|[^\]\\])*\]|[.^${}]", literal, node.text or ""))
        except re.error as error:
            raise self.fault(node, f"broken regular expression: {error.msg}") from error

    def spelled(self, node: Element, values: dict[str, str]) -> str:
        text = escaped(node.text or "")
        for child in node:
            tag = str(child.tag)
            if tag == "s":
                if (symbol := self.name(child)) not in self.symbols:
                    raise self.fault(child, f"the tag '{symbol}' is not declared; add <sdef n=\"{symbol}\"/>")
                text += f"<{symbol}>"
            elif tag == "g":
                text += "#" + self.spelled(child, values)
            elif tag in _MARKS:
                text += _MARKS[tag]
            elif tag == "sa":
                text += f"<{values['sa']}>" if values.get("sa") else ""
            elif _PARAMETER.fullmatch(tag):
                text += escaped(values.get(tag + child.get("n", ""), values.get(tag, "")))
            else:
                raise self.fault(child, f"<{tag}> cannot stand inside <{node.tag!s}>")
            if child.tail:
                text += escaped(child.tail)
        return text
