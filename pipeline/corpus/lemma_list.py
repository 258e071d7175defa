"""simplemma's list of a language's forms and their lemmas, in a shape that loads at once."""

import zlib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from simplemma import Lemmatizer
from simplemma.strategies import DefaultDictionaryFactory, DefaultStrategy, DictionaryFactory
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from pipeline.system.cache import cached, digest

_FORMS_A_BUCKET = 16


class WordList(Mapping[str, str]):
    """A hash table whose buckets are texts. A dict of Spanish would take every process a second and 100 MB."""

    def __init__(self, lemmas: Mapping[str, str]) -> None:
        buckets: list[list[str]] = [[] for _ in range(1 + len(lemmas) // _FORMS_A_BUCKET)]
        for form, lemma in lemmas.items():
            buckets[_hash(form) % len(buckets)].append(f"\n{form}\t{lemma}")
        self._buckets = ["".join(bucket) for bucket in buckets]
        self._size = len(lemmas)

    def get(self, form: str, default: Any = None) -> Any:
        rest = self._buckets[_hash(form) % len(self._buckets)].partition(f"\n{form}\t")[2]
        return rest.partition("\n")[0] or default

    def __getitem__(self, form: str) -> str:
        lemma: str | None = self.get(form)
        if lemma is None:
            raise KeyError(form)
        return lemma

    def __contains__(self, form: object) -> bool:
        return isinstance(form, str) and self.get(form) is not None

    def __iter__(self) -> Iterator[str]:
        return (line.partition("\t")[0] for bucket in self._buckets for line in bucket.split("\n")[1:])

    def __len__(self) -> int:
        return self._size


def _hash(form: str) -> int:
    return zlib.crc32(form.encode(errors="replace"))


@cache
def word_list(language: str) -> Mapping[str, str]:
    """Return the lemma of each form of a language. The list is empty for a language that simplemma lacks."""
    if language not in SUPPORTED_LANGUAGES:
        return {}
    key = digest(language, version("simplemma"), Path(__file__))
    return cached("words", key, lambda: WordList(DefaultDictionaryFactory().get_dictionary(language)))


class _Lists(DictionaryFactory):
    def get_dictionary(self, lang: str) -> Mapping[str, str]:
        return word_list(lang)


_LEMMATISER = Lemmatizer(cache_max_size=0, lemmatization_strategy=DefaultStrategy(dictionary_factory=_Lists()))


def lemma_of(form: str, language: str) -> str:
    """Return a form's lemma in lower case: from the list, or by simplemma's rules for a form that it lacks."""
    words = word_list(language)
    return (words.get(form) or (_LEMMATISER.lemmatize(form, language) if words else form)).lower()
