"""Language tags and pairs with their regions: `pt-BR`, `es-en-GB`."""

import re
from typing import NamedTuple

from pipeline.errors import UsageError

_LANGUAGE = re.compile(r"[A-Za-z]{2,3}")
_SUBTAG = re.compile(r"[A-Za-z]{2}|\d{3}|[A-Za-z]{4}")
_AFTER_LANGUAGE = re.compile(r"(?:-[a-z]{4})?(?:-(?:[a-z]{2}|\d{3}))?(?:-[a-z]{5,8})?", re.IGNORECASE)


class Locale(NamedTuple):
    """A language, with its region or script where one is given."""

    language: str
    region: str | None = None

    def __str__(self) -> str:
        return f"{self.language}-{self.region}" if self.region else self.language

    def agrees_with(self, other: "Locale") -> bool:
        """Whether both can mean the same text: `pt` and `pt-BR` can, and so can `zh-Hans` and `zh-Hans-CN`."""
        own, others = (set(str(locale).split("-")) for locale in (self, other))
        return self.language == other.language and (own <= others or others <= own)


Locales = tuple[Locale, Locale]


def parse_locale(tag: str) -> Locale:
    """Read a tag in any case, with hyphens or underscores. Variants and private parts are dropped."""
    language, *rest = re.split(r"[-_]", re.split(r"(?i)[-_]x[-_]|[.@]", tag.strip())[0])
    subtags = [part.title() if len(part) == 4 else part.upper() for part in rest if _SUBTAG.fullmatch(part)]
    return Locale(language.lower(), "-".join("GB" if part == "UK" else part for part in subtags) or None)


def parse_pair(text: str) -> Locales:
    """Read a pair such as `es-en`, `es-en-GB` or `pt_BR-en_US`."""
    parts = re.split(r"[-_>]", text.strip())
    cuts = [at for at in range(1, len(parts)) if _is_tag(parts[:at]) and _is_tag(parts[at:])]
    if not cuts:
        raise UsageError(
            f"'{text}' is not a language pair. Write two language codes, source first, each with a region if it "
            "needs one: es-en, es-en-GB, pt-BR-en."
        )
    at = cuts[0] if len(cuts) == 1 else 2 if _is_sources_region(text.strip(), *parts[:3]) else 1
    return parse_locale("-".join(parts[:at])), parse_locale("-".join(parts[at:]))


def without_regions(pair: str) -> str:
    """The name by which a workspace knows a pair: `es-en` for `es-en-GB`."""
    return "-".join(locale.language for locale in parse_pair(pair))


def _is_tag(parts: list[str]) -> bool:
    return bool(_LANGUAGE.fullmatch(parts[0]) and _AFTER_LANGUAGE.fullmatch("".join(f"-{part}" for part in parts[1:])))


def _is_sources_region(text: str, first: str, middle: str, last: str) -> bool:
    """Whether the middle of three codes is a region, as in `pt-br-es`, and not a language, as in `en-pt-br`."""
    if middle.isupper() != last.isupper():
        return middle.isupper()
    if text.count("_") == 1:
        return text[len(first)] == "_"
    from langcodes import Language, tag_is_valid

    if not (tag_is_valid(f"und-{middle}") and tag_is_valid(last)):
        return False
    is_spoken_there = Language.get(f"und-{middle}").maximize().language == first.lower() != middle.lower()
    is_repeated = first.lower() == middle.lower()
    return is_spoken_there or is_repeated or not (tag_is_valid(middle) and tag_is_valid(f"und-{last}"))
