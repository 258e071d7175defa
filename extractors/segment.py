"""A segment whose three sides are split into words and linked: all that an extractor sees."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from extractors.trees import Token, Tree

NOUNS = frozenset({"NOUN", "PROPN"})
_CLOSED_CLASSES = frozenset({"ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ", "SYM"})
_ACRONYM = re.compile(r"(?:[A-ZÀ-Þ]\.?){2,8}s?")

Links = Sequence[Mapping[int, float]]
"""For each source word, the words of another side that may translate it, each with its probability."""


class Spelling(NamedTuple):
    """What a word is whatever its context, in lower case. The MT is never parsed, so this is all it has."""

    form: str
    singular: str
    lemma: str
    infinitive: str
    """Differs from `lemma` for a participle that is listed as a word of its own: *dicho*, *decir*."""
    is_content: bool
    is_common: bool
    """The language has it as an ordinary word, in lower case."""
    readings: frozenset[str]
    """The form and its three possible lemmas."""
    is_negative: bool = False
    """It looks like another word with a negative affix: *unsafe*, *harmless*, but *informar* too."""
    has_rare_singular: bool = False
    """It is a common plural whose singular is hardly used: *measles*, *droplets*."""
    verbs: tuple[str, ...] = ()
    """The infinitives, if it could be a form of several verbs: *cree*, of *crear* and *creer*."""


@dataclass(frozen=True)
class Grammar:
    """The closed classes of a language, and how it builds noun phrases."""

    definite_articles: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    contractions: Mapping[str, str] = field(default_factory=dict)
    light_words: frozenset[str] = frozenset()
    has_noun_compounds: bool = False
    negations: frozenset[str] = frozenset()
    opposing_prepositions: frozenset[str] = frozenset()
    support_verbs: frozenset[str] = frozenset()
    class_endings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class Side:
    """The source, the MT or the final translation."""

    tree: Tree
    spellings: tuple[Spelling, ...]
    grammar: Grammar

    def __getitem__(self, index: int) -> Token:
        return self.tree.tokens[index]

    def __len__(self) -> int:
        return len(self.spellings)

    @cached_property
    def content(self) -> frozenset[int]:
        """The indexes of the words that carry meaning of their own.

        Where the language lists its function words, the list overrules the tagger.
        """
        has_list = bool(self.grammar.prepositions)
        return self.acronyms | frozenset(
            index
            for index, (token, spelling) in enumerate(zip(self.tree.tokens, self.spellings, strict=True))
            if spelling.is_content and (token.pos not in _CLOSED_CLASSES or (has_list and not token.text.isupper()))
        )

    @cached_property
    def is_shouted(self) -> bool:
        """Whether the text is all in capitals, which then say nothing about a word."""
        return self.tree.text.isupper()

    def key(self, index: int) -> str:
        """Return the key that all forms of a word share.

        It comes from the word list where it can: a parser's lemma would change with the model, and decisions must not.
        """
        token, spelling = self[index], self.spellings[index]
        if self.is_acronym(index):
            return token.text.removesuffix("s").lower()
        if token.pos in NOUNS:
            is_irregular = spelling.singular == spelling.form and token.has("Number=Plur")
            return spelling.infinitive if is_irregular else spelling.singular
        if token.has("Degree=Cmp") or token.has("Degree=Sup"):
            return spelling.singular
        # *Remains* is listed as a word of its own. A tagger that knows it for a verb has the better lemma.
        is_listed_apart = token.pos == "VERB" and spelling.infinitive == spelling.form
        return (
            token.lemma.lower()
            if is_listed_apart and spelling.form[:-1] == token.lemma.lower()
            else spelling.infinitive
        )

    @cached_property
    def acronyms(self) -> frozenset[int]:
        capitals = (index for index, token in enumerate(self.tree.tokens) if _ACRONYM.fullmatch(token.text))
        return frozenset(filter(self._reads_as_acronym, capitals))

    def is_acronym(self, index: int) -> bool:
        return index in self.acronyms

    def _reads_as_acronym(self, index: int) -> bool:
        """Whether a word in capitals is an acronym.

        An ordinary word in capitals is an acronym only if it is short and its neighbours are not in capitals too.
        """
        beside = [token.text for token in self.tree.tokens[max(index - 1, 0) : index + 2]]
        is_shouted = sum(map(str.isupper, beside)) > 1 or len(self[index].text) > 4
        return not (self.is_shouted and len(self) > 1) and not (self.spellings[index].is_common and is_shouted)

    def is_inside_name(self, index: int) -> bool:
        """Whether the word and the next content word to one side both have a capital that they did not have to."""
        beside = (other for other in (index - 1, index + 1) if other in self.content)
        return self.is_capitalised(index) and any(self.is_capitalised(o) and not self.opens_sentence(o) for o in beside)

    def is_capitalised(self, index: int) -> bool:
        return self[index].text[0].isupper()

    def opens_sentence(self, index: int) -> bool:
        while index > 0 and self[index - 1].text in "\"“«‘'([¿¡-–—•":
            index -= 1
        return index == 0 or self[index - 1].text in ".!?:…"

    def has_definite_article(self, index: int) -> bool:
        """Whether the word is a definite article, or a contraction with one."""
        form = self.spellings[index].form
        return form in self.grammar.definite_articles or form in self.grammar.contractions

    def is_definite_article(self, index: int) -> bool:
        return self.spellings[index].form in self.grammar.definite_articles and self[index].pos != "ADP"

    def preposition(self, index: int) -> str | None:
        form = self.spellings[index].form
        form = self.grammar.contractions.get(form, form)
        return form if form in self.grammar.prepositions or self[index].pos == "ADP" else None

    def support_complement(self, verb: int) -> int | None:
        """The noun or adjective right after a support verb, with which it may make an idiom: *dar de alta*."""
        if self[verb].pos != "VERB" or self.key(verb) not in self.grammar.support_verbs:
            return None
        index = verb + 1
        while index < len(self) and (self.preposition(index) or self.is_definite_article(index)):
            index += 1
        return index if index in self.content and self[index].pos in {"NOUN", "ADJ"} else None

    def is_punctuation(self, index: int) -> bool:
        return not self.spellings[index].is_content and not any(map(str.isalnum, self[index].text))


@dataclass(frozen=True)
class AlignedSegment:
    source: Side
    mt: Side
    final: Side
    to_final: Links
    to_mt: Links
    unknown: frozenset[int] = frozenset()
    """The source words that the engine does not know."""

    @cached_property
    def from_final(self) -> Links:
        return _reverse(self.to_final, len(self.final))

    @cached_property
    def added(self) -> frozenset[int]:
        """The final's content words that it has more often than the MT does. That holds however the links fell."""
        before, after = _by_reading(self.mt), _by_reading(self.final)

        def is_added(readings: frozenset[str]) -> bool:
            if before.keys().isdisjoint(readings):
                return True
            old, new = ({place for each in readings for place in side.get(each, ())} for side in (before, after))
            return len(new) > len(old)

        return frozenset(index for index in self.final.content if is_added(self.final.spellings[index].readings))

    @cached_property
    def is_retranslated(self) -> bool:
        """Whether the translator wrote a long segment afresh.

        Its words still teach something, but its clauses were no edit.
        """
        return len(self.final.content) >= 8 and len(self.added) > 0.4 * len(self.final.content)

    @cached_property
    def is_edited(self) -> bool:
        return not same_words(self.mt, range(len(self.mt)), self.final, range(len(self.final)))


