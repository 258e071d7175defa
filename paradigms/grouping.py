"""Gather the forms of new words into one lemma each."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from paradigms.candidates import Candidate

# A form joins a word if the word's candidates that make it hold this much of the probability, and the reverse.
_LIKELY = 0.5
_POSSIBLE = 0.1


@dataclass(frozen=True)
class FormGroup:
    """A new word: the `forms` that were seen of it, and its `candidates` given all of them, best first."""

    forms: tuple[str, ...]
    candidates: tuple[Candidate, ...]

    @property
    def lemma(self) -> str:
        """The best candidate's lemma, or the form itself where no paradigm fits."""
        return self.candidates[0].lemma if self.candidates else self.forms[0]


def group_forms(forms: Iterable[str], guess: Callable[[str, Sequence[str]], list[Candidate]]) -> list[FormGroup]:
    """Group the forms that belong to one word.

    `guess` ranks a form's candidates given other forms of the same word. Each form lands in exactly one group.
    """
    guesses = {form: guess(form, ()) for form in sorted(set(forms))}
    by_opening: dict[str, list[str]] = {}
    for form in guesses:
        for length in range(1, len(form) + 1):
            by_opening.setdefault(form[:length].lower(), []).append(form)

    def share(form: str, other: str) -> float:
        return sum(candidate.probability for candidate in guesses[form] if candidate.makes(other))

    found, placed = [], set()
    # The surest forms choose first: `secuenciaron` can only be a verb, while `secuencia` could be anything.
    for form in sorted(guesses, key=lambda form: -guesses[form][0].probability if guesses[form] else 0):
        if form in placed:
            continue
        best = guesses[form][:1]
        other_forms = [
            other
            for candidate in best
            for prefix in ("", *candidate.shape.prefixes)
            for other in by_opening.get(prefix + candidate.stem.lower(), ())
            if other != form and other not in placed and candidate.makes(other)
            if share(form, other) >= _LIKELY and share(other, form) >= _POSSIBLE
        ]
        other_forms = list(dict.fromkeys(other_forms))
        placed.update([form, *other_forms])
        found.append(FormGroup((form, *other_forms), tuple(guess(form, other_forms) if other_forms else guesses[form])))
    return sorted(found, key=lambda group: (group.lemma, group.forms))
