"""The questions put to a speaker, and the answers so far. All else is worked out from the answers."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from paradigms.candidates import Candidate


@dataclass(frozen=True)
class Question:
    """A yes-or-no question to a speaker.

    About a `form` or about a `phrase`; the other is None. `text` is the question in plain words.
    """

    text: str
    form: str | None = None
    phrase: str | None = None


class Answer(NamedTuple):
    form: str | None
    phrase: str | None
    answer: bool | None


class Inquiry(Protocol):
    """What an interview needs of a method: one word's ranking and next question, given the answers."""

    def ranked(self, answers: Sequence[Answer]) -> list[Candidate]: ...

    def question(self, answers: Sequence[Answer]) -> Question | None: ...


def about_form(word: str, form: str, *, again: bool = False) -> Question:
    if again:
        return Question(f"To be sure: could you write “{form}” in a sentence, as a form of “{word}”?", form=form)
    return Question(f"Is “{form}” a form of the same word as “{word}”?", form=form)


def about_phrase(phrase: str) -> Question:
    return Question(f"Can you say “{phrase}”?", phrase=phrase)


class Interview:
    """Asks yes-or-no questions about one word until its entry is clear."""

    def __init__(self, word: str, inquiry: Inquiry, answers: Iterable[Mapping[str, object]] = ()) -> None:
        self.word = word
        self._inquiry = inquiry
        self._answers = [_read(stored) for stored in answers]
        self._questions: dict[int, Question | None] = {}

    @property
    def answers(self) -> list[dict[str, object]]:
        """The answers so far, to store as JSON and pass back as `answers=`.

        One looks like `{"form": "tazas", "phrase": None, "answer": True}`. Each says what it answers, so the lists of
        several speakers can be joined, and outlive a change of dictionary.
        """
        return [answer._asdict() for answer in self._answers]

    def candidates(self) -> list[Candidate]:
        """Return the candidates, best first, given the answers so far. There are none if no paradigm fits the word."""
        return self._inquiry.ranked(self._answers)

    def question(self) -> Question | None:
        """The question now waiting, or None when there is nothing more worth asking."""
        if len(self._answers) not in self._questions:
            self._questions[len(self._answers)] = self._inquiry.question(self._answers)
        return self._questions[len(self._answers)]

    def answer(self, answer: bool | None) -> None:
        """Answer the waiting question: True, False, or None for "I don't know"."""
        if (question := self.question()) is None:
            raise ValueError(f"The interview about '{self.word}' is over: there is no question to answer.")
        self._answers.append(_read({"form": question.form, "phrase": question.phrase, "answer": answer}))

    def conflicts(self) -> list[str]:
        """The forms on which the best candidate goes against most of the answers: slips, or no paradigm fits."""
        balance: Counter[str] = Counter()
        for best in self.candidates()[:1]:
            for form, _, said in self._answers:
                if form is not None and said is not None:
                    balance[form] += 1 if best.makes(form) == said else -1
        return [form for form, agreement in balance.items() if agreement < 0]

    def back(self) -> bool:
        """Take back the last answer. False if there was none."""
        if not self._answers:
            return False
        self._questions.pop(len(self._answers), None)
        self._answers.pop()
        return True


def _read(stored: Mapping[str, object]) -> Answer:
    form, phrase, answer = (stored.get(key) for key in Answer._fields)
    if answer not in (True, False, None):
        raise ValueError(f"An answer is True, False or None, not {answer!r}.")
    said = None if answer is None else bool(answer)
    if isinstance(form, str) and phrase is None:
        return Answer(form, None, said)
    if isinstance(phrase, str) and form is None:
        return Answer(None, phrase, said)
    raise ValueError(f"A stored answer names either a form or a phrase, which {dict(stored)} does not.")
