"""Applying the rules, in order, to the words of a sentence that have no head yet."""

from collections.abc import Iterator

from pipeline.parsing.shallow.analyses import Option, WordAnalyses
from pipeline.parsing.shallow.grammar import Grammar
from pipeline.parsing.shallow.nodes import Node, agree
from pipeline.parsing.shallow.patterns import Element, Rule

Labelled = tuple[tuple[Element, Node], ...]


def apply_rules(words: list[Node], grammar: Grammar, lexicon: WordAnalyses) -> list[Node]:
    """Retag and attach, and return the words left with no head.

    Only a word with no head is attached, and only to a word of another phrase, so no rule can make a cycle.
    """
    boundary = Node(-1, -1, "", (Option("", ""),), frozenset({"boundary"}), grammar.conditions)
    free = [boundary, *words, boundary]
    met = _conditions_met(free)
    for rule in grammar.rules:
        if met & rule.needs != rule.needs:
            continue
        bit, changed, gone = rule.focus.bit, False, 0
        places = [place for place in range(1, len(free) - 1) if free[place].bits & bit]
        # The dependent nearest to a head goes first, which clears the way for the next.
        for place in reversed(places) if rule.head_follows else places:
            place -= gone
            # Nearly every attempt fails at a neighbour, and it pays to see that before setting up a search.
            if free[place - 1].bits & rule.previous and free[place + 1].bits & rule.following:
                length = len(free)
                changed |= _apply(rule, free, place, lexicon)
                gone += 0 if rule.head_follows else length - len(free)
        if changed:
            met = _conditions_met(free)
    return free[1:-1]


def _conditions_met(nodes: list[Node]) -> int:
    met = 0
    for node in nodes:
        met |= node.bits
    return met


def _apply(rule: Rule, free: list[Node], place: int, lexicon: WordAnalyses) -> bool:
    node, focus = free[place], rule.focus
    option = node.retagged(focus.label, lexicon if focus.manner == "!" else None) if rule.retags else node.option
    if option is None or (rule.retags and option is node.option):
        return False
    search = _Search(free, node, option, focus.links)
    if (after := search.match(rule.after, place + 1, 1)) is None:
        return False
    if (before := search.match(rule.before, place - 1, -1)) is None:
        return False
    if rule.retags:
        node.choose(option)
        return True
    del free[place]
    for element, other in before:
        if element.manner == ">":
            other.attach(node, element.label)
            free.remove(other)
    node.attach(next(other for element, other in (*before, *after) if element.manner != ">"), focus.label)
    return True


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
