"""What an occurrence's own words say about its worth as an entry."""

from extractors.occurrences import Kind, Phrase, TaggedOccurrence, Word
from pipeline.corpus.frequencies import Query
from pipeline.corpus.index import Pattern
from pipeline.corpus.vocabulary import Vocabulary

_APART = frozenset({Kind.VERB_OBJECT, Kind.SUBJECT_VERB, Kind.ADVERB_VERB})
_NOMINAL = {"PROPN": "NOUN"}


def traits(occurrence: TaggedOccurrence, source: Vocabulary, target: Vocabulary) -> list[str]:
    """Name the traits that an occurrence has, of those that `ranking.acceptance` weighs."""
    if occurrence.target is None:
        return []
    ours, theirs = _content(occurrence.source), _content(occurrence.target)
    words = [*occurrence.source.words, *occurrence.target.words]
    is_word = len(ours) == 1
    found = {
        "unedited": not occurrence.is_edit,
        "same-words": occurrence.is_edit and not changes(occurrence, target),
        "category-change": is_word and not _classes(ours) & _classes(theirs),
        "verb": is_word and ours[0].pos == "VERB",
        "adverb": is_word and ours[0].pos == "ADV",
        "light": any(word.key in source.grammar.light_words for word in ours)
        or any(word.key in target.grammar.light_words for word in theirs),
        "coordination": any(word.pos == "CCONJ" for word in words),
        "determiner": any(word.pos in {"DET", "PRON"} and word.key for word in words)
        and occurrence.kind is not Kind.ARTICLE,
        "omitted": not occurrence.mt.words,
        "long": len(ours) > 2,
        "very-long": len(ours) > 3,
        "grows": len(theirs) > len(ours),
        "shrinks": len(theirs) < len(ours),
        "name": occurrence.source.text[0].isupper() and occurrence.kind is not Kind.ACRONYM,
        "abbreviated": any(map(_is_abbreviation, theirs)) and not any(map(_is_abbreviation, ours)),
        "derived": is_word and len(theirs) == 1 and _is_derived(theirs[0], occurrence.mt, target),
        "untranslated": occurrence.is_edit
        and [word.form.lower() for word in ours] == [word.form.lower() for word in theirs]
        and not all(word.form.islower() and target.entry(word.form).spelling.is_common for word in theirs),
    }
    return [name for name, holds in found.items() if holds]


def changes(occurrence: TaggedOccurrence, target: Vocabulary) -> list[str]:
    """Give `source>target` for each linked pair of content words whose target the MT did not have."""
    if occurrence.target is None:
        return []
    written = {reading for word in occurrence.mt.words for reading in target.entry(word.form).spelling.readings}
    pairs = [(occurrence.source.words[here], occurrence.target.words[there]) for here, there in occurrence.links]
    return [
        f"{ours.key}>{theirs.key}"
        for ours, theirs in pairs
        if ours.is_content and theirs.is_content and written.isdisjoint(target.entry(theirs.form).spelling.readings)
    ]


def query(occurrence: TaggedOccurrence) -> Query:
    """Give what to count in the corpus: the source, and beside it the target and the MT's words."""

    def pattern(phrase: Phrase | None) -> Pattern:
        if phrase is None:
            return Pattern("")
        is_loose = occurrence.kind in _APART or (occurrence.kind is Kind.ADJECTIVE_NOUN and len(phrase.spans) > 1)
        words = _content(phrase) if is_loose or occurrence.kind is Kind.ARTICLE else phrase.words
        return Pattern(" ".join(word.key for word in words if word.key), is_loose)

    return Query(pattern(occurrence.source), pattern(occurrence.target), pattern(occurrence.mt))


def _is_abbreviation(word: Word) -> bool:
    return sum(map(str.isupper, word.form)) > 1


def _is_derived(word: Word, mt: Phrase, target: Vocabulary) -> bool:
    """Say whether the MT had a word of the same family, so that the grammar changed and not the choice of word."""
    return any(target.entry(other.form).stem == target.entry(word.form).stem for other in mt.words)


def _content(phrase: Phrase) -> list[Word]:
    return [word for word in phrase.words if word.is_content]


def _classes(words: list[Word]) -> set[str]:
    return {_NOMINAL.get(word.pos, word.pos) for word in words}
