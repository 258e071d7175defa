"""How a pair is analysed, and the signature that records it with each job."""

import hashlib
import json
from importlib.metadata import version
from typing import Any

import configs
from pipeline.analysis.batch import AnalysisSettings
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.parsing import open_parser
from pipeline.progress import Progress
from pipeline.workspace import Workspace


def signature(workspace: Workspace, pair: str, analysis: AnalysisSettings | None = None) -> dict[str, Any]:
    """Give what a result depends on besides the texts. A job stored with another would come out differently now."""
    libraries = {name: version(name) for name in ("lexglean", "simplemma", "pystemmer")}
    words = [configs.language(language, workspace.configs).get("words") for language in pair.split("-")]
    profiles = json.dumps([*words, configs.pair(pair, workspace.configs)], sort_keys=True, default=str)
    of_any_text = {"versions": libraries, "profiles": hashlib.sha256(profiles.encode()).hexdigest()[:16]}
    if analysis is None:
        return of_any_text
    return of_any_text | {
        "parsers": dict(zip(pair.split("-"), analysis.signatures, strict=True)),
        "dictionaries": PairDictionaries(pair, workspace.pair_settings(pair)).signature,
        "settings": workspace.settings.extraction.model_dump(mode="json"),
    }


def analysis_settings(workspace: Workspace, pair: str, progress: Progress) -> AnalysisSettings:
    """Give a pair's settings. The parsers are opened here, so that a model is fetched and announced only once."""
    settings, apertium = workspace.settings, workspace.pair_settings(pair).apertium
    folder = workspace.pair_settings(pair).apertium_folder
    choices = [(language, settings.parsers.get(language, "auto")) for language in pair.split("-")]
    source, target = (
        open_parser(
            *choice, apertium_mode=apertium, apertium_folder=folder, configs=workspace.configs, notify=progress.note
        )
        for choice in choices
    )
    return AnalysisSettings(
        pair=pair,
        parsers=(choices[0][1], choices[1][1]),
        signatures=(source.signature, target.signature),
        apertium=apertium,
        apertium_folder=folder,
        configs=workspace.configs,
        cache=workspace.cache / "parses",
        kinds=settings.extraction.kinds,
        drop_doubtful_parses=settings.extraction.drop_doubtful_parses,
    )
