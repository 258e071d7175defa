"""The Apertium parser."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from extractors.trees import Tree
from pipeline.apertium.modes import Mode
from pipeline.parsing.interface import Parser
from pipeline.parsing.shallow.analyses import WordAnalyses
from pipeline.parsing.shallow.grammar import Grammar, load_grammar
from pipeline.parsing.shallow.sentences import build_tree
from pipeline.parsing.shallow.taggers import find_tagger
from pipeline.parsing.shallow.tagging import tag


class ShallowParser:
    def __init__(self, language: str, mode: Mode, grammar: Grammar) -> None:
        self._mode = mode
        self._grammar = grammar
        self._lexicon = WordAnalyses(language, grammar)

    @cached_property
    def signature(self) -> str:
        # The code is as much the model as the rules are, so a new release never reuses an older one's cached trees.
        code = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
        rules = hashlib.sha256(code + self._grammar.source.encode()).hexdigest()[:16]
        return f"{self._mode.signature} shallow {rules} simplemma {version('simplemma')}"

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        distinct = list(dict.fromkeys(texts))
        tagged = zip(distinct, tag(distinct, self._mode), strict=True)
        trees = {text: build_tree(text, words, self._lexicon, self._grammar) for text, words in tagged}
        return [trees[text] for text in texts]


def open_shallow(
    language: str, mode: str | None = None, configs: Path | None = None, folder: Path | None = None
) -> Parser:
    """A parser from `mode` if that reads `language`, else from its reverse, else from the language's default mode."""
    return ShallowParser(language, find_tagger(language, mode, folder, configs), load_grammar(language, configs))
