"""Any spaCy model that has a dependency parser."""

import json
import re
import warnings
from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from configs import Profile
from extractors.trees import Tree
from pipeline.parsing import clear_style
from pipeline.parsing.words import Word, as_tree, join_hyphenated, link

if TYPE_CHECKING:
    from spacy.language import Language


class SpacyParser:
    def __init__(self, language: str, folder: Path, profile: Profile) -> None:
        self._folder = folder
        self._meta = json.loads((folder / "meta.json").read_text(encoding="utf-8"))

    @cached_property
    def signature(self) -> str:
        return f"spacy {self._meta['lang']}_{self._meta['name']} {self._meta['version']} draft"

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        if not texts:
            return []
        nlp = _load(self._folder)
        trees = []
        for text, doc in zip(texts, nlp.pipe([" ".join(t.split()) for t in texts], batch_size=32), strict=True):
            words, end = [], 0
            for it in doc:
                start = text.index(it.text, end)
                end = start + len(it.text)
                words.append(Word(it.text, start, end, it.lemma_.split(" ")[0], it.pos_, it.dep_, str(it.morph)))
            link(words, [it.head.i for it in doc])
            if clear_style.is_clear_style(self._meta["labels"]["parser"]):
                clear_style.to_universal(words)
            trees.append(as_tree(text, join_hyphenated(words), False))
        return trees


@cache
def _load(folder: Path) -> "Language":
    import spacy

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", re.escape("[W095]"))
        return spacy.load(folder, exclude=["ner", "senter"])
