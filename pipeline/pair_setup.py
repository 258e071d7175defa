"""Checking a pair's engine and dictionaries for `init`, and completing its settings from a checkout."""

from contextlib import suppress
from typing import Any

from pipeline.apertium.checkout import Sources, find_sources, folder_mode
from pipeline.apertium.entry_faults import refused_entry
from pipeline.apertium.mode_checks import check_runs, why_not_extensible, why_unreliable
from pipeline.apertium.modes import find_mode, language_code, mode_languages, same_language
from pipeline.apertium.pair_dictionaries import bilingual_dictionary, monolingual_dictionary, variants_of
from pipeline.corpus.word_frequency import commonest_words
from pipeline.errors import EngineError, InputError, UsageError
from pipeline.progress import Progress
from pipeline.settings import PairSettings
from pipeline.system.files import read_bytes


def settings_to_write(pair: str, kept: PairSettings, wanted: PairSettings, progress: Progress) -> dict[str, Any]:
    """Check the pair as it will be, and give the settings that change. None stands for one that is to go."""
    changes = wanted.model_dump(exclude_none=True)
    for name in ("source_region", "target_region"):
        if (region := getattr(kept, name)) and changes.get(name, region).lower() != region.lower():
            raise UsageError(
                f"{pair} has the {name} {region} here, and one queue cannot hold two regions' wording. "
                f"Make another workspace for {changes[name]}, or change the setting in lexglean.toml."
            )
    for code in pair.split("-"):
        if (usual := language_code(code)) != code and code not in ("hbs", "cnr"):
            progress.note(f"Parsers and word lists know '{code}' as '{usual}', so a pair named with that does better.")
    try:
        if wanted.apertium or wanted.apertium_folder:
            changes = _engine_settings(pair, kept, wanted, progress) | changes
        elif kept.apertium:
            find_mode(kept.apertium, kept.apertium_folder)
        _check_dictionaries(pair, kept.model_copy(update=changes), progress)
        if wanted.variant:
            _check_variant(wanted.variant, kept.model_copy(update=changes))
    except (EngineError, InputError) as error:
        raise UsageError(str(error)) from error
    return changes


def _engine_settings(pair: str, kept: PairSettings, wanted: PairSettings, progress: Progress) -> dict[str, Any]:
    """Check the engine, and give its mode and the sources that its folder has. What the user set stays."""
    name, folder = wanted.apertium or kept.apertium or "", wanted.apertium_folder or kept.apertium_folder
    if folder:
        try:
            name = folder_mode(pair, name or None, folder)
        except EngineError:
            # A checkout may call the mode otherwise than the installed pair did: fra-spa for fr-es.
            name = folder_mode(pair, wanted.apertium, folder)
    mode, languages = find_mode(name, folder), mode_languages(name)
    if languages and not all(map(same_language, languages, pair.split("-"))):
        raise UsageError(f"The Apertium mode {name} translates {'-'.join(languages)}, not {pair}.")
    _ = mode.bilingual
    try:
        check_runs(mode)
    except EngineError as error:
        raise EngineError(f"{error}\nWithout an engine, the pair can still extract and export glossaries.") from error
    if why := why_not_extensible(mode):
        if wanted.apertium_folder:
            raise UsageError(f"lexglean cannot extend the mode {name}: {why}.")
        progress.note(f"warning: {name} serves `extract`, but lexglean cannot extend it: {why}.")
        return {"apertium": name}
    if why := why_unreliable(mode, commonest_words(pair.split("-")[0], 200)):
        progress.note(f"warning: {name} {why}.")
    found, earlier = find_sources(mode, folder) if folder else Sources(), _found_earlier(kept)
    changes: dict[str, Any] = {"apertium": name}
    for setting, value, before in zip(Sources._fields, found, earlier, strict=True):
        if getattr(wanted, setting) is None and getattr(kept, setting) in (None, before):
            changes[setting] = value
            if value:
                progress.note(f"Found {setting}: {value}")
            elif setting.endswith("_dix") and any(found):
                flag = setting.replace("_", "-")
                progress.note(f"warning: no {setting} was found, so a patch will lack it. Name it with --{flag}.")
    return changes


def _found_earlier(kept: PairSettings) -> Sources:
    """The sources of the pair's former engine, which go with it."""
    with suppress(EngineError):
        if kept.apertium and kept.apertium_folder:
            return find_sources(find_mode(kept.apertium, kept.apertium_folder), kept.apertium_folder)
    return Sources()


def _check_variant(variant: str, settings: PairSettings) -> None:
    paths = filter(None, (settings.source_dix, settings.target_dix, settings.bilingual_dix))
    if variant not in (named := {name for path in paths for name in variants_of(path)}):
        raise UsageError(
            f"No .dix file of the pair has the variant '{variant}'. They have: {', '.join(sorted(named)) or 'none'}. "
            "An installed pair's variant is chosen by its mode, such as es-pt_BR."
        )


def _check_dictionaries(pair: str, settings: PairSettings, progress: Progress) -> None:
    for path, direction in ((settings.source_dix, "lr"), (settings.target_dix, "rl")):
        if path:
            monolingual_dictionary(path, settings.variant)
            if fault := refused_entry(read_bytes(path, "dictionary"), path, direction):
                progress.note(f"warning: {fault}. The file serves for paradigms, but cannot be compiled.")
    bilingual_dictionary(pair, settings)
    if settings.selection_rules:
        read_bytes(settings.selection_rules, "file of selection rules")
