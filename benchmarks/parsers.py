"""Each parser against Universal Dependencies treebanks: the relations that extractors use, lemmas, tags and speed."""

import json
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, TypeVar

from threadpoolctl import threadpool_limits

import configs
from benchmarks.data import TREEBANKS, require
from extractors.trees import ROOT, Tree
from lexglean import EngineError
from pipeline.parsing import CachedParser, open_parser
from pipeline.parsing.models import default_model
from pipeline.parsing.multiword import join_multiword
from pipeline.parsing.words import Word, as_tree, join_hyphenated, link

if TYPE_CHECKING:
    from spacy.tokens import Doc

RELATIONS = ("nsubj", "obj", "obl", "nmod", "case", "amod", "advmod", "compound", "flat", "conj", "det")
CONTENT = ("NOUN", "VERB", "ADJ", "ADV")
_TIMED_TEXTS = 3000
_BATCH = 500

Result = TypeVar("Result")
Span = tuple[int, int]
Arc = tuple[str, Span, Span]


def read_treebank(path: Path) -> Iterator[Tree]:
    """The gold trees, with contractions and hyphenated words joined as `Token` has them."""
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        lines = block.split("\n")
        text = next(line for line in lines if line.startswith("# text = ")).removeprefix("# text = ")
        words: list[Word] = []
        heads: list[int] = []
        tokens: list[list[Word]] = []
        start = end = covered = 0
        for number, form, lemma, pos, _, features, head, relation, *_ in (
            line.split("\t") for line in lines if not line.startswith("#")
        ):
            if "." in number:
                continue
            first, _, last = number.partition("-")
            if int(first) > covered:
                start = text.index(form, end)
                end = start + len(form)
            if last:
                covered = int(last)
                tokens.append([])
                continue
            words.append(Word(form, start, end, lemma, pos, relation, features.strip("_")))
            heads.append(int(head) - 1)
            if int(first) <= covered:
                tokens[-1].append(words[-1])
        link(words, heads)
        yield as_tree(text, join_hyphenated(join_multiword(text, words, tokens)), doubtful=False)


def arcs(tree: Tree) -> set[Arc]:
    """An arc is right when its relation, without subtype, and the characters of both its words are."""
    return {
        (relation, (token.start, token.end), (tree.tokens[token.head].start, tree.tokens[token.head].end))
        for token in tree.tokens
        if token.head != ROOT and (relation := token.relation.partition(":")[0]) in RELATIONS
    }


def measure(data: Path) -> dict[str, object]:
    import numpy  # noqa: F401  The limit reaches only the libraries that are loaded.

    require(data, "parsers")
    with threadpool_limits(1):
        accuracy = {
            language: {choice: _accuracy(language, choice, gold) for choice in ("spacy", "stanza", "apertium")}
            for language, name in TREEBANKS.items()
            if (gold := list(read_treebank(data / name)))
        }
        plain = {language: _against_plain_spacy(language, data) for language in ("es", "en")}
    return {"accuracy": accuracy, "against_plain_spacy": plain}


def _accuracy(language: str, choice: str, gold: list[Tree]) -> dict[str, object]:
    try:
        parser = open_parser(language, choice)
        parser.parse(["1"])
    except EngineError as error:
        return {"not_run": str(error).replace(str(Path.home()), "~")}
    parsed, seconds = _timed(lambda: parser.parse([tree.text for tree in gold]))
    pairs = list(zip(gold, parsed, strict=True))
    return {
        "signature": parser.signature,
        "words_a_second": round(sum(len(tree.text.split()) for tree in gold) / seconds),
        "relations": {relation: _scores(pairs, (relation,)) for relation in RELATIONS} | {"all": _scores(pairs)},
        **_word_scores(pairs),
        "doubtful": {
            "share": _share(sum(tree.doubtful for tree in parsed), len(parsed)),
            "precision": _scores([pair for pair in pairs if pair[1].doubtful])["precision"],
            "precision_of_the_rest": _scores([pair for pair in pairs if not pair[1].doubtful])["precision"],
        },
    }


def _scores(pairs: list[tuple[Tree, Tree]], relations: tuple[str, ...] = RELATIONS) -> dict[str, float | None]:
    wanted = given = right = 0
    for pair in pairs:
        gold, parsed = ({arc for arc in arcs(tree) if arc[0] in relations} for tree in pair)
        wanted, given, right = wanted + len(gold), given + len(parsed), right + len(gold & parsed)
    return {"precision": _share(right, given), "recall": _share(right, wanted), "gold": wanted}


def _word_scores(pairs: list[tuple[Tree, Tree]]) -> dict[str, float | None]:
    """Over the treebank's content words. A word that the parser cut differently is wrong."""
    words = lemmas = tags = 0
    for gold, parsed in pairs:
        found = {(token.start, token.end): token for token in parsed.tokens}
        for token in gold.tokens:
            if token.pos in CONTENT:
                words += 1
                if other := found.get((token.start, token.end)):
                    lemmas += other.lemma.lower() == token.lemma.lower()
                    tags += other.pos == token.pos
    return {"lemmas": _share(lemmas, words), "tags": _share(tags, words)}


def _against_plain_spacy(language: str, data: Path) -> dict[str, object]:
    """The model as spaCy runs it: its accuracy with no conversion or repair, and its time on news text."""
    import spacy

    folder = default_model(language, configs.language(language), print)
    assert folder is not None
    with warnings.catch_warnings(action="ignore"):
        nlp = spacy.load(folder, exclude=["ner"])
    parser = open_parser(language, "spacy")
    texts = (data / "corpus" / f"news.{language}.txt").read_text(encoding="utf-8").split("\n")[:_TIMED_TEXTS]
    plain = ours = 0.0
    # Turn about, so that a busy machine slows both alike.
    for batch in (texts[start : start + _BATCH] for start in range(0, len(texts), _BATCH)):
        plain += _timed(partial(list, nlp.pipe(batch)))[1]
        ours += _timed(partial(parser.parse, batch))[1]
    with TemporaryDirectory() as cache:
        cached = CachedParser(parser, Path(cache))
        cached.parse(texts)
        read_back = _timed(partial(cached.parse, texts))[1]
        size = sum(path.stat().st_size for path in Path(cache).iterdir())

    gold = list(read_treebank(data / TREEBANKS[language]))
    pairs = [(tree, _unconverted(doc)) for tree, doc in zip(gold, nlp.pipe(it.text for it in gold), strict=True)]
    return {
        "plain_relations": _scores(pairs),
        **{f"plain_{name}": score for name, score in _word_scores(pairs).items()},
        "plain_seconds": round(plain, 2),
        "time_ratio": round(ours / plain, 2),
        "cached_time_ratio": round(read_back / plain, 3),
        "cache_bytes_a_segment": size // len(texts),
    }


def _unconverted(doc: "Doc") -> Tree:
    words = [Word(it.text, it.idx, it.idx + len(it), it.lemma_, it.pos_, it.dep_, "") for it in doc]
    link(words, [token.head.i for token in doc])
    return as_tree(doc.text, join_hyphenated(words), doubtful=False)


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """Processor time, that of Apertium's programs included."""
    before = sum(os.times()[:4])
    result = work()
    return result, sum(os.times()[:4]) - before


def _share(part: int, whole: int) -> float | None:
    return round(part / whole, 3) if whole else None


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=2, ensure_ascii=False))
