"""A suggestion's new words as a coder sees them: the paradigms on offer, and what speakers said."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Row

from pipeline.errors import MissingError, UsageError
from pipeline.inflection import Candidate
from pipeline.queue import decisions
from pipeline.review import interviews
from pipeline.review.rows import read_stored
from pipeline.workspace import Workspace

_OFFERED = 6
_NUMBERS = ("sg", "pl", "sp", "du")


@dataclass(frozen=True)
class FormTable:
    """Forms by number across, and by their other tags down. The persons of a verb share a cell."""

    columns: list[str]
    rows: list[tuple[list[str], list[list[str]]]]


@dataclass(frozen=True)
class Offer:
    """A paradigm that a word may have. `is_used` marks the coder's choice, or else the best guess before any answer."""

    stem: str
    paradigm: str
    lemma: str
    tags: list[str]
    probability: float
    is_used: bool
    samples: list[str]
    table: FormTable


@dataclass
class Votes:
    """Who said what about a form or a phrase."""

    about: str
    yes: list[str] = field(default_factory=list)
    no: list[str] = field(default_factory=list)
    unsure: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class WordReport:
    """A new word with what speakers said of it. `offers` are best first, by all their answers."""

    side: str
    form: str
    language: str
    is_chosen: bool
    offers: list[Offer]
    answers: list[Votes]


def describe_new_words(workspace: Workspace, row: Row[Any]) -> list[WordReport]:
    """Give each of a row's new words with its likeliest paradigms and the speakers' answers."""
    reports = []
    for word in row.paradigms or ():
        candidates, stored = _candidates(workspace, row.pair, word)
        used: interviews.NewWord = word.get("chosen") or next(iter(word["candidates"]), {})
        in_use = next((each for each in candidates if _matches(each, used)), None)
        shown = [each for place, each in enumerate(candidates) if place < _OFFERED or each is in_use]
        offers = [_offer(each, each is in_use) for each in shown]
        language = interviews.language_of(row.pair, word)
        reports.append(WordReport(word["side"], word["form"], language, "chosen" in word, offers, _votes(stored)))
    return reports


def word_at(row: Row[Any], place: int) -> interviews.NewWord:
    if not 0 <= place < len(row.paradigms or ()):
        raise MissingError(f"Suggestion {row.id} has no such new word.")
    word: interviews.NewWord = row.paradigms[place]
    return word


def choose(
    workspace: Workspace, number: int, version: int, place: int, wanted: dict[str, str], who: str
) -> decisions.BatchResult:
    """Set the paradigm of the new word at `place`. `wanted` is the stem and paradigm of one of its candidates."""
    with workspace.database.reading() as connection:
        row = read_stored(connection, number)
        decisions.expect_version(connection, row, version)
    word = word_at(row, place)
    candidate = next((each for each in _candidates(workspace, row.pair, word)[0] if _matches(each, wanted)), None)
    if candidate is None:
        raise UsageError(f"The paradigm {wanted['paradigm']} cannot make “{word['form']}” from “{wanted['stem']}”.")
    unlisted = [] if any(_matches(candidate, each) for each in word["candidates"]) else [candidate.as_json()]
    words = list(row.paradigms)
    words[place] = {**word, "candidates": [*word["candidates"], *unlisted], "chosen": wanted}
    with workspace.database.writing() as connection:
        return decisions.amend(connection, row, {"paradigms": words}, "choose", who)


def _candidates(
    workspace: Workspace, pair: str, word: interviews.NewWord
) -> tuple[list[Candidate], Sequence[Row[Any]]]:
    with workspace.database.reading() as connection:
        stored = interviews.of_word(connection, pair, word)
    answers = [answer for interview in stored for answer in interview.answers]
    return interviews.resume(workspace, pair, word, answers).candidates(), stored


def _matches(candidate: Candidate, named: interviews.NewWord) -> bool:
    return (candidate.stem, candidate.paradigm) == (named.get("stem"), named.get("paradigm"))


def _offer(candidate: Candidate, is_used: bool) -> Offer:
    cells: dict[tuple[str, ...], dict[str, list[str]]] = {}
    plain = [form for form in candidate.forms if "+" not in form.analysis]
    # Variants that are only recognised would crowd out the forms that the engine writes.
    for form in [form for form in plain if form.direction != "LR"] or plain:
        number = next((tag for tag in form.tags if tag in _NUMBERS), "")
        rest = tuple(tag for tag in form.tags if tag not in {number, "p1", "p2", "p3", *candidate.tags})
        cell = cells.setdefault(rest, {}).setdefault(number, [])
        cell += [form.text] if form.text not in cell else []
    columns = [number for number in _NUMBERS if any(number in row for row in cells.values())] or [""]
    rows = [
        (
            list(tags),
            [row.get(column, []) + (row.get("", []) if column == columns[0] != "" else []) for column in columns],
        )
        for tags, row in cells.items()
    ]
    named = candidate.stem, candidate.paradigm, candidate.lemma, list(candidate.tags)
    return Offer(*named, candidate.probability, is_used, candidate.samples(), FormTable(columns, rows))


def _votes(stored: Sequence[Row[Any]]) -> list[Votes]:
    """Group the answers by what was asked, disagreements first. Of a speaker who was asked twice, the second counts."""
    said = {(each["form"] or each["phrase"], row.who): each["answer"] for row in stored for each in row.answers}
    by_question: dict[str, Votes] = {}
    for (about, who), answer in said.items():
        votes = by_question.setdefault(about, Votes(about))
        {True: votes.yes, False: votes.no, None: votes.unsure}[answer].append(who)
    return sorted(by_question.values(), key=lambda votes: not (votes.yes and votes.no))
