"""Putting new words to the paradigm engine, with all that the workspace knows of them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from extractors.occurrences import TaggedOccurrence, Word
from paradigms.grouping import lexemes
from pipeline.apertium.pair_dictionaries import monolingual_dictionary
from pipeline.corpus.vocabulary import vocabulary
from pipeline.inflection import Candidate, Paradigms
from pipeline.inflection.form_counts import form_counts
from pipeline.inflection.new_words import SIDES, MonolingualDictionaries, NewWord, WordName
from pipeline.system.parallel import parallel_map
from pipeline.workspace import Workspace

_CANDIDATES_KEPT = 5
_CANDIDATES_FOR_GROUPING = 10
_WORTH_SHARING = 150
_LIKELY = 0.5
_SURER_THAN_THE_PARSER = 0.9
_TAGS = {"NOUN": "n", "PROPN": "np", "ADJ": "adj", "ADV": "adv", "VERB": "vblex"}
_GENDERS = {"Gender=Masc": "m", "Gender=Fem": "f"}


class Use(NamedTuple):
    """A new word where it was met."""

    new: NewWord
    occurrence: TaggedOccurrence
    sentence: str


class Guess(NamedTuple):
    """`evidence` holds the arguments that make `Paradigms.interview` start from this ranking."""

    ranking: list[dict[str, Any]]
    evidence: dict[str, Any]
    lemmas: dict[Word, str]
    """How each of the word's uses is cited."""


class Guesses:
    """The ranked paradigms of some new words. They depend on which uses are given, and not on their order."""

    def __init__(
        self, workspace: Workspace, pair: str, dictionaries: MonolingualDictionaries, uses: Iterable[Use]
    ) -> None:
        self._workspace, self._pair, self._dictionaries = workspace, pair, dictionaries
        self._guesses: dict[WordName, Guess] = {}
        by_name: dict[WordName, list[Use]] = defaultdict(list)
        for use in uses:
            by_name[use.new.name].append(use)
        # The source goes first, so that the target can lean on the paradigm of its translation.
        for side in SIDES:
            if of_side := {name: by_name[name] for name in sorted(by_name) if name.side == side}:
                self._guess_side(side, of_side)

    def lemma(self, new: NewWord) -> str:
        return self._guesses[new.name].lemmas[new.word]

    def item(self, new: NewWord, sentence: str) -> dict[str, Any]:
        """As `suggestions.paradigms` holds it."""
        guess = self._guesses[new.name]
        return {
            "side": new.side,
            "form": new.word.form,
            "lemma": self.lemma(new),
            "context": sentence,
            "candidates": guess.ranking,
            "evidence": guess.evidence,
        }

    def _guess_side(self, side: str, uses: Mapping[WordName, Sequence[Use]]) -> None:
        if not self._dictionaries.has_paradigms(side):
            self._guesses |= {name: self._guess(these, (), self._evidence(these)) for name, these in uses.items()}
            return
        engine = engine_for(self._workspace, self._pair, side)
        counts = form_counts(self._workspace, self._pair, side)
        # The forms of one word begin alike, so each initial can be worked on apart.
        by_initial: dict[str, dict[WordName, Sequence[Use]]] = defaultdict(dict)
        for name, these in uses.items():
            by_initial[name.key[:1]][name] = these
        groups = sorted(by_initial.values(), key=len)
        workers = self._workspace.settings.workers if len(uses) >= _WORTH_SHARING else 1
        for guesses in parallel_map(lambda group: self._guess_group(engine, counts, group), groups, workers, fewest=2):
            self._guesses |= guesses

    def _guess_group(
        self, engine: Paradigms, counts: Mapping[str, int], uses: Mapping[WordName, Sequence[Use]]
    ) -> dict[WordName, Guess]:
        evidence = {name: self._evidence(these) for name, these in uses.items()}
        found: dict[WordName, Guess] = {}
        # Grouping goes by form and ignores capitals. So names have rounds of their own, and of two words that are
        # spelt alike the rarer waits for the next.
        waiting = sorted(uses, key=lambda name: -len(uses[name]))
        while waiting:
            alike = [name for name in waiting if name.is_capitalised == waiting[0].is_capitalised]
            names = {evidence[name]["word"]: name for name in reversed(alike)}
            grouped = _grouped(engine, {form: evidence[name] for form, name in names.items()}, counts)
            found |= {name: self._guess(uses[name], *grouped[form]) for form, name in names.items()}
            waiting = [name for name in waiting if name not in found]
        return found

    def _guess(self, uses: Sequence[Use], candidates: Sequence[Candidate], evidence: dict[str, Any]) -> Guess:
        side, words = uses[0].new.side, {use.new.word for use in uses}
        lemmas = {word: _citation(word, candidates, evidence, self._is_listed(side, word.lemma)) for word in words}
        return Guess([candidate.as_json() for candidate in candidates], evidence, lemmas)

    def _evidence(self, uses: Sequence[Use]) -> dict[str, Any]:
        """The most typical use speaks for the word, and the others add their forms."""
        words = [use.new.word for use in uses]
        times = Counter(aspect for word in words for aspect in (("form", word.form), ("pos", word.pos)))

        def merit(use: Use) -> tuple[object, ...]:
            word, occurrence = use.new.word, use.occurrence
            typical = times["pos", word.pos], times["form", word.form]
            return (
                *typical,
                -len(occurrence.source.words),
                occurrence.confidence,
                use.sentence,
                word,
                occurrence.target or (),
            )

        best = max(uses, key=merit)
        word = best.new.word
        lemmas = {each.lemma for each in words if self._is_listed(best.new.side, each.lemma)}
        forms = {form.lower() for form in lemmas | {each.form for each in words}} - {word.form.lower()}
        return {
            "word": word.form,
            "context": best.sentence,
            "pos": _word_class(word),
            "features": word.features,
            "forms": sorted(forms),
            "translation": list(self._translation(best)),
        }

    def _is_listed(self, side: str, lemma: str) -> bool:
        """A lemmatiser makes lemmas up, so one counts as evidence only if the language's word list has it."""
        return vocabulary(_language(self._pair, side), self._workspace.configs).entry(lemma).spelling.is_common

    def _translation(self, use: Use) -> tuple[str, ...]:
        """The tags of the one word that translates it. Within a phrase, translators change categories too freely."""
        source, target = use.occurrence.source, use.occurrence.target
        if target is None or len(source.words) > 1 or len(target.words) > 1:
            return ()
        side, (word,) = ("target", target.words) if use.new.side == "source" else ("source", source.words)
        if (guess := self._guesses.get(NewWord(side, 0, word).name)) and guess.ranking:
            return tuple(guess.ranking[0]["tags"])
        if (tag := _TAGS.get(_word_class(word))) is None:
            return ()
        listed = (tags for tags in self._dictionaries.tags(side, word.form) if tags[:1] == (tag,))
        parsed = (tag, *(_GENDERS[each] for each in word.features.split("|") if each in _GENDERS))
        return next(listed, parsed)


