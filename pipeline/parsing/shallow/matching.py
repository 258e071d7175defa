"""Applying the rules, in order, to the words of a sentence that have no head yet."""

from collections.abc import Iterator

from pipeline.parsing.shallow.grammar import Grammar
from pipeline.parsing.shallow.lexicon import Lexicon, Option
from pipeline.parsing.shallow.nodes import Node, agree
from pipeline.parsing.shallow.patterns import Element, Rule

Labelled = tuple[tuple[Element, Node], ...]


def apply_rules(words: list[Node], grammar: Grammar, lexicon: Lexicon) -> list[Node]:
    """Retag and attach, and return the words left with no head.

    Only a word with no head is attached, and only to a word of another phrase, so no rule can make a cycle.
    """
    boundary = Node(-1, -1, "", (Option("", ""),), frozenset({"boundary"}), grammar.conditions)
    free = [boundary, *words, boundary]
    for rule in grammar.rules:
        bit = rule.focus.bit
        places = [place for place, node in enumerate(free) if node.bits & bit and node is not boundary]
        if not places:
            continue
        # The dependent nearest to a head goes first, which clears the way for the next.
        gone = 0
        for place in reversed(places) if rule.head_follows else places:
            before = len(free)
            if place - gone < before - 1 and free[place - gone].bits & bit:
                _apply(rule, free, place - gone, lexicon)
            gone += 0 if rule.head_follows else before - len(free)
    return free[1:-1]


def _apply(rule: Rule, free: list[Node], place: int, lexicon: Lexicon) -> None:
    # Nearly every attempt fails at a neighbour, and it pays to see that before setting up a search.
    if rule.after and (next_to := rule.after[0]).least and not free[place + 1].bits & next_to.bit:
        return
    if rule.before and (next_to := rule.before[0]).least and next_to.label != "edge":
        if not free[place - 1].bits & next_to.bit:
            return
    node, focus = free[place], rule.focus
    option = node.retagged(focus.label, lexicon if focus.manner == "!" else None) if rule.retags else node.option
    if option is None or (rule.retags and option is node.option):
        return
    search = _Search(free, node, option, focus.links)
    if (after := search.match(rule.after, place + 1, 1)) is None:
        return
    if (before := search.match(rule.before, place - 1, -1)) is None:
        return
    if rule.retags:
        node.choose(option)
        return
    del free[place]
    for element, other in before:
        if element.manner == ">":
            other.attach(node, element.label)
            free.remove(other)
    node.attach(next(other for element, other in (*before, *after) if element.manner != ">"), focus.label)


class _Search:
    """Matches the elements on one side of a word, repeating each as little as it can."""

    __slots__ = ("focus", "free", "links", "option")

    def __init__(self, free: list[Node], focus: Node, option: Option, links: tuple[str, ...]) -> None:
        self.free, self.focus, self.option, self.links = free, focus, option, links

    def match(self, elements: tuple[Element, ...], place: int, step: int) -> Labelled | None:
        if not elements:
            return ()
        element, rest = elements[0], elements[1:]
        if element.label:
            for node in self._candidates(element, place):
                found = self.match(rest, place + step, step)
                if found is not None:
                    return ((element, node), *found)
                break
            return None if element.least else self.match(rest, place, step)
        for count in range(element.most + 1):
            if count >= element.least and (found := self.match(rest, place, step)) is not None:
                return found
            if not 0 <= place < len(self.free) or not self.free[place].bits & element.bit:
                break
            place += step
        return None

    def _candidates(self, element: Element, place: int) -> Iterator[Node]:
        if 0 < place < len(self.free) - 1:
            for node in self.free[place].right_edge() if element.label == "edge" else (self.free[place],):
                if node.bits & element.bit and (element.manner == ">" or self._linked(node)):
                    yield node

    def _linked(self, head: Node) -> bool:
        if "agrees" in self.links and not agree(self.option.features, head.option.features):
            return False
        return "parallel" not in self.links or self.focus.preposition == head.preposition
