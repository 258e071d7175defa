"""Whether a source and its target are whole and say the same, judged by the words around them.

A right alignment is not yet an entry: *gasolinera* is linked to *petrol*, but it means *petrol station*.
"""

from collections.abc import Iterator, Sequence

from extractors.lexical_units import idiom
from extractors.negation import is_reversed
from extractors.occurrences import Flaw, Kind, Phrase, TaggedOccurrence
from extractors.segment import NOUNS, AlignedSegment, Grammar, Links, Side, shared_start
from extractors.targets import LIKELY, linked_words, mt_words

_NOUN_PHRASES = frozenset({Kind.COMPLEX_NP, Kind.NOUN_COMPOUND, Kind.ADJECTIVE_NOUN})
_VERB_PHRASES = frozenset({Kind.VERB_OBJECT, Kind.SUBJECT_VERB, Kind.ADVERB_VERB})
_MODIFIERS = ("amod", "compound", "flat", "nmod", "fixed")
_COMPLEMENTS = ("obj", "obl", "advmod", "xcomp", "compound:prt")
_CLASSES = {"NOUN": "NOUN", "PROPN": "NOUN", "VERB": "VERB", "AUX": "VERB", "ADJ": "ADJ", "ADV": "ADV"}
_NEAR = 3
_ROOT = 5


def flaws(
    segment: AlignedSegment, occurrence: TaggedOccurrence, source: Sequence[int], target: Sequence[int]
) -> tuple[Flaw, ...]:
    """Name the flaws of an occurrence whose words stand at `source` and `target`."""
    kind, ours, theirs = occurrence.kind, segment.source, segment.final
    if occurrence.target is None or kind in {Kind.ARTICLE, Kind.ACRONYM}:
        return ()
    heads = _tops(ours, source), _tops(theirs, target)
    is_word = len(source) == 1
    numbers = {_is_plural(ours, heads[0]), _is_plural(theirs, heads[1])}
    found = {
        Flaw.REVERSED: is_reversed(segment, source, target),
        Flaw.SAYS_MORE: any(word not in source for index in source for word in idiom(segment, index))
        or _hyphenates_a_neighbour(segment, source, target)
        or _leaves_out(ours, source, theirs, target, segment.to_final),
        Flaw.SAYS_LESS: _leaves_out(theirs, target, ours, source, segment.from_final),
        Flaw.FRAGMENT: _is_fragment(segment, source, target)
        if kind in _NOUN_PHRASES
        else is_word and (ours.is_inside_name(source[0]) or (len(target) == 1 and theirs.is_inside_name(target[0]))),
        Flaw.IN_REWORDED_PHRASE: is_word and _is_in_reworded_phrase(segment, source[0]),
        Flaw.OTHER_CLASS: _changes_class(occurrence.source, occurrence.target)
        and not (
            kind is Kind.NOT_FOUND
            and _look_alike_in_class(occurrence.source, occurrence.target, ours.grammar, theirs.grammar)
        ),
        Flaw.OTHER_NUMBER: kind in _NOUN_PHRASES and numbers == {True, False},
        Flaw.RECAST: _is_recast(occurrence.source, occurrence.target)
        if kind in _VERB_PHRASES
        else kind is Kind.ADJECTIVE_NOUN and theirs.grammar.has_noun_compounds and theirs[target[-1]].pos == "ADJ",
    }
    return tuple(flaw for flaw, holds in found.items() if holds)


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

    near = segment.source.content.intersection(range(source[0] - _NEAR, source[-1] + _NEAR + 1)).difference(source)
    own, others = words_for(source), words_for(sorted(near))
    return any(_is_among(part, others) and not _is_among(part, own) for part in parts)


def _is_among(word: str, words: Sequence[str]) -> bool:
    return any(word == other or shared_start(word, other) >= _ROOT for other in words)


def _is_in_reworded_phrase(segment: AlignedSegment, index: int) -> bool:
    """Whether the word's partner in a noun phrase got a new word too, as in *alergia al polen*, *hay fever*."""
    for neighbour in _neighbours(segment.source, [index], of_any_relation=False):
        found = linked_words(segment, [neighbour])
        new = [segment.final.spellings[word].form for word in segment.added.intersection(found.words if found else ())]
        if new and not _is_among(segment.source.spellings[neighbour].form, new):
            return True
    return False


