"""Whether a parse is likely to be wrong, from signs that hold in any language."""

from collections import Counter

from pipeline.parsing.words import Word

# Expected wrong moves a word. About a fifth of news sentences are above it.
_MOST_WRONG_MOVES = 0.145

_CHILDLESS = frozenset({"ADP", "DET", "CCONJ", "SCONJ", "PUNCT"})
_NOT_NOMINAL = frozenset({"ADP", "AUX", "CCONJ", "PUNCT", "VERB"})
_NEVER = {
    "amod": frozenset({"NOUN", "ADV", "PRON", "ADP", "AUX", "PUNCT"}),
    "nsubj": _NOT_NOMINAL,
    "obj": _NOT_NOMINAL,
    "obl": _NOT_NOMINAL,
    "nmod": _NOT_NOMINAL,
}
_ONE_A_CLAUSE = ("nsubj", "obj")


def is_doubtful(words: list[Word], wrong_moves: float | None = None) -> bool:
    """Whether a parse has too many faults for its length.

    `wrong_moves` is how many of its own moves the parser expects to be wrong, where it can say.
    """
    faults = _faults(words)
    return faults > 0 if wrong_moves is None else wrong_moves + faults > _MOST_WRONG_MOVES * len(words)


def _faults(words: list[Word]) -> int:
    """Count the arcs that no well-formed tree has."""
    faults = 0
    filled: Counter[tuple[Word, str]] = Counter()
    for word in words:
        head, relation = word.head, word.relation
        if head is None:
            faults += word.pos in _CHILDLESS and len(words) > 1
        elif relation == "dep" or word.pos in _NEVER.get(relation, ()):
            faults += 1
        elif head.pos in _CHILDLESS:
            faults += relation not in ("fixed", "punct", "conj", "cc")
        elif relation in _ONE_A_CLAUSE and word.pos != "PRON":
            faults += filled[head, relation] > 0
            filled[head, relation] += 1
    return faults
