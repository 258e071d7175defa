"""A word with its forms, in Apertium's tags."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from paradigms.dictionary import Paradigm

Tags = tuple[str, ...]
_Text = TypeVar("_Text", str, Tags)

GENDERS = frozenset({"m", "f", "nt", "mf", "ut", "un", "fn", "ma", "mi", "mfn"})
NUMBERS = frozenset({"sg", "pl", "sp"})
DEGREES = frozenset({"comp", "sup"})
NOUNS = ("n", "np")
VERBS = ("vblex", "vbser", "vbhaver", "vbmod", "vaux", "vbdo")
# The analyser heeds these as it splits compounds, and hides them from the later stages.
ONLY_IN_COMPOUNDS, _ENDS_COMPOUNDS = "compound-only-L", "compound-R"
_TAGS = re.compile(r"(?:<[^\[\]\\^$/<>@{}]+>)+(?:[+#].*)?")
# Stages after the analyser read these as markup even when they are escaped, so a lemma does without them.
_MARKUP = re.compile(r"[\[\]\\^$/<>@{}*+#~]")


class Inexpressible(Exception):
    """No dictionary entry can say what the suggestion says. The message tells the rule writers why."""


class FormRow(NamedTuple):
    """One form's ending and tags. `clitics` is the rest of the analysis where words are joined: `+lo<prn><enc>`."""

    ending: str
    tags: Tags
    clitics: str = ""

    @property
    def visible_tags(self) -> Tags:
        return visible(self.tags)


@dataclass(frozen=True, eq=False)
class InflectionTable:
    """The forms that an analyser reads, or that a generator writes. `paradigm` names it in a `.dix`, if any does.

    A verb has several times as many forms with clitics as without, and only a new one needs them spelled out.
    """

    lemma_ending: str
    plain: tuple[FormRow, ...]
    paradigm: Paradigm | None = None
    with_clitics: Callable[[], Iterable[FormRow]] = tuple

    @classmethod
    def of(cls, lemma_ending: str, rows: Sequence[FormRow], paradigm: Paradigm | None = None) -> "InflectionTable":
        plain = tuple(row for row in rows if not row.clitics)
        return cls(lemma_ending, plain, paradigm, lambda: (row for row in rows if row.clitics))

    @cached_property
    def rows(self) -> tuple[FormRow, ...]:
        return (*self.plain, *self.with_clitics())

    @cached_property
    def shape(self) -> str:
        """A digest that is equal for tables that inflect alike."""
        return hashlib.blake2b(repr((self.lemma_ending, sorted(self.plain))).encode(), digest_size=8).hexdigest()

    @cached_property
    def tags(self) -> tuple[Tags, ...]:
        """The tags of each form, as the stages after the analyser see them."""
        return tuple(sorted({row.visible_tags for row in self.plain}))

    @cached_property
    def free_tags(self) -> tuple[Tags, ...]:
        """Those of the forms that also stand outside compounds."""
        return tuple(sorted({row.visible_tags for row in self.plain if ONLY_IN_COMPOUNDS not in row.tags})) or self.tags

    @cached_property
    def is_invariable(self) -> bool:
        return len({row.ending for row in self.plain}) == 1

    @cached_property
    def genders(self) -> frozenset[str]:
        return GENDERS.intersection(tag for tags in self.tags if DEGREES.isdisjoint(tags) for tag in tags)

    @cached_property
    def numbers(self) -> frozenset[str]:
        return NUMBERS.intersection(tag for tags in self.tags for tag in tags)

    @cached_property
    def category(self) -> Tags:
        """The tags before any inflection: `n acr`, `adj sint`, `vblex`."""
        shared = common_start(self.tags)
        return shared[: 1 if len(self.tags) == 1 else None] if shared[0] in VERBS else category_of(shared)


