"""TaggedWord words with exact offsets, each with Apertium's analyses and the tagger's choice first.

The analyser's units are not written words: it joins *a pesar de* and cuts *COVID-19* in three. So the text is cut
into words here, the units are laid over them, and the tagger is given one unit a word.
"""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate, pairwise

from pipeline.apertium.batches import analyse_forms, run_batch
from pipeline.apertium.modes import Mode
from pipeline.apertium.stream import LexicalUnit, Reading, escape, units
from pipeline.corpus.vocabulary import MARKS

Analysis = tuple[Reading, ...]

_LETTERS = rf"[^\W_][\w{MARKS}\u00ad]*"
_WORD = re.compile(
    r"(?:https?://|www\.)[^\s<>\"]*[\w/]|\w[\w.+-]{0,63}@[\w-]+(?:\.[\w-]+)+"
    r"|(?:[^\W\d_]\.){2,}(?!\w)"
    rf"|{_LETTERS}(?:(?:[-‐‑'’·]|(?<=\d)[.,:/](?=\d)){_LETTERS})*"
    r"|\.{2,}|-{2,}|[^\s\u200b\ufeff]"
)
_PLAIN = str.maketrans({"’": "'", "‐": "-", "‑": "-", "\u00ad": None})
# The analyser's time grows with the square of a word's length, and no dictionary has a word this long.
_LONGEST_WORD = 80
_LINKING = {"pr", "cnjadv", "cnjsub", "cnjcoo"}


@dataclass(slots=True)
class TaggedWord:
    """A written word with its offsets and Apertium's analyses.

    `form` is the word as a dictionary spells it. `within` is the multiword that it is part of. Where that is a
    preposition or a conjunction (*a pesar de*), its first word has its analyses in `linking` and the other words in
    `rest`.
    """

    start: int
    end: int
    form: str
    analyses: tuple[Analysis, ...] = ()
    within: Reading | None = None
    linking: tuple[Analysis, ...] = ()
    rest: list["TaggedWord"] = field(default_factory=list)


def tag(texts: Sequence[str], mode: Mode) -> list[list[TaggedWord]]:
    """Split each text into words, and analyse and tag them with the mode."""
    segments = [[TaggedWord(*it.span(), _plain(it[0])) for it in _WORD.finditer(text)] for text in texts]
    lines = [_analyser_input(words) for words in segments]
    analysed = run_batch([(mode.analyser[0], "-w", *mode.analyser[1:])], [f"{escape(''.join(it))} .[]" for it in lines])
    segments = [_overlay(*parts) for parts in zip(segments, lines, analysed, strict=True)]
    _analyse_parts([word for words in segments for first in words for word in (first, *first.rest)], mode)
    _disambiguate(segments, mode)
    return segments


@lru_cache(maxsize=1 << 16)
def _plain(word: str) -> str:
    return unicodedata.normalize("NFC", word).translate(_PLAIN) or word


def _analyser_input(words: list[TaggedWord]) -> list[str]:
    """What the analyser reads of each word, with the space that follows it."""
    spaced = [word.end < after.start for word, after in pairwise(words)] + [False]
    return [word.form[:_LONGEST_WORD] + " " * space for word, space in zip(words, spaced, strict=False)]


def _overlay(words: list[TaggedWord], line: list[str], stream: str | None) -> list[TaggedWord]:
    """Give each word the unit that covers it. Words in a longer unit get their own analyses later."""
    text, starts = "".join(line), [0, *accumulate(map(len, line))]
    replaced: dict[int, list[TaggedWord]] = {}
    end = 0
    for unit in units(stream or ""):
        if (start := text.find(unit.surface, end)) < 0 or not unit.surface:
            continue
        end = start + len(unit.surface)
        if not unit.analyses:
            continue
        first, last = bisect_right(starts, start) - 1, bisect_right(starts, end - 1) - 1
        opens, closes = start == starts[first], end == starts[last] + len(words[last].form)
        if first == last and opens and closes:
            words[first].analyses = unit.analyses
        elif opens and closes:
            replaced |= {index: [] for index in range(first, last + 1)}
            replaced[first] = _multiword(words[first : last + 1], unit, ends_text=last == len(words) - 1)
        elif first == last and opens and unit.surface.endswith("'"):
            replaced[first] = _split_elision(words[first], len(unit.surface), unit, 0)
        elif first == last and closes and unit.surface.startswith("'") and first not in replaced:
            replaced[first] = _split_elision(words[first], -len(unit.surface), unit, 1)
    return [part for index, word in enumerate(words) for part in replaced.get(index, (word,))]


