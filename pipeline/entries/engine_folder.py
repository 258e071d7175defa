"""The folder that `apertium -d` runs: a pair's engine with entries joined on."""

import shlex
import shutil
from pathlib import Path

from pipeline.apertium.modes import Mode, Stage
from pipeline.entries import markup
from pipeline.entries.additions import Additions, rules_by_place
from pipeline.entries.compilers import compile_dix
from pipeline.entries.defaults import rules_stage, with_rules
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

    def at_home(word: str, place: int) -> str:
        if not _is_data(word):
            return word
        file = Path(word)
        return str(home / (file.name if file.parent == draft else _copied(file, draft, place)))

    stages = enumerate(compile_stages(pair, mode, additions, draft))
    commands = ([stage[0], *(at_home(word, place) for word in stage[1:])] for place, stage in stages)
    return " | ".join(" ".join(map(_quoted, command)) for command in commands) + "\n"


def compile_stages(pair: str, mode: Mode, additions: Additions, folder: Path) -> list[Stage]:
    """Compile the additions into a folder, and give the mode's stages as they run with them."""
    # The pair may itself be a folder that was built here, whose section must not be replaced.
    section = f"{section_name(pair)}-{mode.signature[-8:]}"
    source, target, bilingual, _ = entry_files(pair, additions, section).items()
    parts = (
        (mode.analyser, source, "lr", additions.source, "automorf"),
        (mode.bilingual, bilingual, "lr", additions.lines, "autobil"),
        (mode.generator, target, "rl", additions.target, "autogen"),
    )
    stages: list[list[Stage]] = [[stage] for stage in mode.stages]
    for stage, (name, text), direction, items, usual in parts:
        if items:
            # `apertium` finds where to put the stages that carry formatting by the usual names of these files.
            base, compiled = dictionary_of(stage), compile_dix(text, folder / name, direction, dictionary_of(stage))
            name = f"{pair}.{usual}.bin" if f"{usual}.bin" in base.name else f"{pair}.{direction}.{base.name}"
            stages[mode.stages.index(stage)] = [(*stage[:-1], str(compiled.rename(folder / name)))]
    for place, rules in rules_by_place(additions.rules).items():
        document = markup.rules_document(markup.rules(rules))
        if place is None:
            stages[mode.stages.index(mode.bilingual)].append(rules_stage(document, folder / f"{pair}.rules.lrx"))
        else:
            stages[place] = [*with_rules(mode.stages[place], document, folder / f"{pair}.defaults-{place}.lrx")]
    return [stage for each in stages for stage in each]


def _is_data(word: str) -> bool:
    return word.startswith("/") and Path(word).is_file()


def _copied(file: Path, draft: Path, place: int) -> str:
    name = f"{place}-{file.name}" if (draft / file.name).exists() else file.name
    shutil.copyfile(file, draft / name)
    return name


def _quoted(word: str) -> str:
    return word if word in ("$1", "$2") else shlex.quote(word)
