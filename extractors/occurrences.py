"""What the extractors give back."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

Span = tuple[int, int]


class Kind(StrEnum):
    """The constructions that are extracted.

    Where two kinds find one expression, the earlier one names it.
    """

    ACRONYM = "acronym"
    NOT_FOUND = "not-found"
    COMPLEX_NP = "complex-np"
    NOUN_COMPOUND = "noun-compound"
    ADJECTIVE_NOUN = "adjective-noun"
    VERB_OBJECT = "verb-object"
    ADVERB_VERB = "adverb-verb"
    SUBJECT_VERB = "subject-verb"
    BOUND_PREPOSITION = "bound-preposition"
    ARTICLE = "article"
    WORD_CHOICE = "word-choice"


class EntryType(StrEnum):
    WORD = "word"
    SU = "SU"
    AU = "AU"
    NN1 = "NN1"
    NN2 = "NN2"
    TU = "TU"


class Flaw(StrEnum):
    """A sign, in the segment, that a source and its target would not make a true entry."""

    REVERSED = "reversed"
    SAYS_MORE = "says-more"
    SAYS_LESS = "says-less"
    FRAGMENT = "fragment"
    IN_REWORDED_PHRASE = "in-reworded-phrase"
    OTHER_CLASS = "other-class"
    OTHER_NUMBER = "other-number"
    RECAST = "recast"


class Word(NamedTuple):
    """A word of a phrase. `head` is a position in the phrase, or -1 for a word whose head is outside it."""

    form: str
    lemma: str
    key: str
    pos: str
    features: str
    head: int
    is_content: bool


class Phrase(NamedTuple):
    """Words of one side: `text` as a dictionary would list them, and `spans` where they stand in the segment."""

    text: str
    words: tuple[Word, ...]
    spans: tuple[Span, ...]

    @property
    def key(self) -> str:
        return " ".join(word.key for word in self.words if word.key)


@dataclass(frozen=True)
class TaggedOccurrence:
    """One occurrence of a possible entry."""

    kind: Kind
    entry_types: tuple[EntryType, ...]
    source: Phrase
    mt: Phrase
    target: Phrase | None
    """None where no target could be pinned down."""
    links: tuple[tuple[int, int], ...]
    """Positions in `source.words` and `target.words` that translate each other."""
    confidence: float
    """The probability that `target` is what translates `source` in this segment."""
    is_edit: bool = True
    """False where the translator kept what the engine wrote."""
    flaws: tuple[Flaw, ...] = ()
