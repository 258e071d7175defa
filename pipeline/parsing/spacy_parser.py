"""Any spaCy model that has a dependency parser. spaCy is imported at the first parse."""

import importlib.util
import json
import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING

from extractors.trees import Tree
from pipeline.errors import EngineError
from pipeline.parsing.doubt import is_doubtful
from pipeline.parsing.signatures import sign
from pipeline.parsing.tagging import Tagging
from pipeline.parsing.words import as_tree
from pipeline.system.memory import rare_collections

if TYPE_CHECKING:
    from pipeline.parsing.spacy_model import SpacyModel

# Each plugin's module, and what in a model's config.cfg calls for it. All of them run on PyTorch.
_PLUGINS = {
    "spacy_transformers": r'factory\s*=\s*"transformer"|"spacy-transformers\.',
    "spacy_curated_transformers": r'factory\s*=\s*"curated_transformer"|"spacy-curated-transformers\.',
    "spacy_experimental": r'factory\s*=\s*"experimental_|"spacy-experimental\.',
}
_MULTILINGUAL = ("xx", "mul")

_loaded: dict[str, "SpacyModel"] = {}
# A model remembers words as it goes, so threads take turns.
_parsing_lock = threading.Lock()


class SpacyParser:
    def __init__(self, language: str, folder: Path, tagging: Tagging) -> None:
        self._language, self._folder, self._tagging = language, folder, tagging
        try:
            meta = json.loads((folder / "meta.json").read_text(encoding="utf-8"))
            self._name = f"{meta['lang']}_{meta['name']}-{meta['version']}"
            config = (folder / "config.cfg").read_text(encoding="utf-8")
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise self._load_error(error) from error
        if meta["lang"] not in (language, *_MULTILINGUAL):
            raise EngineError(f"The spaCy model in {folder} is for '{meta['lang']}', and cannot parse '{language}'.")
        if not any(line.startswith("factory") and "parser" in line for line in config.splitlines()):
            raise EngineError(f"The spaCy model in {folder} has no dependency parser. Choose one that has.")
        for plugin, sign_of_use in _PLUGINS.items():
            if re.search(sign_of_use, config) and not importlib.util.find_spec(plugin):
                package = plugin.replace("_", "-")
                raise EngineError(
                    f"The spaCy model in {folder} needs the plugin {package}. Run: python -m pip install {package}"
                )

    @cached_property
    def signature(self) -> str:
        files = [path for path in self._folder.rglob("*") if path.is_file()]
        return sign("spacy", self._name, files, (self._language, self._tagging, version("thinc")))

    def parse(self, texts: Sequence[str]) -> list[Tree]:
        trees = [Tree(text, ()) for text in texts]
        if texts:
            with _parsing_lock, rare_collections():
                for index, words, wrong_moves in self._model().analyse(texts):
                    trees[index] = as_tree(texts[index], words, is_doubtful(words, wrong_moves))
        return trees

    def _model(self) -> "SpacyModel":
        if self.signature not in _loaded:
            with _torch_hidden():
                from pipeline.parsing.spacy_model import SpacyModel
            try:
                _loaded[self.signature] = SpacyModel(self._language, self._folder, self._tagging, self.signature)
            except Exception as error:  # A damaged model fails in whichever library reads the damaged file.
                raise self._load_error(error) from error
        return _loaded[self.signature]

    def _load_error(self, error: Exception) -> EngineError:
        cause = (str(error).strip() or type(error).__name__).splitlines()[0]
        return EngineError(
            f"Cannot load the spaCy model in {self._folder}: {cause}\n"
            "Install it again. If lexglean fetched it, delete that folder and it will be fetched afresh."
        )


@contextmanager
def _torch_hidden() -> Iterator[None]:
    """Keep PyTorch from being imported, unless one of spaCy's plugins is installed.

    thinc imports PyTorch wherever it finds it, for seconds and 200 MB, though only spaCy's plugins use it.
    """
    if "torch" in sys.modules or "thinc" in sys.modules or any(map(importlib.util.find_spec, _PLUGINS)):
        yield
        return
    sys.modules["torch"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["torch"]
