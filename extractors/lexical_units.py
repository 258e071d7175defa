"""Words that are translated as one."""

from extractors.segment import AlignedSegment
from extractors.targets import LIKELY


def lexical_unit(segment: AlignedSegment, index: int) -> tuple[int, ...]:
    """The word with its particle (*find out*), and the neighbours that share its translation (*tos ferina*)."""
    source = segment.source
    shared = {
        other
        for word, probability in segment.to_final[index].items()
        if probability >= LIKELY and word in segment.final.content
        for other, share in segment.from_final[word].items()
        if share >= LIKELY and other in source.content and abs(other - index) <= 2
    }
    words = {index, *shared}
    return tuple(sorted({*range(min(words), max(words) + 1), *source.tree.children(index, "compound:prt")}))
