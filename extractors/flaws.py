"""Signs, in a segment, that a source and its target would not make a true entry.

A right alignment is not yet an entry: *gasolinera* is linked to *petrol*, but it means *petrol station*.
"""

from collections.abc import Sequence

from extractors.coverage import MODIFIERS, NEAR, is_in_reworded_phrase, says_less, says_more
from extractors.negation import is_reversed
from extractors.occurrences import Flaw, Kind, Phrase, TaggedOccurrence
from extractors.segment import NOUNS, AlignedSegment, Side
from extractors.word_classes import differ_in_class, look_alike_in_class

_NOUN_PHRASES = frozenset({Kind.COMPLEX_NP, Kind.NOUN_COMPOUND, Kind.ADJECTIVE_NOUN})
_VERB_PHRASES = frozenset({Kind.VERB_OBJECT, Kind.SUBJECT_VERB, Kind.ADVERB_VERB})


def flaws(
    segment: AlignedSegment, occurrence: TaggedOccurrence, source: Sequence[int], target: Sequence[int]
) -> tuple[Flaw, ...]:
    """Name the flaws of an occurrence whose words stand at `source` and `target`."""
    kind, ours, theirs = occurrence.kind, segment.source, segment.final
    if occurrence.target is None or kind in {Kind.ARTICLE, Kind.ACRONYM}:
        return ()
    phrases = occurrence.source, occurrence.target
    # *Airborne* is *por el aire*, where the noun is a noun indeed.
    lacks_preposition = ours[source[0]].relation == "amod" and bool(theirs.tree.children(target[0], "case"))
    is_mistagged = (
        kind is Kind.NOT_FOUND and not lacks_preposition and look_alike_in_class(*phrases, ours.grammar, theirs.grammar)
    )
    found = {
        Flaw.REVERSED: is_reversed(segment, source, target),
        Flaw.SAYS_MORE: says_more(segment, source, target),
        Flaw.SAYS_LESS: says_less(segment, source, target),
        Flaw.OTHER_CLASS: differ_in_class(*phrases) and not is_mistagged,
    }
    if kind in _NOUN_PHRASES:
        numbers = {_is_plural(ours, _tops(ours, source)), _is_plural(theirs, _tops(theirs, target))}
        found[Flaw.FRAGMENT] = _cuts_a_modifier(ours, source) and _cuts_a_modifier(theirs, target)
        found[Flaw.OTHER_NUMBER] = numbers == {True, False}
        found[Flaw.RECAST] = (
            _has_another_head(*phrases, occurrence.links)
            or _falls_apart(theirs, target)
            or _ends_in_a_predicate(theirs, target)
        )
    elif kind in _VERB_PHRASES:
        found[Flaw.RECAST] = _is_turned_round(*phrases)
    elif len(source) == 1:
        found[Flaw.FRAGMENT] = ours.is_inside_name(source[0]) or (len(target) == 1 and theirs.is_inside_name(target[0]))
        found[Flaw.IN_REWORDED_PHRASE] = ours[source[0]].pos != "VERB" and is_in_reworded_phrase(
            segment, source[0], target
        )
    return tuple(flaw for flaw in Flaw if found.get(flaw))


def _tops(side: Side, words: Sequence[int]) -> list[int]:
    """Give the content words whose heads are outside. A whole phrase has one."""
    return [index for index in words if index in side.content and side[index].head not in words]


def _falls_apart(side: Side, words: Sequence[int]) -> bool:
    """Whether the words modify something else, and not each other: *masked palm* (*civet*)."""
    tops = _tops(side, words)
    return len(tops) > 1 and any(side[index].relation in {"amod", "compound", "advmod"} for index in tops)


def _cuts_a_modifier(side: Side, words: Sequence[int]) -> bool:
    """Whether a noun inside a phrase has a modifier outside it: (*intensive*) *care units*."""
    inner = (index for index in words if side[index].head in words and side[index].pos in NOUNS)
    return any(
        child not in words and child in side.content and words[0] - 1 <= child <= words[-1] + NEAR
        for index in inner
        for child in side.tree.children(index, *MODIFIERS)
    )


def _is_plural(side: Side, heads: Sequence[int]) -> bool | None:
    """Whether the head is a plural, or None where its form does not show: *virus*, *data*, a name."""
    if len(heads) != 1 or side[heads[0]].pos != "NOUN":
        return None
    spelling = side.spellings[heads[0]]
    if spelling.singular != spelling.form:
        return True
    return False if side[heads[0]].has("Number=Sing") and not spelling.form.endswith("s") else None


def _is_turned_round(source: Phrase, target: Phrase) -> bool:
    """Whether the verb and its noun changed places, as in a passive: *descartar posibilidad*, *possibility exclude*."""

    def order(phrase: Phrase) -> list[bool]:
        return [word.pos == "VERB" for word in phrase.words if word.pos == "VERB" or word.pos in NOUNS]

    return sorted(order(source)) == sorted(order(target)) and order(source) != order(target)


def _has_another_head(source: Phrase, target: Phrase, links: Sequence[tuple[int, int]]) -> bool:
    """Whether a noun and its modifier changed roles: *rutina de limpieza*, *routine cleaning*."""
    roles = {(source.words[here].head < 0, target.words[there].head < 0) for here, there in links}
    return roles >= {(True, False), (False, True)} and (True, True) not in roles


def _ends_in_a_predicate(side: Side, words: Sequence[int]) -> bool:
    """Whether an adjective follows its noun in a language that puts it first: *people symptomatic*."""
    return side.grammar.has_noun_compounds and [side[index].pos for index in words] == ["NOUN", "ADJ"]
