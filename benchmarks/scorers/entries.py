"""Whether single words, once accepted and built into the engine, really appear in its translations."""

import html
import re
import shutil
import tomllib
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import apertium
from benchmarks.data import BenchmarkError
from benchmarks.scorers import share, spanned
from lexglean import Excerpt, Suggestion, Workspace

WORDS = 200
# A line of `lt-expand` for a one-word noun, adjective or verb that is both analysed and generated.
_EXPANDED = re.compile(r"^(?P<form>\w+):(?P<lexeme>\w+<(?:adj|n|vblex)>)(?P<tags>[<>\w]*)$", re.MULTILINE)

Lexemes = dict[str, list[set[str]]]


def score(workspace: Path, mode: str, dictionary: Path | None = None) -> dict[str, float | None]:
    """Accept the first one-word suggestions in a copy of a one-pair workspace, build its engine and try each word.

    `dictionary` is a source-language `.dix` that the engine was not made from. With it, only the unknown words that
    it lists are taken, and `all_forms` says for how many the engine has learnt the whole inflection.
    """
    Workspace(workspace)
    if tomllib.loads((workspace / "lexglean.toml").read_text(encoding="utf-8")).get("database"):
        raise BenchmarkError(f"{workspace} sets `database`, so accepting words in a copy would change the original.")
    lexemes = read_lexemes(apertium.run(["lt-expand", str(dictionary)])) if dictionary else None
    with TemporaryDirectory() as scratch:
        copy, engine = Workspace(shutil.copytree(workspace, Path(scratch, "copy"))), Path(scratch, "engine")
        rows = choose(copy.suggestions(), lexemes)
        if not rows:
            raise BenchmarkError(f"{workspace} has no one-word suggestion to try.")
        copy.accept(*(row.id for row in rows))
        copy.build(engine)
        sources = [row.occurrences[0].source for row in rows]
        plain = apertium.translate([source.text for source in sources], mode, engine)
        formatted = apertium.translate([_as_html(source) for source in sources], mode, engine, html=True)
        figures = judge(rows, plain, formatted)
        if lexemes is not None:
            figures["all_forms"] = all_forms(rows, lexemes, lambda forms: apertium.translate(forms, mode, engine))
    return figures


def read_lexemes(expanded: str) -> Lexemes:
    """For each form in the output of `lt-expand`, the forms of every word that it can be. Superlatives are left out."""
    words: dict[str, set[str]] = {}
    for line in _EXPANDED.finditer(expanded):
        if "<sup>" not in line["tags"]:
            words.setdefault(line["lexeme"], set()).add(line["form"])
    lexemes: Lexemes = {}
    for forms in words.values():
        for form in forms:
            lexemes.setdefault(form, []).append(forms)
    return lexemes


def choose(rows: Iterable[Suggestion], listed: Collection[str] | None = None) -> list[Suggestion]:
    """The best row of each of the first single source words. `listed` keeps to unknown words seen in those forms."""
    kinds = ("not-found", "word-choice") if listed is None else ("not-found",)
    chosen: dict[str, Suggestion] = {}
    for row in rows:
        is_one_word = row.source.isalpha() and row.target.isalpha()
        if row.kind in kinds and is_one_word and (listed is None or _source_form(row) in listed):
            chosen.setdefault(row.source.lower(), row)
        if len(chosen) == WORDS:
            break
    return list(chosen.values())


def judge(rows: Sequence[Suggestion], plain: Sequence[str], formatted: Sequence[str]) -> dict[str, float | None]:
    """Score the translations of each row's first sentence, as plain text and as HTML."""
    untagged = [re.sub(r"</?(p|b)>", "", translation) for translation in formatted]
    return {
        "words": len(rows),
        "come_out": share(map(_comes_out, rows, plain)),
        "as_html": share(map(_comes_out, rows, untagged)),
        "marked": share(
            _is_marked(row.target, text) or _is_marked(row.source, text) for row, text in zip(rows, plain, strict=True)
        ),
    }


def all_forms(
    rows: Sequence[Suggestion], lexemes: Lexemes, translate: Callable[[list[str]], list[str]]
) -> float | None:
    """The share of rows for which every form of one reading of the source word is translated with no mark."""
    readings = [lexemes[_source_form(row)] for row in rows]
    asked = sorted(set[str]().union(*(forms for each in readings for forms in each)))
    failed = {form for form, text in zip(asked, translate(asked), strict=True) if not text or set(text) & set("*@#")}
    return share(any(map(failed.isdisjoint, each)) for each in readings)


def _comes_out(row: Suggestion, translation: str) -> bool:
    beginnings = "|".join(map(_beginning, (row.target, spanned(row.occurrences[0].final))))
    is_there = re.search(rf"(?<![\w@#*])(?:{beginnings})", translation.lower()) is not None
    return is_there and not _is_marked(row.target, translation)


def _is_marked(word: str, translation: str) -> bool:
    return re.search("[@#]" + _beginning(word), translation.lower()) is not None


def _beginning(word: str) -> str:
    """A pattern for any form of a word: all but its last three letters, and no fewer than four."""
    return re.escape(word.lower()[:4] + word.lower()[4:-3])


def _source_form(row: Suggestion) -> str:
    return spanned(row.occurrences[0].source).lower()


def _as_html(source: Excerpt) -> str:
    """The sentence as a paragraph, with the word in bold."""
    start, end = source.spans[0]
    parts = (source.text[:start], source.text[start:end], source.text[end:])
    return "<p>{}<b>{}</b>{}</p>".format(*map(html.escape, parts))
