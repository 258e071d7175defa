"""Whether a target translates all of its source and nothing else, judged by the words around them."""

from collections.abc import Iterator, Sequence

from extractors.lexical_units import idiom
from extractors.segment import AlignedSegment, Links, Side, shared_start
from extractors.targets import LIKELY, linked_words, mt_words

MODIFIERS = ("amod", "compound", "flat", "nmod", "fixed")
NEAR = 3
_COMPLEMENTS = ("obj", "obl", "advmod", "xcomp", "compound:prt")
_ROOT = 5


def says_more(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether the target translates a word outside the source too: *toque* (*de queda*), *curfew*."""
    return (
        segment.source[source[0]].relation == "fixed"
        or any(word not in source for index in source for word in idiom(segment, index))
        or _hyphenates_a_neighbour(segment, source, target)
        or _leaves_out(segment.source, source, segment.final, target, segment.to_final)
    )


def says_less(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether a word outside the target translates the source too: *gasolinera*, *petrol* (*station*)."""
    ours, theirs = segment.source[source[0]], segment.final[target[0]]
    is_demoted = len(source) == len(target) == 1 and theirs.relation == "compound" and ours.relation == "root"
    return is_demoted or _leaves_out(segment.final, target, segment.source, source, segment.from_final)


def is_in_reworded_phrase(segment: AlignedSegment, index: int, target: Sequence[int]) -> bool:
    """Whether a word's partner in a noun phrase got a new word too, as in *alergia al polen*, *hay fever*."""
    partners = set(_neighbours(segment.source, [index], of_any_relation=False))
    for word in _neighbours(segment.final, target, of_any_relation=False):
        partners |= {other for other, share in segment.from_final[word].items() if share >= LIKELY}
    for partner in partners - {index}:
        found = linked_words(segment, [partner])
        new = [segment.final.spellings[word].form for word in segment.added.intersection(found.words if found else ())]
        if new and not _is_among(segment.source.spellings[partner].form, new):
            return True
    return False


def _leaves_out(side: Side, words: Sequence[int], other: Side, translation: Sequence[int], links: Links) -> bool:
    """Whether a word that belongs with `words` has no translation but theirs, which must then cover it too."""
    is_compound = any("-" in other[index].text for index in translation)
    for neighbour in _neighbours(side, words, is_compound):
        elsewhere = (share for to, share in links[neighbour].items() if to not in translation and to in other.content)
        if sum(elsewhere) < LIKELY:
            return True
    return False


def _hyphenates_a_neighbour(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether part of a hyphenated target is a word from outside the source: *angiotensin-converting*."""
    forms = (segment.final.spellings[index].form for index in target)
    parts = [part for form in forms if "-" in form for part in form.split("-")]
    if not parts:
        return False

    def words_for(indexes: Sequence[int]) -> list[str]:
        written = (segment.mt.spellings[index] for index in mt_words(segment, indexes))
        return [word.singular for word in (*written, *(segment.source.spellings[index] for index in indexes))]

    near = segment.source.content.intersection(range(source[0] - NEAR, source[-1] + NEAR + 1)).difference(source)
    own, others = words_for(source), words_for(sorted(near))
    return any(_is_among(part, others) and not _is_among(part, own) for part in parts)


def _is_among(word: str, words: Sequence[str]) -> bool:
    return any(word == other or shared_start(word, other) >= _ROOT for other in words)


def _neighbours(side: Side, words: Sequence[int], of_any_relation: bool) -> Iterator[int]:
    """Yield the content words nearby that modify `words`, complete their verb, or are modified by a lone word."""
    relations = () if of_any_relation else MODIFIERS
    found = {child for word in words for child in side.tree.children(word, *relations)}
    if of_any_relation or sum(word in side.content for word in words) == 1:
        found |= {side[word].head for word in words if of_any_relation or side[word].relation in MODIFIERS}
    last = words[-1]
    are_nouns = last + 1 < len(side) and side[last].pos == side[last + 1].pos == "NOUN"
    if of_any_relation or (are_nouns and side.grammar.has_noun_compounds):
        found.add(last + 1)
    for verb in (word for word in words if side[word].pos == "VERB"):
        following = min((index for index in side.content if index > verb), default=verb)
        found |= {following} & {*side.tree.children(verb, *_COMPLEMENTS)}
    for index in found.difference(words):
        is_near = min(abs(index - word) for word in words) <= NEAR
        if is_near and index in side.content and side.key(index) not in side.grammar.light_words:
            yield index
