"""Which suggestions need no entry, because there is one."""

from collections.abc import Sequence

from sqlalchemy import select

from extractors.occurrences import Kind, TaggedOccurrence
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.store.tables.texts import glossary
from pipeline.workspace import Workspace


class KnownEntries:
    """What the engine, the bilingual dictionary and the glossary have already."""

    def __init__(self, workspace: Workspace, pair: str) -> None:
        self._source, self._target = vocabularies(pair, workspace.configs)
        self._dictionaries = PairDictionaries(pair, workspace.pair_settings(pair))
        with workspace.database.reading() as connection:
            terms = connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair))
            self._glossary = {(_gist(self._source, left), _gist(self._target, right)) for left, right in terms}

    def have(self, occurrences: Sequence[TaggedOccurrence]) -> list[bool]:
        """Say for each occurrence whether there is an entry for it.

        An unknown form has none, though its lemma may be listed in another class: *academics*, *academic*.
        """
        forms = [each.source.words[0].form if each.kind is Kind.NOT_FOUND else "" for each in occurrences]
        texts = {each.source.text for each in occurrences if each.target}
        translations, unknown = self._dictionaries.consult(texts.union(filter(None, forms)))
        missing = unknown if unknown and self._dictionaries.engine else frozenset()
        return [
            each.target is not None
            and (
                self._in_glossary(each.source.text, each.target.text)
                or (
                    form not in missing
                    and self._in_dictionary(each.target.text, each.mt.text, translations[each.source.text])
                )
            )
            for each, form in zip(occurrences, forms, strict=True)
        ]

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
