"""Mending how a word is cited, by what its translation shows of it."""

from collections.abc import Sequence
from dataclasses import replace

from extractors.occurrences import Kind, Phrase, TaggedOccurrence, Word
from extractors.segment import NOUNS, AlignedSegment, Side, shared_start

_NOMINAL = NOUNS | {"ADJ"}


def cited_alike(
    segment: AlignedSegment, occurrence: TaggedOccurrence, source: Sequence[int], target: Sequence[int]
) -> TaggedOccurrence:
    """Give an occurrence whose linked words are cited in the same class and number, where their forms allow."""
    ours, theirs = occurrence.source, occurrence.target
    if theirs is None:
        return occurrence
    if occurrence.kind in {Kind.NOT_FOUND, Kind.WORD_CHOICE} and len(source) == len(target) == 1:
        one, other = ours.words[0], theirs.words[0]
        ours = _with_word(ours, 0, _like(segment.source, source[0], one, other))
        theirs = _with_word(theirs, 0, _like(segment.final, target[0], other, one))
    for here, there in occurrence.links:
        one, other = ours.words[here], theirs.words[there]
        ours = _with_word(ours, here, _likeliest_verb(segment.source, source[here], one, other))
        theirs = _with_word(theirs, there, _likeliest_verb(segment.final, target[there], other, one))
    return replace(occurrence, source=ours, target=theirs)


def _like(side: Side, index: int, word: Word, translation: Word) -> Word:
    token, spelling = side[index], side.spellings[index]
    if word.pos == "VERB" and translation.pos in _NOMINAL and _is_modifier_or_gerund(side, index, translation):
        # *Emergente* is *emerging*, and not *emerge*.
        return word._replace(lemma=spelling.singular, pos=translation.pos.replace("PROPN", "NOUN"), features="")
    if word.pos in _NOMINAL and translation.pos == "VERB" and _is_mistagged_verb(side, index, translation):
        # *Evite*, which opens an instruction, was taken for a noun.
        return word._replace(lemma=spelling.infinitive, key=spelling.infinitive, pos="VERB", features="")
    is_feminine = spelling.lemma != word.lemma and spelling.lemma[:-1] == word.lemma[:-1]
    if word.pos == "NOUN" and translation.pos == "ADJ" and is_feminine:
        # *Epidémica* was taken for a noun, and so kept its gender.
        return word._replace(lemma=spelling.lemma, key=spelling.infinitive, pos="ADJ")
    if word.pos in NOUNS and spelling.has_rare_singular and "Number=Sing" in translation.features:
        # *Sarampión* is *measles*, and not *measle*.
        return word._replace(lemma=word.form, features=token.features.replace("Number=Plur", "Number=Sing"))
    return word


def _is_modifier_or_gerund(side: Side, index: int, translation: Word) -> bool:
    """Whether a verb's form serves as an adjective or a noun. A feminine is no form to cite."""
    token = side[index]
    is_nonfinite = (token.has("VerbForm=Part") or token.has("VerbForm=Ger")) and token.relation not in {"case", "mark"}
    if translation.pos == "ADJ":
        return is_nonfinite and not token.has("Gender=Fem")
    return is_nonfinite and (token.has("Aspect=Prog") or token.has("VerbForm=Ger")) and side.grammar.has_noun_compounds


def _is_mistagged_verb(side: Side, index: int, translation: Word) -> bool:
    spelling = side.spellings[index]
    is_conjugated = spelling.infinitive not in {spelling.form, spelling.singular} and "Part" not in translation.features
    return is_conjugated and side.opens_sentence(index) and not side.tree.children(index, "det", "case")


def _likeliest_verb(side: Side, index: int, word: Word, translation: Word) -> Word:
    """Of the verbs that share a form, take the one that looks most like its translation: *crear* for *create*."""
    verbs = side.spellings[index].verbs
    if word.pos != "VERB" or word.lemma not in verbs:
        return word
    best = max(verbs, key=lambda verb: (shared_start(verb, translation.lemma), verb == word.lemma))
    return word if best == word.lemma else word._replace(lemma=best, key=best)


def _with_word(phrase: Phrase, place: int, new: Word) -> Phrase:
    old = phrase.words[place]
    if new == old:
        return phrase
    text = " ".join(new.lemma if part == old.lemma else part for part in phrase.text.split(" "))
    return phrase._replace(text=text, words=(*phrase.words[:place], new, *phrase.words[place + 1 :]))
