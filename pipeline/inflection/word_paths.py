"""The single words of a compiled dictionary, and their endings.

The forms are never all spelled out. Words that inflect alike end in the same states, so each word is followed only as
far as those, and the endings are read once for all of them.
"""

import unicodedata
from collections import Counter, defaultdict
from functools import cache, lru_cache

from pipeline.apertium.transducer import INPUT, Arc, Transducer

Row = tuple[str, str]
"""An ending and an analysis."""

_NOTHING = 0
_MANY = "*"
_FEW_ARCS = 3
_LONGEST_WORD = 40
# So many arcs between the same two states are a character class of a regular expression.
_CHARACTER_CLASS = 8
# A dictionary whose endings join freely has millions to a word. Those with the fewest joins are kept.
_MOST_ENDINGS = 5_000


class WordPaths:
    """Follows a transducer's paths, but not into multiwords, regular expressions or a generator's variants.

    A *tail* is the number of a set of endings, each with the tags that follow the part of speech.
    """

    def __init__(self, transducer: Transducer, surface: int) -> None:
        self._transducer, self._is_analyser = transducer, surface == INPUT
        self._arcs = lru_cache(maxsize=1 << 14)(self._read_arcs)
        self._head, self.tail, self.rows = cache(self._find_head), cache(self._find_tail), cache(self._read_rows)
        self._tails: list[tuple[bool, tuple[Arc, ...]]] = [(False, ())]
        self._numbers = {self._tails[_NOTHING]: _NOTHING}
        self.has_plain_form = [False]
        """By tail, whether one of its forms has no clitic."""

    def words(self) -> dict[tuple[str, str], list[tuple[str, int, bool]]]:
        """Give the paths of each lemma and part of speech: the form so far, and the arguments of `tail`."""
        found = defaultdict(list)
        waiting = [(state, "", "") for state in self._transducer.starts]
        while waiting:
            state, form, lemma = waiting.pop()
            arcs = self._arcs(state)
            if len(arcs) > _FEW_ARCS and (head := self._head(state)) != _MANY:
                rest, _, pos = head.partition("<")
                if pos and lemma + rest:
                    found[lemma + rest, pos[:-1]].append((form, state, True))
                continue
            for letter, symbol, following in arcs:
                if len(symbol) > 1 and lemma:
                    found[lemma, symbol[1:-1]].append((form + letter, following, False))
                elif _may_be_in_a_lemma(symbol) and len(lemma) < _LONGEST_WORD:
                    waiting.append((following, form + letter, lemma + symbol))
        return found

    def _read_arcs(self, state: int) -> list[Arc]:
        """Give a state's arcs, with the form's letter first."""
        arcs, loops = self._transducer.read_arcs(state), self._transducer.loops
        if len(arcs) >= _CHARACTER_CLASS:
            classes = Counter(end for left, right, end in arcs if left == right)
            arcs = [arc for arc in arcs if classes[arc[2]] < _CHARACTER_CLASS]
        if self._is_analyser:
            return [arc for arc in arcs if arc[2] not in loops]
        return [(letter, symbol, end) for symbol, letter, end in arcs if end not in loops and len(letter) < 2]

    def _find_head(self, state: int) -> str:
        """Give the rest of the lemma and its first tag, if all the words that pass a state agree on them."""
        found = ""
        for _, symbol, following in self._arcs(state):
            if len(symbol) > 1:
                head = symbol
            elif _may_be_in_a_lemma(symbol) and (rest := self._head(following)):
                head = _MANY if rest == _MANY else symbol + rest
            else:
                continue
            if head == _MANY or found not in ("", head):
                return _MANY
            found = head
        return found

    def _find_tail(self, state: int, is_in_lemma: bool) -> int:
        """Number the endings from a state on. States that differ only in their multiwords get the same number."""
        arcs = []
        for letter, symbol, following in self._arcs(state):
            stays_in_lemma = is_in_lemma and len(symbol) < 2
            if symbol == "#" or letter == " " or (stays_in_lemma and not _may_be_in_a_lemma(symbol)):
                continue
            if tail := self.tail(following, stays_in_lemma):
                # `lt-proc` hides this tag, and takes the form for a word like any other.
                arcs.append((letter, "" if is_in_lemma or symbol == "<compound-R>" else symbol, tail))
        is_final = not is_in_lemma and self._transducer.is_final(state)
        if (key := (is_final, tuple(arcs))) not in self._numbers:
            self._numbers[key] = len(self._tails)
            self._tails.append(key)
            self.has_plain_form.append(is_final or any(self.has_plain_form[to] for _, by, to in arcs if by != "+"))
        return self._numbers[key]

    def _read_rows(self, tail: int) -> tuple[Row, ...]:
        is_final, arcs = self._tails[tail]
        rows = [(letter + ending, symbol + rest) for letter, symbol, to in arcs for ending, rest in self.rows(to)]
        if len(rows) > _MOST_ENDINGS:
            rows = sorted(set(rows), key=lambda row: (row[1].count("+"), row))[:_MOST_ENDINGS]
        return (("", ""), *rows) if is_final else tuple(rows)


@cache
def _may_be_in_a_lemma(symbol: str) -> bool:
    return not symbol or (len(symbol) == 1 and unicodedata.category(symbol)[0] in "LM")
