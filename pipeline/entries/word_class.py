"""The part of speech of a word that the engine does not know."""

from extractors.occurrences import Word
from pipeline.entries.words import CLASSES, WordLookup

_OPEN = ("NOUN", "VERB", "ADJ", "ADV")
# A parser can only guess at an unknown word, so it counts for less than the ranked paradigms or the translation.
_PARSER, _PARADIGMS, _TRANSLATION = 0.5, 1.0, 0.8


def likeliest_class(word: Word, translation: Word, ours: WordLookup, theirs: WordLookup) -> str:
    """Weigh the parser's tags, the word's ranked paradigms and what the engine knows its translation as.

    A name stays a name, and a word that was typed in and never seen keeps the class that it was given.
    """
    if word.pos not in _OPEN or not ours.occurrences:
        return word.pos
    seen = [word.pos, *(each.phrase.words[0].pos for each in ours.occurrences if len(each.phrase.words) == 1)]
    known = {reading.tags[0] for reading in theirs.readings(translation.form)}
    spellings = word.form.lower(), word.lemma.lower()
    candidates = next((item["candidates"] for item in ours.items if item["form"].lower() in spellings), ())

    def merit(pos: str) -> float:
        ranked = sum(each["probability"] for each in candidates if each["tags"][0] in CLASSES[pos])
        is_known = not known.isdisjoint(CLASSES[pos])
        return float(_PARSER * seen.count(pos) / len(seen) + _PARADIGMS * ranked + _TRANSLATION * is_known)

    return max(_OPEN, key=merit)
