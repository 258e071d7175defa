"""Whether a file's label for a translation's origin names an MT engine or a translation memory."""

import re
from functools import lru_cache

from pipeline.readers.cleaning import plain_words

_MEMORY = re.compile(r"\b(?:tm\d*|tmx|sdltm|tms|\w*memor\w+|fuzzy|exact|id match|glossary|repository|inherited)\b")
_MACHINE = re.compile(
    r"\b(?:[nsa]?mt|machine ?trans\w*|autom\w+ trans\w+|autom[aá]tica|llm)\b|^(?:machine|engine|neural)$"
)
_ENGINES = r"apertium|deep ?l|systran|modern ?mt|e ?translation|language weaver|pahomts|(?:chat ?)?gpt\w*"
# These are also customers and people, after whom memories are named.
_VENDORS = r"google|microsoft|bing|azure|amazon|aws|moses|marian|open ?ai|yandex"
_PRODUCT = r"translat\w+|neural|engine|cloud|api|pro|advanced|basic|custom|auto ?ml|provider|plugin|v ?\d+"
_NAME = re.compile(rf"\b(?:{_ENGINES}|{_VENDORS})(?:{_PRODUCT})?\b")
_WHOLE_NAME = re.compile(rf"(?:{_ENGINES}|(?:{_VENDORS}) ?(?:{_PRODUCT}))(?: (?:{_PRODUCT}|\w{{1,3}}))*")


@lru_cache(maxsize=1024)
def is_machine(label: str, *, is_scored: bool = False) -> bool | None:
    """True if a label names MT, False if it names a memory, and None if it does not say.

    A vendor's name may be a memory's too. It is MT alone or with a product's ("Google Translate"), but not in
    "Amazon_2024", and not alone on a match that `is_scored`.
    """
    words = " ".join(plain_words(label))
    if _MEMORY.search(words) and "mt" not in words.split():
        return False
    if _MACHINE.search(words) or _WHOLE_NAME.fullmatch(words):
        return True
    return True if _NAME.fullmatch(words) and not is_scored else None


def is_machine_author(user: str) -> bool:
    """Whether the user who saved a memory's unit is an engine. A bare "MT" may be somebody's initials."""
    return user.strip().upper() == "MT!" or (len(user) > 2 and is_machine(user, is_scored=True) is True)
