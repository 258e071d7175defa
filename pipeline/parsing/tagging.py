"""A language's `[tagging]` table: what it takes to check a neural parser's tags and lemmas."""

import re
from dataclasses import dataclass, field

from configs import Profile
from pipeline.errors import UsageError

Endings = list[tuple[str, str]]


@dataclass(frozen=True)
class Tagging:
    """A language's rules for checking tags and lemmas. docs/parsers.md explains the keys."""

    contractions: dict[str, str] = field(default_factory=dict)
    object_markers: list[str] = field(default_factory=list)
    passive_auxiliaries: list[str] = field(default_factory=list)
    infinitive: str = ""
    finite_verb: str = ""
    imperative: str = ""
    verb_with_clitics: str = ""
    endings: dict[str, Endings] = field(default_factory=dict)
    relations: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, language: str, profile: Profile) -> "Tagging":
        try:
            tagging = cls(**profile.get("tagging", {}))
            for pattern in (tagging.infinitive, tagging.finite_verb, tagging.imperative, tagging.verb_with_clitics):
                re.compile(pattern)
            if not all(len(rule) == 2 for rules in tagging.endings.values() for rule in rules):
                raise TypeError("each of its endings is a pair: [ending, replacement]")
        except (TypeError, AttributeError, re.error) as error:
            cause = str(error).removeprefix("Tagging.__init__() ")
            raise UsageError(f"The [tagging] table of '{language}' is wrong: {cause}.") from error
        return tagging
