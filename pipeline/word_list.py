"""simplemma's list of a language's forms and their lemmas, in a shape that loads several times as fast as its own."""

import sys
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version

from simplemma import Lemmatizer
from simplemma.strategies import DefaultDictionaryFactory, DefaultStrategy, DictionaryFactory
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from pipeline.apertium.dix_cache import cached


@cache
def word_list(language: str) -> Mapping[str, str]:
    """Empty for a language that simplemma lacks."""
    if language not in SUPPORTED_LANGUAGES:
        return {}

    def decode() -> dict[str, str]:
        return {form: sys.intern(lemma) for form, lemma in DefaultDictionaryFactory().get_dictionary(language).items()}

    return cached("words", f"{language}-{version('simplemma')}", decode)


class _Lists(DictionaryFactory):
    def get_dictionary(self, lang: str) -> Mapping[str, str]:
        return word_list(lang)


_LEMMATISER = Lemmatizer(cache_max_size=0, lemmatization_strategy=DefaultStrategy(dictionary_factory=_Lists()))


def lemma_of(form: str, language: str) -> str:
    """From the list, or for a word that it lacks by simplemma's rules. In lower case."""
    words = word_list(language)
    return (words.get(form) or (_LEMMATISER.lemmatize(form, language) if words else form)).lower()
