"""The folder that `apertium -d` runs: a pair's engine with entries joined on."""

import shlex
import shutil
from pathlib import Path

from pipeline.apertium.modes import Mode, Stage
from pipeline.entries import markup
from pipeline.entries.additions import Additions
from pipeline.entries.compilers import compile_dix, compile_rules
from pipeline.entries.dictionaries import dictionary_of


def section_name(pair: str) -> str:
    return f"lexglean-{pair}"


def entry_files(pair: str, additions: Additions, section: str) -> dict[str, str]:
    """Write the additions as four texts, by file name: source words, target words, translations and rules."""
    source, target = pair.split("-")
    return {
        f"{pair}.{source}.dix": markup.monolingual(additions.source, "LR").document(section),
        f"{pair}.{target}.dix": markup.monolingual(additions.target, "RL").document(section),
        f"{pair}.{pair}.dix": markup.bilingual(additions.lines).document(section),
        f"{pair}.{pair}.lrx": markup.rules_document(markup.rules(additions.rules)),
    }


def write_engine(pair: str, mode: Mode, additions: Additions, draft: Path, home: Path) -> str:
    """Compile the engine's data into `draft`, and give the text of a mode that runs it once it has moved to `home`.

    The pair's other files are copied, so that an upgrade of the pair cannot pull the two apart.
    """
    # The pair may itself be a folder that was built here, whose section must not be replaced.
    section = f"{section_name(pair)}-{mode.signature[-8:]}"
    (source, target, bilingual, selection) = entry_files(pair, additions, section).items()
    parts = (
        (mode.analyser, source, "lr", additions.source),
        (mode.bilingual, bilingual, "lr", additions.lines),
        (mode.generator, target, "rl", additions.target),
    )
    compiled = {
        stage: compile_dix(text, draft / name, direction, dictionary_of(stage)).name
        for stage, (name, text), direction, items in parts
        if items
    }
    stages: list[Stage] = []
    for place, stage in enumerate(mode.stages):
        own = stage[:-1] if stage in compiled else stage
        words = [
            own[0],
            *(str(home / _copied(Path(word), draft, place)) if _is_data(word) else word for word in own[1:]),
        ]
        stages.append((*words, str(home / compiled[stage])) if stage in compiled else tuple(words))
        if stage == mode.bilingual and additions.rules:
            # Before the pair's own rules, which then find nothing left to choose for these words.
            rules = compile_rules(selection[1], draft / f"{pair}.rules.lrx")
            stages.append(("lrx-proc", "-m", str(home / rules.name)))
    return " | ".join(" ".join(map(_quoted, stage)) for stage in stages) + "\n"


def _is_data(word: str) -> bool:
    return word.startswith("/") and Path(word).is_file()


def _copied(file: Path, draft: Path, place: int) -> str:
    name = f"{place}-{file.name}" if (draft / file.name).exists() else file.name
    shutil.copyfile(file, draft / name)
    return name


def _quoted(word: str) -> str:
    return word if word in ("$1", "$2") else shlex.quote(word)
