"""Apertium's marks: `*` on an unknown word, `@` on one it cannot translate, `#` on one it cannot generate."""

import re
from dataclasses import dataclass

Span = tuple[int, int]

# An `@` within a word is an address, and `#1` is how English writes "n.º 1".
_MARKED = re.compile(r"(\*|(?<!\w)@|#(?!\d+\b))([$€£]?\w+)")
# The engine leaves the `#` that joins a multiword's head to its tail where it cannot generate it: `#take# out`.
_JOINT = re.compile(r"(?<=\w)#(?= \w)")


@dataclass(frozen=True)
class Unmarked:
    """MT output without its marks, and the half-open spans in `text` of the words that had them."""

    text: str
    unknown: tuple[Span, ...] = ()
    untranslated: tuple[Span, ...] = ()
    ungenerated: tuple[Span, ...] = ()


def unmark(mt: str, source: str) -> Unmarked:
    """Take the marks out. The engine copies the source's own `*`, `@` and `#` through, and those stay."""
    candidates = list(_MARKED.finditer(mt))
    if not candidates:
        return Unmarked(mt)
    marks = [mark for sign in "*@#" for mark in _marks(sign, [c for c in candidates if c[1] == sign], mt, source)]
    joints = [m.end() for m in marks if m[1] != "*" and _JOINT.match(mt, m.end()) and f"{m[2]}#" not in source]
    cuts = sorted([*(mark.start() for mark in marks), *joints])
    text = "".join(mt[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(mt)], strict=True))
    moved = {cut: cut - count for count, cut in enumerate(cuts)}

    def spans(sign: str) -> tuple[Span, ...]:
        return tuple(sorted((moved[m.start()], moved[m.start()] + len(m[2])) for m in marks if m[1] == sign))

    return Unmarked(text, spans("*"), spans("@"), spans("#"))


def _marks(sign: str, candidates: list[re.Match[str]], mt: str, source: str) -> list[re.Match[str]]:
    """As many of the candidates as the MT has signs to spare, the likeliest first."""
    own = [match.start() / len(source) for match in re.finditer(re.escape(sign), source)]
    if not own:
        return candidates
    words = re.findall(rf"({re.escape(sign)}*)(\w+)", source.casefold())
    bare = {word for signs, word in words if not signs}
    signed = {word: len(signs) for signs, word in words if signs}

    def likelihood(candidate: re.Match[str]) -> tuple[int, float]:
        word = candidate[2].casefold()
        distance = min(abs(candidate.start() / len(mt) - place) for place in own)
        if word in signed:
            return (2 if mt.endswith(sign * signed[word], 0, candidate.start()) else -1), distance
        # An unknown word is copied from the source, so a star on any other word is the source's own.
        return int(sign == "*" and word in bare), distance

    return sorted(candidates, key=likelihood, reverse=True)[: max(mt.count(sign) - len(own), 0)]
