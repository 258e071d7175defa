"""The papers' three methods: a score for each group of candidates, and a way to choose the next question."""

from collections.abc import Mapping

from paradigms.candidates import Candidate, with_equal_forms
from paradigms.corpus import Corpus, around, lowered
from paradigms.dictionary import InflectedDictionary
from paradigms.hints import Hints
from paradigms.interview import Inquiry
from paradigms.inventory import Inventory
from paradigms.language import Language
from paradigms.published.elimination import Elimination, confirm_or_discard, id3
from paradigms.published.hmm import HiddenMarkovModel
from paradigms.published.scores import CorpusScore
from paradigms.published.trigrams import TagVote
from paradigms.usage import Usage

NAMES = ("heuristic", "id3", "id3-hmm")

# The papers take a dictionary to have all its function words already.
_CLOSED_CLASSES = frozenset(
    {"det", "predet", "detnt", "prn", "rel", "pr", "cnjcoo", "cnjsub", "cnjadv", "vbser", "vbhaver", "vbmod", "vaux"}
)
# Keeps a group that scored nothing in the running.
_LEAST_SCORE = 1e-9


class Published:
    def __init__(self, name: str, lexicon: InflectedDictionary, corpus: Corpus, general: Mapping[str, float]) -> None:
        """Prepare the method called `name` for a dictionary.

        `general` stands in for the corpus where there is none.
        """
        self._name = name
        self._inventory = Inventory(lexicon)
        self._usual_endings = Usage(self._inventory, corpus.counts or general).endings
        self._corpus_score = CorpusScore(self._inventory, corpus.counts or general)
        self._vote = TagVote(self._inventory, lexicon, corpus)
        self._hmm = HiddenMarkovModel(self._inventory, lexicon, corpus) if name == "id3-hmm" else None

    def guess(self, lexicon: InflectedDictionary, word: str, hints: Hints, limit: int | None = None) -> list[Candidate]:
        return self.inquiry(lexicon, word, hints, Language()).ranked(())[:limit]

    def inquiry(self, lexicon: InflectedDictionary, word: str, hints: Hints, language: Language) -> Inquiry:
        neighbours = around(word, hints.context) if hints.context else None
        small = lowered(word)
        groups = with_equal_forms(self._scored(lexicon, word, neighbours, hints))
        scored = []
        for group in groups:
            own = [candidate.probability for candidate in group]
            score = max(sum(own) if self._hmm else max(own), _LEAST_SCORE)
            twins = list({candidate.entry_key: candidate for candidate in reversed(group)}.values())
            twins.sort(key=lambda twin: -len(twin.shape.stems))
            votes = self._vote.votes(twins, small, neighbours, lexicon)
            weights = [score * ((count + 1) / (max(votes) + 1)) for count in votes]
            scored.append((score, [twin.with_probability(w) for twin, w in zip(twins, weights, strict=True)]))
        scored.sort(key=lambda pair: -pair[0])
        choose = confirm_or_discard if self._name == "heuristic" else id3
        return Elimination(word, [g for _, g in scored], [s for s, _ in scored], self._corpus_score.ratios, choose)

    def _scored(
        self, lexicon: InflectedDictionary, word: str, neighbours: tuple[list[str], list[str]] | None, hints: Hints
    ) -> list[Candidate]:
        """Every candidate with its score, the commonest paradigms first so that ties go to them."""
        cuts, slots = self._inventory.fits(lowered(word))
        posterior = self._hmm.posterior(word, *neighbours or ([], []), lexicon) if self._hmm and len(cuts) else None
        candidates = []
        for cut, slot in zip(cuts.tolist(), slots.tolist(), strict=True):
            stem, number = word[self._inventory.slot_start[slot] : cut], int(self._inventory.slot_shape[slot])
            shape, score = self._inventory.shapes[number], 1.0
            if posterior is not None:
                score = float(posterior[number])
            elif self._name == "heuristic":
                score = self._corpus_score.score(stem, shape, hints.counts)
            candidates.append(Candidate(stem, score, shape, lexicon, self._usual_endings[number]))
        in_open_classes = (candidate for candidate in candidates if candidate.tags[0] not in _CLOSED_CLASSES)
        return sorted(in_open_classes, key=lambda candidate: -len(candidate.shape.stems))