def _split_elision(word: TaggedWord, at: int, unit: LexicalUnit, side: int) -> list[TaggedWord]:
    """Part an elided word (*l'*, *'s*) from its neighbour."""
    middle = (word.end if at < 0 else word.start) + at
    parts = [TaggedWord(word.start, middle, word.form[:at]), TaggedWord(middle, word.end, word.form[at:])]
    parts[side].analyses = unit.analyses
    return parts


def _multiword(words: list[TaggedWord], unit: LexicalUnit, ends_text: bool) -> list[TaggedWord]:
    first = words[0]
    if " " not in unit.surface and any(word.form == "." for word in words):
        stop = [words.pop()] if ends_text and words[-1].form == "." else []
        return [TaggedWord(first.start, words[-1].end, "".join(word.form for word in words), unit.analyses), *stop]
    links = all(analysis[0].tags[0] in _LINKING and " " in analysis[0].lemma for analysis in unit.analyses)
    if links and all(word.form.isalpha() for word in words):
        first.linking, first.rest = unit.analyses, words[1:]
        return [first]
    for word in words:
        word.within = unit.analyses[0][0]
    return words


def _analyse_parts(words: list[TaggedWord], mode: Mode) -> None:
    waiting = [word for word in words if not word.analyses and len(word.form) <= _LONGEST_WORD]
    forms = list(dict.fromkeys(word.form for word in waiting))
    found = dict(zip(forms, analyse_forms(mode.analyser, forms), strict=True))
    for word in waiting:
        if unit := found[word.form]:
            # In *tuvo en cuenta*, the multiword says which of the first word's analyses is meant.
            head = word.within and (word.within.head.split(" ")[0], word.within.tags[0])
            word.analyses = tuple(it for it in unit.analyses if (it[0].head, it[0].tags[0]) == head) or unit.analyses


def _disambiguate(segments: list[list[TaggedWord]], mode: Mode) -> None:
    streams = ["".join(_tagger_input(words)) for words in segments]
    for words, stream in zip(segments, run_batch(mode.stages[1:], streams), strict=True):
        chosen = list(units(stream or ""))[:-1]
        sent = [word for word in words if _is_tagged(word)]
        if len(chosen) != len(sent):
            continue
        for word, unit in zip(sent, chosen, strict=True):
            if word.linking:
                word.linking = _with_first(word.linking, unit)
            elif len(word.analyses) > 1:
                word.analyses = _with_first(word.analyses, unit)


def _is_alphabetic(form: str) -> bool:
    return form.isalpha() or all(letter.isalpha() or letter in MARKS for letter in form)


def _is_tagged(word: TaggedWord) -> bool:
    return bool(word.analyses) or word.form[0].isalnum()


def _tagger_input(words: list[TaggedWord]) -> Iterator[str]:
    for word in filter(_is_tagged, words):
        yield _written_unit(word.form if _is_alphabetic(word.form) else "x", word.linking or word.analyses)
    yield "^./.<sent>$[]"


@lru_cache(maxsize=1 << 16)
def _written_unit(form: str, analyses: tuple[Analysis, ...]) -> str:
    return f"^{form}/{'/'.join('+'.join(map(str, analysis)) for analysis in analyses) or '*' + form}$ "


def _with_first(analyses: tuple[Analysis, ...], chosen: LexicalUnit) -> tuple[Analysis, ...]:
    """Put first the analysis nearest to the chosen one, to which a constraint grammar may have added tags."""
    if not chosen.analyses:
        return analyses
    best = chosen.analyses[0]

    def distance(analysis: Analysis) -> tuple[bool, bool]:
        covered = len(analysis) == len(best) and all(
            own.lemma.lower() == other.lemma.lower() and set(own.tags) <= set(other.tags)
            for own, other in zip(analysis, best, strict=True)
        )
        return analysis != best, not covered

    return tuple(sorted(analyses, key=distance))
