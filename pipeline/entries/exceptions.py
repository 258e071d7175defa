"""A new default's exceptions, with the lemmas by which a selection rule knows their words."""

from collections.abc import Iterator
from typing import NamedTuple

from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.lexemes import Lexeme
from pipeline.entries.requests import EntryRequest


class Exemption(NamedTuple):
    """Where a word with one of `lemmas` stands within `gap` words, on that `side`, the translation is `old`."""

    lemmas: tuple[str, ...]
    side: str
    gap: int
    old: str


def exemptions(request: EntryRequest, source: Lexeme, dictionaries: Dictionaries) -> Iterator[Exemption]:
    """Yield the exceptions that a rule can say: the dictionary must have the MT's word as a translation."""
    if not request.exceptions:
        return
    written = {text.lower() for word in request.occurrence.mt.words for text in (word.form, word.lemma, word.key)}
    rights = (
        right for tags in source.table.tags for right in dictionaries.bilingual.translations(source.lemma, tags)[1]
    )
    olds = list(dict.fromkeys(right.partition("<")[0] for right in rights))
    old = olds[0] if len(olds) == 1 else next((each for each in olds if each.lower() in written), None)
    for each in request.exceptions if old else ():
        readings = (reading for form in each["forms"] for reading in dictionaries.source.lexicon.readings(form))
        # An unknown word may have an entry by the time that the rule runs.
        lemmas = tuple(dict.fromkeys(reading.head for reading in readings if not reading.queue)) or (each["word"],)
        yield Exemption(lemmas, each["side"], each["gap"], str(old))
