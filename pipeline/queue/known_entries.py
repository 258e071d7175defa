"""Which suggestions need no entry, because there is one."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import Vocabulary, vocabularies
from pipeline.store.tables.texts import glossary
from pipeline.workspace import Workspace


class Known:
    """What the engine, the bilingual dictionary and the glossary have already."""

    def __init__(self, workspace: Workspace, pair: str) -> None:
        self._source, self._target = vocabularies(pair, workspace.configs)
        self._knowledge = PairDictionaries(pair, workspace.pair_settings(pair))
        with workspace.database.reading() as connection:
            terms = connection.execute(select(glossary.c.source, glossary.c.target).filter_by(pair=pair))
            self._glossary = {(_gist(self._source, left), _gist(self._target, right)) for left, right in terms}

    def has(self, rows: Sequence[dict[str, Any]]) -> list[bool]:
        translations, _ = self._knowledge.consult({row["source"] for row in rows})
        return [self._in_glossary(row) or self._in_dictionary(row, translations[row["source"]]) for row in rows]

    def _in_glossary(self, row: dict[str, Any]) -> bool:
        return (
            bool(self._glossary)
            and (_gist(self._source, row["source"]), _gist(self._target, row["target"])) in self._glossary
        )

    def _in_dictionary(self, row: dict[str, Any], translations: set[str]) -> bool:
        """Where the dictionary has both the target and what the MT said, a selection rule is still missing."""
        if not translations:
            return False
        known = {_gist(self._target, each) for each in translations}
        wanted, written = _gist(self._target, row["target"]), _gist(self._target, row["mt"])
        return wanted in known and (written not in known or written == wanted)


def _gist(vocabulary: Vocabulary, text: str) -> tuple[str, ...]:
    """The same for any inflection, and with or without articles."""
    words = (entry.spelling for entry in vocabulary.entries(text))
    articles = vocabulary.grammar.definite_articles
    return tuple(vocabulary.entry(word.singular).spelling.lemma for word in words if word.form not in articles)
