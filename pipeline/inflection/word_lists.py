"""The texts and word lists that give the engine its evidence."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from pipeline.errors import InputError


def lines_of(path: Path, content: bytes) -> list[str]:
    """Read a corpus file's lines. It is plain text in UTF-8, or in UTF-16 with a byte-order mark."""
    encoding = "utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    try:
        return content.decode(encoding).splitlines()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: the corpus is not UTF-8 text; convert it, as with iconv") from error


def base_language(code: str) -> str:
    """Give a language's plain code: `pt` for `pt-BR`, and for Apertium's `por`."""
    base = re.split("[-_]", code)[0].lower()
    if len(base) == 3 and base.isascii() and base.isalpha():
        import langcodes

        return langcodes.standardize_tag(base)
    return base


@cache
def word_frequencies(language: str) -> Mapping[str, float]:
    """Give wordfreq's frequencies. Empty for a language that it lacks."""
    import wordfreq

    return wordfreq.get_frequency_dict(language) if language in wordfreq.available_languages() else {}


def general_counts(language: str) -> dict[str, float]:
    """Give wordfreq's list, scaled so that its rarest word counts 1. Empty for a language that it lacks."""
    import wordfreq

    # Asked for a language that it lacks, wordfreq answers with the nearest one that it has.
    if language not in wordfreq.available_languages():
        return {}
    bands = wordfreq.get_frequency_list(language)
    counts: dict[str, float] = {}
    for centibels, words in enumerate(bands):
        count = 10 ** ((len(bands) - 1 - centibels) / 100)
        counts |= dict.fromkeys((unicodedata.normalize("NFC", word) for word in words), count)
    return counts
