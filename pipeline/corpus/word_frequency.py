"""How common a word is in its language at large."""

import math
from collections.abc import Mapping
from functools import cache
from itertools import islice

RARE = 2.7
"""The score of every word under once in a million, which the list leaves out."""
_LISTED_AS = {"hr": "sh", "bs": "sh", "sr": "sh", "no": "nb"}


def zipf(word: str, language: str) -> float:
    """Give the base-10 logarithm of a word's occurrences in a billion: about 3 for *sneeze*, 6 for *see*."""
    frequency = _frequencies(language).get(word)
    return math.log10(frequency) + 9 if frequency else RARE


def commonest_words(language: str, count: int) -> list[str]:
    """Give a language's commonest words, or none if the list lacks the language."""
    return list(islice(filter(str.isalpha, _frequencies(language)), count))


@cache
def _frequencies(language: str) -> Mapping[str, float]:
    import wordfreq

    language = _LISTED_AS.get(language, language)
    return wordfreq.get_frequency_dict(language, "small") if language in wordfreq.available_languages("small") else {}
