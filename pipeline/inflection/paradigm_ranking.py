"""Guessing new words' paradigms and lemmas from their evidence. It runs in a worker, and touches no database."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from extractors.occurrences import Word
from paradigms.grouping import group_forms
from pipeline.inflection import Candidate, Paradigms
from pipeline.inflection.dictionary_files import DictionaryFile
from pipeline.inflection.new_words import PARTS_OF_SPEECH, TAGS, Citation, WordName

_CANDIDATES_KEPT = 5
_CANDIDATES_FOR_GROUPING = 10
_LIKELIER_THAN_NOTHING = 0.35
_LIKELY = 0.5
_SURER_THAN_THE_PARSER = 0.9


class WordToGuess(NamedTuple):
    """A new word: the engine's arguments, how often it was used, and whether the word list has each use's lemma."""

    evidence: dict[str, Any]
    times: int
    is_lemma_listed: dict[Word, bool]


class Guess(NamedTuple):
    """A word's ranked paradigms. `evidence` holds the arguments that make an interview start from that ranking."""

    ranking: list[dict[str, Any]]
    evidence: dict[str, Any]
    citations: dict[Word, Citation]
    """How each of the word's uses is cited."""

    @property
    def verb(self) -> str | None:
        """The best candidate's lemma, if the word is likely to be that verb."""
        verbs = [
            each
            for each in self.ranking
            if each["tags"][0] == TAGS["VERB"] and each["lemma"] == self.ranking[0]["lemma"]
        ]
        return verbs[0]["lemma"] if sum(each["probability"] for each in verbs) >= _LIKELY else None


def guess_words(
    file: DictionaryFile, language: str, configs: Path, counts: Mapping[str, int], words: Mapping[WordName, WordToGuess]
) -> dict[WordName, Guess]:
    """Rank the paradigms of words that may be forms of each other."""
    engine, found = load_engine(file, language, configs), {}
    # Grouping goes by form and ignores capitals. So names have rounds of their own, and of two words that are
    # spelt alike the rarer waits for the next.
    waiting = sorted(words, key=lambda name: -words[name].times)
    while waiting:
        alike = [name for name in waiting if name.is_capitalised == waiting[0].is_capitalised]
        names = {words[name].evidence["word"]: name for name in reversed(alike)}
        grouped = _grouped(engine, {form: words[name].evidence for form, name in names.items()}, counts)
        for form, name in names.items():
            found[name] = guess_from(words[name], *grouped[form])
        waiting = [name for name in waiting if name not in found]
    return found


def guess_from(word: WordToGuess, candidates: Sequence[Candidate], evidence: dict[str, Any]) -> Guess:
    """Make a word's guess from its candidates, with the lemma of each of its uses."""
    citations = {use: _citation(use, candidates, evidence, listed) for use, listed in word.is_lemma_listed.items()}
    return Guess([candidate.as_json() for candidate in candidates], evidence, citations)


def load_engine(file: DictionaryFile, language: str, configs: Path | None) -> Paradigms:
    """Load a dictionary's paradigm engine, once for as long as the file is unchanged."""
    return _engine(file, file.open(), language, configs)


@lru_cache(maxsize=4)
def _engine(file: DictionaryFile, content: object, language: str, configs: Path | None) -> Paradigms:
    return Paradigms.from_file(file, language, configs=configs)


def _citation(word: Word, candidates: Sequence[Candidate], evidence: Mapping[str, Any], is_listed: bool) -> Citation:
    """Cite a word as its best candidate does, unless the parser's lemma is the safer one to show."""
    as_parsed, parsed = Citation(word.lemma, word.pos), TAGS.get(word_class(word))
    # The last letter of "OPS" is no plural.
    if not candidates or not (best := candidates[0]).makes(word.form) or word.form.isupper():
        return as_parsed
    as_ranked = Citation(best.lemma, PARTS_OF_SPEECH.get(best.tags[0], word.pos))
    belief = sum(each.probability for each in candidates if each.lemma == best.lemma)
    # A listed lemma is the safer one, unless the translation too says that the parser mistook the word's class.
    is_mistagged = evidence["translation"][:1] == [best.tags[0]] != [parsed]
    is_other_lemma = is_listed and word.lemma not in (word.form, best.lemma) and not is_mistagged
    if is_other_lemma and (not best.makes(word.lemma) or _is_variant(word.lemma, best)):
        return as_parsed
    if evidence["pos"] is None:
        return as_ranked if belief >= _LIKELIER_THAN_NOTHING else as_parsed
    if best.tags[0] == parsed:
        return Citation(best.lemma, word.pos) if belief >= _LIKELY else as_parsed
    # "community-acquired" may inflect as a verb, but no entry reads "community-acquire".
    is_participle = word.pos == "ADJ" and best.tags[0] == TAGS["VERB"]
    is_borne_out = evidence["translation"][:1] == [parsed]
    is_overruled = belief >= _SURER_THAN_THE_PARSER and not (is_participle or is_borne_out)
    return as_ranked if is_overruled and best.lemma != word.lemma else as_parsed


def _is_variant(lemma: str, candidate: Candidate) -> bool:
    """Say whether it is the candidate's lemma in the translator's spelling: "aerosolize" beside "aerosolise"."""
    analyses = defaultdict(set)
    for form in candidate.forms:
        analyses[form.text].add(form.analysis)
    return not analyses[lemma].isdisjoint(analyses[candidate.lemma])


def word_class(word: Word) -> str:
    """Give a word's part of speech. Parsers take an acronym for a name, while dictionaries list it as a noun."""
    return "NOUN" if word.pos == "PROPN" and word.form.isupper() else word.pos


def _grouped(
    engine: Paradigms, evidence: Mapping[str, dict[str, Any]], counts: Mapping[str, int]
) -> dict[str, tuple[Sequence[Candidate], dict[str, Any]]]:
    """Give the candidates of each form, and their evidence. The forms of one word share theirs."""
    last_asked: dict[str, dict[str, Any]] = {}

    def guess(form: str, related: Sequence[str]) -> list[Candidate]:
        forms = {*related, *(other for each in (form, *related) for other in evidence[each]["forms"])} - {form}
        asked: dict[str, Any] = evidence[form] | {"forms": sorted(forms)}
        recorded = _RecordedCounts(counts)
        candidates = engine.guess(**asked, counts=recorded, limit=_CANDIDATES_FOR_GROUPING)
        last_asked[form] = asked | {"counts": dict(sorted(recorded.found.items()))}
        return candidates

    return {
        form: (group.candidates[:_CANDIDATES_KEPT], last_asked[group.forms[0]])
        for group in group_forms(evidence, guess)
        for form in group.forms
    }


class _RecordedCounts(Mapping[str, int]):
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
