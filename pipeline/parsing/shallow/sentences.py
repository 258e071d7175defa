"""From tagged words to a tree: sentences, brackets and quotes around the rules, and a head for what they leave."""

from collections.abc import Iterator
from functools import lru_cache

from extractors.trees import ROOT, Token, Tree
from pipeline.parsing.shallow.analyses import Option, WordAnalyses
from pipeline.parsing.shallow.grammar import Grammar
from pipeline.parsing.shallow.matching import apply_rules
from pipeline.parsing.shallow.nodes import Node, option_marks
from pipeline.parsing.shallow.tagging import TaggedWord

_QUOTES = frozenset("\"'“”‘«»„")
_BRACKETS = {")": "(", "]": "[", "}": "{"}
_STOPS = frozenset({".", "!", "?", "…", "..."})
_NOMINAL = ("NOUN", "PROPN", "NUM", "PRON", "SYM")


def build_tree(text: str, words: list[TaggedWord], lexicon: WordAnalyses, grammar: Grammar) -> Tree:
    """Parse a segment's tagged words, sentence by sentence."""
    nodes: list[Node] = []
    for sentence in _sentences(words):
        firsts = list(_nodes(sentence, lexicon, grammar))
        nodes += firsts
        for word, first in zip(sentence, firsts, strict=True):
            for part in word.rest:
                options = lexicon.options(part.form, part.analyses)
                nodes.append(Node(part.start, part.end, part.form, options, frozenset(), grammar.conditions))
                nodes[-1].head, nodes[-1].relation = first, "fixed"
        _parse_sentence(firsts, lexicon, grammar)
    nodes.sort(key=lambda node: node.start)
    _inherit_agreement(nodes)
    places = {node: place for place, node in enumerate(nodes)}
    tokens = []
    for node in nodes:
        lemma, pos, features = node.shown or node.option
        head = places[node.head] if node.head else ROOT
        span = (node.start, node.end)
        tokens.append(Token(text[node.start : node.end], *span, lemma, pos, head, node.relation, "|".join(features)))
    return Tree(text, tuple(tokens), _is_doubtful(nodes))


def _sentences(words: list[TaggedWord]) -> Iterator[list[TaggedWord]]:
    start, stopped = 0, False
    for place, word in enumerate(words):
        apart = place and words[place - 1].end < word.start
        if stopped and apart and (word.form[0].isupper() or word.form in '¿¡“«"'):
            yield words[start:place]
            start = place
        initial = place and len(words[place - 1].form) == 1 and words[place - 1].form.isupper()
        closes = stopped and not apart and (word.form in _QUOTES or word.form in _BRACKETS)
        stopped = closes or (word.form in _STOPS and not initial)
    if words:
        yield words[start:]


def _nodes(sentence: list[TaggedWord], lexicon: WordAnalyses, grammar: Grammar) -> Iterator[Node]:
    # Capitals tell nothing in a heading that has them throughout.
    long_words = [word.form for word in sentence if len(word.form) > 3 and word.form.isalpha()]
    shouting = bool(long_words) and all(map(str.isupper, long_words))
    first = True
    for word in sentence:
        form = word.form
        options = lexicon.options(form, word.linking or word.analyses)
        facts = _ending_marks(form, lexicon, grammar)
        signs = (
            ("unknown", not word.analyses and not word.linking),
            ("first", first),
            ("capital", form[0].isupper() and not shouting),
            ("upper", len(form) > 1 and form.isupper() and not shouting),
            ("idiom", word.within and word.within.tags[0] == "adv"),
        )
        facts = facts.union([name for name, holds in signs if holds])
        node = Node(word.start, word.end, form, options, facts, grammar.conditions)
        if word.linking:
            node.shown = lexicon.options(form, word.analyses)[0] if word.analyses else Option(form.lower(), "ADV")
        first = form in (":", "“", "«", "¿", "¡") or (first and not form[0].isalnum())
        yield node


@lru_cache(maxsize=1 << 16)
def _ending_marks(form: str, lexicon: WordAnalyses, grammar: Grammar) -> frozenset[str]:
    guesses = lexicon.by_ending(form)
    return frozenset(option_marks(guesses[0], "~") & grammar.conditions.marks if guesses else ())