def same_word(one: Spelling, other: Spelling) -> bool:
    """Whether two words differ in inflection or case at most."""
    return not one.readings.isdisjoint(other.readings)


def same_words(one: Side, these: Iterable[int], other: Side, those: Iterable[int]) -> bool:
    """Whether two runs of words differ in inflection, case or punctuation at most."""
    left = [one.spellings[index] for index in these if not one.is_punctuation(index)]
    right = [other.spellings[index] for index in those if not other.is_punctuation(index)]
    if len(left) == len(right) and all(map(same_word, left, right)):
        return True
    hyphenated = any("-" in word.form for word in left + right)
    return hyphenated and _letters(left) == _letters(right)


def shared_start(one: str, other: str) -> int:
    """The number of letters with which both words begin."""
    return max(length for length in range(len(one) + 1) if one[:length] == other[:length])


def _by_reading(side: Side) -> dict[str, list[int]]:
    places: dict[str, list[int]] = {}
    for index, spelling in enumerate(side.spellings):
        for reading in spelling.readings:
            places.setdefault(reading, []).append(index)
    return places


def _letters(words: list[Spelling]) -> str:
    return "".join(filter(str.isalnum, "".join(word.singular for word in words)))


def _reverse(links: Links, length: int) -> Links:
    reverse: list[dict[int, float]] = [{} for _ in range(length)]
    for source, targets in enumerate(links):
        for target, probability in targets.items():
            reverse[target][source] = probability
    return reverse