def _neighbours(side: Side, words: Sequence[int], of_any_relation: bool) -> Iterator[int]:
    """Yield the content words nearby that modify `words`, complete their verb, or are modified by a lone word."""
    relations = () if of_any_relation else _MODIFIERS
    found = {child for word in words for child in side.tree.children(word, *relations)}
    if of_any_relation or sum(word in side.content for word in words) == 1:
        found |= {side[word].head for word in words if of_any_relation or side[word].relation in _MODIFIERS}
    last = words[-1]
    if side.grammar.has_noun_compounds and last + 1 < len(side) and side[last].pos == side[last + 1].pos == "NOUN":
        found.add(last + 1)
    for verb in (word for word in words if side[word].pos == "VERB"):
        following = min((index for index in side.content if index > verb), default=verb)
        found |= {following} & {*side.tree.children(verb, *_COMPLEMENTS)}
    for index in found.difference(words):
        is_near = min(abs(index - word) for word in words) <= _NEAR
        if is_near and index in side.content and side.key(index) not in side.grammar.light_words:
            yield index


def _tops(side: Side, words: Sequence[int]) -> list[int]:
    """Give the content words whose heads are outside. A whole phrase has one."""
    return [index for index in words if index in side.content and side[index].head not in words]


def _is_fragment(segment: AlignedSegment, source: Sequence[int], target: Sequence[int]) -> bool:
    """Whether a noun phrase is a piece of a longer one: *masked palm* (*civet*), (*exposure*) *risk jobs*."""
    tops = _tops(segment.final, target)
    if len(tops) > 1 and any(segment.final[index].relation in {"amod", "compound"} for index in tops):
        return True
    return _cuts_a_modifier(segment.source, source) and _cuts_a_modifier(segment.final, target)


def _cuts_a_modifier(side: Side, words: Sequence[int]) -> bool:
    inner = (index for index in words if side[index].head in words and side[index].pos in NOUNS)
    return any(
        child not in words and child in side.content and words[0] - 1 <= child <= words[-1] + _NEAR
        for index in inner
        for child in side.tree.children(index, *_MODIFIERS)
    )


def _changes_class(source: Phrase, target: Phrase) -> bool:
    ours, theirs = _classes(source), _classes(target)
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _look_alike_in_class(source: Phrase, target: Phrase, *grammars: Grammar) -> bool:
    """Whether two lone words are of one class by their endings. A tagger often errs on a word that is rare."""
    if len(source.words) > 1 or len(target.words) > 1 or not all(grammar.class_endings for grammar in grammars):
        return False
    words, classes = (source.words[0], target.words[0]), _classes(source) | _classes(target)
    endings = [
        {pos for pos, endings in grammar.class_endings.items() if word.lemma.endswith(endings)}
        for word, grammar in zip(words, grammars, strict=True)
    ]
    if endings[0] & endings[1]:
        return "VERB" not in classes
    is_plainly_adjective = any(word.pos == "ADJ" and "ADJ" in ends for word, ends in zip(words, endings, strict=True))
    return classes == {"NOUN", "ADJ"} and not is_plainly_adjective


def _classes(phrase: Phrase) -> set[str]:
    """Give the open classes of a phrase's head. A preposition makes a modifier of a noun: *de oro*, *golden*."""
    if phrase.words[0].pos == "ADP":
        return {"ADJ", "ADV"}
    return {_CLASSES[word.pos] for word in phrase.words if word.is_content and word.head < 0 and word.pos in _CLASSES}


def _is_plural(side: Side, heads: Sequence[int]) -> bool | None:
    """Whether the head is a plural, or None where its form does not show: *virus*, *data*, a name."""
    if len(heads) != 1 or side[heads[0]].pos != "NOUN":
        return None
    spelling = side.spellings[heads[0]]
    if spelling.singular != spelling.form:
        return True
    return False if side[heads[0]].has("Number=Sing") and not spelling.form.endswith("s") else None


def _is_recast(source: Phrase, target: Phrase) -> bool:
    """Whether the verb and its noun changed places, as in a passive: *descartar posibilidad*, *possibility exclude*."""

    def order(phrase: Phrase) -> list[bool]:
        return [word.pos == "VERB" for word in phrase.words if word.pos == "VERB" or word.pos in NOUNS]

    return sorted(order(source)) == sorted(order(target)) and order(source) != order(target)
