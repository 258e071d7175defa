"""Choose among paradigms with equal forms by a trigram model of tags (2012, algorithm 1)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from math import exp, log

from paradigms.candidates import Candidate
from paradigms.corpus import BOUNDARY, Corpus
from paradigms.dictionary import InflectedDictionary
from paradigms.inventory import Inventory

_UNKNOWN = "*"
_MOST_VOTES = 40
_SOUGHT_FORMS = 60


class WittenBell:
    """A trigram model of tags, with Witten-Bell smoothing.

    P(t | h) = (c(h t) + T(h) P(t | shorter h)) / (c(h) + T(h)), where T(h) counts the kinds of tag seen after h.
    """

    def __init__(self, tags: Sequence[str]) -> None:
        """Count the trigrams of a text.

        `tags` is a text with two boundaries before each sentence and after the last.
        """
        self._following: dict[tuple[str, ...], Counter[str]] = {}
        for (first, second, tag), count in Counter(zip(tags, tags[1:], tags[2:], strict=False)).items():
            if tag != BOUNDARY or second != BOUNDARY:
                for history in (), (second,), (first, second):
                    self._following.setdefault(history, Counter())[tag] += count
        self._totals = {history: seen.total() for history, seen in self._following.items()}

    def probability(self, first: str, second: str, tag: str) -> float:
        probability = 1 / (len(self._following.get((), ())) + 1)
        for history in (), (second,), (first, second):
            if seen := self._following.get(history):
                probability = (seen.get(tag, 0) + len(seen) * probability) / (self._totals[history] + len(seen))
        return probability

    def perplexity(self, tags: Sequence[str]) -> float:
        """Return the perplexity per token of all the tags but the first two, which are the history."""
        return exp(-sum(map(log, map(self.probability, tags, tags[1:], tags[2:]))) / (len(tags) - 2))


class TagVote:
    def __init__(self, inventory: Inventory, lexicon: InflectedDictionary, corpus: Corpus) -> None:
        self._inventory, self._corpus = inventory, corpus
        options = [_tags_of(word, lexicon) for word in corpus.words]
        # The paper runs Apertium's tagger, which a bare dictionary lacks. An ambiguous word gets its commonest tag.
        self._commonness: dict[str, float] = {}
        for word, tags in zip(corpus.words, options, strict=True):
            for tag in tags:
                self._commonness[tag] = self._commonness.get(tag, 0) + corpus.counts.get(word, 0) / len(tags)
        self._word_tags = [BOUNDARY, *map(self._commonest, options[1:])]
        self._model = WittenBell([self._word_tags[number] for number in corpus.tokens.tolist()])

    def votes(
        self,
        twins: Sequence[Candidate],
        word: str,
        neighbours: tuple[list[str], list[str]] | None,
        lexicon: InflectedDictionary,
    ) -> list[int]:
        """For each candidate, the sentences in which its tags give the lowest perplexity. A tie goes to the earlier."""
        votes = [0] * len(twins)
        if len(twins) == 1 or not self._corpus.counts:
            return votes
        occurrences = chain(self._in_sentence(word, neighbours, lexicon), self._in_corpus(twins[0]))
        for form, before, after in islice(occurrences, _MOST_VOTES):
            # Only the trigrams that hold the word differ, so these five tags rank as the whole sentence would.
            after = after[:1] if after[0] == BOUNDARY else after
            options = [self._tags_under(twin, form) for twin in twins]
            perplexities = {tag: self._model.perplexity([*before, tag, *after]) for tag in set(chain(*options))}
            votes[min(range(len(twins)), key=lambda twin: min(perplexities[tag] for tag in options[twin]))] += 1
        return votes

    def _commonest(self, tags: Sequence[str]) -> str:
        return max(tags, key=lambda tag: self._commonness.get(tag, 0))

    def _tags_under(self, twin: Candidate, form: str) -> list[str]:
        slot = twin.shape.slot_of(twin.stem, form)
        assert slot is not None
        reading = self._inventory.readings[self._inventory.slot_reading[slot]]
        return [".".join(tag for tag in tags if tag != "+") for tags in reading]

    def _in_sentence(
        self, word: str, neighbours: tuple[list[str], list[str]] | None, lexicon: InflectedDictionary
    ) -> Iterable[tuple[str, list[str], list[str]]]:
        if neighbours:
            near = neighbours[0][-2:], neighbours[1][:2]
            before, after = ([self._commonest(_tags_of(token.lower(), lexicon)) for token in side] for side in near)
            yield word, [BOUNDARY, BOUNDARY, *before][-2:], [*after, BOUNDARY, BOUNDARY][:2]

    def _in_corpus(self, twin: Candidate) -> Iterable[tuple[str, list[str], list[str]]]:
        for form in twin.usual_forms(_SOUGHT_FORMS):
            for place in self._corpus.places(form.lower()):
                tags = [self._word_tags[number] for number in self._corpus.tokens[place - 2 : place + 3].tolist()]
                yield form, tags[:2], tags[3:]


def _tags_of(word: str, lexicon: InflectedDictionary) -> list[str]:
    analyses = lexicon.analyses(word) or lexicon.analyses(word.title())
    return sorted({".".join(analysis.tags) or _UNKNOWN for analysis in analyses}) or [_UNKNOWN]
