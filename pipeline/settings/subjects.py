"""The names of subjects, and the patterns that give one to a job in the inbox."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import PurePath

from pipeline.errors import UsageError

_NAME = re.compile(r"\w[\w .&-]{0,63}")


def subject_name(text: str) -> str:
    """Check a subject's name, and give it in lower case."""
    name = " ".join(unicodedata.normalize("NFC", text).lower().split())
    if not _NAME.fullmatch(name):
        raise UsageError(
            f"{text!r} cannot name a subject. Use up to 64 letters, digits, spaces, dots and hyphens, such as health."
        )
    return name


def checked_patterns(given: Mapping[str, Sequence[str]]) -> dict[str, tuple[str, ...]]:
    """Check the `[subjects]` table, and give it with the names as they are stored."""
    found: dict[str, tuple[str, ...]] = {}
    for text, patterns in given.items():
        try:
            name = subject_name(text)
        except UsageError as error:
            raise ValueError(str(error)) from error
        found[name] = (*found.get(name, ()), *patterns)
    return found


def subject_by_path(patterns: Mapping[str, Sequence[str]], path: PurePath) -> str | None:
    """Give the first subject with a pattern for a path below `inbox/`, with or without the pair's folder."""
    spellings = [each.as_posix().lower() for each in (path, PurePath(*path.parts[1:]), "inbox" / path)]
    for name, these in patterns.items():
        wanted = [pattern.lower() + "*" * pattern.endswith("/") for pattern in these]
        if any(fnmatchcase(spelling, pattern) for spelling in spellings for pattern in wanted):
            return name
    return None