@dataclass(frozen=True)
class Lexeme:
    """A word with its forms. `queue` follows a head that inflects (`<g>`). `key` is the lemma, if not the usual one."""

    stem: str
    table: InflectionTable
    queue: str = ""
    is_new: bool = False
    key: str = ""

    @classmethod
    def spelled(cls, lemma: str, forms: Iterable[tuple[str, Tags]]) -> "Lexeme":
        """Make a new word from its whole forms."""
        forms = list(dict.fromkeys(forms))
        stem = common_start([lemma, *(form for form, _ in forms)])
        rows = tuple(FormRow(form[len(stem) :], tags) for form, tags in forms)
        return cls(stem, InflectionTable(lemma[len(stem) :], rows), is_new=True)

    @property
    def pos(self) -> str:
        return self.table.plain[0].tags[0]

    @property
    def head(self) -> str:
        return self.key or self.stem + self.table.lemma_ending

    @property
    def lemma(self) -> str:
        """The lemma as the bilingual dictionary has it: `tener# en cuenta`."""
        return f"{self.head}#{self.queue}" if self.queue else self.head

    @property
    def citation(self) -> str:
        return self.stem + self.table.lemma_ending + self.queue

    def form(self, row: FormRow) -> str:
        """Spell out a row's form, without the mark that wakes the post-generator."""
        return (self.stem + row.ending + self.queue).replace("~", "")

    def rows_of(self, form: str) -> list[FormRow]:
        form = form.lower()
        return [row for row in self.table.plain if self.form(row).lower() == form]

    def only(self, rows: Iterable[FormRow]) -> "Lexeme":
        """The same word with some of its rows."""
        rows = tuple(rows)
        is_whole = len(rows) == len(self.table.plain)
        return self if is_whole else replace(self, table=InflectionTable(self.table.lemma_ending, rows))

    def made_safe(self) -> "Lexeme":
        """The same forms under a lemma that no stage can take for markup."""
        if not self.is_new or not _MARKUP.search(self.head + self.queue):
            return self
        rows = tuple(row._replace(ending=row.ending + self.queue) for row in self.table.rows)
        key = _MARKUP.sub("_", self.head + self.queue)
        return Lexeme(self.stem, InflectionTable.of(self.table.lemma_ending + self.queue, rows), is_new=True, key=key)


def common_start(texts: Sequence[_Text]) -> _Text:
    first, last = min(texts), max(texts)
    return first[: next((place for place, each in enumerate(first) if each != last[place]), None)]


def category_of(tags: Tags) -> Tags:
    """Cut a noun's or an adjective's tags before the first gender, number or degree, and a name's after its kind."""
    tags = visible(tags)[: 2 if tags[0] == "np" else None]
    inflection = (place for place, tag in enumerate(tags) if tag in GENDERS or tag in NUMBERS or tag in DEGREES)
    return tags[: next(inflection, None)]


def visible(tags: Tags) -> Tags:
    return tuple(tag for tag in tags if tag not in (ONLY_IN_COMPOUNDS, _ENDS_COMPOUNDS))


def is_analysis(text: str) -> bool:
    """Whether the text is tags that a stream can carry, and then at most clitics or a queue.

    A tag with a slash is none, nor are the dummy rows that keep `lt-proc` from hanging on an empty paradigm.
    """
    return bool(_TAGS.fullmatch(text))


def tag_among(kind: frozenset[str], tags: Tags) -> str | None:
    return next((tag for tag in tags if tag in kind), None)


def tag_text(tags: Iterable[str]) -> str:
    return "".join(f"<{tag}>" for tag in tags)


def row_from(ending: str, analysis: str) -> FormRow:
    """Make a row from an ending and an analysis that begins with its tags."""
    return FormRow(ending, *_parted(analysis))


@lru_cache(maxsize=1 << 14)
def _parted(analysis: str) -> tuple[Tags, str]:
    tags, plus, clitics = analysis.partition("+")
    return tuple(tags[1:-1].split("><")), plus + clitics
