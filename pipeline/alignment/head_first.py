"""A sentence's words with each noun before its modifiers.

*Chest pain* and *dolor de pecho* then run the same way, and word order stops speaking for the wrong links.
"""

from itertools import groupby
from typing import NamedTuple, Self

from extractors.segment import NOUNS, Grammar, Side
from pipeline.alignment.grids import Sentence
from pipeline.corpus.vocabulary import Vocabulary


class HeadFirst(NamedTuple):
    """`words` are those of `side` at the indexes in `order`."""

    side: Side
    order: list[int]
    words: Sentence

    @classmethod
    def by_tree(cls, side: Side, vocabulary: Vocabulary) -> Self:
        order = by_tree(side)
        return cls(side, order, [vocabulary.entry(side[index].text) for index in order])

    @classmethod
    def by_guess(cls, side: Side, vocabulary: Vocabulary) -> Self:
        words = [vocabulary.entry(token.text) for token in side.tree.tokens]
        order = by_guess(words, side.grammar)
        return cls(side, order, [words[index] for index in order])


def by_tree(side: Side) -> list[int]:
    order: list[int] = []
    end = len(side)
    while end > 0:
        start = end - 1
        while side[end - 1].pos in NOUNS and start > 0 and _modifies(side, start - 1, end):
            start -= 1
        order += range(start, end)
        end = start
    return order[::-1]


def by_guess(words: Sentence, grammar: Grammar) -> list[int]:
    """With no tree: where modifiers stand first, a run of content words is mostly a noun phrase."""
    if not grammar.has_noun_compounds:
        return list(range(len(words)))

    def is_nominal(index: int) -> bool:
        word = words[index].spelling
        is_verb_form = word.infinitive != word.singular
        return word.is_content and word.form[0].isalpha() and not is_verb_form and word.lemma not in grammar.light_words

    runs = ((nominal, list(run)) for nominal, run in groupby(range(len(words)), is_nominal))
    return [index for nominal, run in runs for index in (run[::-1] if nominal else run)]


def _modifies(side: Side, index: int, end: int) -> bool:
    return side[index].relation in {"amod", "compound"} and index < side[index].head < end
