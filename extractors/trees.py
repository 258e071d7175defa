"""Universal Dependencies trees, as every parser yields them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

ROOT = -1


class Token(NamedTuple):
    """One written word or punctuation mark: `text` is the tree's text from `start` to `end`.

    A contraction (*del*, *na*) is one token, with the preposition's lemma and relation and the article's
    `Definite=Def`. So is a verb with its clitics, and a hyphenated word (*second-hand*, *COVID-19*).
    """

    text: str
    start: int
    end: int
    lemma: str
    pos: str
    head: int
    relation: str
    features: str = ""

    def has(self, feature: str) -> bool:
        """Whether the token carries a feature such as `Number=Plur`."""
        return feature in self.features and feature in self.features.split("|")


@dataclass(frozen=True)
class Tree:
    """A parsed segment. Each of its sentences has a token whose head is `ROOT`."""

    text: str
    tokens: tuple[Token, ...]
    doubtful: bool = False

    @cached_property
    def _children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.tokens]
        for index, token in enumerate(self.tokens):
            if token.head != ROOT:
                children[token.head].append(index)
        return children

    def children(self, head: int, *relations: str) -> list[int]:
        """The dependents of `head`, left to right; with `relations`, only those that bear one of them."""
        found = self._children[head]
        return [child for child in found if self.tokens[child].relation in relations] if relations else found

    def subtree(self, head: int) -> list[int]:
        """`head` and everything below it, left to right."""
        found = [head]
        for index in found:
            found.extend(self._children[index])
        return sorted(found)
