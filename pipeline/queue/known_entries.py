"""Which suggestions need no entry, because there is one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from extractors.occurrences import Kind, TaggedOccurrence
from pipeline.apertium.engine import TranslatedReading
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.inflection.new_words import TAGS
from pipeline.settings import PairSettings
from pipeline.store.tables.texts import glossary

GlossaryTerms = frozenset[tuple[tuple[str, ...], tuple[str, ...]]]


class Known(NamedTuple):
    has_entry: bool
    is_misread: bool
    """The engine has just this translation in the word's class. Its tagger chose another, which no entry changes."""


def read_glossary(connection: Connection, pair: str, source: Vocabulary, target: Vocabulary) -> GlossaryTerms:
    terms = connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair))
    return frozenset((_gist(source, left), _gist(target, right)) for left, right in terms)


class KnownEntries:
    """What the engine, the bilingual dictionary and the glossary have already."""

    def __init__(
        self, pair: str, settings: PairSettings, languages: tuple[Vocabulary, Vocabulary], terms: GlossaryTerms
    ) -> None:
        self._source, self._target = languages
        self._dictionaries, self._glossary = PairDictionaries(pair, settings), terms

    def of(self, occurrences: Sequence[TaggedOccurrence]) -> Iterator[Known]:
        """Say for each occurrence whether there is an entry for it.

        An unknown form has none, though its lemma may be listed in another class: *academics*, *academic*.
        """
        forms = [each.source.words[0].form if each.kind is Kind.NOT_FOUND else "" for each in occurrences]
        asked = {each.source.text for each in occurrences if each.target}.union(filter(None, forms))
        engine = self._dictionaries.engine
        readings = engine.lookup(asked) if engine else {}
        translations, unknown = self._dictionaries.consult(asked, readings=readings)
        missing = unknown if unknown and engine else frozenset()
        for each, form in zip(occurrences, forms, strict=True):
            if each.target is None:
                yield Known(has_entry=False, is_misread=False)
                continue
            source, target = each.source.text, each.target.text
            is_listed = form not in missing and self._in_dictionary(target, each.mt.text, translations[source])
            tag = TAGS.get(each.source.words[0].pos)
            is_misread = each.kind is Kind.WORD_CHOICE and self._is_only(target, tag, readings.get(source, ()))
            yield Known(is_listed or self._in_glossary(source, target), is_misread)

    def _is_only(self, target: str, tag: str | None, readings: Sequence[TranslatedReading]) -> bool:
        own = {lemma for each in readings if each.tags[:1] == (tag,) for lemma, _ in each.translations}
        return len(own) == 1 and _gist(self._target, own.pop()) == _gist(self._target, target)

    def _in_glossary(self, source: str, target: str) -> bool:
        return bool(self._glossary) and (_gist(self._source, source), _gist(self._target, target)) in self._glossary

    def _in_dictionary(self, target: str, mt: str, translations: set[str]) -> bool:
        """Say whether the target is listed. Where the MT's word is too, a selection rule is still missing."""
        if not translations:
            return False
        known = {_gist(self._target, each) for each in translations}
        wanted, written = _gist(self._target, target), _gist(self._target, mt)
        return wanted in known and (written not in known or written == wanted)


def _gist(vocabulary: Vocabulary, text: str) -> tuple[str, ...]:
    """Reduce a text to what stays the same in any inflection, and with or without articles."""
    words = (entry.spelling for entry in vocabulary.entries(text))
    articles = vocabulary.grammar.definite_articles
    return tuple(vocabulary.entry(word.singular).spelling.lemma for word in words if word.form not in articles)
