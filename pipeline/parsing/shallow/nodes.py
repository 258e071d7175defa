"""A word while the rules work on it."""

from collections.abc import Iterator
from functools import lru_cache

from pipeline.parsing.shallow.analyses import Option, WordAnalyses
from pipeline.parsing.shallow.patterns import Conditions

_AGREEING = ("Gender", "Number")


class Node:
    """A word of the sentence being parsed.

    `marks` are the facts that rules ask about, and `bits` the conditions that those meet.
    """

    __slots__ = ("bits", "conditions", "end", "facts", "form", "head", "last", "marks", "options", "preposition",
                 "relation", "shown", "start")  # fmt: skip

    def __init__(
        self,
        start: int,
        end: int,
        form: str,
        options: tuple[Option, ...],
        facts: frozenset[str],
        conditions: Conditions,
    ) -> None:
        self.start, self.end, self.form = start, end, form
        self.facts = facts
        self.conditions = conditions
        self.head: Node | None = None
        self.relation = "root"
        self.last: Node | None = None
        self.preposition = ""
        # What the tree shows, if not what the rules saw: the first word of *a pesar de* acts for the whole.
        self.shown: Option | None = None
        self._set_options(options)

    @property
    def option(self) -> Option:
        return self.options[0]

    def _set_options(self, options: tuple[Option, ...]) -> None:
        self.options = options
        self.marks = _marks(options, self.conditions) | self.facts
        self.bits = self.conditions.earned(self.marks)

    def retagged(self, label: str, lexicon: WordAnalyses | None) -> Option | None:
        """The option that has this part of speech or feature. With a lexicon, one is made up if need be."""
        found = next((it for it in self.options if label == it.pos or label in it.features), None)
        return found or (lexicon.forced(self.form, self.option, label) if lexicon else None)

    def choose(self, option: Option) -> None:
        self._set_options((option, *(it for it in self.options if it != option)))

    def attach(self, head: "Node", relation: str) -> None:
        # All conjuncts, and all parts of a name, hang from the first.
        if relation == head.relation and relation in ("conj", "flat") and head.head:
            head = head.head
        self.head, self.relation = head, relation
        if self.start > (head.last or head).start:
            head.last = self
        if relation == "case":
            head.preposition = self.option.lemma
        head.facts |= self.conditions.given_to_head(relation, self.marks)
        head.marks |= head.facts
        head.bits = self.conditions.earned(head.marks)

    def right_edge(self) -> list["Node"]:
        """The words of this phrase that a later word can depend on with no crossing, the nearest to it first."""
        edge = [self]
        while last := edge[-1].last:
            edge.append(last)
        return [node for node in reversed(edge) if node.relation not in ("flat", "nummod")]

    def ancestors(self) -> Iterator["Node"]:
        node = self.head
        while node:
            yield node
            node = node.head


@lru_cache(maxsize=1 << 12)
def agree(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    """Whether two sets of features have no gender or number that differs."""
    stated = {it for it in (*first, *second) if it.startswith(_AGREEING)}
    return len(stated) == len({it.partition("=")[0] for it in stated})


def option_marks(option: Option, prefix: str = "") -> set[str]:
    return {prefix + mark for mark in (option.pos, f"'{option.lemma.lower()}'", *option.features)}


@lru_cache(maxsize=1 << 16)
def _marks(options: tuple[Option, ...], conditions: Conditions) -> frozenset[str]:
    return frozenset(option_marks(options[0]).union(*(option_marks(it, "?") for it in options)) & conditions.marks)
