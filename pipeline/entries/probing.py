"""Running an engine as far as its generator, to see which words it is asked for and which of them it cannot write."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pipeline.apertium.batches import run_batch, run_stage
from pipeline.apertium.modes import Mode, Stage
from pipeline.apertium.stream import deformat, split_units, unescape
from pipeline.entries.lexemes import Tags, tag_text

_PARTS = re.compile(r"\^([^<#$]*)[^<$]*((?:<[^>]*>)*)(.*)", re.DOTALL)
_FIRST_FORM = re.compile(r"\^(?:\\.|[^/\\])*/((?:\\.|[^/$\\])*)")


class Asked(NamedTuple):
    """A word that the generator is asked for. `head` is in small letters, after `@` if it has no translation."""

    head: str
    tags: Tags
    is_joined: bool
    fails: bool

    def __str__(self) -> str:
        return "#" * (not self.head.startswith("@")) + self.head + tag_text(self.tags)


Results = dict[str, list[Asked]]


class Probe:
    """A mode's own stages, or those that `compile_stages` made of them."""

    def __init__(self, mode: Mode, stages: Sequence[Stage]) -> None:
        bilingual = mode.stages.index(mode.bilingual)
        # Rules add stages only between the bilingual dictionary and the generator.
        generator = mode.stages.index(mode.generator) - len(mode.stages)
        self._analysis, self._transfer = stages[:bilingual], stages[bilingual:generator]
        self._generator = stages[generator]

    def run(self, texts: Iterable[str], tagged: Iterable[str]) -> tuple[Results, Results]:
        """Translate texts, and streams that need no analysis. One that crashes the engine has no words."""
        texts, tagged = list(dict.fromkeys(texts)), list(dict.fromkeys(tagged))
        analysed = run_batch(self._analysis, list(map(deformat, texts)))
        streams = [*(each or "" for each in analysed), *(f"{each}^.<sent>$" for each in tagged)]
        units = [split_units(output or "")[1::2] for output in run_batch(self._transfer, streams)]
        distinct = sorted({unit for each in units for unit in each})
        forms = run_stage(self._generator, "".join(f"{unit}\0" for unit in distinct), "-z").split("\0") if units else []
        asked = {unit: _asked(unit, form) for unit, form in zip(distinct, forms, strict=False)}
        results = [[asked[unit] for unit in each if unit in asked] for each in units]
        return dict(zip(texts, results, strict=False)), dict(zip(tagged, results[len(texts) :], strict=True))


def generated(output: str) -> str:
    """The form that a generator wrote, or nothing if it failed. One that runs as `lt-proc -b` answers with a unit."""
    form = found[1] if (found := _FIRST_FORM.match(output)) else output
    return "" if form.startswith(("#", "@", "\\@")) else form


def _asked(unit: str, output: str) -> Asked:
    found = _PARTS.match(unit)
    head, tags, rest = found.groups() if found else ("", "", "")
    fails = bool(output) and not generated(output) and any(map(str.isalpha, head))
    return Asked(unescape(head).lower(), tuple(tags[1:-1].split("><")) if tags else (), "+" in rest, fails)
