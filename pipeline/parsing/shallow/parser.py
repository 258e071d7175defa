"""The Apertium parser, and the choice of the pair that it borrows from."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from extractors.trees import Tree
from pipeline.apertium.modes import Mode, find_mode, installed_modes, mode_languages, program
from pipeline.errors import EngineError
from pipeline.parsing.interface import Parser
from pipeline.parsing.shallow.analyses import WordAnalyses
from pipeline.parsing.shallow.grammar import Grammar, load_grammar
from pipeline.parsing.shallow.sentences import build_tree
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


def open_shallow(language: str, mode: str | None = None, configs: Path | None = None) -> Parser:
    """A parser from `mode` if that reads `language`, else from its reverse, else from any installed mode that does."""
    installed = installed_modes()
    preferred = mode_languages(mode or "") or ()
    directions = {name: mode_languages(name) or () for name in installed}
    reading = [name for name in installed if directions[name][:1] == (language,)]
    if not reading:
        raise EngineError(
            f"No installed Apertium pair translates from '{language}'. "
            f"Installed modes: {', '.join(installed) or 'none'}. "
            "On Debian: apt install apertium and a pair that has the language (apt search apertium lists them)."
        )
    found = find_mode(min(reading, key=lambda name: (name != mode, set(directions[name]) != set(preferred))))
    # What follows the tagger has no bearing on a tree, and so none on the signature.
    stages = found.stages[:1]
    for stage in found.stages[1:]:
        if program(stage) not in ("cg-proc", "apertium-tagger"):
            break
        stages += (stage,)
    return ShallowParser(language, Mode(found.name, found.path, stages), load_grammar(language, configs))
