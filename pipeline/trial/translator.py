"""Translating texts with each of thousands of entries alone, in a few dozen builds.

Apertium's own programs do every step. The stages that an entry changes run on batches of entries that cannot meet:
for the analyser, those whose words are not in each other's texts, and for the others, those of different lemmas,
where each text takes from the batch's output only its own entry's units. The other stages run once over everything.
"""

import re
import uuid
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from pipeline.apertium.batches import run_batch, run_stage
from pipeline.apertium.modes import Mode, Stage, program
from pipeline.apertium.stream import deformat, reformat, split_units, unescape
from pipeline.entries import markup
from pipeline.entries.additions import Additions, rules_by_place
from pipeline.entries.compilers import CompileError, compile_dix
from pipeline.entries.defaults import rules_stage, selection_places, with_rules
from pipeline.entries.dictionaries import dictionary_of
from pipeline.entries.probing import generated
from pipeline.errors import EngineError
from pipeline.trial.retagging import retag
from pipeline.trial.sampling import WordFinder

_Item = TypeVar("_Item", bound=Hashable)
Streams = list[dict[str, str]]
"""For each test, the stream that each of its texts has become."""

_HEAD = re.compile(r"\^([^<#/$]*)")
_CHARACTERS_AT_ONCE = 1_000_000


class TrialInput(NamedTuple):
    additions: Additions
    texts: Sequence[str]


