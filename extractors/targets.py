"""Locating what translates some source words, in the final translation and in the MT."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from extractors.segment import AlignedSegment, Links, Side, same_word, same_words

LIKELY = 0.5
_DROPPED_WORD = 0.25
_STRAY_WORD = 0.3
_BROKEN_PHRASE = 0.6
_LOOSE_DEPENDENT = 0.8


@dataclass(frozen=True)
class Target:
    """Words of the final translation, and the probability that they are exactly the right ones."""

    words: tuple[int, ...]
    confidence: float

    def doubted(self, factor: float) -> "Target":
        return Target(self.words, self.confidence * factor)


def linked_words(segment: AlignedSegment, source: Iterable[int]) -> Target | None:
    """The content words that translate the content words of `source`, wherever they stand.

    Each final word belongs to the target or does not, so the confidence is the product of the likelier side of each.
    Links that are mixed up among the words of `source` cost nothing: the phrase is right all the same.
    """
    heads = [index for index in source if index in segment.source.content]
    shares = _shares(segment.to_final, heads, segment.final.content)
    words = tuple(sorted(index for index, share in shares.items() if share >= LIKELY))
    if not words:
        return None
    confidence = 1.0
    for share in shares.values():
        confidence *= max(share, 1 - share)
    # Only one word of an idiom may be linked, and yet the other was not dropped.
    for head in () if is_idiom(segment, heads, words) else heads:
        translated = sum(segment.to_final[head].get(word, 0.0) for word in words)
        confidence *= min(1.0, _DROPPED_WORD + translated * 1.5)
    for word in words:
        # A word that also translates something outside makes no entry: *Bajos* alone is not *Dutch*.
        for other, probability in segment.from_final[word].items():
            if other not in heads and other in segment.source.content:
                confidence *= 1 - probability
    return Target(words, confidence)


def is_idiom(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether a support verb and its complement became one full verb. *Hacer ruido* as *make* only lost its object."""
    final = segment.final
    if len(source) != 2 or len(target) != 1 or segment.source.support_complement(source[0]) != source[1]:
        return False
    return final[target[0]].pos == "VERB" and final.key(target[0]) not in final.grammar.support_verbs


def linked_phrase(segment: AlignedSegment, source: Iterable[int]) -> Target | None:
    """The unbroken run of words that translates `source`, if there is one."""
    found = linked_words(segment, source)
    if found is None:
        return None
    final = segment.final
    run = range(found.words[0], found.words[-1] + 1)
    confidence = found.confidence
    for index in run:
        if index in found.words:
            continue
        if final[index].text in ',;:.()[]!?"“”«»' or final[index].pos in {"AUX", "SCONJ"}:
            return None
        if index in final.content:
            if translates_content_word(segment, index):
                return None
            confidence *= _STRAY_WORD
    if sum(final[index].head not in run for index in found.words) > 1:
        confidence *= _BROKEN_PHRASE
    return _with_completing_words(segment, Target(tuple(run), confidence))


def _with_completing_words(segment: AlignedSegment, target: Target) -> Target:
    """Take in the dependents that translate nothing and complete a word: *draw up*, *tomar nota*, *más alto*, a name.

    Any other such dependent may belong to the target as well, which makes it less sure.
    """
    final = segment.final
    complement = final.support_complement(target.words[-1])
    if complement is not None and not translates_content_word(segment, complement):
        target = Target(tuple(range(target.words[0], complement + 1)), target.confidence)
    for word in target.words:
        for child in final.tree.children(word, "compound:prt", "obj", "compound", "amod", "advmod", "flat"):
            first, last = target.words[0], target.words[-1]
            if child in target.words or not first - 1 <= child <= last + 2 or translates_content_word(segment, child):
                continue
            if _completes(final, word, child):
                target = Target(tuple(range(min(child, first), max(child, last) + 1)), target.confidence)
            elif child in final.content:
                target = target.doubted(_LOOSE_DEPENDENT)
    return target


def _completes(side: Side, word: int, child: int) -> bool:
    match side[child].relation:
        case "compound:prt":
            return True
        case "obj":
            is_bare = child == word + 1 and not side.tree.children(child, "amod", "nmod", "compound")
            return (
                side[child].pos == "NOUN" and child > word and (is_bare or side.key(word) in side.grammar.light_words)
            )
        case "advmod":
            return child == word - 1 and side[word].pos == "ADJ" and side[child].has("Degree=Cmp")
    return (
        abs(child - word) <= 3
        and side.is_inside_name(word)
        and side.is_inside_name(child)
        and not side.opens_sentence(child)
    )


def translates_content_word(segment: AlignedSegment, index: int, besides: int | None = None) -> bool:
    """Whether a word of the final translates a content word of the source, other than the one at `besides`."""
    shares = segment.from_final[index].items()
    return sum(share for other, share in shares if other in segment.source.content and other != besides) >= LIKELY


def mt_words(segment: AlignedSegment, source: Iterable[int]) -> tuple[int, ...]:
    """The content words that the engine wrote for `source`."""
    heads = [index for index in source if index in segment.source.content]
    shares = _shares(segment.to_mt, heads, segment.mt.content)
    return tuple(sorted(index for index, share in shares.items() if share >= 0.4))


def mt_phrase(segment: AlignedSegment, source: Sequence[int]) -> tuple[int, ...]:
    """As `mt_words`, with the function words between them."""
    words = mt_words(segment, source)
    if not words or words[-1] - words[0] > len(source) + 3:
        return words
    return tuple(range(words[0], words[-1] + 1))


def is_new_wording(segment: AlignedSegment, mt: Sequence[int], target: Sequence[int]) -> bool:
    """Whether the translator chose a word that the engine had not. Order and function words do not count."""
    written = [segment.mt.spellings[index] for index in mt]
    chosen = (segment.final.spellings[index] for index in segment.added.intersection(target))
    is_new = any(not any(same_word(word, other) for other in written) for word in chosen)
    return is_new and not same_words(segment.mt, mt, segment.final, target)


def is_new_phrasing(segment: AlignedSegment, mt: Sequence[int], target: Sequence[int]) -> bool:
    """Whether words, their order or their prepositions changed, and the MT has the phrase nowhere else either."""
    wanted = _without_articles(segment.final, target)
    if same_words(segment.mt, _without_articles(segment.mt, mt), segment.final, wanted):
        return False
    everything = _without_articles(segment.mt, range(len(segment.mt)))
    first = segment.final.spellings[wanted[0]]
    return not any(
        same_word(segment.mt.spellings[index], first)
        and same_words(segment.mt, everything[place : place + len(wanted)], segment.final, wanted)
        for place, index in enumerate(everything)
    )


def _without_articles(side: Side, indexes: Iterable[int]) -> list[int]:
    return [
        index for index in indexes if not side.is_definite_article(index) and not side.is_punctuation(index)
    ] or list(indexes)


def _shares(links: Links, heads: Iterable[int], allowed: Collection[int]) -> dict[int, float]:
    shares: dict[int, float] = {}
    for head in heads:
        for index, probability in links[head].items():
            if index in allowed:
                shares[index] = min(1.0, shares.get(index, 0.0) + probability)
    return shares
