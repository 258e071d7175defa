"""Inducing stems and paradigms from a compiled analyser or generator.

A word is a lemma with a part of speech. Its stem is what its forms share, and words with the same endings and analyses
have one paradigm.
"""

import re
import unicodedata
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from paradigms.dictionary import PREFIX_MARK, Inflection, lemma_and_tags
from paradigms.inventory import shared_start
from pipeline.apertium.transducer import INPUT, Transducer
from pipeline.inflection.word_paths import Row, WordPaths

Rest = TypeVar("Rest")

# More words of a class than this teach nothing more. Names are told by their capital, and need fewer.
_MOST_WORDS, _MOST_NAMES = 15_000, 4_000
# The rarest paradigms are left out once the tables have this many rows in all. A long table counts for no more
# than the second number, or the three thousand forms of a Portuguese verb would leave room for a dozen paradigms.
_MOST_ROWS, _LONG_TABLE = 50_000, 600
_LONGEST_PREFIX = 4
_MODEL_LETTERS = 5
_KINDS_OF_NAME = frozenset({"ant", "cog", "pat", "top", "loc", "hyd", "org", "al"})
_ANALYSIS = re.compile(r"[^<]*(?:<[^>/]+>)+(?:\+[^<]+(?:<[^>/]+>)+|#[^<+]*(?:<[^>/]+>)*)*")
_PART_OF_A_COMPOUND = re.compile("<cmp[->]|<compound-only-L>")


class InducedParadigm(NamedTuple):
    """The stems that inflect alike. `word_class` is their part of speech, and for names their kind too: `np_top`."""

    word_class: str
    lemma_ending: str
    rows: tuple[Inflection, ...]
    in_compounds: tuple[Inflection, ...]
    """The forms that a generator writes only as the first part of a compound."""
    stems: list[str]


class _Table(NamedTuple):
    word_class: str
    lemma_ending: str
    rows: frozenset[Row]


@lru_cache(maxsize=1 << 14)
def is_word(analysis: str) -> bool:
    """Say whether an analysis is neither a dummy row, with letters after its tags, nor only a part of a compound."""
    return bool(_ANALYSIS.fullmatch(analysis)) and not _PART_OF_A_COMPOUND.search(analysis)


def word_class(tags: Sequence[str]) -> str:
    """Give a word's part of speech. One name may be a place and a surname, which are two words."""
    return "_".join(tags[: 2 if len(tags) > 1 and tags[0] == "np" and tags[1] in _KINDS_OF_NAME else 1])


def induce(transducer: Transducer, surface: int) -> dict[str, InducedParadigm]:
    """Give the paradigms by name, the commonest first. `surface` is the side of the transducer that has the forms."""
    paths = WordPaths(transducer, surface)
    stems: dict[_Table, list[str]] = {}
    in_compounds: dict[_Table, frozenset[Row]] = {}

    @cache
    def paradigms_of(lemma_rest: str, pos: str, rests: frozenset[tuple[str, str, int]]) -> list[tuple[str, list[str]]]:
        """Give the list of stems that a word joins, with the last letters of its own."""
        rows = [(prefix, form + end, f"<{pos}>{tags}") for prefix, form, to in rests for end, tags in paths.rows(to)]
        found = []
        for more, table, parts in _tables(lemma_rest, rows, is_generator=surface != INPUT):
            in_compounds.setdefault(table, parts)
            found.append((more, stems.setdefault(table, [])))
        return found

    for (lemma, pos), ways in _sample(paths.words()):
        tails = ((form, tail) for form, state, is_in_lemma in ways if (tail := paths.tail(state, is_in_lemma)))
        forms = [(*_without_prefix(lemma, form), tail, paths.has_plain_form[tail]) for form, tail in tails]
        opening, rests = _split(lemma, forms)
        for more, members in paradigms_of(lemma[len(opening) :], pos, frozenset(rests)) if opening else ():
            members.append(opening + more)
    found, size = {}, 0
    for table in sorted(stems, key=lambda table: (-len(stems[table]), len(table.rows), stems[table][0])):
        if size + (counted := min(len(table.rows), _LONG_TABLE)) <= _MOST_ROWS:
            size += counted
            rows, parts = (
                tuple(Inflection(*row) for row in sorted(each)) for each in (table.rows, in_compounds[table])
            )
            found[_name(table, stems[table])] = InducedParadigm(*table[:2], rows, parts, stems[table])
    return found


