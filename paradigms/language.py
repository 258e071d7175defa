"""What the questions need to know of a language: the `[inflection]` table of its profile."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from configs import ProfileError


@dataclass(frozen=True)
class Frame:
    """A phrase with `{}` for a form. It is good if the form has every tag of one of the sets in `accepts`."""

    text: str
    accepts: tuple[frozenset[str], ...]

    def takes(self, tags: tuple[str, ...]) -> bool:
        return any(needed.issubset(tags) for needed in self.accepts) and "+" not in tags


@dataclass(frozen=True)
class Language:
    frames: tuple[Frame, ...] = ()
    unfamiliar: frozenset[str] = frozenset({"sup", "fts"})
    """Tags of forms that speakers judge badly."""
    misleading: tuple[re.Pattern[str], ...] = ()
    """Phrases never to ask about, as the answer would not mean what their frame says."""

    @classmethod
    def from_profile(cls, profile: Mapping[str, Any]) -> "Language":
        table = profile.get("inflection", {})
        if not isinstance(table, dict) or table.keys() - {"frames", "unfamiliar", "misleading"}:
            raise ProfileError(
                "[inflection] in the language's profile takes only `frames`, `unfamiliar` and `misleading`."
            )
        frames, unfamiliar = table.get("frames", {}), table.get("unfamiliar", list(cls.unfamiliar))
        if not _is_text_list(unfamiliar):
            raise ProfileError('inflection.unfamiliar must be a list of tags, such as ["sup"].')
        if not isinstance(frames, dict) or not all("{}" in text and _is_text_list(frames[text]) for text in frames):
            raise ProfileError('Each line of [inflection.frames] must look like "la {}" = ["n.f.sg", "n.mf.sg"].')
        try:
            if not _is_text_list(misleading := table.get("misleading", [])):
                raise re.error("not a list of texts")
            patterns = tuple(map(re.compile, misleading))
        except re.error as error:
            raise ProfileError(f"inflection.misleading must be a list of regular expressions: {error}") from error
        return cls(
            tuple(Frame(text, tuple(frozenset(tags.split(".")) for tags in sets)) for text, sets in frames.items()),
            frozenset(unfamiliar),
            patterns,
        )


def _is_text_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)