def engine_for(workspace: Workspace, pair: str, side: str) -> Paradigms:
    """The workspace's text is given with each word and not fitted on, or every job would cost a new fit."""
    path = MonolingualDictionaries(workspace.pair_settings(pair)).paths[side]
    return _engine(path, monolingual_dictionary(path), _language(pair, side), workspace.configs)


@lru_cache(maxsize=4)
def _engine(path: Path, content: object, language: str, configs: Path) -> Paradigms:
    return Paradigms.load(path, language, configs=configs)


def _citation(word: Word, candidates: Sequence[Candidate], evidence: Mapping[str, Any], is_lemma_listed: bool) -> str:
    """The best candidate's lemma, unless the lemmatiser's is the safer one to show."""
    parsed = _TAGS.get(_word_class(word))
    if not candidates or not (best := candidates[0]).makes(word.form) or best.lemma == word.lemma:
        return word.lemma
    if word.form.isupper():
        # The last letter of "OPS" is no plural.
        return word.lemma
    if is_lemma_listed and word.lemma != word.form and (not best.makes(word.lemma) or _is_variant(word.lemma, best)):
        return word.lemma
    belief = sum(each.probability for each in candidates if each.lemma == best.lemma)
    if best.tags[:1] == (parsed,):
        return best.lemma if belief >= _LIKELY else word.lemma
    # "community-acquired" may inflect as a verb, but no entry reads "community-acquire".
    is_participle = word.pos == "ADJ" and best.tags[:1] == (_TAGS["VERB"],)
    is_borne_out = evidence["translation"][:1] == [parsed]
    return best.lemma if belief >= _SURER_THAN_THE_PARSER and not (is_participle or is_borne_out) else word.lemma


def _is_variant(lemma: str, candidate: Candidate) -> bool:
    """Whether it is the candidate's own lemma in the translator's spelling: "aerosolize" beside "aerosolise"."""
    analyses = defaultdict(set)
    for form in candidate.forms:
        analyses[form.text].add(form.analysis)
    return not analyses[lemma].isdisjoint(analyses[candidate.lemma])


def _word_class(word: Word) -> str:
    """Parsers take an acronym for a name, while Apertium's dictionaries list it as a noun."""
    return "NOUN" if word.pos == "PROPN" and word.form.isupper() else word.pos


def _language(pair: str, side: str) -> str:
    return pair.split("-")[SIDES.index(side)]


def _grouped(
    engine: Paradigms, evidence: Mapping[str, dict[str, Any]], counts: Mapping[str, int]
) -> dict[str, tuple[Sequence[Candidate], dict[str, Any]]]:
    """The candidates of each form, and their evidence. The forms of one word share theirs."""
    last_asked: dict[str, dict[str, Any]] = {}

    def guess(form: str, kin: Sequence[str]) -> list[Candidate]:
        forms = {*kin, *(other for each in (form, *kin) for other in evidence[each]["forms"])} - {form}
        asked: dict[str, Any] = evidence[form] | {"forms": sorted(forms)}
        noted = _Noting(counts)
        candidates = engine.guess(**asked, counts=noted, limit=_CANDIDATES_FOR_GROUPING)
        last_asked[form] = asked | {"counts": dict(sorted(noted.found.items()))}
        return candidates

    return {
        form: (lexeme.candidates[:_CANDIDATES_KEPT], last_asked[lexeme.forms[0]])
        for lexeme in lexemes(evidence, guess)
        for form in lexeme.forms
    }


class _Noting(Mapping[str, int]):
    """Remembers the few counts that the engine looked up, which is all that a later interview needs of the corpus."""

    def __init__(self, counts: Mapping[str, int]) -> None:
        self._counts = counts
        self.found: dict[str, int] = {}

    def __getitem__(self, form: str) -> int:
        count = self.found[form] = self._counts[form]
        return count

    def __contains__(self, form: object) -> bool:
        return form in self._counts

    def get(self, form: str, default: Any = None) -> Any:
        return self[form] if form in self._counts else default

    def __iter__(self) -> Iterator[str]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)