def _tables(
    lemma: str, rows: Iterable[tuple[str, str, str]], *, is_generator: bool
) -> Iterator[tuple[str, _Table, frozenset[Row]]]:
    """Make tables of a word's rows, each a prefix, a form and its tags. Give the stem, the table and compound forms."""
    words, parts = defaultdict(list), []
    for prefix, form, tags in sorted(rows, key=lambda row: (len(row[1]), row)):
        if is_word(tags):
            words[_class_of(tags)].append((prefix, form, tags, "+" not in tags))
        elif is_generator and not prefix and _ANALYSIS.fullmatch(tags):
            parts.append((form, tags))
    for name, own in words.items():
        if not any(is_plain for *_, is_plain in own):
            continue
        stem, endings = _split(lemma, own)
        rest = lemma[len(stem) :]
        table = [(ending + (prefix and PREFIX_MARK + prefix), rest + tags) for prefix, ending, tags in endings]
        fitting = [(form, tags) for form, tags in parts if form.startswith(stem) and _class_of(tags) == name]
        joining = [(form[len(stem) :], rest + tags) for form, tags in fitting]
        if is_generator:
            table, joining = _one_form_each(table), _one_form_each(joining)
        yield stem, _Table(name, rest, frozenset(table)), frozenset(joining)


@lru_cache(maxsize=1 << 14)
def _class_of(tags: str) -> str:
    return word_class(lemma_and_tags(tags)[1])


def _one_form_each(rows: Sequence[Row]) -> list[Row]:
    """Keep the first form of each analysis. A generator that has two prints both."""
    return list({analysis: (ending, analysis) for ending, analysis in reversed(rows)}.values())


def _name(table: _Table, stems: Iterable[str]) -> str:
    """Name a paradigm after one of its words, as Apertium's dictionaries do: `cant/ar__vblex`."""
    model = min(stems, key=lambda stem: (stem.islower() == ("np" in table.word_class), abs(len(stem) - _MODEL_LETTERS)))
    return f"{model}{'/' * bool(table.lemma_ending)}{table.lemma_ending}__{table.word_class}"


def _sample(words: dict[tuple[str, str], Rest]) -> Iterator[tuple[tuple[str, str], Rest]]:
    by_class = defaultdict(list)
    for lemma, pos in words:
        by_class[pos].append(lemma)
    for pos, lemmas in sorted(by_class.items()):
        lemmas.sort(key=lambda lemma: (zlib.crc32(lemma.encode()), lemma))
        for lemma in sorted(lemmas[: _MOST_NAMES if pos == "np" else _MOST_WORDS]):
            yield (lemma, pos), words[lemma, pos]


def _split(lemma: str, forms: Sequence[tuple[str, str, Rest, bool]]) -> tuple[str, list[tuple[str, str, Rest]]]:
    """Give what a lemma and its forms begin with, and the forms without it. Each form stands between its prefix and
    whatever is to stay with it; its flag says that it has no clitic.

    A form whose clitics put an accent on the stem ("cántalo") is left out, since no other word has it just there.
    """
    stem = shared_start([lemma, *(form for _, form, _, is_plain in forms if is_plain)])
    kept = [each for each in forms if each[1].startswith(stem) or not _differ_in_accents(each[1][: len(stem)], stem)]
    stem = shared_start([stem, *(form for _, form, _, is_plain in kept if not is_plain)])
    return stem, [(prefix, form[len(stem) :], rest) for prefix, form, rest, _ in kept]


def _without_prefix(lemma: str, form: str) -> tuple[str, str]:
    """Part a form such as "gewerkt" where the lemma begins in it. A `~` there is the one word's own affair."""
    form = form.removeprefix("~")
    if form[:_LONGEST_PREFIX] == lemma[:_LONGEST_PREFIX] or form.find(lemma[:2], 2, _LONGEST_PREFIX + 2) < 0:
        return "", form
    start = max((0, *range(2, _LONGEST_PREFIX + 1)), key=lambda start: len(shared_start([lemma, form[start:]])))
    return form[:start], form[start:]


@lru_cache(maxsize=1 << 12)
def _differ_in_accents(form: str, stem: str) -> bool:
    letters = [
        (unicodedata.normalize("NFD", ours), unicodedata.normalize("NFD", theirs))
        for ours, theirs in zip(form, stem, strict=False)
    ]
    return not stem.startswith(form) and all(ours[0] == theirs[0] for ours, theirs in letters)
