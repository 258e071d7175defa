"""Putting questions about new words to speakers, and keeping each one's answers."""

import re
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Row, delete, insert, select, update

from pipeline.errors import ConflictError, MissingError, UsageError
from pipeline.inflection import Interview, Question
from pipeline.queue import inflecting
from pipeline.store.database import chunks
from pipeline.store.listing import Excerpt
from pipeline.store.tables.base import now
from pipeline.store.tables.queue import suggestions
from pipeline.store.tables.review import interviews
from pipeline.workspace import Workspace

NewWord = Mapping[str, Any]
"""An item of `suggestions.paradigms`."""

_SURE = 0.98
_ENGINE = threading.Lock()


@dataclass(frozen=True)
class Prompt:
    """Where one speaker's interview about one word stands. `question` is None once it is over."""

    id: int
    language: str
    word: str
    sentence: Excerpt
    question: Question | None
    answered: int
    words_done: int


def language_of(pair: str, word: NewWord) -> str:
    source, target = pair.split("-")
    return source if word["side"] == "source" else target


def resume(workspace: Workspace, pair: str, word: NewWord, answers: Iterable[Mapping[str, object]]) -> Interview:
    """Give a word's interview after `answers`. The first call loads the engine, which two threads must not both do."""
    with _ENGINE:
        return inflecting.interview_for(workspace, pair, word, answers)


def of_word(connection: Connection, pair: str, word: NewWord) -> Sequence[Row[Any]]:
    """Read everyone's interviews about a word, in this form or another."""
    same = (interviews.c.lemma == word["lemma"].lower()) | (interviews.c.form == word["form"].lower())
    wanted = select(interviews).where(interviews.c.language == language_of(pair, word), same)
    return connection.execute(wanted.order_by(interviews.c.id)).all()


class Interviewer:
    """One person's interviews."""

    def __init__(self, workspace: Workspace, who: str) -> None:
        self._workspace, self._who = workspace, who

    def next_word(self, language: str, queue: Sequence[int]) -> Prompt | None:
        """Resume an unfinished interview, or begin one about the first doubtful word of `queue`'s rows."""
        with self._workspace.database.reading() as connection:
            own = connection.execute(select(interviews).filter_by(language=language, who=self._who)).all()
        for row in sorted((row for row in own if not row.is_done), key=lambda row: row.answered_at, reverse=True):
            if row.pair in self._workspace.pairs() and (prompt := self._prompt(row)).question:
                return prompt
        asked = {row.lemma for row in own} | {row.form for row in own}
        for pair, word in self._doubtful(queue):
            is_new = language_of(pair, word) == language and asked.isdisjoint(
                {word["lemma"].lower(), word["form"].lower()}
            )
            if is_new and resume(self._workspace, pair, word, ()).question():
                return self.begin(pair, word)
        return None

    def begin(self, pair: str, word: NewWord) -> Prompt:
        """Begin an interview about a word, or resume it if this person has been asked about the word before."""
        named = {"language": language_of(pair, word), "lemma": word["lemma"].lower(), "form": word["form"].lower()}
        state = {"pair": pair, "word": word, "answers": [], "is_done": False, "answered_at": now()}
        added = insert(interviews).values(who=self._who, **named, **state).returning(interviews)
        with self._workspace.database.writing() as connection:
            earlier = next((row for row in of_word(connection, pair, word) if row.who == self._who), None)
            row = earlier or connection.execute(added).one()
        return self._prompt(row)

    def answer(self, number: int, answered: int, answer: bool | None) -> Prompt:
        """Store an answer and give the next prompt. `answered` is the prompt's, so a double tap is refused."""
        row = self._own(number)
        interview = resume(self._workspace, row.pair, row.word, row.answers)
        if answered != len(row.answers) or interview.question() is None:
            raise ConflictError("That question has been answered already.")
        interview.answer(answer)
        return self._prompt(self._store(row, interview.answers, is_done=interview.question() is None))

    def skip(self, number: int) -> None:
        row = self._own(number)
        self._store(row, row.answers, is_done=True)

    def back(self, number: int) -> Prompt:
        """Take back the last answer, even if it was about the word before."""
        row = self._own(number)
        if row.answers:
            return self._prompt(self._store(row, row.answers[:-1], is_done=False))
        done = select(interviews).filter_by(language=row.language, who=self._who, is_done=True)
        with self._workspace.database.writing() as connection:
            latest = done.where(interviews.c.id != number).order_by(interviews.c.answered_at.desc())
            if (earlier := connection.execute(latest.limit(1)).first()) is None:
                raise UsageError("This is your first question, so there is nothing to go back to.")
            connection.execute(delete(interviews).filter_by(id=number))
        was_skipped = self._prompt(earlier).question is not None
        return self._prompt(
            self._store(earlier, earlier.answers if was_skipped else earlier.answers[:-1], is_done=False)
        )

    def _doubtful(self, queue: Sequence[int]) -> Iterator[tuple[str, NewWord]]:
        for chunk in chunks(queue, 100):
            wanted = select(suggestions.c.id, suggestions.c.pair, suggestions.c.paradigms)
            with self._workspace.database.reading() as connection:
                rows = {row.id: row for row in connection.execute(wanted.where(suggestions.c.id.in_(chunk)))}
            for row in filter(None, map(rows.get, chunk)):
                for word in row.paradigms or ():
                    if word["candidates"] and not word.get("chosen") and word["candidates"][0]["probability"] < _SURE:
                        yield row.pair, word

    def _own(self, number: int) -> Row[Any]:
        with self._workspace.database.reading() as connection:
            row = connection.execute(select(interviews).filter_by(id=number, who=self._who)).first()
        if row is None:
            raise MissingError(f"You have no interview {number}. Reload the page.")
        return row

    def _store(self, row: Row[Any], answers: list[dict[str, object]], *, is_done: bool) -> Row[Any]:
        unchanged = update(interviews).filter_by(id=row.id, answered_at=row.answered_at).returning(interviews)
        with self._workspace.database.writing() as connection:
            stored = connection.execute(unchanged.values(answers=answers, is_done=is_done, answered_at=now())).first()
        if stored is None:
            raise ConflictError("That question has been answered already.")
        return stored

    def _prompt(self, row: Row[Any]) -> Prompt:
        form, context = row.word["form"], row.word["context"] or ""
        found = re.search(rf"(?<!\w){re.escape(form)}(?!\w)", context, re.IGNORECASE)
        sentence = Excerpt(context, [found.span()] if found else [])
        question = resume(self._workspace, row.pair, row.word, row.answers).question()
        with self._workspace.database.reading() as connection:
            done = connection.scalars(
                select(interviews.c.id).filter_by(language=row.language, who=self._who, is_done=True)
            )
            return Prompt(row.id, row.language, form, sentence, question, len(row.answers), len(done.all()))
