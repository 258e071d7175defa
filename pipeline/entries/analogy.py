"""Inflecting a new word like the known words that end as it does."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from pipeline.entries.dictionaries import Monolingual, WordSource
from pipeline.entries.lexemes import (
    DEGREES,
    GENDERS,
    NUMBERS,
    VERBS,
    FormRow,
    InflectionTable,
    Lexeme,
    Tags,
    common_start,
    tag_among,
)

_MODELS = 20
_SAMPLE = 80
_FOR_EACH_SHARED_LETTER = 2.5
_AGAINST_THE_SENTENCE = 0.02
_DEFECTIVE = 0.1


@dataclass(frozen=True)
class Cue:
    """A word as it was met. `lemma` is a parser's guess, and `forms` are its spellings in other sentences."""

    form: str
    lemma: str
    gender: str | None = None
    number: str | None = None
    forms: tuple[str, ...] = ()

    def disagreements(self, tags: Tags) -> int:
        gender, number = tag_among(GENDERS, tags), tag_among(NUMBERS, tags)
        return bool(self.gender and gender not in (self.gender, "mf", None)) + bool(
            self.number and number not in (self.number, "sp", None)
        )


@lru_cache(maxsize=20_000)
def by_analogy(side: Monolingual, cue: Cue, pos: str) -> Lexeme | None:
    """The best of the tables that make the form that was met, if any does."""
    guesses = []
    for place, lemma in enumerate(dict.fromkeys([cue.lemma, *_lemmas(side.lexicon, cue, pos)])):
        for table, share in _votes(side.lexicon, lemma.lower(), pos):
            word = Lexeme(lemma[: len(lemma) - len(table.lemma_ending)], table, is_new=True)
            if fit := _fit(word, cue):
                guesses.append((share * fit * _attested(word, side.language) * (0.2 if place else 1), word))
        if guesses and max(merit for merit, _ in guesses) > 0.2:
            break
    return max(guesses, key=lambda guess: guess[0])[1] if guesses else None


def invariable(side: Monolingual, text: str, category: Tags, cue: Cue) -> Lexeme:
    """A name or a fixed string, with a gender and a number if the language's nouns or adjectives have them."""
    if category[0] not in ("n", "np", "adj"):
        return Lexeme.spelled(text, [(text, (*category, "inf") if category[0] in VERBS else category)])
    tables = [table for table, _ in _usual_tables(side.lexicon, "adj" if category[0] == "adj" else "n")]
    has_gender = bool(tables[0].genders if tables else cue.gender)
    has_number = bool(tables[0].numbers if tables else cue.number or category[0] != "adj")
    if category[0] == "adj":
        gender, numbers = "mf", ["sg", "pl"]
    else:
        gender, numbers = cue.gender or "m", [cue.number or "sg"]
    tags = (*category, gender) if has_gender else category
    return Lexeme.spelled(text, [(text, (*tags, number) if has_number else tags) for number in numbers])


def _fit(word: Lexeme, cue: Cue) -> float:
    rows = word.rows_of(cue.form) or _with_clitics(word, cue.form)
    if not rows:
        return 0.0
    fit = 1.0 if word.pos in VERBS else _AGAINST_THE_SENTENCE ** min(cue.disagreements(row.tags) / 2 for row in rows)
    if word.pos == "n" and word.table.numbers in ({"sg"}, {"pl"}):
        fit *= _DEFECTIVE
    if word.pos == "adj" and "sp" in word.table.numbers:
        fit *= _DEFECTIVE
    return float(fit * _DEFECTIVE ** sum(not word.rows_of(form) for form in cue.forms))


def _with_clitics(word: Lexeme, form: str) -> list[FormRow]:
    ending = form[len(word.stem) :]
    return [row for row in word.table.rows if row.ending == ending] if form.startswith(word.stem) else []


def _attested(word: Lexeme, language: str) -> float:
    """Near 1 where the language at large has all the forms. Eight will do, as a verb has rare ones."""
    forms = {word.form(row).lower() for row in word.table.plain if DEGREES.isdisjoint(row.tags)}
    seen = sum(form in word_frequencies(language) for form in forms)
    return ((min(seen, 8) + 1) / (min(len(forms), 8) + 1)) ** 3


@cache
def word_frequencies(language: str) -> Mapping[str, float]:
    import wordfreq

    return wordfreq.get_frequency_dict(language) if language in wordfreq.available_languages() else {}


def _lemmas(lexicon: WordSource, cue: Cue, pos: str) -> Iterator[str]:
    """What the lemma would be under each usual table, those that explain more of the form first."""
    found = [
        (cue.disagreements(row.tags), -len(row.ending), -count, cue.form.removesuffix(row.ending) + table.lemma_ending)
        for table, count in _usual_tables(lexicon, pos)
        for row in table.plain
        if cue.form.endswith(row.ending) and len(cue.form) > len(row.ending) + 1
    ]
    yield from list(dict.fromkeys(each[-1] for each in sorted(found)))[:4]
    yield cue.form


def _votes(lexicon: WordSource, lemma: str, pos: str) -> list[tuple[InflectionTable, float]]:
    """The tables of the known words that share the longest endings with the lemma, each with its share."""
    backwards, key = _backwards(lexicon, pos), lemma[::-1]
    place = bisect_left(backwards, key)
    near = [(len(common_start([key, word])), word) for word in backwards[max(place - _MODELS, 0) : place + _MODELS]]
    tables: dict[str, InflectionTable] = {}
    votes: dict[str, float] = {}
    for shared, word in sorted(near, key=lambda each: -each[0])[:_MODELS]:
        if (table := _model(lexicon, word[::-1], pos)) and len(table.lemma_ending) <= min(shared, len(lemma) - 1):
            tables.setdefault(table.shape, table)
            votes[table.shape] = votes.get(table.shape, 0) + _FOR_EACH_SHARED_LETTER ** min(shared, 5)
    total = sum(votes.values())
    found = [(tables[shape], weight / total) for shape, weight in votes.items()]
    usual = [(table, 0.02) for table, _ in _usual_tables(lexicon, pos) if lemma.endswith(table.lemma_ending)]
    return found + usual


def _model(lexicon: WordSource, lemma: str, pos: str) -> InflectionTable | None:
    """A subclass (`adj sint`) is not passed on, since an ending does not tell it, nor is a second word's gender."""
    word = lexicon.lexeme(lemma, pos)
    if word is None or word.table.category != (pos,):
        return None
    genders = {(row.ending, tag_among(GENDERS, row.tags)) for row in word.table.plain}
    return word.table if pos != "n" or len(genders) == len(dict(genders)) else None


@lru_cache(maxsize=64)
def _backwards(lexicon: WordSource, pos: str) -> list[str]:
    return sorted(word[::-1] for word in lexicon.headwords(pos))


@lru_cache(maxsize=64)
def _usual_tables(lexicon: WordSource, pos: str) -> list[tuple[InflectionTable, int]]:
    words = _backwards(lexicon, pos)
    models = [table for word in words[:: len(words) // _SAMPLE + 1] if (table := _model(lexicon, word[::-1], pos))]
    by_shape = {table.shape: table for table in models}
    return [(by_shape[shape], count) for shape, count in Counter(table.shape for table in models).most_common(10)]
