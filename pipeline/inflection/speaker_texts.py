"""What is said to a speaker, in the language of the word. It comes from the `[speaker]` table of its profile."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import configs
from paradigms.candidates import Candidate
from paradigms.interview import Answer, Inquiry, Question


def speaker_texts(language: str, folder: Path | None = None) -> dict[str, str]:
    """Give a language's texts, and English ones for any that it lacks. `language` says which they are in."""
    own = configs.language(language, folder).get("speaker", {})
    return {**configs.language("en")["speaker"], **own, "language": language if own else "en"}


@dataclass(frozen=True)
class WordedInquiry:
    """An inquiry whose questions are put in the word's language."""

    inquiry: Inquiry
    word: str
    texts: dict[str, str]

    def ranked(self, answers: Sequence[Answer]) -> list[Candidate]:
        return self.inquiry.ranked(answers)

    def question(self, answers: Sequence[Answer]) -> Question | None:
        if (question := self.inquiry.question(answers)) is None:
            return None
        is_repeated = any(answer.form == question.form for answer in answers)
        text = self.texts["ask_phrase" if question.form is None else "ask_again" if is_repeated else "ask_form"]
        for name, value in (("word", self.word), ("form", question.form), ("phrase", question.phrase)):
            text = text.replace(f"{{{name}}}", value or "")
        return replace(question, text=text)
