"""A workspace's `lexglean.toml`. docs/settings.md describes each setting."""

import difflib
import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, field_validator

from extractors.occurrences import Kind
from pipeline.errors import UsageError
from pipeline.settings.flows import ClusterSettings, Nightly
from pipeline.settings.review import Review
from pipeline.settings.section import Section
from pipeline.settings.subjects import checked_patterns
from pipeline.system.locales import without_regions

FILE_NAME = "lexglean.toml"
_REGION = r"^([A-Za-z]{4}|([A-Za-z]{4}-)?([A-Za-z]{2}|[0-9]{3}))$"
_PAIR = re.compile(r"([a-z]{2,3})-(?!\1$)[a-z]{2,3}")


class Extraction(Section):
    min_confidence: float = Field(0.65, ge=0, le=1)
    min_frequency: int = Field(1, ge=0)
    drop_doubtful_parses: bool = False
    kinds: tuple[Kind, ...] = tuple(Kind)


class PairSettings(Section):
    """A pair's engine and dictionaries. A relative path is taken from the workspace."""

    apertium: str | None = None
    apertium_folder: Path | None = None
    source_dix: Path | None = None
    target_dix: Path | None = None
    bilingual_dix: Path | None = None
    selection_rules: Path | None = None
    variant: str | None = None
    spelling: str | None = None
    source_region: str | None = Field(None, pattern=_REGION)
    target_region: str | None = Field(None, pattern=_REGION)


class Settings(Section):
    database: str | None = None
    workers: int = Field(0, ge=0)
    pairs: dict[str, PairSettings] = Field(default_factory=dict)
    parsers: dict[str, str] = Field(default_factory=dict)
    extraction: Extraction = Field(default_factory=lambda: Extraction.model_validate({}))
    nightly: Nightly = Field(default_factory=Nightly)
    cluster: ClusterSettings = Field(default_factory=ClusterSettings)
    review: Review = Field(default_factory=lambda: Review.model_validate({}))
    subjects: dict[str, tuple[str, ...]] = Field(default_factory=dict)

    _subjects_have_names = field_validator("subjects")(checked_patterns)

    @field_validator("pairs")
    @classmethod
    def _names_are_pairs(cls, pairs: dict[str, PairSettings]) -> dict[str, PairSettings]:
        for name in pairs:
            if not _PAIR.fullmatch(name):
                raise ValueError(f"'{name}' is not two language codes, such as es-en")
        return pairs


def pair_name(text: str) -> str:
    """Check a pair's name, and give it in lower case and without regions."""
    name = without_regions(text)
    if not _PAIR.fullmatch(name):
        raise UsageError(f"'{text}' is not a language pair. Write two different language codes, source first: es-en.")
    return name


def parse_settings(text: str, path: Path) -> Settings:
    """Read the text of `lexglean.toml`. Each fault is a `UsageError` that names the setting."""
    try:
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}") from error
    except ValidationError as error:
        raise UsageError(f"{path}: {'; '.join(map(_explain, error.errors()))}") from error


def _explain(fault: Any) -> str:
    place = ".".join(map(str, fault["loc"]))
    if fault["type"] != "extra_forbidden":
        return f"{place}: {fault['msg']}"
    names = [name for section in Section.__subclasses__() for name in section.model_fields]
    close = difflib.get_close_matches(str(fault["loc"][-1]), names, n=1)
    return f"there is no setting '{place}'" + (f" (did you mean '{close[0]}'?)" if close else "")
