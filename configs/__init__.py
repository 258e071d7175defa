"""The facts about each language and pair, read from TOML.

A workspace may hold `configs/languages/` and `configs/pairs/` of its own, whose tables replace the shipped ones.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

SHIPPED = Path(__file__).parent
SAMPLE = SHIPPED / "sample"

Profile = dict[str, Any]


class ProfileError(ValueError):
    """A language's or a pair's TOML file is broken."""


def language(code: str, folder: Path | None = None) -> Profile:
    """The tables of a language's file. A language without one has none, and every part falls back on its defaults."""
    return _merged("languages", code, folder)


def pair(name: str, folder: Path | None = None) -> Profile:
    """The tables of a pair's file, or nothing where it has no file."""
    return _merged("pairs", name, folder)


def pair_names(folder: Path | None = None) -> list[str]:
    return sorted({path.stem for root in _roots(folder) for path in (root / "pairs").glob("*.toml")})


def _roots(folder: Path | None) -> list[Path]:
    return [SHIPPED] if folder is None else [SHIPPED, folder]


@cache
def _merged(group: str, name: str, folder: Path | None) -> Profile:
    profile: Profile = {}
    for path in filter(Path.is_file, (root / group / f"{name}.toml" for root in _roots(folder))):
        try:
            profile |= tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            raise ProfileError(f"{path}: {error}") from error
    return profile
