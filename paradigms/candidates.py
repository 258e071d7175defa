"""A stem with a paradigm, as offered to a person."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from paradigms.dictionary import Direction, InflectedDictionary, inflected, lemma_and_tags, unescaped
from paradigms.inventory import Shape


class Form(NamedTuple):
    """A row of a candidate's table. `tags` leave out those of clitics; `analysis` has everything."""

    text: str
    tags: tuple[str, ...]
    analysis: str
    direction: Direction


@dataclass(frozen=True)
class Candidate:
    """One entry that a word could have: `<i>stem</i><par n="paradigm"/>`."""

    stem: str
    probability: float
    shape: Shape = field(repr=False)
    lexicon: InflectedDictionary = field(repr=False, compare=False)
    usual_endings: Sequence[str] = field(repr=False, compare=False)

    @property
    def paradigm(self) -> str:
        return self.shape.paradigm.name

    @property
    def parameters(self) -> tuple[tuple[str, str], ...]:
        """The further attributes of `<par>` in a metadix, such as `(("prm", "r"),)`."""
        return self.shape.paradigm.parameters

    @property
    def lemma(self) -> str:
        return self.stem + self.shape.lemma_ending

    @property
    def tags(self) -> tuple[str, ...]:
        """The lexical tags, which all its forms share: `("n", "f")`, `("vblex",)`."""
        return self.shape.tags

    @property
    def forms(self) -> list[Form]:
        """Its whole table. That of a verb with clitics has thousands of rows; `samples` is for showing."""
        return [
            Form(self._form(ending), lemma_and_tags(text)[1], self.stem + text, direction)
            for ending, text, direction in self.lexicon.table(*self.shape.paradigm)
        ]

    @property
    def forms_key(self) -> tuple[str, int]:
        """Equal for candidates with the same forms, whatever their tags."""
        opening, rest = self.shape.forms_key
        return self.stem.lower() + opening, rest

    @property
    def entry_key(self) -> tuple[str, int]:
        """Equal for candidates with the same forms and analyses."""
        opening, rest = self.shape.entry_key
        return self.stem.lower() + opening, rest

    def makes(self, form: str) -> bool:
        """Whether this is one of its forms, capitals aside."""
        return self.shape.slot_of(self.stem, form) is not None

    def samples(self, count: int = 4) -> list[str]:
        """Its most usual forms, the lemma first."""
        first = [self.lemma] if self.makes(self.lemma) else []
        return list(dict.fromkeys([*first, *self.usual_forms(count)]))[:count]

    def usual_forms(self, count: int) -> list[str]:
        return [inflected(self.stem, ending) for ending in self.usual_endings[:count]]

    def forms_missing_from(self, other: "Candidate", count: int) -> list[str]:
        """Its most usual forms that the other lacks. Near-twins differ only far down the table."""
        forms = (inflected(self.stem, ending) for ending in self.usual_endings if self.forms_key != other.forms_key)
        return list(islice((form for form in forms if not other.makes(form)), count))

    def with_probability(self, probability: float) -> "Candidate":
        return Candidate(self.stem, probability, self.shape, self.lexicon, self.usual_endings)

    def as_json(self) -> dict[str, object]:
        return {
            "stem": self.stem,
            "paradigm": self.paradigm,
            "parameters": dict(self.parameters),
            "lemma": self.lemma,
            "tags": list(self.tags),
            "probability": round(self.probability, 4),
            "samples": self.samples(),
        }

    def _form(self, ending: str) -> str:
        return inflected(self.stem, unescaped(ending.replace("~", "")))


def with_equal_forms(candidates: Iterable[Candidate]) -> list[list[Candidate]]:
    """The candidates in groups that no question about a form can tell apart, in order of first appearance."""
    groups: dict[tuple[str, int], list[Candidate]] = {}
    for candidate in candidates:
        groups.setdefault(candidate.forms_key, []).append(candidate)
    return list(groups.values())
