"""Where a new default's rule must run so that it beats the pair's default and yields to the pair's context rules."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from pipeline.apertium.batches import run_stage
from pipeline.apertium.modes import Mode, Stage, program
from pipeline.entries.compiled_rules import append_rules
from pipeline.entries.compilers import compile_rules

# Less than any context rule adds, and than any two rules of a pair differ by.
MARGIN = 0.001
_TRACE = re.compile(r"^\d+:(?:SELECT|REMOVE):([-\d.e+]+):([^<]*(?:<[^>]*>)+)", re.MULTILINE)


class Precedence(NamedTuple):
    """The stage of the mode that a rule joins, or runs before if that is no `lrx-proc`, and the rule's weight."""

    place: int
    weight: float = MARGIN


def selection_places(mode: Mode) -> range:
    """The places of the stages that choose among the bilingual dictionary's translations. Transfer comes next."""
    first = mode.stages.index(mode.bilingual) + 1
    others = (n for n in range(first, len(mode.stages)) if program(mode.stages[n]) not in ("lrx-proc", "cg-proc"))
    return range(first, next(others))


def precedences(mode: Mode, units: Sequence[Sequence[str]]) -> list[Precedence]:
    """Find the precedence for each unit, which is a source word, its new default, and the pair's own translations.

    What a stage does to a word that stands alone is the pair's default, and the new rule just outweighs it there.
    A word that no stage has a default for gets its rule after them all.
    """
    places, found = selection_places(mode), dict[int, Precedence]()
    for place in places:
        stage, asked = mode.stages[place], [number for number in range(len(units)) if number not in found]
        stream = "".join(f"^{'/'.join(units[number])}$\0" for number in asked)
        if asked and program(stage) == "lrx-proc":
            weights: dict[str, float] = {}
            for weight, word in _TRACE.findall(_traced(stage, stream)):
                weights[word] = max(float(weight), weights.get(word, 0.0))
            found |= {n: Precedence(place, weights[units[n][0]] + MARGIN) for n in asked if units[n][0] in weights}
        elif asked:
            outputs = zip(asked, run_stage(stage, stream, "-z").split("\0"), strict=False)
            found |= {n: Precedence(place) for n, output in outputs if f"/{units[n][1]}" not in output}
    return [found.get(number, Precedence(places.stop)) for number in range(len(units))]


def rules_stage(document: str, path: Path) -> Stage:
    """Compile rules to `path`, and give a stage that runs them."""
    return "lrx-proc", "-m", str(compile_rules(document, path))


def with_rules(stage: Stage, document: str, path: Path) -> Iterable[Stage]:
    """Compile rules to `path`, and give what runs in place of the stage: the two joined, or one after the other."""
    if program(stage) != "lrx-proc":
        return rules_stage(document, path), stage
    compiled = compile_rules(document, path)
    append_rules(Path(stage[-1]), compiled, compiled)
    return ((*stage[:-1], str(compiled)),)


def _traced(stage: Stage, stream: str) -> str:
    """The trace goes to standard error, where the units would break into its lines."""
    return run_stage((*stage, "/dev/stdin", "/dev/null"), stream, "-z", "-t", with_warnings=True)
