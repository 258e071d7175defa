"""Runs a spaCy model through its insides, which is faster than `nlp.pipe`, and checks that the two agree.

The insides are no public API. So each model is tried both ways once, and the outcome is kept in the user's cache.
"""

import hashlib
import logging
import platform
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Token

from pipeline.parsing.encoder import WindowEncoder, use_block_ops
from pipeline.parsing.transitions import attach_heads, is_greedy_parser
from pipeline.parsing.word_rules import Annotation, WordRules
from pipeline.system.cache import user_cache
from pipeline.system.files import write_atomically

_AGREES = "agrees"
# The two ways sum in different orders.
_ROUNDING = 1e-3


class Annotated(NamedTuple):
    doc: Doc
    annotations: list[Annotation]
    wrong_moves: float | None
    """How many of its moves the parser expects to be wrong. Only the fast path can say."""


class FastPath:
    """Annotates texts with the weights of `nlp`. It changes `nlp`, which is no longer fit for `nlp.pipe`."""

    def __init__(self, nlp: Language, read: Callable[[Token], Annotation]) -> None:
        self._tokenizer = nlp.tokenizer
        self._rules = WordRules(nlp, read)
        use_block_ops(nlp)
        self._pipes: list[tuple[Any, dict[str, Any]]] = []
        for name, pipe in nlp.pipeline:
            config = nlp.get_pipe_config(name)
            self._pipes.append((WindowEncoder(pipe) if WindowEncoder.fits(config) else pipe, config))

    def annotate(self, texts: Sequence[str]) -> list[Annotated]:
        docs = [self._tokenizer(text) for text in texts]
        wrong_moves: Sequence[float | None] = [None] * len(docs)
        for pipe, config in self._pipes:
            if isinstance(pipe, WindowEncoder):
                pipe.annotate(docs)
            elif is_greedy_parser(config):
                wrong_moves = attach_heads(pipe, docs)
            else:
                docs = list(pipe.pipe(docs, batch_size=len(docs)) if hasattr(pipe, "pipe") else map(pipe, docs))
        return list(map(Annotated._make, zip(docs, self._rules.annotations(docs), wrong_moves, strict=True)))


class Annotator:
    """Annotates texts by the fast path, or by `nlp.pipe` if the fast path differs from it or raises."""

    def __init__(self, load: Callable[[], Language], read: Callable[[Token], Annotation], signature: str) -> None:
        self._load, self._read, self._signature = load, read, signature
        self.nlp = load()
        self._fast: FastPath | None = None
        record, outcome = _record_path(signature), ""
        with suppress(OSError, ValueError):
            outcome = record.read_text(encoding="utf-8")
        if outcome in ("", _AGREES):
            latest = self._start_fast_path(check=not outcome)
            if not outcome:
                with suppress(OSError):
                    record.parent.mkdir(parents=True, exist_ok=True)
                    write_atomically(record, latest.encode())

    def annotate(self, texts: Sequence[str]) -> list[Annotated]:
        if self._fast:
            try:
                return self._fast.annotate(texts)
            except Exception as error:  # Changed insides can fail in any way.
                self._fall_back(f"raised {error!r}")
        return self._pipe(texts)

    def _pipe(self, texts: Sequence[str]) -> list[Annotated]:
        return [Annotated(doc, list(map(self._read, doc)), None) for doc in self.nlp.pipe(texts)]

    def _start_fast_path(self, check: bool) -> str:
        """Switch to the fast path, after comparing it with `nlp.pipe` if asked to, and return the outcome."""
        texts = _example_sentences(self.nlp.lang or "en") if check else []
        expected = self._pipe(texts)
        try:
            self._fast = FastPath(self.nlp, self._read)
            if not texts or all(map(_agree, self._fast.annotate(texts), expected)):
                return _AGREES
            outcome = "differs from nlp.pipe"
        except Exception as error:
            outcome = f"raised {error!r}"
        self._fall_back(outcome)
        return outcome

    def _fall_back(self, reason: str) -> None:
        logging.getLogger(__name__).warning(
            "The fast path through %s %s, so spaCy's own slower code parses instead.", self._signature, reason
        )
        self._fast, self.nlp = None, self._load()


def _record_path(signature: str) -> Path:
    """Return the file for a model's outcome. NumPy does the arithmetic, so its version and the processor count."""
    key = f"{signature} {np.__version__} {platform.machine()}"
    return user_cache() / "fast-path" / hashlib.blake2b(key.encode(), digest_size=12).hexdigest()


def _example_sentences(language: str) -> list[str]:
    """Return spaCy's example sentences for a language, or its English ones if it has none."""
    with suppress(ImportError, AttributeError):
        if sentences := [text for text in import_module(f"spacy.lang.{language}.examples").sentences if text.strip()]:
            return sentences
    return list(import_module("spacy.lang.en.examples").sentences)


def _agree(fast: Annotated, plain: Annotated) -> bool:
    return (
        fast.annotations == plain.annotations
        and [token.head.i for token in fast.doc] == [token.head.i for token in plain.doc]
        and np.allclose(fast.doc.tensor, plain.doc.tensor, atol=_ROUNDING)
    )
