"""Stanza's models, from a folder laid out as `stanza.download` leaves it. Nothing is fetched."""

import importlib.util
import json
import os
import runpy
import threading
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from extractors.trees import ROOT, Tree
from pipeline.errors import EngineError
from pipeline.parsing.doubt import is_doubtful
from pipeline.parsing.multiword import join_multiword
from pipeline.parsing.signatures import sign
from pipeline.parsing.words import Word, as_tree, blanked, join_hyphenated, link

# Stanza adds its expander of multiword tokens where the language has one.
_PROCESSORS = "tokenize,pos,lemma,depparse"

_loaded: dict[str, Any] = {}
_parsing_lock = threading.Lock()


class StanzaParser:
    def __init__(self, language: str, folder: Path | None = None) -> None:
        spec = importlib.util.find_spec("stanza")
        if spec is None or spec.origin is None:
            raise EngineError("Stanza is not installed. Run: pip install stanza")
        self._language = language
        self._folder = folder.expanduser().resolve() if folder else _default_folder(Path(spec.origin).parent)
        self._download = f'python -c "import stanza; stanza.download({language!r}, model_dir={str(self._folder)!r})"'
        try:
            resources = json.loads((self._folder / "resources.json").read_text(encoding="utf-8"))
            self._models = self._folder / resources[language].get("alias", language)
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise self._missing_error() from error
        if not any(self._models.glob("depparse/*.pt")):
            raise self._missing_error()

    @cached_property
    def signature(self) -> str:
        return sign("stanza", self._language, [self._folder / "resources.json", *self._models.glob("*/*.pt")], "")

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        # One at a time: Stanza pads a batch to its longest text, and the padding can change a tree.
        with _parsing_lock:
            return [self._parse(text) for text in texts]

    def _parse(self, text: str) -> Tree:
        plain = blanked(text)
        words: list[Word] = []
        for sentence in self._pipeline()(plain).sentences if plain.strip() else ():
            words += _words(plain, sentence)
        words = join_hyphenated(words)
        return as_tree(text, words, is_doubtful(words))

    def _pipeline(self) -> Any:
        if self.signature not in _loaded:
            import stanza

            try:
                _loaded[self.signature] = stanza.Pipeline(
                    self._language, str(self._folder), processors=_PROCESSORS, download_method=None, verbose=False
                )
            except Exception as error:  # A damaged model fails in whichever library reads the damaged file.
                cause = (str(error).strip() or type(error).__name__).splitlines()[0]
                raise EngineError(
                    f"Cannot load Stanza's models in {self._models}: {cause}\nTo fetch them, run: {self._download}"
                ) from error
        return _loaded[self.signature]

    def _missing_error(self) -> EngineError:
        return EngineError(f"{self._folder} holds no Stanza parser for '{self._language}'. Run: {self._download}")


def _words(text: str, sentence: Any) -> list[Word]:
    tokens = [
        [
            Word(
                word.text,
                token.start_char,
                token.end_char,
                word.lemma or word.text,
                word.upos or "X",
                word.deprel or "dep",
                word.feats or "",
            )
            for word in token.words
        ]
        for token in sentence.tokens
    ]
    words = [word for token in tokens for word in token]
    link(words, [word.head - 1 if word.head else ROOT for word in sentence.words])
    return join_multiword(text, words, [token for token in tokens if len(token) > 1])


def _default_folder(package: Path) -> Path:
    """Where Stanza keeps its models, found without the seconds that importing it takes."""
    if chosen := os.environ.get("STANZA_RESOURCES_DIR"):
        return Path(chosen)
    folders = [Path.home() / "stanza_resources"]
    if importlib.util.find_spec("platformdirs"):
        from platformdirs import user_cache_path

        release = runpy.run_path(str(package / "_version.py"))["__resources_version__"]
        folders.insert(0, user_cache_path("stanza", "StanfordNLP", release) / "resources")
    return next((folder for folder in folders if (folder / "resources.json").is_file()), folders[0])
