"""Words that are translated as one."""

from extractors.segment import AlignedSegment
from extractors.targets import LIKELY, is_idiom, linked_words

_LONGEST_IDIOM = 4


def lexical_unit(segment: AlignedSegment, index: int) -> tuple[int, ...]:
    """The word with its particle (*find out*), and the neighbours that share its translation (*tos ferina*).

    A support verb and its complement are one unit if one word translates them: *dar de alta*, *discharge*.
    """
    source = segment.source
    shared = {
        other
        for word, probability in segment.to_final[index].items()
        if probability >= LIKELY and word in segment.final.content
        for other, share in segment.from_final[word].items()
        if share >= LIKELY and other in source.content and abs(other - index) <= 2
    }
    words = {index, *shared, *idiom(segment, index)}
    return tuple(sorted({*range(min(words), max(words) + 1), *source.tree.children(index, "compound:prt")}))


def idiom(segment: AlignedSegment, index: int) -> tuple[int, ...]:
    """Find a support verb and its complement, one of them at `index`, that together became another verb."""
    for verb in range(index, max(index - _LONGEST_IDIOM, -1), -1):
        complement = segment.source.support_complement(verb)
        if complement is not None and index in {verb, complement}:
            target = linked_words(segment, (verb, complement))
            return (verb, complement) if target and is_idiom(segment, (verb, complement), target.words) else ()
    return ()
