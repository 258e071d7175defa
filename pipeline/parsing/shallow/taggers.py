"""Which mode's analyser and tagger parse a language, and how they are run."""

import logging
import re
from functools import cache
from itertools import pairwise
from pathlib import Path

import configs as profiles
from pipeline.apertium.mode_checks import tagger_runs
from pipeline.apertium.modes import Mode, Stage, find_mode, installed_modes, mode_languages, program, same_language
from pipeline.errors import EngineError

logger = logging.getLogger(__name__)


def find_tagger(language: str, mode: str | None, folder: Path | None, configs: Path | None) -> Mode:
    """The analyser and tagger of `mode` if that reads `language`, else of its reverse, else of the language's default.

    Each is looked for in `folder` first. Another pair is borrowed only where none of the three is there.
    """
    homes: dict[str, Path | None] = dict.fromkeys(installed_modes())
    homes |= dict.fromkeys(installed_modes(folder), folder) if folder else {}
    directions = {name: sides for name in homes if (sides := mode_languages(name))}
    # A plain name comes before its variants, and a folder's modes before the installed ones.
    reading = sorted(
        (name for name, (source, _) in directions.items() if same_language(source, language)),
        key=lambda name: (homes[name] is None, "_" in name, name),
    )
    # A mode's name may have more than its two languages: `eco-fr-es`, `gl-pt-latin1`.
    named = [sides for parts in pairwise((mode or "").split("-")) if (sides := mode_languages("-".join(parts)))]
    source, target = named[-1] if named else ("", "")
    if mode in homes and same_language(source, language):
        reading.insert(0, mode)
    back = (name for name in reading if name in directions and same_language(directions[name][1], source))
    reverse = list(back) if same_language(target, language) else []
    defaults = profiles.language("und", configs).get("default_taggers", {})
    default = next((name for code, name in defaults.items() if same_language(code, language)), None)
    name = next((name for name in (mode, *reverse, default) if name in reading), None)
    if name is None:
        if not reading:
            wanted = f"the pair that has {default}" if default else "a pair that has the language"
            raise EngineError(
                f"No installed Apertium pair translates from '{language}'. "
                f"Installed modes: {', '.join(homes) or 'none'}. "
                f"On Debian: apt install apertium and {wanted} "
                "(apt search apertium lists them)."
            )
        name = reading[0]
        _warn_of_borrowing(language, name)
    found = find_mode(name, homes[name])
    return Mode(found.name, found.path, _tagging_stages(found))


@cache
def _warn_of_borrowing(language: str, name: str) -> None:
    logger.warning(
        "'%s' is tagged by %s, the first installed mode that reads it. So that installing another pair does not "
        'change that, set %s = "apertium:%s" under [parsers] in lexglean.toml.',
        *(language, name) * 2,
    )


def _tagging_stages(mode: Mode) -> tuple[Stage, ...]:
    """The stages up to the tagger, set to keep each word's written form and each lemma's own case.

    What follows the tagger has no bearing on a tree, and so none on the signature.
    """
    stages = [_without(mode.analyser, "w", "--dictionary-case")]
    for stage in mode.stages[1:]:
        if program(stage) == "apertium-tagger":
            tagger, *rest = _without(stage, "p", "--show-superficial")
            # Without a tagger that crashes, the constraint grammar and the shallow rules still choose.
            return (*stages, (tagger, "-p", *rest)) if tagger_runs(stage) else tuple(stages)
        if program(stage) != "cg-proc":
            break
        stages.append(_without(stage, "nw"))
    return tuple(stages)


def _without(stage: Stage, letters: str, *long: str) -> Stage:
    """Take options out of a stage, whether they stand alone (`-p`) or with others (`-gp`)."""
    words = (re.sub(f"[{letters}]", "", word) if re.fullmatch(r"-\w+", word) else word for word in stage)
    return tuple(word for word in words if word not in ("-", *long))
