"""The notation of the shallow rules, which docs/apertium-parser.md describes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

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

# Every clause must hold, and one does if the word has any of its first marks or lacks any of its second.
Condition = tuple[tuple[frozenset[str], frozenset[str]], ...]


class Conditions:
    """The conditions on single words that a grammar's rules use.

    Every condition of a grammar has a bit, so that matching a word is one `&` with the bits that its marks earn.
    """

    def __init__(self, classes: Mapping[str, str]) -> None:
        self.marks: set[str] = set()
        self._written = classes
        # In order of need: a class comes after those that it is made of.
        self._classes: dict[str, Condition] = {}
        self._of_dependents: dict[str, set[str]] = {}
        self._bits: dict[Condition, int] = {}
        self.earned = lru_cache(maxsize=1 << 16)(self._earned)
        self.given_to_head = lru_cache(maxsize=1 << 16)(self._given_to_head)
        self._with_classes = lru_cache(maxsize=1 << 14)(self._add_classes)

    def bit(self, text: str) -> int:
        return self._bits.setdefault(self._parse(text, ()), 1 << len(self._bits))

    def _earned(self, marks: frozenset[str]) -> int:
        marks = self._with_classes(marks)
        return sum([bit for condition, bit in self._bits.items() if _holds(condition, marks)])

    def _given_to_head(self, relation: str, marks: frozenset[str]) -> frozenset[str]:
        """The marks (`+case`, `+case/$of`) that a dependent with these marks gives its head."""
        names = {f"+{relation}", f"+{relation.partition(':')[0]}"}
        marks = self._with_classes(marks)
        return frozenset(
            names | {f"{name}/{it}" for name in names for it in marks & self._of_dependents.get(name, set())}
        )

    def _add_classes(self, marks: frozenset[str]) -> frozenset[str]:
        for name, condition in self._classes.items():
            if _holds(condition, marks):
                marks |= {name}
        return marks

    def _parse(self, text: str, within: tuple[str, ...]) -> Condition:
        clauses = []
        for clause in re.sub(r"\s*([&|])\s*", r"\1", text.strip()).split("&") if text else ():
            terms = clause.split("|")
            for term in terms:
                self._declare(term.removeprefix("!"), within)
            lacked = frozenset(it[1:] for it in terms if it[0] == "!")
            clauses.append((frozenset(it for it in terms if it[0] != "!"), lacked))
        return tuple(clauses)

    def _declare(self, term: str, within: tuple[str, ...]) -> None:
        relation, _, dependent = term.partition("/")
        if term.startswith("$"):
            if term[1:] not in self._written or term in within:
                raise ValueError(f"the class {term} {'contains itself' if term in within else 'is not defined'}")
            if term not in self._classes:
                self._classes[term] = self._parse(self._written[term[1:]], (*within, term))
        elif term.startswith("+") and dependent and _MARK.fullmatch(relation):
            self._declare(dependent, within)
            self._of_dependents.setdefault(relation, set()).add(dependent)
        elif not _MARK.fullmatch(term):
            raise ValueError(f"{term!r} is not a part of speech, a feature, a 'lemma', a +relation or a $class")
        self.marks.add(term)


def _holds(condition: Condition, marks: frozenset[str]) -> bool:
    for had, lacked in condition:  # noqa: SIM110 - the parser's hottest loop, and twice as quick as all()
        if had.isdisjoint(marks) and lacked <= marks:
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
    """A rule that retags or attaches one word, its `focus`.

    It is matched outwards from the focus, and `before` is in that order too. The last three fields only save time: the
    bits that some free word must have, and those of the focus's two neighbours.
    """

    focus: Element
    before: tuple[Element, ...]
    after: tuple[Element, ...]
    retags: bool
    head_follows: bool
    needs: int
    previous: int
    following: int


def parse_rule(text: str, conditions: Conditions) -> Rule:
    """Compile a rule from its text, or raise ValueError with what is wrong in it."""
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
        if heads and heads[0] > focus and any(it.manner == ">" for it in elements):
            raise ValueError("relation>(...) needs the head to come first")
        if any(it.links for it in elements if it is not elements[focus]):
            raise ValueError(f"only the word that is attached can ask for {' or '.join(_LINKS)}")
    except ValueError as error:
        raise ValueError(f'in the rule "{text}", {error}') from error
    before, after = tuple(reversed(elements[:focus])), tuple(elements[focus + 1 :])
    certain = [it for it in elements if it.least and it.label != "edge"]
    previous, following = (
        side[0].bit if side and side[0] in certain else conditions.bit("") for side in (before, after)
    )
    needs = sum({it.bit for it in certain})
    return Rule(elements[focus], before, after, retags, not retags and heads[0] > focus, needs, previous, following)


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
    bit = conditions.bit("&".join(it for it in clauses if it not in _LINKS))
    links = tuple(it for it in clauses if it in _LINKS)
    return Element(bit, 0 if count else 1, _MOST_REPEATS if count == "*" else 1, label, manner, links)
