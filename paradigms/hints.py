"""Evidence from outside the dictionary and the corpus: the parser, the jobs, and the word's translation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from paradigms.inventory import Reading

# Apertium's tags are the same in every language, as are those of Universal Dependencies.
_PARTS_OF_SPEECH = {
    "n": "NOUN",
    "np": "PROPN",
    "adj": "ADJ",
    "adv": "ADV",
    "ij": "INTJ",
    "num": "NUM",
    "pr": "ADP",
    **dict.fromkeys(("vblex", "vbser", "vbhaver", "vbmod", "vaux", "v"), "VERB"),
}
_FEATURES = {
    "Gender": {"Masc": "m", "Fem": "f", "Neut": "nt"},
    "Number": {"Sing": "sg", "Plur": "pl"},
}
_GENDERS = frozenset(_FEATURES["Gender"].values())

# How likely a hint is when it is wrong, beside 1 when it is right. A parser judges a new word partly by its ending,
# which is counted already, so its hints weigh less than its accuracy would suggest.
_OTHER_PART = 0.12
_NEAR_PART = 0.4
_OTHER_FEATURE = 0.1
_OTHER_PART_THAN_TRANSLATION = 0.1
_OTHER_GENDER_THAN_TRANSLATION = 0.4
_ADJECTIVE_AFTER_DETERMINER = 0.3
MISSING_FORM = 0.02


@dataclass(frozen=True)
class Hints:
    """All that is known of one word besides its spelling. See `Paradigms.guess`."""

    context: str | None = None
    pos: str | None = None
    features: str | None = None
    forms: Sequence[str] = ()
    translation: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)


def likelihood(reading: Reading, pos: str | None, features: str | None, translation: tuple[str, ...]) -> float:
    """How well the best of a form's readings agrees with the parser's tags and the translation's."""
    return max(_by_parser(tags, pos, features) * _by_translation(tags, translation) for tags in reading if tags)


@lru_cache(maxsize=50_000)
def after_determiner(reading: Reading, determiners: Reading) -> float:
    """How well a form can follow a determiner with these readings. For want of a corpus to learn contexts from."""

    def agreement(tags: tuple[str, ...], determiner: tuple[str, ...]) -> float:
        value = 1.0 if tags[0] in ("n", "np") else _ADJECTIVE_AFTER_DETERMINER if tags[0] == "adj" else _OTHER_PART
        for values in _FEATURES.values():
            own, theirs = (set(values.values()).intersection(each) for each in (tags, determiner))
            value *= _OTHER_FEATURE if own and theirs and own != theirs else 1.0
        return value

    return max(agreement(tags, determiner) for tags in reading if tags for determiner in determiners)


def _by_parser(tags: tuple[str, ...], pos: str | None, features: str | None) -> float:
    agreement = 1.0
    own, said = _PARTS_OF_SPEECH.get(tags[0]), "VERB" if pos == "AUX" else pos
    is_participle = said == "ADJ" and not {"pp", "pprs", "ger"}.isdisjoint(tags)
    if said in _PARTS_OF_SPEECH.values() and own != said and not is_participle:
        agreement = _NEAR_PART if {own, said} <= {"NOUN", "PROPN", "ADJ"} else _OTHER_PART
    for feature in (features or "").split("|"):
        name, _, value = feature.partition("=")
        values = _FEATURES.get(name, {})
        if value in values and values[value] not in tags and any(tag in tags for tag in values.values()):
            agreement *= _OTHER_FEATURE
    return agreement


def _by_translation(tags: tuple[str, ...], translation: tuple[str, ...]) -> float:
    if not translation:
        return 1.0
    if _PARTS_OF_SPEECH.get(tags[0], tags[0]) != _PARTS_OF_SPEECH.get(translation[0], translation[0]):
        return _OTHER_PART_THAN_TRANSLATION
    own, theirs = _GENDERS.intersection(tags), _GENDERS.intersection(translation)
    return _OTHER_GENDER_THAN_TRANSLATION if tags[0] == "n" and own and theirs and own != theirs else 1.0
