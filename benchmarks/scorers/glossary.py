"""How often a glossary would spare an edit or force a wrong word, if an engine used each of its terms without fail."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import simplemma

from benchmarks.data import BenchmarkError, Segment, read_lines

# English and Spanish articles and prepositions, which a term may gain or lose in a sentence.
_ARTICLES = ("the", "el", "la", "los", "las", "un", "una", "al", "del")
_PREPOSITIONS = ("of", "in", "on", "to", "for", "de", "en", "a", "por", "para")


class _Word(NamedTuple):
    form: str
    lemma: str


def read_glossary(path: Path) -> list[tuple[str, str]]:
    """The first two columns of a tab-separated file with no header."""
    rows = [line.split("\t") for line in read_lines(path)]
    for number, cells in enumerate(rows, 1):
        if len(cells) < 2:
            raise BenchmarkError(f"{path}, line {number}: a source term, a tab and a target term are needed.")
    return [(cells[0], cells[1]) for cells in rows]


def score(terms: Iterable[tuple[str, str]], segments: Iterable[Segment], pair: str) -> dict[str, int]:
    """Count each term once for each segment whose source has it.

    It is `forced` if the final lacks its target, `spared` if only the final has it, and `idle` if the MT has it too.
    """
    source_language, target_language = pair.split("-")[:2]
    glossary = [(_words(source, source_language), _words(target, target_language)) for source, target in terms]
    glossary = [(source, target) for source, target in glossary if source and target]
    glossary.sort(key=lambda term: len(term[0]), reverse=True)
    counts = {"terms": len(glossary), "spared": 0, "forced": 0, "idle": 0}
    for segment in segments:
        text = _words(segment.source, source_language)
        mt, final = _words(segment.mt, target_language), _words(segment.final, target_language)
        # Longer terms come first and use up their words.
        free = set(range(len(text)))
        for source, target in glossary:
            matches = [match for match in _matches(source, text, _is_form_of) if free.issuperset(match)]
            if not matches:
                continue
            free.difference_update(*matches)
            if not any(_matches(target, final, _is_same_word)):
                counts["forced"] += 1
            elif any(_matches(target, mt, _is_same_word)):
                counts["idle"] += 1
            else:
                counts["spared"] += 1
    return counts


def _words(text: str, language: str) -> list[_Word]:
    forms = (form for form in re.findall(r"\w+", text.lower()) if form not in _ARTICLES + _PREPOSITIONS)
    return [_Word(form, simplemma.lemmatize(form, language).lower()) for form in forms]


def _matches(term: Sequence[_Word], text: Sequence[_Word], agree: Callable[[_Word, _Word], bool]) -> Iterator[range]:
    """Each run of positions at which the text has the term's words, in order."""
    for end in range(len(term), len(text) + 1):
        run = range(end - len(term), end)
        if all(agree(text[position], word) for position, word in zip(run, term, strict=True)):
            yield run


def _is_form_of(word: _Word, cited: _Word) -> bool:
    """Whether a source word sets a term off. Only a term cited in the plural reaches back to its lemma's other forms.

    So the term `warning` applies to `warnings` and not to `warn`, and the term `files` applies to `file`.
    """
    return _is_same_word(word, cited) if cited.form.endswith("s") else cited.form in (word.form, word.lemma)


def _is_same_word(word: _Word, cited: _Word) -> bool:
    return word.lemma in (cited.form, cited.lemma) or word.form == cited.form
