"""Whether a source and its target are of one word class."""

from extractors.occurrences import Phrase
from extractors.segment import Grammar

_CLASSES = {"NOUN": "NOUN", "PROPN": "NOUN", "VERB": "VERB", "AUX": "VERB", "ADJ": "ADJ", "ADV": "ADV"}


def differ_in_class(source: Phrase, target: Phrase) -> bool:
    """Whether the tagger gave the two heads different classes."""
    ours, theirs = _classes(source), _classes(target)
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def look_alike_in_class(source: Phrase, target: Phrase, *grammars: Grammar) -> bool:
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
