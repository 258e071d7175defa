"""How a pair is analysed, and the signature that records it with each job."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

import configs
from pipeline.analysis.batch import AnalysisSettings, PairData
from pipeline.analysis.unknown_words import WORD
from pipeline.apertium.pair_dictionaries import PairDictionaries
from pipeline.corpus.vocabulary import vocabularies
from pipeline.ingest.documents import Document
from pipeline.parsing import open_parser
from pipeline.progress import Progress
from pipeline.system.cache import digest
from pipeline.workspace import Workspace

_RULES = (
    "extractors",
    "paradigms",
    *(f"pipeline/{name}" for name in ("alignment", "analysis", "corpus", "inflection", "queue")),
)


def signature(workspace: Workspace, pair: str, analysis: AnalysisSettings | None = None) -> dict[str, Any]:
    """Give what a result depends on besides the texts. A job stored with another would come out differently now."""
    libraries = {name: version(name) for name in ("lexglean", "simplemma", "pystemmer")}
    words = [configs.language(language, workspace.configs).get("words") for language in pair.split("-")]
    profiles = json.dumps([*words, configs.pair(pair, workspace.configs)], sort_keys=True, default=str)
    of_any_text = {"versions": libraries, "profiles": hashlib.sha256(profiles.encode()).hexdigest()[:16]}
    if analysis is None:
        return of_any_text
    return of_any_text | {
        "rules": _rules(),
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


class Inputs:
    """Digests all that a job's occurrences follow from. While that stays the same, analysing it again is needless."""

    def __init__(self, settings: AnalysisSettings, signed: Mapping[str, Any], data: PairData) -> None:
        self._data, self._source = data, vocabularies(settings.pair, settings.configs)[0]
        # Of the dictionaries, only what they say of a job's own words counts.
        aspects = {aspect: value for aspect, value in signed.items() if aspect != "dictionaries"}
        profiles = [configs.language(language, settings.configs) for language in settings.pair.split("-")]
        self._common = digest(json.dumps([aspects, profiles], sort_keys=True, default=str), data.lexicon.to_bytes())

    def of(self, job: Document) -> str:
        texts, forms, stems = hashlib.sha256(), set[str](), set[int]()
        for row in job.segments():
            texts.update(repr(row).encode(errors="replace"))
            forms.update(WORD.findall(row.source))
            stems.update(word.stem for word in self._source.entries(row.source))
        stems.update(self._source.entry(form).stem for form in forms)
        keys, unknown = self._data.dictionary.keys, self._data.unknown
        translations = keys[np.isin(keys >> np.uint64(32), np.fromiter(stems, np.uint64))]
        missing = None if unknown is None else sorted(forms & unknown)
        return digest(self._common, texts.digest(), translations.tobytes(), repr((missing, job.has_marks)))


@cache
def _rules() -> str:
    """Digest the code that makes rows of texts, which can change while lexglean's version does not."""
    root = Path(__file__).parents[2]
    return digest(*(file for folder in _RULES for file in sorted((root / folder).rglob("*.py"))))[:16]