class TrialTranslator:
    """Translates each test's texts with its additions. A text that crashes Apertium is missing from the result."""

    def __init__(self, mode: Mode, finder: WordFinder, folder: Path, workers: Executor) -> None:
        self._mode, self._finder, self._folder, self._workers = mode, finder, folder, workers
        bilingual, generator = mode.stages.index(mode.bilingual), mode.stages.index(mode.generator)
        self._selection = selection_places(mode)
        self._tagging, self._rules = mode.stages[1:bilingual], mode.stages[self._selection.stop : generator]
        self._generation = mode.stages[generator:]
        self.faults: dict[int, str] = {}  # Why a test does not compile, by its place.

    def translate(self, tests: Sequence[TrialInput]) -> Streams:
        """For each test, what the engine makes of its texts with its additions."""
        streams = [{text: deformat(text) for text in test.texts} for test in tests]
        for step in (self._analyse, self._look_up, self._select, self._transfer, self._generate):
            streams = step(tests, streams)
        _pieces.cache_clear()
        _head.cache_clear()
        return [{text: reformat(stream) for text, stream in each.items()} for each in streams]

    def _analyse(self, tests: Sequence[TrialInput], plain: Streams) -> Streams:
        """Run the stages before the bilingual dictionary."""
        before = self._through([self._mode.analyser], plain)
        number = self._finder.number
        writes = [{number[word] for word in test.additions.source} for test in tests]
        reads = [
            set().union(*map(self._finder.present, t.texts)) - own if own else own
            for t, own in zip(tests, writes, strict=True)
        ]

        def analyse(batch: list[int]) -> Streams:
            words = markup.monolingual(_joined(tests[n].additions.source for n in batch), "LR")
            stage = self._stage_with(self._mode.analyser, words, "lr", dictionary_of(self._mode.analyser))
            outputs = _outputs(stage, [stream for n in batch for stream in plain[n].values()])
            return [_mapped(plain[n], outputs) for n in batch]

        after = self._in_batches(_independent_batches(writes, reads), analyse, before)
        if not self._tagging:
            return after
        changes = {
            (old[text], new[text])
            for old, new in zip(before, after, strict=True)
            if new is not old
            for text in old.keys() & new.keys()
        }
        unchanged = [stream for each in before for stream in each.values()]
        tagged = retag(self._tagging[0], unchanged, changes, self._run_in_parts)
        return self._through(self._tagging[1:], [_mapped(each, tagged) for each in after])

    def _look_up(self, tests: Sequence[TrialInput], streams: Streams) -> Streams:
        units = {unit for each in streams for stream in each.values() for unit in _pieces(stream)[1::2]}
        usual = _unit_outputs(self._mode.bilingual, units)
        claims = [_by_head((line.left, line) for line in test.additions.lines) for test in tests]

        def look_up(batch: list[int]) -> Streams:
            lines = markup.bilingual(_joined(tests[n].additions.lines for n in batch))
            own = [_own_units(streams[n].values(), claims[n]) for n in batch]
            found = _unit_outputs(self._stage_with(self._mode.bilingual, lines, "lr"), set().union(*own))
            return [{unit: found[unit] for unit in these if "/@" not in found[unit]} for these in own]

        changed = self._in_batches(_compatible_batches(claims), look_up, [{} for _ in tests])
        return [_replaced(each, own, usual) for each, own in zip(streams, changed, strict=True)]

    def _select(self, tests: Sequence[TrialInput], streams: Streams) -> Streams:
        """Run the pair's selection stages, and each test's rules where a built engine has them."""
        streams = self._with_rules(tests, streams, None)
        for place in self._selection:
            if program(self._mode.stages[place]) == "lrx-proc":
                streams = self._with_rules(tests, streams, place, joined=self._mode.stages[place])
            else:
                streams = self._through([self._mode.stages[place]], self._with_rules(tests, streams, place))
        return self._with_rules(tests, streams, self._selection.stop)

    def _with_rules(
        self, tests: Sequence[TrialInput], streams: Streams, place: int | None, joined: Stage | None = None
    ) -> Streams:
        """Run the tests' rules of one place, by themselves or `joined` to a stage of the pair's."""
        rules = [rules_by_place(test.additions.rules).get(place, {}) for test in tests]
        claims = [_by_head((m.lemmas[0], rule) for rule in each for m in rule.matches if m.select) for each in rules]
        usual = self._through([joined], streams) if joined else streams

        def select(batch: list[int]) -> Streams:
            document, path = markup.rules_document(markup.rules(_joined(rules[n] for n in batch))), self._scratch()
            [stage] = with_rules(joined, document, path) if joined else [rules_stage(document, path)]
            # A rule with no context needs to see only its word.
            own = {
                n: _own_units(streams[n].values(), claims[n])
                for n in batch
                if not joined and all(len(rule.matches) == 1 for rule in rules[n])
            }
            outputs = _outputs(stage, [each for n in batch for each in own.get(n, streams[n].values())])
            return [
                _replaced(streams[n], {unit: outputs.get(unit, unit) for unit in own[n]}, {})
                if n in own
                else {
                    text: _masked(usual[n][text], new, claims[n])
                    for text, new in _mapped(streams[n], outputs).items()
                    if text in usual[n]
                }
                for n in batch
            ]

        return self._in_batches(_compatible_batches(claims), select, usual)

    def _transfer(self, tests: Sequence[TrialInput], streams: Streams) -> Streams:
        return self._through(self._rules, streams)

    def _generate(self, tests: Sequence[TrialInput], streams: Streams) -> Streams:
        """Writes out the new words. The pair's generator lets plain text through, and does the rest."""
        claims = [_by_head((word.head, word) for word in test.additions.target) for test in tests]

        def generate(batch: list[int]) -> Streams:
            words = markup.monolingual(_joined(tests[n].additions.target for n in batch), "RL")
            own = [_own_units(streams[n].values(), claims[n]) for n in batch]
            found = _unit_outputs(self._stage_with(self._mode.generator, words, "rl"), set().union(*own))
            return [{unit: form for unit in these if (form := generated(found[unit]))} for these in own]

        changed = self._in_batches(_compatible_batches(claims), generate, [{} for _ in tests])
        streams = [_replaced(each, own, {}) if own else each for each, own in zip(streams, changed, strict=True)]
        return self._through(self._generation, streams)

    def _in_batches(
        self, batches: list[list[int]], work: Callable[[list[int]], Streams], otherwise: Streams
    ) -> Streams:
        def by_halves(batch: list[int]) -> Streams:
            try:
                return work(batch)
            except CompileError as error:
                if len(batch) > 1:
                    return by_halves(batch[: len(batch) // 2]) + by_halves(batch[len(batch) // 2 :])
                self.faults[batch[0]] = f"Its entries do not compile. {error}"
                return [{}]

        results = list(otherwise)
        for batch, outputs in zip(batches, self._workers.map(by_halves, batches), strict=True):
            for place, output in zip(batch, outputs, strict=True):
                results[place] = output
        return results

    def _through(self, stages: Sequence[Stage], streams: Streams) -> Streams:
        for stage in stages:
            done = self._run_in_parts(stage, (stream for each in streams for stream in each.values()))
            streams = [_mapped(each, done) for each in streams]
        return streams

    def _run_in_parts(self, stage: Stage, streams: Iterable[str]) -> dict[str, str]:
        distinct = list(dict.fromkeys(streams))
        count = 1 + sum(map(len, distinct)) // _CHARACTERS_AT_ONCE
        parts = [distinct[start::count] for start in range(count)]
        outputs = self._workers.map(lambda part: _outputs(stage, part), parts)
        return {old: new for part in outputs for old, new in part.items()}

    def _stage_with(self, stage: Stage, dix: markup.Dix, direction: str, base: Path | None = None) -> Stage:
        return (*stage[:-1], str(compile_dix(dix.document("trial"), self._scratch(), direction, base)))

    def _scratch(self) -> Path:
        return self._folder / f"{uuid.uuid4().hex}.xml"


def _independent_batches(writes: Sequence[set[int]], reads: Sequence[set[int]]) -> list[list[int]]:
    """Batches in which no test reads what another writes. The hardest to place go first."""
    batches: list[tuple[list[int], set[int], set[int]]] = []
    every = set().union(*writes)
    for place in sorted((n for n, own in enumerate(writes) if own), key=lambda n: -len(reads[n])):
        own, others = writes[place], reads[place] & every
        batch = next((each for each in batches if each[1].isdisjoint(others) and each[2].isdisjoint(own)), None)
        if batch is None:
            batches.append(batch := ([], set(), set()))
        batch[0].append(place)
        batch[1].update(own)
        batch[2].update(others)
    return [places for places, _, _ in batches]


def _compatible_batches(claims: Sequence[Mapping[str, object]]) -> list[list[int]]:
    """Batches in which no two tests say different things of one lemma."""
    batches: list[tuple[list[int], dict[str, object]]] = []
    for place, own in enumerate(claims):
        if own:
            fitting = (each for each in batches if all(each[1].get(head, said) == said for head, said in own.items()))
            if (batch := next(fitting, None)) is None:
                batches.append(batch := ([], {}))
            batch[0].append(place)
            batch[1].update(own)
    return [places for places, _ in batches]


def _by_head(items: Iterable[tuple[str, _Item]]) -> dict[str, set[_Item]]:
    found: dict[str, set[_Item]] = {}
    for lemma, item in items:
        found.setdefault(_head(f"^{lemma}"), set()).add(item)
    return found


def _joined(parts: Iterable[Mapping[_Item, int]]) -> dict[_Item, int]:
    return {item: number for part in parts for item, number in part.items()}


@lru_cache(maxsize=1 << 16)
def _head(unit: str) -> str:
    found = _HEAD.match(unit)
    return unescape(found[1]).lower() if found else ""


_pieces = lru_cache(maxsize=1 << 14)(split_units)


def _own_units(streams: Iterable[str], heads: Collection[str]) -> set[str]:
    return {unit for stream in streams for unit in _pieces(stream)[1::2] if _head(unit) in heads}


def _replaced(streams: Mapping[str, str], own: Mapping[str, str], usual: Mapping[str, str]) -> dict[str, str]:
    return {
        text: "".join([own.get(piece) or usual.get(piece, piece) for piece in _pieces(stream)])
        for text, stream in streams.items()
    }


def _masked(old: str, new: str, heads: Collection[str]) -> str:
    if old == new:
        return old
    pairs = zip(_pieces(old), split_units(new), strict=True)
    return "".join([after if before != after and _head(before) in heads else before for before, after in pairs])


def _unit_outputs(stage: Stage, units: Collection[str]) -> dict[str, str]:
    """What a dictionary makes of each unit."""
    asked = sorted(units)
    outputs = run_stage(stage, "".join(f"{unit}\n" for unit in asked)).split("\n")[:-1] if asked else []
    if len(outputs) != len(asked):
        raise EngineError(f"{' '.join(stage)} answered {len(outputs)} of {len(asked)} words. Build the pair again.")
    return dict(zip(asked, outputs, strict=True))


def _outputs(stage: Stage, streams: Iterable[str]) -> dict[str, str]:
    distinct = list(dict.fromkeys(streams))
    return {old: new for old, new in zip(distinct, run_batch([stage], distinct), strict=True) if new is not None}


def _mapped(streams: Mapping[str, str], outputs: Mapping[str, str]) -> dict[str, str]:
    return {text: outputs[stream] for text, stream in streams.items() if stream in outputs}
