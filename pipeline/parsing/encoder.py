"""The arithmetic of spaCy's CPU models, with the same weights and in a fraction of the time.

thinc multiplies with a portable BLIS, and passes over a whole batch's memory at every small step. This uses NumPy's
BLAS on blocks that stay in the processor's cache. Every block has one shape, because BLAS picks its kernel, and so
its rounding, by shape: a token's vector must not depend on the size of its batch.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.language import Language
from spacy.tokens import Doc
from thinc.api import Model, NumpyOps, chain

Matrix = NDArray[np.float32]

# A multiple of the tile widths of BLAS kernels, so that no token falls in an edge tile.
_BLOCK = 192
_VARIANCE_FLOOR = 1e-8


class BlockOps(NumpyOps):  # type: ignore[misc]
    def gemm(self, x: Any, y: Any, out: Any = None, trans1: bool = False, trans2: bool = False) -> Any:
        x, y = x.T if trans1 else x, np.ascontiguousarray(y.T if trans2 else y)
        if out is None:
            out = np.empty((len(x), y.shape[1]), x.dtype)
        whole = len(x) - len(x) % _BLOCK
        x = np.ascontiguousarray(x)
        for start in range(0, whole, _BLOCK):
            np.matmul(x[start : start + _BLOCK], y, out=out[start : start + _BLOCK])
        if whole < len(x):
            rest = np.zeros((_BLOCK, x.shape[1]), x.dtype)
            rest[: len(x) - whole] = x[whole:]
            out[whole:] = (rest @ y)[: len(x) - whole]
        return out


def use_block_ops(nlp: Language) -> None:
    ops = BlockOps()
    for _, pipe in nlp.pipeline:
        if isinstance(model := getattr(pipe, "model", None), Model):
            for layer in model.walk():
                if type(layer.ops) is NumpyOps:
                    layer.ops = ops


class WindowEncoder:
    """A `tok2vec` component whose encoder is a stack of residual maxout layers over three neighbouring tokens."""

    def __init__(self, pipe: Any) -> None:
        self._features, *rest = pipe.model.get_ref("embed").layers
        self._embed: Any = chain(*rest)
        self._layers = []
        for residual in pipe.model.get_ref("encode").layers[0].layers:
            parts = {layer.name: layer for layer in residual.walk()}
            weights, bias = (np.asarray(parts["maxout"].get_param(name)) for name in ("W", "b"))
            # Piece by piece, so that the maximum is over whole slabs; the bias meets a row of ones.
            stacked = np.concatenate([weights, bias[:, :, None]], axis=2).transpose(1, 0, 2)
            gain, shift = (np.asarray(parts["layernorm"].get_param(name)) for name in ("G", "b"))
            self._layers.append((stacked.reshape(-1, stacked.shape[2]).copy(), gain[:, None], shift[:, None]))

    @staticmethod
    def fits(config: dict[str, Any]) -> bool:
        model = config.get("model", {})
        embed, encode = model.get("embed", {}), model.get("encode", {})
        return bool(
            config.get("factory") == "tok2vec"
            and model.get("@architectures") == "spacy.Tok2Vec.v2"
            and embed.get("@architectures") == "spacy.MultiHashEmbed.v2"
            and not embed.get("include_static_vectors")
            and encode.get("@architectures") == "spacy.MaxoutWindowEncoder.v2"
            and encode.get("window_size") == 1
            and encode.get("depth", 0) > 1
        )

    def annotate(self, docs: Sequence[Doc]) -> None:
        """Set each document's `tensor`, where the tagger and the parser read it."""
        gap = len(self._layers)
        starts = np.cumsum([gap, *(len(doc) + gap for doc in docs)]).tolist()
        length = starts.pop()
        # A column a token, `gap` empty columns between documents as in thinc, and one more at either end.
        words = np.full(length + -length % _BLOCK + 2, -1)
        distinct: dict[tuple[int, ...], int] = {}
        for start, features in zip(starts, self._features.predict(docs), strict=True):
            numbers = [distinct.setdefault(each, len(distinct)) for each in map(tuple, features.tolist())]
            words[1 + start : 1 + start + len(numbers)] = numbers
        # An embedding does not depend on its context, so each distinct word needs only one.
        (vectors,) = self._embed.predict([np.array(list(distinct), np.uint64)])
        columns = np.ascontiguousarray(np.vstack([vectors, np.zeros_like(vectors[:1])])[words].T)
        for layer in self._layers:
            columns = _residual(columns, *layer)
        rows = np.ascontiguousarray(columns[:, 1:].T)
        for start, doc in zip(starts, docs, strict=True):
            doc.tensor = rows[start : start + len(doc)]


def _residual(columns: Matrix, weights: Matrix, gain: Matrix, shift: Matrix) -> Matrix:
    width = len(columns)
    result = np.zeros_like(columns)
    window = np.ones((3 * width + 1, _BLOCK), np.float32)
    pieces = np.empty((len(weights), _BLOCK), np.float32)
    for start in range(0, columns.shape[1] - 2, _BLOCK):
        for offset in range(3):
            window[offset * width : (offset + 1) * width] = columns[:, start + offset : start + offset + _BLOCK]
        np.matmul(weights, window, out=pieces)
        best = pieces.reshape(-1, width, _BLOCK).max(axis=0)
        best -= best.sum(axis=0) / width
        best /= np.sqrt(np.square(best).sum(axis=0) / width + _VARIANCE_FLOOR)
        best *= gain
        best += shift
        np.add(best, window[width : 2 * width], out=result[:, start + 1 : start + 1 + _BLOCK])
    return result
