"""A sentence's words with each noun before its modifiers.

*Chest pain* and *dolor de pecho* then run the same way, and word order stops speaking for the wrong links.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

from extractors.segment import NOUNS, Side
from pipeline.corpus.vocabulary import Vocabulary, WordFacts


class HeadFirst(NamedTuple):
    """A side's words, reordered so that each noun comes before its modifiers.

    `words` are those of `side` at the indexes in `order`. A side with no tree keeps its order.
    """

    side: Side
    order: list[int]
    words: Sequence[WordFacts]

    @classmethod
    def of(cls, side: Side, vocabulary: Vocabulary) -> Self:
        tokens = side.tree.tokens
        order: list[int] = []
        end = len(tokens)
        while end > 0:
            start = end - 1
            while tokens[end - 1].pos in NOUNS and start > 0 and _modifies(side, start - 1, end):
                start -= 1
            order += range(start, end)
            end = start
        order.reverse()
        return cls(side, order, [vocabulary.entry(tokens[index].text) for index in order])


def guessed_order(words: Sequence[WordFacts]) -> list[int]:
    """Guess the head-first order of unparsed words, in a language whose modifiers stand first.

    Runs of content words are taken for noun phrases. A plural ends its run. What follows it probably begins with a
    verb, so only the last two words change places there.
    """
    order = list(range(len(words)))
    start, follows_plural = 0, False
    for index, word in enumerate(entry.spelling for entry in words):
        if not word.is_content:
            start, follows_plural = index + 1, False
        elif word.singular != word.form or index + 1 == len(words) or not words[index + 1].spelling.is_content:
            first = max(start, index - 1) if follows_plural else start
            order[first : index + 1] = reversed(order[first : index + 1])
            start, follows_plural = index + 1, True
    return order


def _modifies(side: Side, index: int, end: int) -> bool:
    return side[index].relation in {"amod", "compound"} and index < side[index].head < end
