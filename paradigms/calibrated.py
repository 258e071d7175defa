"""The default method: one probability for each candidate from all the evidence, fitted on the dictionary itself."""

from collections import ChainMap
from collections.abc import Mapping

import numpy as np

from paradigms.candidates import Candidate
from paradigms.corpus import Corpus, around, lowered, opens_sentence
from paradigms.dictionary import InflectedDictionary
from paradigms.evidence import SHORTLIST, Evidence, Fits, WordUse, case_of
from paradigms.hints import MISSING_FORM, Hints, after_determiner, likelihood
from paradigms.interview import Inquiry
from paradigms.inventory import Floats, Integers, Inventory
from paradigms.language import Language
from paradigms.network import Network, softmax
from paradigms.questioning import Questioning
from paradigms.training import examples

# No candidate starts so low that a few answers cannot bring it to the top.
_DOUBT = 0.002
_LONGEST_ACRONYM = 6
_MOST_REMEMBERED = 1_000


class Calibrated:
    """Ranks a word's candidates with a network that is fitted on the dictionary's own entries.

    It holds no reference to the dictionary, so that the two can be cached apart.
    """

    def __init__(self, lexicon: InflectedDictionary, corpus: Corpus, general: Mapping[str, float]) -> None:
        self._evidence = Evidence(Inventory(lexicon), lexicon, corpus, general)
        rng = np.random.default_rng(0)
        training_set, self._tail_weight = examples(self._evidence, lexicon, rng)
        self._network = Network(training_set, rng)
        self._evidence.forget()
        # With a stem's length added, equal for the candidates that make one entry.
        keys = (shape.entry_key for shape in self._evidence.inventory.shapes)
        self._entry_numbers = np.array([(rest << 32) + len(opening) for opening, rest in keys], dtype=np.int64)
        self._likelihoods: dict[tuple[str | None, str | None, tuple[str, ...]], Floats] = {}

    def guess(self, lexicon: InflectedDictionary, word: str, hints: Hints, limit: int | None = None) -> list[Candidate]:
        """Return a word's candidates with their probabilities, best first."""
        evidence = self._evidence
        use = _use(word, hints)
        if (fits := evidence.fits(use)) is None:
            return []
        agreement = self._agreement(use.word, fits, hints) * self._with_determiner(use, fits, hints, lexicon)
        by_ending = fits.by_ending[-1]
        short = np.argsort(-by_ending * agreement, kind="stable")[:SHORTLIST]
        belief = by_ending * self._tail_weight
        belief[short] = 0.0
        scores = self._network.scores(*evidence.rows(use, fits.only(short), lexicon))
        belief[short] = softmax(scores) * max(1 - belief.sum(), 0.5)
        belief = (belief + _DOUBT * np.sqrt(by_ending) / np.sqrt(by_ending).sum()) * agreement
        belief /= belief.sum()

        # Paradigms that differ only in name or in where the stem ends make one entry, under the likeliest of them.
        order = np.argsort(-belief, kind="stable")
        lengths, shapes = (fits.cuts - fits.starts)[order], fits.shapes[order]
        _, firsts, entries = np.unique(self._entry_numbers[shapes] + lengths, return_index=True, return_inverse=True)
        totals = np.bincount(entries, belief[order])
        best = np.lexsort((firsts, -totals))[:limit]
        chosen = fits.only(order[firsts[best]])
        return [
            Candidate(
                self._spelling(word, use, shape)[start:cut],
                total,
                evidence.inventory.shapes[shape],
                lexicon,
                evidence.usage.endings[shape],
            )
            for start, cut, shape, total in zip(
                chosen.starts.tolist(), chosen.cuts.tolist(), chosen.shapes.tolist(), totals[best].tolist(), strict=True
            )
        ]

    def inquiry(self, lexicon: InflectedDictionary, word: str, hints: Hints, language: Language) -> Inquiry:
        return Questioning(word, self.guess(lexicon, word, hints), self._evidence, language, hints.counts)

    def _agreement(self, word: str, fits: Fits, hints: Hints) -> Floats:
        """The likelihood of the hints, which the dictionary's own entries cannot teach the network."""
        inventory = self._evidence.inventory
        agreement = np.ones(len(fits.slots))
        if hints.pos or hints.features or hints.translation:
            agreement *= self._by_tags(inventory.slot_reading[fits.slots], hints)
        if others := {form.lower() for form in hints.forms} - {word}:
            missing = np.zeros(len(agreement))
            for form in others:
                missing += [
                    inventory.shapes[shape].slot_of(stem, form) is None
                    for stem, shape in zip(fits.stems(word), fits.shapes.tolist(), strict=True)
                ]
            agreement *= MISSING_FORM ** (missing - missing.min())
        return agreement

    def _by_tags(self, numbers: Integers, hints: Hints) -> Floats:
        """Return how well each numbered reading agrees with the hinted tags.

        Many words come with the same tags, so the values are kept.
        """
        readings, tags = self._evidence.inventory.readings, (hints.pos, hints.features, hints.translation)
        if (known := self._likelihoods.get(tags)) is None:
            if len(self._likelihoods) > _MOST_REMEMBERED:
                self._likelihoods.clear()
            known = self._likelihoods[tags] = np.full(len(readings), np.nan)
        for number in set(numbers[np.isnan(known[numbers])].tolist()):
            known[number] = likelihood(readings[number], *tags)
        return known[numbers]

    def _with_determiner(self, use: WordUse, fits: Fits, hints: Hints, lexicon: InflectedDictionary) -> Floats | float:
        """Return how well each candidate can follow the determiner before the word, if there is one.

        It is used only where neither a corpus nor a parser has read the context.
        """
        if self._evidence.corpus.counts or hints.pos or not use.neighbours or not use.neighbours[0]:
            return 1.0
        determiners = tuple(a.tags for a in lexicon.analyses(use.neighbours[0][-1]) if a.tags[:1] == ("det",))
        if not determiners:
            return 1.0
        inventory = self._evidence.inventory
        readings = (inventory.readings[number] for number in inventory.slot_reading[fits.slots].tolist())
        return np.array([after_determiner(reading, determiners) for reading in readings])

    def _spelling(self, word: str, use: WordUse, shape: int) -> str:
        """Return the word as an entry with this paradigm would spell it.

        A common word loses a capital that it owes to a heading or to its place in the sentence.
        """
        is_common = self._evidence.cases[shape, 0] > 0.5
        seen_small = self._evidence.corpus.small[use.word] > self._evidence.corpus.capitals[use.word]
        return use.word if is_common and (use.case is None or seen_small) else word


def _use(word: str, hints: Hints) -> WordUse:
    neighbours = around(word, hints.context) if hints.context else None
    case: int | None = case_of(word)
    is_shouted = case == 2 and word.isupper() and word.isalpha() and len(word) > _LONGEST_ACRONYM
    if is_shouted or (case == 1 and (neighbours is None or opens_sentence(neighbours[0]))):
        case = None
    seen = {form.lower(): max(hints.counts.get(form.lower(), 0), 1) for form in hints.forms}
    return WordUse(lowered(word), case, neighbours, ChainMap(seen, hints.counts) if seen else hints.counts)  # type: ignore[arg-type]
