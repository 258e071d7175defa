"""From the ClearNLP scheme of spaCy's English models to Universal Dependencies v2.

The schemes differ in shape as well as in names: ClearNLP puts a preposition above its noun, a copula above its
predicate, and each conjunct below the one before.
"""

from collections import defaultdict
from collections.abc import Callable, Collection

from pipeline.parsing.words import Word

_UNIVERSAL_RELATIONS = {
    "acomp": "xcomp",
    "agent": "obl",
    "attr": "xcomp",
    "auxpass": "aux:pass",
    "csubjpass": "csubj:pass",
    "dative": "iobj",
    "dobj": "obj",
    "intj": "discourse",
    "meta": "dep",
    "neg": "advmod",
    "nmod": "compound",
    "nsubjpass": "nsubj:pass",
    "oprd": "xcomp",
    "pcomp": "dep",
    "pobj": "obl",
    "poss": "nmod:poss",
    "preconj": "cc:preconj",
    "predet": "det:predet",
    "prt": "compound:prt",
    "quantmod": "advmod",
    "relcl": "acl:relcl",
}
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "NUM", "SYM", "DET", "X"})
_PREPOSITIONAL = frozenset({"prep", "agent", "dative"})


def is_clear_style(labels: Collection[str]) -> bool:
    return "pobj" in labels


def to_universal(words: list[Word], is_common: Callable[[str], bool]) -> None:
    """Rewrite a ClearNLP tree as a Universal Dependencies tree, in place."""
    tree = _TreeEditor(words)
    for word in words:
        if word.pos == "SYM" and word.relation in ("nmod", "quantmod") and word.head and word.head.pos == "NUM":
            tree.promote(word, word.head, "nummod")
    for word in words:
        if word.relation in ("pobj", "pcomp") and word.head:
            tree.lower_preposition(word.head)
    for word in words:
        if word.lemma == "be" and word.relation not in ("aux", "auxpass"):
            tree.lower_copula(word)
    for word in words:
        tree.flatten_coordination(word)
    for index, word in reversed(list(enumerate(words))):
        if word.pos == "PROPN" and word.text.istitle() and not is_common(word.text):
            tree.head_name_first(words, index)
    for word in words:
        word.relation = _universal_relation(word)


class _TreeEditor:
    def __init__(self, words: list[Word]) -> None:
        self._below: defaultdict[Word | None, list[Word]] = defaultdict(list)
        for word in words:
            self._below[word.head].append(word)

    def children(self, head: Word, *relations: str) -> list[Word]:
        found = [word for word in self._below[head] if word.relation in relations]
        return sorted(found, key=lambda word: word.start) if len(found) > 1 else found

    def attach(self, word: Word, head: Word | None, relation: str) -> None:
        self._below[word.head].remove(word)
        self._below[head].append(word)
        word.head, word.relation = head, relation

    def promote(self, child: Word, head: Word, relation: str) -> None:
        """Give `child` the place and the dependents of `head`, which goes below it as `relation`."""
        self.attach(child, head.head, head.relation)
        for other in list(self._below[head]):
            self.attach(other, child, other.relation)
        self.attach(head, child, relation)

    def lower_preposition(self, preposition: Word) -> None:
        complements = self.children(preposition, "pobj") or self.children(preposition, "pcomp")
        content = next((word for word in complements if word.pos != "ADP"), None)
        if content is None or preposition.relation in ("case", "mark"):
            return
        for word in self.children(preposition, "pcomp"):
            if word.pos == "ADP" and not self._below[word]:
                word.relation = "fixed"
        fixed = self.children(preposition, "fixed")
        clause = content.relation == "pcomp" and content.pos in ("VERB", "AUX")
        self.promote(content, preposition, "mark" if clause else "case")
        for word in fixed:
            self.attach(word, preposition, "fixed")
        for word in complements:
            if word is not content and word.head is content:
                word.relation = "appos" if word.relation == "pobj" else "dep"
        if clause:
            preposition.pos = "SCONJ"
        elif preposition.pos == "SCONJ":
            preposition.pos = "ADP"
        outer = content.head
        if outer and outer.pos == "ADP" and content.relation in ("prep", "pcomp") and self._is_bare(outer):
            content.relation = "pcomp" if clause else "pobj"
            self.lower_preposition(outer)
        elif content.relation in _PREPOSITIONAL:
            content.relation = "prep:clause" if clause else "prep"

    def _is_bare(self, preposition: Word) -> bool:
        """Whether a preposition has no object of its own, as *out* in *out of time*."""
        return preposition.relation not in ("case", "mark") and not self.children(preposition, "pobj")

    def lower_copula(self, verb: Word) -> None:
        if self.children(verb, "expl"):
            verb.pos = "VERB"
            for word in self.children(verb, "attr"):
                word.relation = "nsubj"
            return
        predicates = self.children(verb, "acomp", "attr")
        if not predicates and not self.children(verb, "ccomp", "xcomp"):
            predicates = [word for word in self.children(verb, "prep") if word.start > verb.start][:1]
        if not predicates:
            return
        for word in self.children(verb, "prep", "prep:clause", "npadvmod"):
            word.relation = "advcl" if word.relation == "prep:clause" else "obl"
        self.promote(predicates[-1], verb, "cop")
        verb.pos = "AUX"

    def flatten_coordination(self, word: Word) -> None:
        head = word.head
        if head and word.relation == "cc":
            following = [it for it in self.children(head, "conj") if it.start > word.start]
            if following:
                self.attach(word, following[0], "cc")
        elif head and word.relation == "conj" and head.relation == "conj":
            self.attach(word, head.head, "conj")

    def head_name_first(self, words: list[Word], index: int) -> None:
        """Hang the words of a name that ends at `index` from its first word.

        A name that ends in no common word (*Ada Lovelace*) has no inner structure.
        """
        last, start = words[index], index
        while start and _is_name_part(words[start - 1], words[start : index + 1]):
            start -= 1
        if start < index:
            first = words[start]
            self.attach(first, last, "flat")
            self.promote(first, last, "flat")
            for word in words[start + 1 : index]:
                self.attach(word, first, "flat")


def _is_name_part(word: Word, rest: list[Word]) -> bool:
    return word.pos == "PROPN" and word.relation == "compound" and word.head in rest and word.text.istitle()


def _universal_relation(word: Word) -> str:
    nominal = word.head is not None and word.head.pos in _NOMINAL
    match word.relation:
        case "prep":
            return "nmod" if nominal else "obl"
        case "prep:clause":
            return "acl" if nominal else "advcl"
        case "npadvmod":
            return "nmod:unmarked" if nominal else "obl:unmarked"
        case "nmod" if word.pos in ("ADJ", "VERB"):
            return "amod"
        case "aux" if word.pos == "PART":
            return "mark"
    return _UNIVERSAL_RELATIONS.get(word.relation, word.relation)
