"""How common a word is in its language at large."""

import math
from collections.abc import Mapping
from functools import cache

RARE = 2.7
"""The score of every word under once in a million, which the list leaves out."""


def zipf(word: str, language: str) -> float:
    """Give the base-10 logarithm of a word's occurrences in a billion: about 3 for *sneeze*, 6 for *see*."""
    frequency = _frequencies(language).get(word)
    return math.log10(frequency) + 9 if frequency else RARE


@cache
def _frequencies(language: str) -> Mapping[str, float]:
    import wordfreq

    return wordfreq.get_frequency_dict(language, "small") if language in wordfreq.available_languages("small") else {}
