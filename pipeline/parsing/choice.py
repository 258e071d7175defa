"""Which parser a language gets."""

from collections.abc import Callable
from pathlib import Path

import configs as profiles
from pipeline.errors import EngineError, UsageError
from pipeline.parsing import models
from pipeline.parsing.interface import Parser
from pipeline.parsing.spacy_parser import SpacyParser
from pipeline.parsing.stanza_parser import StanzaParser
from pipeline.parsing.tagging import Tagging

CHOICES = "auto, spacy, spacy:NAME_OR_FOLDER, stanza, stanza:FOLDER, apertium or apertium:MODE"


def open_parser(
    language: str,
    choice: str = "auto",
    *,
    apertium_mode: str | None = None,
    apertium_folder: Path | None = None,
    configs: Path | None = None,
    notify: Callable[[str], None] | None = None,
) -> Parser:
    """The parser that `choice` names. A pinned model is fetched here if need be, and loaded at the first parse."""
    notify = notify or (lambda message: None)
    library, _, detail = (part.strip() for part in choice.partition(":"))
    profile = profiles.language(language, configs)
    if detail and configs and library.lower() != "apertium" and (configs.parent / detail).is_dir():
        # A folder in a workspace's settings is relative to the workspace, wherever the command runs.
        detail = str(configs.parent / detail)
    match library.lower(), detail:
        case "apertium", mode:
            return _apertium(language, mode or apertium_mode, apertium_folder, configs)
        case ("auto" | "spacy") as wanted, "":
            if folder := models.default_model(language, profile, notify):
                return SpacyParser(language, folder, Tagging.of(language, profile))
            cure = f"install one (https://spacy.io/models/{language}) or name its folder with spacy:FOLDER"
            if wanted == "spacy":
                raise EngineError(f"No spaCy model for '{language}' is installed: {cure}.")
            try:
                parser = _apertium(language, apertium_mode, apertium_folder, configs)
            except EngineError as error:
                raise EngineError(f"No parser for '{language}'. It has no spaCy model: {cure}. {error}") from error
            notify(f"No spaCy model for '{language}' is installed, so Apertium's tagger and shallow rules parse it.")
            return parser
        case "spacy", name:
            return SpacyParser(language, models.named_model(name, profile, notify), Tagging.of(language, profile))
        case "stanza", place:
            return StanzaParser(language, Path(place) if place else None)
    raise UsageError(f"'{choice}' is not a parser. Choose {CHOICES}.")


def _apertium(language: str, mode: str | None, folder: Path | None, configs: Path | None) -> Parser:
    from pipeline.parsing.shallow import open_shallow

    return open_shallow(language, mode, configs, folder)
