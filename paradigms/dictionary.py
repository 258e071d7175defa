"""What the engine needs to know of a dictionary, whatever file it came from.

An analysis is written as in Apertium's stream: `cantar<vblex><inf>+lo<prn><enc>`.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, Protocol

Direction = Literal["LR", "RL"] | None
"""`LR` is only analysed, `RL` is only generated, and None is both."""

PREFIX_MARK = "\x1f"
"""In an ending, what follows this mark goes before the stem: `t␟ge` makes *gewerkt* of *werk*."""

_FIRST_UNIT = re.compile(r"((?:\\.|[^<\\])*)((?:<[^>]*>)*)", re.DOTALL)
_QUEUE = re.compile(r"(?<!\\)#(?:\\.|[^<+\\])*")
_ESCAPED = re.compile(r"\\(.)")


class Inflection(NamedTuple):
    """A row of a paradigm's table: `Inflection("ies", "y<n><pl>", None)`. Both texts follow the stem.

    An ending may bring a prefix too; see `PREFIX_MARK`.
    """

    ending: str
    analysis: str
    direction: Direction = None


class Paradigm(NamedTuple):
    """A paradigm's name, with the values of its parameters where it takes any: `(("prm", "r"),)`."""

    name: str
    parameters: tuple[tuple[str, str], ...] = ()


class Analysis(NamedTuple):
    """One reading of a form. `tags` leave out those of clitics; `text` is the whole analysis."""

    lemma: str
    tags: tuple[str, ...]
    stem: str
    paradigm: str | None
    text: str


class InflectedDictionary(Protocol):
    def paradigms(self) -> Sequence[Paradigm]:
        """The paradigms that a new word could be given."""

    def table(self, paradigm: str, parameters: tuple[tuple[str, str], ...] = ()) -> Sequence[Inflection]: ...

    def members(self) -> Iterable[tuple[str, Paradigm]]:
        """The entries that are no more than a stem and a paradigm."""

    def analyses(self, form: str, *, exact: bool = False) -> Sequence[Analysis]: ...


def inflected(stem: str, ending: str) -> str:
    """Give the form that a stem has with an ending."""
    suffix, _, prefix = ending.partition(PREFIX_MARK)
    return prefix + stem + suffix


def is_letters(text: str) -> bool:
    """Say whether a text is only letters and their marks. `str.isalpha` refuses the vowel signs of Indic scripts."""
    return text.isalpha() or (bool(text) and all(unicodedata.category(each)[0] in "LM" for each in text))


def unescaped(text: str) -> str:
    return _ESCAPED.sub(r"\1", text) if "\\" in text else text


def lemma_and_tags(analysis: str) -> tuple[str, tuple[str, ...]]:
    """The first lexical unit of an analysis. A multiword's invariable part joins the lemma: `echar# de menos`."""
    unit = _FIRST_UNIT.match(analysis)
    assert unit
    lemma, tags = unit.groups()
    if "#" in analysis and (queue := _QUEUE.search(analysis, unit.end())):
        lemma += queue.group()
    return unescaped(lemma), tuple(tags[1:-1].split("><")) if tags else ()
