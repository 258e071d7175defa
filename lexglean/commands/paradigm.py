"""`lexglean paradigm guess` and `ask`: find the stem and paradigm of one word."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from pipeline.errors import InputError, UsageError

if TYPE_CHECKING:
    from pipeline.inflection import Candidate, Interview, Paradigms

Word = Annotated[str, typer.Argument(help="Any form of the word.")]
Dix = Annotated[Path | None, typer.Option(metavar="FILE", help="The monolingual .dix or .metadix file.")]
Mode = Annotated[str | None, typer.Option(metavar="MODE", help="In place of --dix, a mode from or into the language.")]
Folder = Annotated[Path | None, typer.Option(metavar="DIR", help="The folder with the mode, if it is not installed.")]
Language = Annotated[str, typer.Option(metavar="CODE", help="The dictionary's language, such as es.")]
Sentence = Annotated[str | None, typer.Option("--context", metavar="SENTENCE", help="A sentence with the word in it.")]
Corpus = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Plain text in the language. Repeatable.")]
Method = Annotated[str, typer.Option(metavar="NAME", help="default, heuristic, id3 or id3-hmm.")]
Output = Annotated[Literal["table", "json"], typer.Option("--format", help="How to print the result.")]

_REPLIES = {"y": True, "yes": True, "n": False, "no": False, "?": None}
_KEYS = "y = yes, n = no, ? = I don't know, b = go back, q = stop"


def guess(
    call: typer.Context,
    word: Word,
    language: Language,
    dix: Dix = None,
    apertium: Mode = None,
    apertium_folder: Folder = None,
    context: Sentence = None,
    corpus: Corpus = None,
    method: Method = "default",
    limit: Annotated[int, typer.Option(min=1, help="How many candidates to print.")] = 5,
    output: Output = "table",
) -> None:
    """Print the likeliest stems and paradigms of a word, with sample forms."""
    engine = _engine(call, dix, apertium, apertium_folder, language, corpus or [], method)
    candidates = _interview(engine, dix or apertium, word, context).candidates()[:limit]
    if output == "json":
        print(json.dumps([candidate.as_json() for candidate in candidates], ensure_ascii=False, indent=1))
    else:
        _print_table(candidates)


def ask(
    call: typer.Context,
    word: Word,
    language: Language,
    dix: Dix = None,
    apertium: Mode = None,
    apertium_folder: Folder = None,
    context: Sentence = None,
    corpus: Corpus = None,
    method: Method = "default",
    output: Output = "table",
) -> None:
    """Settle a word's stem and paradigm by yes-or-no questions, and print its dictionary entry."""
    engine = _engine(call, dix, apertium, apertium_folder, language, corpus or [], method)
    interview = _interview(engine, dix or apertium, word, context)
    _converse(interview)
    best = interview.candidates()[0]
    if conflicts := interview.conflicts():
        about = ", ".join(f"“{subject}”" for subject in conflicts)
        print(
            f"warning: this entry goes against what you said of {about}; the word may need a new paradigm.",
            file=sys.stderr,
        )
    if output == "json":
        print(json.dumps(best.as_json() | {"answers": interview.answers}, ensure_ascii=False, indent=1))
    else:
        _print_table([best])
        print(f"\n{_entry(best)}")
        if not dix:
            model = best.paradigm.rpartition("__")[0].replace("/", "")
            print(f"note: the pair's sources may have another name for the paradigm of “{model}”.", file=sys.stderr)


def _engine(
    call: typer.Context,
    dix: Path | None,
    mode: str | None,
    folder: Path | None,
    language: str,
    corpus: list[Path],
    method: str,
) -> "Paradigms":
    from rich.console import Console

    from pipeline.inflection import Paradigms

    profiles = Path(call.obj or ".") / "configs"
    configs = profiles if profiles.is_dir() else None
    with Console(stderr=True).status(f"Reading {dix.name if dix else mode} (slow only the first time)"):
        if dix:
            return Paradigms.load(dix, language, corpus, method, configs)
        if mode:
            return Paradigms.from_apertium(mode, language, corpus, method, configs, folder=folder)
    raise UsageError("Name the dictionary with --dix FILE, or an installed pair with --apertium MODE.")


def _interview(engine: "Paradigms", name: Path | str | None, word: str, context: str | None) -> "Interview":
    if known := engine.dictionary.analyses(word):
        print(f"note: the dictionary already reads “{word}” as {', '.join(a.text for a in known[:3])}", file=sys.stderr)
    if context and word.strip().lower() not in context.lower():
        print(f"warning: “{word}” is not in the sentence given with --context, so that is not used.", file=sys.stderr)
    interview = engine.interview(word, context)
    if not interview.candidates():
        raise InputError(f"No paradigm of {name} fits “{word}”. Check the spelling, or write a new <pardef> for it.")
    return interview


def _converse(interview: "Interview") -> None:
    if interview.question():
        print(_KEYS, file=sys.stderr)
    while question := interview.question():
        print(f"{question.text} ", end="", file=sys.stderr, flush=True)
        line = sys.stdin.readline()
        reply = line.strip().lower()
        if not line or not sys.stdin.isatty():
            print(reply, file=sys.stderr)
        if not line or reply in ("q", "quit", "stop"):
            print("Stopped early: this is the best guess so far.", file=sys.stderr)
            return
        if reply in _REPLIES:
            interview.answer(_REPLIES[reply])
        elif reply not in ("b", "back"):
            print(_KEYS, file=sys.stderr)
        elif not interview.back():
            print("This is the first question.", file=sys.stderr)


def _print_table(candidates: "list[Candidate]") -> None:
    rows = [("probability", "lemma", "tags", "stem", "paradigm", "forms")]
    for c in candidates:
        paradigm = " ".join([c.paradigm, *(f"{name}={value}" for name, value in c.parameters if value)])
        rows.append((f"{c.probability:.1%}", c.lemma, ".".join(c.tags), c.stem, paradigm, _forms(c, candidates[0])))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _forms(candidate: "Candidate", best: "Candidate") -> str:
    """Sample forms, and for a near-twin of the best candidate, a form that tells the two apart."""
    samples = candidate.samples()
    if all(map(best.makes, samples)):
        if extra := candidate.forms_missing_from(best, 1):
            samples += extra
        elif lacking := best.forms_missing_from(candidate, 1):
            return f"{', '.join(samples)} (not {lacking[0]})"
    return ", ".join(samples)


def _entry(candidate: "Candidate") -> str:
    from xml.sax.saxutils import escape, quoteattr

    stem = escape(candidate.stem).replace(" ", "<b/>")
    named = " ".join(f"{key}={quoteattr(value)}" for key, value in [("n", candidate.paradigm), *candidate.parameters])
    return f"<e lm={quoteattr(candidate.lemma)}><i>{stem}</i><par {named}/></e>"


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Find how a new word inflects.", no_args_is_help=True)
    group.command()(guess)
    group.command()(ask)
    app.add_typer(group, name="paradigm")
