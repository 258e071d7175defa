"""The default method's questions: Bayes' rule over fallible answers, the most telling familiar question first."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from paradigms.candidates import Candidate
from paradigms.dictionary import inflected
from paradigms.evidence import Evidence
from paradigms.interview import Answer, Question, about_form, about_phrase
from paradigms.inventory import Floats
from paradigms.language import Language

SLIP = 0.03
"""How often a speaker is taken to answer wrongly about a form."""
_PHRASE_SLIP = 0.06
_SURE_OF_FORMS = 0.98
_SURE_OF_TAGS = 0.9
_RIVALS = 8
_USUAL_FORMS = 12
_MOST_FORMS = 25
_MOST_PHRASES = 4
_MOST_UNANSWERED = 4
# In bits. A question that promises less is not worth a speaker's time.
_LEAST_GAIN = 0.01
_ASKED_BEFORE = 0.3


class Questioning:
    """Chooses the questions about one word, and ranks its candidates by the answers."""

    def __init__(
        self, word: str, candidates: list[Candidate], evidence: Evidence, language: Language, counts: Mapping[str, int]
    ) -> None:
        self._word, self._candidates = word, candidates
        self._evidence, self._language, self._counts = evidence, language, counts
        groups: dict[tuple[str, int], int] = {}
        self._groups = np.array([groups.setdefault(c.forms_key, len(groups)) for c in candidates], dtype=np.intp)
        self._examples = [candidates[first] for first in np.unique(self._groups, return_index=True)[1]]
        self._prior = np.log([candidate.probability + 1e-12 for candidate in candidates])
        self._makers: dict[str, np.ndarray] = {}
        self._differences: dict[tuple[int, int], list[str]] = {}

    def ranked(self, answers: Sequence[Answer]) -> list[Candidate]:
        belief = self._belief(answers)
        return [self._candidates[n].with_probability(float(belief[n])) for n in np.argsort(-belief, kind="stable")]

    def question(self, answers: Sequence[Answer]) -> Question | None:
        if not self._candidates:
            return None
        belief = self._belief(answers)
        by_group = np.bincount(self._groups, belief).astype(float)
        return self._about_form(by_group, answers) or self._about_phrase(belief, answers)

    def _belief(self, answers: Sequence[Answer]) -> Floats:
        scores = self._prior.copy()
        for form, phrase, said in answers:
            if said is None or not self._candidates:
                continue
            if form is not None:
                scores += np.log(np.where(self._made_by(form)[self._groups] == said, 1 - SLIP, SLIP))
            else:
                allows = np.array([phrase in phrases for phrases in self._phrases])
                scores += np.log(np.where(allows == said, 1 - _PHRASE_SLIP, _PHRASE_SLIP))
        belief: Floats = np.exp(scores - scores.max(initial=-np.inf))
        belief /= belief.sum()
        return belief

    def _about_form(self, belief: Floats, answers: Sequence[Answer]) -> Question | None:
        asked = Counter(answer.form for answer in answers if answer.form)
        unanswered = {answer.form for answer in answers if answer.form and answer.answer is None}
        if belief.max() >= _SURE_OF_FORMS or asked.total() >= _MOST_FORMS or len(unanswered) >= _MOST_UNANSWERED:
            return None
        leader, *rivals = np.argsort(-belief, kind="stable")[:_RIVALS].tolist()
        pool: dict[str, Candidate] = {}
        for group in [leader, *rivals]:
            example = self._examples[group]
            forms = example.usual_forms(_USUAL_FORMS)
            pool |= dict.fromkeys(forms + self._only_in(group, leader), example)
            pool |= dict.fromkeys(self._only_in(leader, group), self._examples[leader])
        forms = [form for form in pool if form not in unanswered and asked[form] < 2]
        gains = _information(np.array([belief[self._made_by(form)].sum() for form in forms]), SLIP)
        worth = {
            form: gain * self._familiarity(form, pool[form]) * _ASKED_BEFORE ** asked[form]
            for form, gain in zip(forms, gains.tolist(), strict=True)
            if gain > _LEAST_GAIN
        }
        if not worth:
            return None
        best = max(worth, key=worth.__getitem__)
        return about_form(self._word, best, again=best in asked)

    def _about_phrase(self, belief: Floats, answers: Sequence[Answer]) -> Question | None:
        """Choose a phrase that tells apart the candidates with the likeliest forms, if one is worth asking."""
        asked = {answer.phrase for answer in answers if answer.phrase}
        twins = np.flatnonzero(self._groups == np.bincount(self._groups, belief).argmax())
        among = belief[twins] / belief[twins].sum()
        if among.max() >= _SURE_OF_TAGS or len(asked) >= _MOST_PHRASES:
            return None
        likeliest = twins[np.argsort(-among, kind="stable")]
        phrases = list(dict.fromkeys(p for twin in likeliest for p in self._phrases[twin] if p not in asked))
        phrases = [p for p in phrases if not any(pattern.search(p) for pattern in self._language.misleading)]
        yes = np.array([among @ np.array([phrase in self._phrases[twin] for twin in twins]) for phrase in phrases])
        gains = _information(yes, _PHRASE_SLIP).round(3)
        return about_phrase(phrases[gains.argmax()]) if phrases and gains.max() > 5 * _LEAST_GAIN else None

    def _made_by(self, form: str) -> np.ndarray:
        if form not in self._makers:
            self._makers[form] = np.array([example.makes(form) for example in self._examples])
        return self._makers[form]

    def _only_in(self, group: int, other: int) -> list[str]:
        if (group, other) not in self._differences:
            self._differences[group, other] = self._examples[group].forms_missing_from(self._examples[other], 4)
        return self._differences[group, other]

    def _familiarity(self, form: str, maker: Candidate) -> float:
        """From 0 to 1: how readily a speaker could judge the form."""
        evidence, slot = self._evidence, maker.shape.slot_of(maker.stem, form)
        assert slot is not None
        reading = evidence.inventory.readings[evidence.inventory.slot_reading[slot]]
        plain = max(0.4 ** tags.count("+") * (0.3 if self._language.unfamiliar & set(tags) else 1) for tags in reading)
        seen = any(form.lower() in words for words in (evidence.general, evidence.corpus.counts, self._counts))
        variant = 0.5 if evidence.inventory.slot_is_variant[slot] else 1.0
        return float(plain * variant * evidence.usage.shares[slot] ** 0.03 * (1.0 if seen else 0.9))

    @cached_property
    def _phrases(self) -> list[dict[str, None]]:
        """For each candidate, the phrases that it would make good, in the order of the frames."""
        inventory = self._evidence.inventory
        return [
            {
                frame.text.replace("{}", inflected(candidate.stem, ending)): None
                for frame in self._language.frames
                for ending in candidate.usual_endings[:_USUAL_FORMS]
                if any(map(frame.takes, inventory.readings[inventory.slot_reading[candidate.shape.slots[ending]]]))
            }
            for candidate in self._candidates
        ]


def _information(yes: Floats, slip: float) -> Floats:
    """The bits that a fallible answer gives, where `yes` is the probability that the true answer is yes."""

    def entropy(p: Floats) -> Floats:
        return -p * np.log2(p) - (1 - p) * np.log2(1 - p)

    return entropy(slip + yes * (1 - 2 * slip)) - entropy(np.array(slip))
