"""A loaded spaCy model, from texts to words."""

import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import spacy
from spacy.language import Language
from spacy.tokens import Doc, Token

from pipeline.parsing import clear_style, repairs
from pipeline.parsing.fast_path import Annotator
from pipeline.parsing.lemmas import Lemmas
from pipeline.parsing.tagging import Tagging
from pipeline.parsing.word_rules import Annotation
from pipeline.parsing.words import Word, blanked, join_hyphenated, link

_UNUSED = ["ner", "senter", "entity_ruler", "entity_linker", "span_ruler", "spancat", "textcat", "textcat_multilabel"]
_BATCH_CHARACTERS = 20_000
# One character for one, so that offsets hold. The models were trained on straight quotes.
_PLAIN = str.maketrans("“”„«»‘’‐‑", '"""""\'\'--')
_UNBROKEN = re.compile(r"\S{200}")
_LETTERS = re.compile(r"[^\W\d_]+")


class SpacyModel:
    def __init__(self, language: str, folder: Path, tagging: Tagging, signature: str) -> None:
        self._tagging = tagging
        self._lemmas = Lemmas(language, tagging)
        self._annotator = Annotator(partial(_load, folder), self._read, signature)
        self._is_clear_style = any(map(clear_style.is_clear_style, self._annotator.nlp.pipe_labels.values()))

    def analyse(self, texts: Sequence[str]) -> Iterator[tuple[int, list[Word], float | None]]:
        """For each text that has words, in no set order: its index, its words, and the wrong moves expected."""
        plain = [self._plain(text) for text in texts]
        for batch in _batches(plain):
            annotated = self._annotator.annotate([_spaced(plain[index]) for index in batch])
            for index, (doc, annotations, wrong) in zip(batch, annotated, strict=True):
                yield index, self._words(plain[index], doc, annotations), wrong

    def _plain(self, text: str) -> str:
        text = blanked(text if text.isascii() else text.translate(_PLAIN))
        # A heading in capitals would come out as one long name.
        return _LETTERS.sub(self._lower_if_common, text) if text.isupper() else text

    def _lower_if_common(self, found: re.Match[str]) -> str:
        word, lower = found[0], found[0].lower()
        return lower if len(lower) == len(word) and self._lemmas.is_common(word) else word

    def _read(self, token: Token) -> Annotation:
        text, features = token.text, str(token.morph)
        lemma, pos = self._lemmas.checked(text, token.pos_ or "X", token.lemma_, token.dep_)
        if text.lower() in self._tagging.contractions:
            features = "Definite=Def|PronType=Art"
        elif pos != token.pos_:
            features = ""
        relation = self._tagging.relations.get(token.dep_, token.dep_)
        return text, lemma, sys.intern(pos), sys.intern(relation), sys.intern(features)

    def _words(self, plain: str, doc: Doc, annotations: list[Annotation]) -> list[Word]:
        words, end = [], 0
        for text, lemma, pos, relation, features in annotations:
            start = plain.index(text, end)
            end = start + len(text)
            words.append(Word(text, start, end, lemma, pos, relation, features))
        link(words, [index + offset for index, offset in enumerate(doc.to_array("HEAD").view("int64").tolist())])
        repairs.demote_false_names(words, self._lemmas)
        repairs.find_imperative(words, self._lemmas)
        if self._is_clear_style:
            clear_style.to_universal(words, self._lemmas.is_common)
        else:
            repairs.update_relations(words, self._tagging, self._lemmas)
        return join_hyphenated(words)


def _load(folder: Path) -> Language:
    with warnings.catch_warnings():
        # The pinned Spanish model was trained with spaCy 3.1, and parses as well under 3.8.
        warnings.filterwarnings("ignore", re.escape("[W095]"))
        return spacy.load(folder, exclude=_UNUSED)


def _spaced(text: str) -> str:
    """Reduce runs of spaces to one, and break up very long runs of other characters.

    spaCy makes a token of every extra space, and takes quadratic time over a long run with none.
    """
    return " ".join(_UNBROKEN.sub(r"\g<0> ", text).split())


def _batches(texts: Sequence[str]) -> Iterator[list[int]]:
    """Yield the indexes of the texts in batches of like length.

    The parser steps through a batch until its longest text is done.
    """
    batch, characters = [], 0
    for index in sorted(range(len(texts)), key=lambda index: len(texts[index])):
        if texts[index].strip():
            batch.append(index)
            characters += len(texts[index])
        if characters >= _BATCH_CHARACTERS:
            yield batch
            batch, characters = [], 0
    if batch:
        yield batch