def _parse_sentence(sentence: list[Node], lexicon: WordAnalyses, grammar: Grammar) -> None:
    """Give each word of a sentence its head.

    What stands in brackets is parsed apart, and the rules see neither it nor quotation marks.
    """
    levels: list[list[Node]] = [[]]
    asides: list[tuple[Node, Node]] = []
    quotes = []
    for node in sentence:
        if node.form in _QUOTES and node.option.pos == "PUNCT":
            quotes.append(node)
        elif node.form in _BRACKETS.values() and levels[-1]:
            levels.append([node])
        elif len(levels) > 1 and len(levels[-1]) > 1 and _BRACKETS.get(node.form) == levels[-1][0].form:
            opening, *inside = levels.pop()
            top = _attach_all(inside, lexicon, grammar)
            for bracket in (opening, node):
                bracket.head, bracket.relation = top, "punct"
            asides.append((top, levels[-1][-1]))
        else:
            levels[-1].append(node)
    root = _attach_all([node for level in levels for node in level] or [quotes.pop()], lexicon, grammar)
    for top, previous in asides:
        nominal = top.option.pos in _NOMINAL and "+cop" not in top.marks
        top.head = _head_of_aside(top, previous)
        top.relation = "appos" if nominal and top.head.option.pos in _NOMINAL else "parataxis"
    for quote in quotes:
        quote.head, quote.relation = root, "punct"


def _head_of_aside(aside: Node, previous: Node) -> Node:
    """The noun that an aside follows, or the one above it that an acronym's first letter points to."""
    phrase = [previous]
    for above in previous.ancestors():
        if phrase[-1].relation not in ("amod", "nmod", "flat", "compound", "nummod", "conj", "punct", "case"):
            break
        phrase.append(above)
    nouns = [node for node in phrase if node.option.pos in _NOMINAL and node.relation not in ("flat", "nummod")]
    named = [node for node in nouns if aside.form.isupper() and node.form[0].upper() == aside.form[0]]
    return (named or nouns or phrase[-1:])[0]


def _attach_all(words: list[Node], lexicon: WordAnalyses, grammar: Grammar) -> Node:
    """Apply the rules, and hang whatever they leave from the phrase most like a main clause."""
    free = apply_rules(words, grammar, lexicon)
    root = max(free, key=_rank_as_root)
    for node in free:
        if node is not root:
            node.head = root
            node.relation = "punct" if node.option.pos == "PUNCT" else "parataxis" if _is_clause(node) else "dep"
    return root


def _is_clause(node: Node) -> bool:
    return node.option.pos in ("VERB", "AUX") or "+cop" in node.marks


def _rank_as_root(node: Node) -> tuple[bool, ...]:
    clause = _is_clause(node)
    finite = "VerbForm=Fin" in node.marks or "+aux" in node.marks or "+cop" in node.marks
    pos = node.option.pos
    return clause and finite, clause and "+mark" not in node.marks, pos in _NOMINAL, pos != "PUNCT"


def _inherit_agreement(nodes: list[Node]) -> None:
    """Give each guessed noun the gender and number of its article, which are surer than its ending."""
    for node in nodes:
        noun = node.head
        if noun and node.relation in ("det", "case") and "unknown" in noun.facts and noun.option.pos == "NOUN":
            features = dict(it.split("=") for it in noun.option.features)
            features |= dict(it.split("=") for it in node.option.features if it.startswith(("Gender", "Number")))
            # *o coronavírus* is no plural, and so its lemma keeps the ending.
            mistaken = features.get("Number") == "Sing" and "Number=Plur" in noun.option.features
            lemma = noun.form.lower() if mistaken else noun.option.lemma
            noun.shown = Option(lemma, "NOUN", tuple(f"{name}={value}" for name, value in sorted(features.items())))


def _is_doubtful(nodes: list[Node]) -> bool:
    """Whether the rules left several phrases unplaced, or most words are unknown, as in another language's text."""
    words = [node for node in nodes if node.form.isalpha() and node.form.islower()]
    unknown = sum("unknown" in node.facts for node in words)
    unplaced = sum(node.relation == "dep" for node in nodes)
    return unplaced >= max(2, len(nodes) / 15) or unknown > max(3, len(words) / 2)
