"""The test of the paradigm engine: words are held out of a real dictionary, and their entries are the right answers."""

import random
import re
from collections import Counter
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from benchmarks.data import BenchmarkError, read_lines

_OPEN_CLASS = re.compile(r"__(?:adj|n|vblex)(?:_|$)")
# So many other entries must stay with a paradigm, or the engine would have no example of it.
_ENTRIES_KEPT = 2

# The forms of a word, each with its analysis.
Inflection = frozenset[tuple[str, str]]


class HeldOutWord(NamedTuple):
    """One form of a held-out word, a sentence that has it, and what the word's entry made."""

    form: str
    sentence: str
    inflection: Inflection
    analysed: Inflection
    """The part of it that an analyser has, without the rows that are only generated."""


class Dictionary:
    """A monolingual `.dix`, expanded without lexglean's own reader. Directions (`r`) are ignored.

    `as_analyser` leaves out the rows of paradigms that are only generated.
    """

    def __init__(self, path: Path, *, as_analyser: bool = False) -> None:
        self._as_analyser = as_analyser
        self.tree = etree.parse(path, etree.XMLParser(remove_comments=True, resolve_entities=False))
        self._paradigms = {element.attrib["n"]: element for element in self.tree.iterfind("pardefs/pardef")}
        self._endings: dict[str, Inflection] = {}

    def inflect(self, stem: str, paradigm: str) -> Inflection:
        """What an entry with this stem and paradigm would make."""
        return frozenset((stem + ending, stem + tags) for ending, tags in self._endings_of(paradigm))

    def expand(self, entry: etree._Element) -> Inflection:
        """What an `<e>` element makes: every way of joining one choice from each of its parts."""
        return frozenset(
            ("".join(form for form, _ in choice), "".join(analysis for _, analysis in choice))
            for choice in product(*map(self._choices, entry))
        )

    def _choices(self, part: etree._Element) -> Inflection:
        match part.tag:
            case "par":
                return self._endings_of(part.attrib["n"])
            case "re":
                return frozenset()
            case "p":
                left, right = map(_text, part)
                return frozenset([(left, right)])
            case _:
                return frozenset([(_text(part), _text(part))])

    def _endings_of(self, paradigm: str) -> Inflection:
        if paradigm not in self._endings:
            used = (entry for entry in self._paradigms[paradigm] if not entry.get("alt") and entry.get("i") != "yes")
            kept = (entry for entry in used if not self._as_analyser or entry.get("r") != "RL")
            self._endings[paradigm] = frozenset().union(*map(self.expand, kept))
        return self._endings[paradigm]


@dataclass(frozen=True)
class HeldOut:
    """The held-out words, the file of the dictionary without them, and the text that they were seen in."""

    words: list[HeldOutWord]
    dictionary: Dictionary
    reduced: Path
    text: Path


def hold_out(dix: Path, text: Path, reduced: Path, *, words: int = 300, seed: int = 1) -> HeldOut:
    """Draw nouns, adjectives and verbs from a dictionary, and write it to `reduced` without them.

    A word can be drawn only if the text has a lower-case form of it that no other entry makes, so that the form is
    unknown once the entry is gone.
    """
    dictionary, analyser = Dictionary(dix), Dictionary(dix, as_analyser=True)
    first_sentence = {form: line for line in reversed(read_lines(text)) for form in re.findall(r"\w+", line)}
    entries = dictionary.tree.findall("section/e")
    in_text = {entry: {form for form, _ in dictionary.expand(entry) if form in first_sentence} for entry in entries}
    entries_making = Counter(form for forms in in_text.values() for form in forms)
    entries_using = Counter(paradigm.attrib["n"] for entry in entries for paradigm in entry.findall("par"))
    draw = random.Random(seed)
    draw.shuffle(entries)
    held: list[HeldOutWord] = []
    for entry in filter(_is_stem_and_paradigm, entries):
        if len(held) == words:
            break
        paradigm = entry[1].attrib["n"]
        forms = sorted(form for form in in_text[entry] if form.islower() and entries_making[form] == 1)
        if forms and _OPEN_CLASS.search(paradigm) and entries_using[paradigm] > _ENTRIES_KEPT:
            form = draw.choice(forms)
            held.append(HeldOutWord(form, first_sentence[form], dictionary.expand(entry), analyser.expand(entry)))
            entries_using[paradigm] -= 1
            next(entry.iterancestors()).remove(entry)
    if not held:
        raise BenchmarkError(f"No word of {dix} can be held out with the forms in {text}.")
    dictionary.tree.write(reduced, encoding="UTF-8", xml_declaration=True)
    return HeldOut(held, dictionary, reduced, text)


def _is_stem_and_paradigm(entry: etree._Element) -> bool:
    """Whether an entry is `<e><i>stem</i><par n="…"/></e>`, with a one-word stem and for both directions."""
    if entry.get("r") or tuple(part.tag for part in entry) != ("i", "par"):
        return False
    return bool(entry[0].text) and len(entry[0]) == 0


def _text(element: etree._Element) -> str:
    """An element's content as Apertium's streams spell it."""
    pieces = [element.text or ""]
    for child in element:
        match child.tag:
            case "s":
                pieces.append(f"<{child.attrib['n']}>")
            case "b":
                pieces.append(" ")
            case "j":
                pieces.append("+")
            case _:
                pieces.append(_text(child))
        pieces.append(child.tail or "")
    return "".join(pieces)
