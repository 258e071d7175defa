"""A noun with a chain of prepositional phrases, or in coordination, and each such phrase nested in it."""

from collections.abc import Iterator

from extractors.noun_phrases import judge
from extractors.occurrences import Kind, TaggedOccurrence
from extractors.phrases import names_something
from extractors.segment import NOUNS, AlignedSegment, Side

_LONGEST = 10
_MOST_NOUNS = 4
_LINKS = ("nmod", "conj", "flat", "appos")
_ALLOWED = NOUNS | {"ADJ", "ADP", "CCONJ"}


def extract(segment: AlignedSegment) -> Iterator[TaggedOccurrence]:
    """Find each complex noun phrase that is worth an entry."""
    for words in complex_phrases(segment.source):
        if occurrence := judge(segment, Kind.COMPLEX_NP, words):
            yield occurrence


def complex_phrases(side: Side) -> Iterator[range]:
    """Yield the words of each name of several words, and of each noun with its first one, two or three links."""
    for head in range(len(side)):
        if side[head].pos not in NOUNS or _is_part_of_core(side, head):
            continue
        start, end = _core(side, head)
        if end > start and side[end].relation == "flat" and names_something(side, range(start, end + 1)):
            yield range(start, end + 1)
        for last in _chain(side, head)[: _MOST_NOUNS - 1]:
            words = range(start, _core(side, last)[1] + 1)
            if len(words) > _LONGEST or not all(_may_stand_inside(side, index) for index in words):
                break
            cuts_a_conjunct = side[last].relation == "conj" and side[last].head != head and _chain(side, last)
            if not cuts_a_conjunct and all(side[index].head in words for index in words if index != head):
                yield words


def _chain(side: Side, head: int) -> list[int]:
    """The nouns that hang from `head` to its right by prepositions and conjunctions, at any depth."""
    found: list[int] = []
    for child in side.tree.children(head, *_LINKS):
        if child > head and side[child].pos in NOUNS:
            if side.tree.children(child, "case", "cc"):
                found += [child, *_chain(side, child)]
            elif side[child].relation == "flat":
                found += _chain(side, child)
    return sorted(found)


def _core(side: Side, noun: int) -> tuple[int, int]:
    """The first and last word of a noun with its adjectives and the rest of its name, determiners left out."""
    start = end = noun
    while start > 0 and _is_part_of_core(side, start - 1) and start <= side[start - 1].head <= noun:
        start -= 1
    while end + 1 < len(side) and _is_part_of_core(side, end + 1) and noun <= side[end + 1].head <= end:
        end += 1
    return start, end


def _is_part_of_core(side: Side, index: int) -> bool:
    return (
        side[index].relation in {"amod", "compound", "flat"}
        and index in side.content
        and not side.tree.children(index, "case", "cc")
    )


def _may_stand_inside(side: Side, index: int) -> bool:
    """Whether a word can be part of a noun phrase's entry.

    No clause, number, pronoun or bracket can be part of an entry.
    """
    token = side[index]
    if side.is_punctuation(index) or token.text[0].isdigit():
        return False
    if index in side.content:
        return token.pos in _ALLOWED or token.relation == "amod"
    return side.is_definite_article(index) or token.pos in {"ADP", "CCONJ"}
