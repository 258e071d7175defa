"""The notation of the shallow rules, which docs/apertium-parser.md describes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

PARTS_OF_SPEECH = "ADJ|ADP|ADV|AUX|CCONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X"
_RELATIONS = (
    "(?:acl|advcl|advmod|amod|appos|aux|case|cc|ccomp|compound|conj|cop|csubj|dep|det|discourse|expl|fixed|flat|iobj"
    "|mark|nmod|nsubj|nummod|obj|obl|parataxis|punct|vocative|xcomp)(?::[a-z]+)?"
)
_READING = rf"(?:{PARTS_OF_SPEECH}|[A-Z]\w+=\w+|'[^']+')"
_MARK = re.compile(rf"[?~]?{_READING}|\+{_RELATIONS}|unknown|capital|upper|first|idiom|boundary")
_ELEMENT = re.compile(r"(?:(?P<label>[\w:=]+)(?P<manner>[>!]?)\((?P<inner>.+)\)|(?P<bare>.+?))(?P<count>[*?]?)")
_LINKS = ("agrees", "parallel")
# Bounds the work on a segment that is one endless list.
_MOST_REPEATS = 24

# All clauses must hold, and a clause holds when one of its terms has the truth that it asks for.
Condition = tuple[tuple[tuple["str | Condition", bool], ...], ...]


class Conditions:
    """Every condition of a grammar has a bit, so that matching a word is one `&` with the bits that its marks earn."""

    def __init__(self, classes: Mapping[str, str]) -> None:
        self.marks: set[str] = set()
        self._of_dependents: dict[str, str | Condition] = {}
        self._classes = classes
        self._bits: dict[Condition, int] = {}
        self._earned: dict[frozenset[str], int] = {}

    def bit(self, text: str) -> int:
        return self._bits.setdefault(self._parse(text, ()), 1 << len(self._bits))

    def earned(self, marks: frozenset[str]) -> int:
        if (bits := self._earned.get(marks)) is None:
            bits = self._earned[marks] = sum(bit for condition, bit in self._bits.items() if _holds(condition, marks))
        return bits

    def given_to_head(self, relation: str, marks: frozenset[str]) -> frozenset[str]:
        """The marks (`+case`, `+case/$of`) that a dependent with these marks gives its head."""
        names = {f"+{relation}", f"+{relation.partition(':')[0]}"}
        asked = ((mark, term) for mark, term in self._of_dependents.items() if mark.partition("/")[0] in names)
        return frozenset(names | {mark for mark, term in asked if _holds((((term, True),),), marks)})

    def _parse(self, text: str, within: tuple[str, ...]) -> Condition:
        clauses = (clause.split("|") for clause in "".join(text.split()).split("&") if text)
        return tuple(
            tuple((self._term(it.removeprefix("!"), within), it[:1] != "!") for it in terms) for terms in clauses
        )

    def _term(self, term: str, within: tuple[str, ...]) -> "str | Condition":
        if term.startswith("$"):
            if term[1:] not in self._classes or term in within:
                raise ValueError(f"the class {term} {'contains itself' if term in within else 'is not defined'}")
            return self._parse(self._classes[term[1:]], (*within, term))
        relation, _, dependent = term.partition("/")
        if not _MARK.fullmatch(relation) or (dependent and relation[0] != "+"):
            raise ValueError(f"{term!r} is not a part of speech, a feature, a 'lemma', a +relation or a $class")
        if dependent:
            self._of_dependents[term] = self._term(dependent, within)
        self.marks.add(term)
        return term


def _holds(condition: Condition, marks: frozenset[str]) -> bool:
    for clause in condition:
        for term, wanted in clause:
            if (term in marks if isinstance(term, str) else _holds(term, marks)) == wanted:
                break
        else:
            return False
    return True


@dataclass(frozen=True, slots=True)
class Element:
    bit: int
    least: int
    most: int
    label: str
    manner: str
    links: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Rule:
    """Matched outwards from `focus`, the word that it retags or attaches: `before` is in that order too."""

    focus: Element
    before: tuple[Element, ...]
    after: tuple[Element, ...]
    retags: bool
    head_follows: bool


def parse_rule(text: str, conditions: Conditions) -> Rule:
    try:
        elements = [_element(word, conditions) for word in text.split()]
        heads = [index for index, it in enumerate(elements) if it.label in ("head", "edge")]
        foci = [index for index, it in enumerate(elements) if it.label and it.manner != ">" and index not in heads]
        if len(foci) != 1 or not elements[foci[0]].least:
            raise ValueError("exactly one word must be retagged or attached")
        focus = foci[0]
        retags = elements[focus].label[0].isupper()
        if len(heads) > 1 or (not heads and (not retags or elements[focus].links)):
            raise ValueError("exactly one word must be head(...) or edge(...)")
        if any(it.label == "edge" or it.manner == ">" for it in elements[focus:]):
            raise ValueError("edge(...) and relation>(...) must come before the word that is attached")
        if any(it.links for it in elements if it is not elements[focus]):
            raise ValueError(f"only the word that is attached can ask for {' or '.join(_LINKS)}")
    except ValueError as error:
        raise ValueError(f'in the rule "{text}", {error}') from error
    before, after = tuple(reversed(elements[:focus])), tuple(elements[focus + 1 :])
    return Rule(elements[focus], before, after, retags, not retags and heads[0] > focus)


def _element(word: str, conditions: Conditions) -> Element:
    found = _ELEMENT.fullmatch(word)
    assert found, "any word is at least a bare condition"
    label, manner, count = found["label"] or "", found["manner"] or "", found["count"]
    allowed = {">": _RELATIONS, "!": PARTS_OF_SPEECH, "": f"|head|edge|{_RELATIONS}|{_READING}"}[manner]
    if not re.fullmatch(allowed, label):
        raise ValueError(f"{label + manner!r} is not head, edge, a relation, a part of speech or a feature")
    if label and (count == "*" or (count and manner != ">")):
        raise ValueError(f"{word} cannot be repeated or left out")
    clauses = (found["inner"] or found["bare"]).split("&")
    bit = conditions.bit("&".join(it for it in clauses if it not in (*_LINKS, "_")))
    links = tuple(it for it in clauses if it in _LINKS)
    return Element(bit, 0 if count else 1, _MOST_REPEATS if count == "*" else 1, label, manner, links)
