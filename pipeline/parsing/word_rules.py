"""Runs a spaCy model's last, rule-based components once for each distinct word, in place of once for each token."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.matcher import Matcher
from spacy.pipeline import AttributeRuler, Lemmatizer
from spacy.tokens import Doc, Token

# Text, lemma, part of speech, relation and features.
Annotation = tuple[str, str, str, str, str]
_Key = tuple[int, ...]

_KEY: list[Any] = ["ORTH", "NORM", "TAG", "POS", "MORPH", "DEP", "LEMMA"]
_DECIDED_BY_KEY = frozenset({*_KEY, "TEXT", "LOWER", "IS_SPACE", "IS_PUNCT", "IS_DIGIT", "IS_ALPHA", "LIKE_NUM"})
_MOST_REMEMBERED = 200_000


class WordRules:
    """Takes over the attribute ruler and the lemmatiser at the end of `nlp`, and switches them off there."""

    def __init__(self, nlp: Language, read: Callable[[Token], Annotation]) -> None:
        self._vocab = nlp.vocab
        self._read = read
        self._pipes: list[Any] = []
        self._phrase_openers = Matcher(nlp.vocab)
        self._annotations: dict[_Key, Annotation | None] = {}
        for name, pipe in reversed(nlp.pipeline):
            if isinstance(pipe, Lemmatizer):
                _index_by_sets(pipe)
            elif not isinstance(pipe, AttributeRuler) or not self._note_phrases(pipe):
                break
            self._pipes.insert(0, pipe)
            nlp.disable_pipe(name)

    def annotations(self, docs: Sequence[Doc]) -> list[list[Annotation]]:
        if len(self._annotations) > _MOST_REMEMBERED:
            self._annotations.clear()
        keys = [list(map(tuple, doc.to_array(_KEY).tolist())) for doc in docs]
        self._learn(list({key for row in keys for key in row if key not in self._annotations}))
        found = []
        for doc, row in zip(docs, keys, strict=True):
            known = list(filter(None, map(self._annotations.get, row)))
            found.append(known if len(known) == len(row) else self._apply(doc))
        return found

    def _note_phrases(self, ruler: AttributeRuler) -> bool:
        """Record the words that open a ruler's phrases, and return whether the ruler can be taken over.

        It can if a word's key holds all that it looks at. Words that may open a phrase are never remembered.
        """
        patterns: list[Any] = [pattern for rule in ruler.patterns for pattern in rule["patterns"]]  # type: ignore[union-attr]
        if not all(_DECIDED_BY_KEY.issuperset(map(str.upper, pattern[0])) for pattern in patterns):
            return False
        # An earlier rule may change the tags that a phrase's rule sees, but only in another ruler.
        if any(isinstance(pipe, AttributeRuler) for pipe in self._pipes):
            return False
        self._phrase_openers.add("opener", [pattern[:1] for pattern in patterns if len(pattern) > 1])
        return True

    def _learn(self, keys: list[_Key]) -> None:
        if keys and len(self._phrase_openers):
            openers = self._phrase_openers(self._doc(keys), allow_missing=True)
            self._annotations.update({keys[start]: None for _, start, _ in openers})
            keys = [key for key in keys if key not in self._annotations]
        if keys:
            self._annotations.update(zip(keys, self._apply(self._doc(keys)), strict=True))

    def _doc(self, keys: list[_Key]) -> Doc:
        doc = Doc(self._vocab, words=[self._vocab.strings[key[0]] for key in keys])
        return doc.from_array(_KEY[1:], np.array(keys, dtype=np.uint64)[:, 1:].copy())  # type: ignore[arg-type]

    def _apply(self, doc: Doc) -> list[Annotation]:
        for pipe in self._pipes:
            doc = pipe(doc)
        return [self._read(token) for token in doc]


def _index_by_sets(lemmatizer: Lemmatizer) -> None:
    """Turn a lemmatiser's lists of known lemmas into sets.

    The model's lists of known lemmas are only ever asked whether they hold a word.
    """
    if lemmatizer.lookups.has_table("lemma_index"):
        index = lemmatizer.lookups.get_table("lemma_index")
        for key, lemmas in list(index.items()):
            index[key] = frozenset(lemmas)
