"""The standard spellings of a language, such as British and American English."""

import re
from functools import cache
from pathlib import Path

import configs


class Spellings:
    """A language's two spellings. A language whose profile has no `[spellings]` has no names and no respellings."""

    def __init__(self, language: str, folder: Path | None) -> None:
        facts = configs.language(language, folder).get("spellings", {})
        self.names: list[str] = facts.get("names", [])
        self._differences = [(re.compile(pattern), new) for pattern, new in facts.get("differences", ())]
        self._in_second = cache(self._respelt)

    def respelling(self, old: str, new: str) -> str | None:
        """Name the spelling of `new`, if it is only `old` in another spelling."""
        (one, before), (other, after) = self._in_second(old), self._in_second(new)
        return self.names[after < before] if one == other and before != after else None

    def _respelt(self, word: str) -> tuple[str, int]:
        """Give a word in the second spelling, and the number of changes that it took."""
        changes = 0
        for pattern, new in self._differences:
            word, count = pattern.subn(new, word)
            changes += count
        return word, changes


@cache
def spellings(language: str, folder: Path | None = None) -> Spellings:
    return Spellings(language, folder)
