"""The papers' interviews, in which an answer removes every candidate that disagrees with it.

Groups of candidates with equal forms are numbered from the best score down, and a set of groups is a bit mask.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

from paradigms.candidates import Candidate
from paradigms.dictionary import inflected
from paradigms.interview import Answer, Question, about_form
from paradigms.inventory import Floats

Chooser = Callable[[Sequence[int], int, Sequence[float]], int]
"""Given the sets of groups that make each form, the groups that remain and the scores: the set to ask about."""

_SPARE_FORMS = 3


def confirm_or_discard(makers: Sequence[int], remaining: int, scores: Sequence[float]) -> int:
    """Choose the best candidate's form with the lowest G, or else another's with the highest (2011, section 2.3)."""
    best = remaining & -remaining
    if own := [groups for groups in makers if groups & best]:
        return min(own, key=lambda groups: (groups & remaining).bit_count())
    return max(makers, key=lambda groups: (groups & remaining).bit_count())


def id3(makers: Sequence[int], remaining: int, scores: Sequence[float]) -> int:
    """Choose the form that splits the remaining groups' scores most evenly (2016, section 5.2.2).

    Each group is a class of its own, so that split has the highest gain.
    """

    def weight(groups: int) -> float:
        return sum(score for place, score in enumerate(scores) if groups >> place & 1)

    half = weight(remaining) / 2
    return min(makers, key=lambda groups: round(abs(weight(groups & remaining) / half - 1), 9))


class Elimination:
    def __init__(
        self, word: str, groups: list[list[Candidate]], scores: Sequence[float], ratios: Floats, choose: Chooser
    ) -> None:
        """Start an interview about a word.

        `groups` come best first, and so do the candidates in each, whose `probability` is a weight to normalise.
        """
        self._word, self._groups, self._scores, self._ratios, self._choose = word, groups, scores, ratios, choose

    def ranked(self, answers: Sequence[Answer]) -> list[Candidate]:
        remaining = self._remaining(answers)
        left = [candidate for place, group in enumerate(self._groups) if remaining >> place & 1 for candidate in group]
        whole = sum(candidate.probability for candidate in left)
        return [c.with_probability(c.probability / whole) for c in sorted(left, key=lambda c: -c.probability)]

    def question(self, answers: Sequence[Answer]) -> Question | None:
        remaining, asked = self._remaining(answers), {answer.form for answer in answers}
        telling = {
            groups: unasked[0]
            for groups, forms in self._forms_by_makers.items()
            if groups & remaining not in (0, remaining) and (unasked := [form for form in forms if form not in asked])
        }
        if not telling:
            return None
        return about_form(self._word, telling[self._choose(list(telling), remaining, self._scores)])

    def _remaining(self, answers: Sequence[Answer]) -> int:
        remaining = (1 << len(self._groups)) - 1
        for form, _, said in answers:
            if form is not None and said is not None:
                agreeing = sum((group[0].makes(form) == said) << place for place, group in enumerate(self._groups))
                # Only the joined answers of several speakers can rule out everything. The earlier ones then stand.
                remaining = remaining & agreeing or remaining
        return remaining

    @cached_property
    def _forms_by_makers(self) -> dict[int, list[str]]:
        """A few forms for each set of groups that makes them.

        Ordered by Ratio, so that a tie goes to the form most usual in the corpus.
        """
        makers: dict[str, int] = {}
        ratios: dict[str, float] = {}
        for place, (candidate, *_) in enumerate(self._groups):
            shape = candidate.shape
            own = self._ratios[shape.first_slot : shape.first_slot + len(shape.endings)].tolist()
            for ending, ratio in zip(shape.endings, own, strict=True):
                form = inflected(candidate.stem, ending)
                makers[form] = makers.get(form, 0) | 1 << place
                ratios[form] = max(ratios.get(form, 0.0), ratio)
        forms: dict[int, list[str]] = {}
        for form in sorted(ratios, key=ratios.__getitem__, reverse=True):
            if len(same := forms.setdefault(makers[form], [])) < _SPARE_FORMS:
                same.append(form)
        return forms
