"""Putting new words to the paradigm engine, with all that the workspace knows of them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from extractors.occurrences import TaggedOccurrence, Word
from pipeline.corpus.vocabulary import vocabulary
from pipeline.errors import InputError
from pipeline.inflection import Paradigms
from pipeline.inflection.dictionary_files import dictionary_files
from pipeline.inflection.form_counts import form_counts
from pipeline.inflection.new_words import (
    SIDES,
    TAGS,
    Citation,
    MonolingualDictionaries,
    NewWord,
    WordName,
    is_untagged,
    lone_words,
)
from pipeline.inflection.paradigm_ranking import (
    Guess,
    WordToGuess,
    guess_from,
    guess_words,
    load_engine,
    word_class,
)
from pipeline.progress import Progress
from pipeline.system.workers import Workers
from pipeline.workspace import Workspace

_WORTH_A_PROCESS = 300
"""New words. For fewer, a worker takes longer to load the engine than it saves."""
_GENDERS = {"Gender=Masc": "m", "Gender=Fem": "f"}


class Use(NamedTuple):
    """A new word where it was met."""

    new: NewWord
    occurrence: TaggedOccurrence
    sentence: str


class Uses:
    """The uses of new words. Of those in which a word is written and tagged alike, the count and the best are kept."""

    def __init__(self, uses: Iterable[Use] = ()) -> None:
        self.times: dict[WordName, Counter[Word]] = defaultdict(Counter)
        self.best: dict[tuple[str, Word], Use] = {}
        self.add(uses)

    def add(self, uses: Iterable[Use]) -> None:
        for use in uses:
            self.times[use.new.name][use.new.word] += 1
            key = use.new.side, use.new.word
            self.best[key] = max(self.best.get(key, use), use, key=_merit)


def _merit(use: Use) -> tuple[object, ...]:
    occurrence = use.occurrence
    return -len(occurrence.source.words), occurrence.confidence, use.sentence, use.new.word, occurrence.target or ()


class Guesses:
    """The ranked paradigms of some new words. They depend on which uses are given, and not on their order.

    `are_typed` says that a coder gave the words, whose parts of speech then count even with no features.
    """

    def __init__(
        self,
        workspace: Workspace,
        pair: str,
        dictionaries: MonolingualDictionaries,
        uses: Uses,
        workers: Workers,
        *,
        are_typed: bool = False,
    ) -> None:
        self._are_typed = are_typed
        self._workspace, self._pair, self._dictionaries, self._workers = workspace, pair, dictionaries, workers
        self._guesses: dict[WordName, Guess] = {}
        # The source goes first, so that the target can lean on the paradigm of its translation.
        for side in SIDES:
            if names := sorted(name for name in uses.times if name.side == side):
                self._guess_side(side, {name: self._word(side, uses.times[name], uses) for name in names})

    def covers(self, new: NewWord) -> bool:
        return new.name in self._guesses and new.word in self._guesses[new.name].citations

    def lemma(self, new: NewWord) -> str:
        return self._citation(new).lemma

    def citations(self, occurrence: TaggedOccurrence, new: Sequence[NewWord]) -> dict[NewWord, Citation]:
        """Cite an occurrence's new words, and beside them any word that only the dictionary knows."""
        if not new:
            return {}
        cited = self._dictionaries.citations(occurrence) | {each: self._citation(each) for each in new}
        return cited | self._as_verbs(occurrence, new)

    def item(self, new: NewWord, sentence: str) -> dict[str, Any]:
        """Give a new word as `suggestions.paradigms` holds it."""
        guess = self._guesses[new.name]
        return {
            "side": new.side,
            "form": new.word.form,
            "lemma": self.lemma(new),
            "context": sentence,
            "candidates": guess.ranking,
            "evidence": guess.evidence,
        }

    def _citation(self, new: NewWord) -> Citation:
        return self._guesses[new.name].citations[new.word]

    def _as_verbs(self, occurrence: TaggedOccurrence, new: Sequence[NewWord]) -> dict[NewWord, Citation]:
        """Cite two lone words as verbs if both are verbs' forms, though a parser took one or both for adjectives."""
        words, found = lone_words(occurrence) or (), {}
        if all(word.pos != "ADJ" for word in words) or any("-" in word.form for word in words):
            return {}
        for side, word in zip(SIDES, words, strict=True):
            lemma = None
            if (each := NewWord(side, 0, word)) in new:
                lemma = self._guesses[each.name].verb
            elif side == "target" or word.pos == "VERB":
                # The engine's tagger has settled the class of a source word that it knows.
                lemma = self._dictionaries.verb(side, word.form)
            if lemma is None or word.pos not in ("VERB", "ADJ"):
                return {}
            found[each] = Citation(lemma, "VERB")
        return found

    def _is_untagged(self, word: Word) -> bool:
        return is_untagged(word) and not self._are_typed

    def _guess_side(self, side: str, words: Mapping[WordName, WordToGuess]) -> None:
        if not self._dictionaries.has_paradigms(side):
            self._guesses |= {name: guess_from(word, (), word.evidence) for name, word in words.items()}
            return
        counts = form_counts(self._workspace, self._pair, side)
        file, language = self._dictionaries.files[side], _language(self._pair, side)
        # The forms of one word begin alike, so each initial can be worked on apart.
        by_initial: dict[str, dict[WordName, WordToGuess]] = defaultdict(dict)
        for name, word in words.items():
            by_initial[name.key[:1]][name] = word
        work = partial(guess_words, file, language, self._workspace.configs, counts)
        groups = sorted(by_initial.values(), key=len, reverse=True)
        for guesses in self._workers.start(work, groups, len(words) // _WORTH_A_PROCESS):
            self._guesses |= guesses

    def _word(self, side: str, words: Counter[Word], uses: Uses) -> WordToGuess:
        times: Counter[tuple[str, str]] = Counter()
        for word, count in words.items():
            times.update({("form", word.form): count, ("pos", word.pos): count})
        best = max(
            (uses.best[side, word] for word in words),
            key=lambda use: (times["pos", use.new.word.pos], times["form", use.new.word.form], *_merit(use)),
        )
        listed = {word: self._is_listed(side, word.lemma) for word in words}
        return WordToGuess(self._evidence(best, words), words.total(), listed)

    def _evidence(self, best: Use, words: Collection[Word]) -> dict[str, Any]:
        """Give the engine's arguments for a word: its most typical use, and the forms of the others."""
        word = best.new.word
        lemmas = {each.lemma for each in words if self._is_listed(best.new.side, each.lemma)}
        forms = {form.lower() for form in lemmas | {each.form for each in words}} - {word.form.lower()}
        is_modifier = word.pos == "ADJ" and len(best.occurrence.source.words) > 1
        return {
            "word": word.form,
            "context": best.sentence,
            "pos": None if self._is_untagged(word) and not is_modifier else word_class(word),
            "features": word.features,
            "forms": sorted(forms),
            "translation": list(self._translation(best)),
        }

    def _is_listed(self, side: str, lemma: str) -> bool:
        """Say whether the language's word list has a lemma. A lemmatiser makes others up."""
        return vocabulary(_language(self._pair, side), self._workspace.configs).entry(lemma).spelling.is_common

    def _translation(self, use: Use) -> tuple[str, ...]:
        """Give the tags of the one word that translates it. In a phrase, categories change too freely."""
        if (words := lone_words(use.occurrence)) is None:
            return ()
        side, word = ("target", words[1]) if use.new.side == "source" else ("source", words[0])
        if (guess := self._guesses.get(NewWord(side, 0, word).name)) and guess.ranking:
            return tuple(guess.ranking[0]["tags"])
        if self._is_untagged(word):
            return found.tags if (found := self._dictionaries.reading(side, word)) else ()
        if (tag := TAGS.get(word_class(word))) is None:
            return ()
        listed = (tags for tags in self._dictionaries.tags(side, word.form) if tags[:1] == (tag,))
        parsed = (tag, *(_GENDERS[each] for each in word.features.split("|") if each in _GENDERS))
        return next(listed, parsed)


def engine_for(workspace: Workspace, pair: str, side: str) -> Paradigms:
    """Load a side's paradigm engine. It is not fitted on the workspace's text, or every job would cost a new fit."""
    file = dictionary_files(workspace.pair_settings(pair))[side]
    return load_engine(file, _language(pair, side), workspace.configs)


def fit_engines(workspace: Workspace, pair: str, progress: Progress) -> None:
    """Fit the paradigm engine of each side that has a dictionary."""
    sides = dictionary_files(workspace.pair_settings(pair))
    advance = progress.stage("Learning the dictionaries' paradigms", len(sides))
    for side in sides:
        # A plain list of forms has no paradigms, and still tells which words are unknown.
        with suppress(InputError):
            engine_for(workspace, pair, side)
        advance(1)


def _language(pair: str, side: str) -> str:
    return pair.split("-")[SIDES.index(side)]
