"""A bilingual dictionary read from its `.dix` source."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from pipeline.apertium.dix import parse_dictionary
from pipeline.apertium.engine import Translation
from pipeline.apertium.modes import mode_languages, same_language
from pipeline.errors import InputError
from pipeline.system.files import read_bytes

# Far above any real entry: it stops paradigms that multiply each other from filling the memory.
_MOST_PAIRS_AN_ENTRY = 100_000
_MARKS = {"b": " ", "j": "+", "a": "~"}


@dataclass(frozen=True)
class BilingualDictionary:
    """The translations of each lower-cased source lemma, in the file's order."""

    entries: Mapping[str, tuple[Translation, ...]]
    tagged: Mapping[str, tuple[str, ...]]
    """The right sides of each left side, both as the stream has them: `tener# en cuenta<vblex>`."""
    is_reversed: bool

    def translations(self, lemma: str) -> tuple[Translation, ...]:
        return self.entries.get(lemma.lower(), ())


class _Pair(NamedTuple):
    source: str = ""
    target: str = ""
    tags: tuple[str, ...] = ()
    left: str = ""
    right: str = ""

    def followed_by(self, other: "_Pair") -> "_Pair":
        return _Pair._make(ours + theirs for ours, theirs in zip(self, other, strict=True))  # type: ignore[operator]


def load_bilingual(path: Path, reverse: bool = False, variant: str | None = None) -> BilingualDictionary:
    """Read a bilingual `.dix` left to right, or with `reverse` right to left.

    Entries of every variant (`v`, `vl`, `vr`, `alt`) count, unless `variant` names the one to keep.
    Entries with a regular expression have no lemma and are left out.
    """
    root = parse_dictionary(read_bytes(path, "dictionary"), path)
    if root.find(".//l//s") is None and root.find(".//i//s") is None and root.find(".//r//s") is not None:
        raise InputError(f"{path}: its left side has no tags, so it is a monolingual dictionary, not a bilingual one")
    expansion = _Expansion(path, reverse, variant)
    for pardef in root.iterfind("pardefs/pardef"):
        expansion.paradigms[pardef.get("n", "")] = list(expansion.pairs(pardef))
    entries: dict[str, dict[Translation, None]] = {}
    tagged: dict[str, tuple[str, ...]] = {}
    for section in root.iterfind("section"):
        for pair in expansion.pairs(section):
            source, target = " ".join(pair.source.lower().split()), " ".join(pair.target.split())
            if source and target:
                entries.setdefault(source, {})[target, pair.tags] = None
                tagged[pair.left] = (*tagged.get(pair.left, ()), pair.right)
    return BilingualDictionary({source: tuple(targets) for source, targets in entries.items()}, tagged, reverse)


def source_is_right(path: Path, source: str, target: str) -> bool | None:
    """Tell from a file's name (`apertium-eng-spa.eng-spa.dix`) whether `source` is on its right. None if it cannot."""
    named = (mode_languages(part.removeprefix("apertium-")) for part in reversed(path.name.split(".")))
    for sides in filter(None, named):
        for is_right, wanted in ((False, (source, target)), (True, (target, source))):
            if all(map(same_language, sides, wanted)):
                return is_right
    return None


class _Expansion:
    """Spells out entries in one direction. As in `lt-comp`, a paradigm is defined before it is used."""

    def __init__(self, path: Path, reverse: bool, variant: str | None) -> None:
        self.path = path
        self.sides = ("r", "l") if reverse else ("l", "r")
        self.direction = "RL" if reverse else "LR"
        self.variant = variant
        self.paradigms: dict[str, list[_Pair]] = {}

    def pairs(self, parent: etree._Element) -> Iterator[_Pair]:
        for entry in filter(self._applies, parent.iterfind("e")):
            pairs = [_Pair()]
            for part in entry:
                endings = self._endings(part)
                if len(pairs) * len(endings) > _MOST_PAIRS_AN_ENTRY:
                    raise self._fault(entry, f"the entry expands to more than {_MOST_PAIRS_AN_ENTRY:,} translations")
                pairs = [opening.followed_by(ending) for opening in pairs for ending in endings]
            yield from pairs

    def _applies(self, entry: etree._Element) -> bool:
        if entry.get("i") == "yes" or entry.get("r", self.direction) != self.direction:
            return False
        # A variant of the side that is read is still understood; only that of the side written is a choice.
        variants = (entry.get(name) for name in ("alt", "v", f"v{self.sides[1]}"))
        return self.variant is None or all(self.variant in named.split() for named in variants if named)

    def _endings(self, part: etree._Element) -> list[_Pair]:
        if part.tag == "re":
            return []
        if part.tag == "par":
            if (name := part.get("n", "")) not in self.paradigms:
                raise self._fault(part, f"the paradigm {name!r} is not defined above its use")
            return self.paradigms[name]
        source, target = (part, part) if part.tag in ("i", "ig") else map(part.find, self.sides)
        if source is None or target is None:
            raise self._fault(
                part, f"expected <i>, <par>, <re>, or <p> with <l> and <r>, in place of this <{part.tag!s}>"
            )
        lemmas = "".join(_letters(source)), "".join(_letters(target))
        return [_Pair(*lemmas, tuple(_first_tags(target)), _streamed(source), _streamed(target))]

    def _fault(self, element: etree._Element, cause: str) -> InputError:
        return InputError(f"{self.path}, line {element.sourceline}: {cause}")


def _letters(side: etree._Element) -> Iterable[str]:
    yield side.text or ""
    for child in side:
        yield from " " if child.tag in ("b", "j") else _letters(child)
        yield child.tail or ""


def _streamed(side: etree._Element) -> str:
    text = ("#" if side.tag in ("g", "ig") else "") + (side.text or "")
    for child in side:
        text += f"<{child.get('n')}>" if child.tag == "s" else _MARKS.get(str(child.tag)) or _streamed(child)
        text += child.tail or ""
    return text


def _first_tags(side: etree._Element) -> Iterable[str]:
    for symbol in side.iter("s", "j"):
        if symbol.tag == "j":
            return
        yield symbol.get("n", "")
