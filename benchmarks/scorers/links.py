"""Whether the suggested targets are the words that human annotators linked to their sources."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.data import BenchmarkError, read_bitexts, read_lines
from benchmarks.scorers import share
from lexglean import Excerpt, Suggestion

# Annotators differ on where these belong, so they count on neither side. One list serves both languages.
_FUNCTION_WORDS = {
    "articles": "el la lo los las un una unos unas al del a an the",
    "other determiners": "este esta estos estas su sus this that these those his her its their 's",
    "prepositions": "ante con de desde en entre hacia hasta para por sobre at by for from in into of on to with",
    "conjunctions": "y e o u que como and or as",
    "auxiliaries": "ser es son fue fueron sido ha han be is are was were been being has have had",
    "pronouns": "se it",
}
_IGNORED = frozenset(" ".join(_FUNCTION_WORDS.values()).split())

Positions = frozenset[int]
Links = list[tuple[int, int]]


class Claim(NamedTuple):
    """What an occurrence says: in this segment (from 0), these content words translate as those."""

    segment: int
    source: Positions
    target: Positions


class LinkedBitext:
    """A tokenised `NAME.tsv`, the human links in `NAME.links`, and optionally an aligner's in `NAME.eflomal.links`."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._segments = read_bitexts([path])
        self._human = self._read_links(path.with_suffix(".links"))
        eflomal = path.with_suffix(".eflomal.links")
        self._eflomal = self._read_links(eflomal) if eflomal.exists() else None

    def score(self, rows: Iterable[Suggestion]) -> dict[str, Any]:
        """The share of right occurrences for each kind and for all. A claim that several rows make counts once."""
        by_kind: dict[str, set[Claim]] = {}
        for row in rows:
            for claim in self._claims(row):
                by_kind.setdefault(row.kind, set()).add(claim)
        every = set[Claim]().union(*by_kind.values())
        translated = {
            (claim.segment, position)
            for claim in filter(self._holds, by_kind.get("not-found", ()))
            for position in claim.source
        }
        return {
            **{kind: self._accuracy(claims) for kind, claims in (by_kind | {"all": every}).items()},
            "right_per_segment": round(sum(map(self._holds, every)) / len(self._segments), 2),
            "not_found_recall": share(word in translated for word in self._unknown_words()),
        }

    def is_right(self, row: Suggestion) -> bool | None:
        """Whether most of a row's occurrences are right. None if the links say nothing of the row."""
        right = share(map(self._holds, set(self._claims(row))))
        return None if right is None else right > 0.5

    def _claims(self, row: Suggestion) -> Iterator[Claim]:
        if row.kind == "article" or row.target_is_segment:
            return
        for occurrence in row.occurrences:
            if Path(occurrence.file).name == self._name:
                segment = self._segments[occurrence.segment - 1]
                sides = ((occurrence.source, segment.source), (occurrence.final, segment.final))
                if any(excerpt.text.split() != text.split() for excerpt, text in sides):
                    raise BenchmarkError(f"{self._name}, segment {occurrence.segment}: the workspace has another text.")
                yield Claim(occurrence.segment - 1, _touched(occurrence.source), _touched(occurrence.final))

    def _linked(self, links: list[Links], segment: int, source: Positions) -> Positions:
        """The final's content words that are linked to any of these source words."""
        words = self._segments[segment].final.split()
        return frozenset(to for start, to in links[segment] if start in source and _is_content(words[to]))

    def _holds(self, claim: Claim) -> bool:
        return bool(claim.target) and claim.target == self._linked(self._human, claim.segment, claim.source)

    def _accuracy(self, claims: set[Claim]) -> dict[str, float | None]:
        figures = {"occurrences": len(claims), "right": share(map(self._holds, claims))}
        if self._eflomal is not None:
            theirs = (each._replace(target=self._linked(self._eflomal, each.segment, each.source)) for each in claims)
            figures["eflomal_right"] = share(map(self._holds, theirs))
        return figures

    def _unknown_words(self) -> Iterator[tuple[int, int]]:
        """The segment and position of each lower-case word that has `*` in the MT and a content word in the final."""
        for number, segment in enumerate(self._segments):
            for position, word in enumerate(segment.source.split()):
                is_unknown = word.islower() and "*" + word in segment.mt.split()
                if is_unknown and self._linked(self._human, number, frozenset([position])):
                    yield number, position

    def _read_links(self, path: Path) -> list[Links]:
        lines = read_lines(path)
        if len(lines) != len(self._segments):
            raise BenchmarkError(f"{path} has {len(lines)} lines for {len(self._segments)} segments.")
        return [[(int(start), int(to)) for start, to in re.findall(r"(\d+)-(\d+)", line)] for line in lines]


def _touched(excerpt: Excerpt) -> Positions:
    """The positions of the content words that have a character within the spans."""
    characters = {offset for span in excerpt.spans for offset in range(*span)}
    return frozenset(
        position
        for position, word in enumerate(re.finditer(r"\S+", excerpt.text))
        if _is_content(word[0]) and not characters.isdisjoint(range(*word.span()))
    )


def _is_content(word: str) -> bool:
    return word.lower() not in _IGNORED and re.search(r"\w", word) is not None
