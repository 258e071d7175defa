"""Running stages over many streams at once, so that each comes out as it would alone."""

import os
import subprocess
from collections.abc import Sequence

from pipeline.apertium.modes import Stage, program
from pipeline.apertium.stream import LexicalUnit, escape, sole_unit
from pipeline.errors import EngineError

# What `apertium` passes a mode by default: generate with marks, and no option for the tagger.
_PARAMETERS = {"$1": ["-g"], "$2": []}
# A multiword matches across any blank, but not across this private-use character. It costs less than a flush.
_FENCE = "\ue000"


def run_stage(stage: Stage, stream: str, *options: str, with_warnings: bool = False) -> str:
    """Run one program on a stream, with no shell, and give its output."""
    arguments = [argument for word in stage[1:] for argument in _PARAMETERS.get(word, [word])]
    try:
        done = subprocess.run(
            [stage[0], *options, *arguments],
            input=stream.encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT if with_warnings else subprocess.PIPE,
            env=os.environ | {"LC_ALL": "C.UTF-8"},
            check=False,
        )
    except OSError as error:
        raise EngineError(
            f"{stage[0]} cannot be run: {error.strerror}. Install the pair's Debian package, which brings its programs."
        ) from error
    if done.returncode:
        said = (done.stderr or done.stdout).decode(errors="replace").strip()[:300] or "no message"
        raise EngineError(
            f"{' '.join(stage)} failed with status {done.returncode}: {said}\nInstall or build the pair again."
        )
    return done.stdout.decode(errors="replace")


def analyse_forms(analyser: Stage, forms: Sequence[str]) -> list[LexicalUnit | None]:
    """Analyse each form, with lemmas in the dictionary's own case. None for a form that is not one unit."""
    return unit_each(analyser, [escape(" ".join(form.split())) for form in forms], "-w")


def unit_each(dictionary: Stage, streams: Sequence[str], *options: str) -> list[LexicalUnit | None]:
    """Run a dictionary on each short stream. None where the output is not one unit."""
    if not streams:
        return []
    fenced = "".join([f"{stream.replace(_FENCE, '??')} {_FENCE}\n" for stream in streams])
    outputs = run_stage(dictionary, fenced, *options).split(_FENCE)[:-1]
    if len(outputs) != len(streams):
        raise EngineError(
            f"{' '.join(dictionary)} answered {len(outputs)} of {len(streams)} words. Build the pair again."
        )
    return list(map(sole_unit, outputs))


def run_batch(stages: Sequence[Stage], streams: Sequence[str]) -> list[str | None]:
    """Run the stages on each stream. None for a stream that crashes one; stages that cannot run at all raise."""
    if not streams:
        return []
    try:
        return list(_through(stages, streams))
    except EngineError:
        _through(stages, [".[]"])
        return _in_halves(stages, streams)


def _in_halves(stages: Sequence[Stage], streams: Sequence[str]) -> list[str | None]:
    if len(streams) == 1:
        return [None]
    outputs: list[str | None] = []
    for half in (streams[: len(streams) // 2], streams[len(streams) // 2 :]):
        try:
            outputs += _through(stages, half)
        except EngineError:
            outputs += _in_halves(stages, half)
    return outputs


def _through(stages: Sequence[Stage], streams: Sequence[str]) -> list[str]:
    # A numbered blank closes each stream, and proves at the end that none was cut short or took another's place.
    seals = [f"[\n{number}]" for number in range(len(streams))]
    items = [stream + seal for stream, seal in zip(streams, seals, strict=True)]
    for stage in stages:
        items = _tagged(stage, items) if program(stage) == "apertium-tagger" else _flushed(stage, items)
    if not all(map(str.endswith, items, seals)):
        raise EngineError(
            f"{' | '.join(map(program, stages))} lost part of its input. Install or build the pair again."
        )
    return [item.removesuffix(seal) for item, seal in zip(items, seals, strict=True)]


def _flushed(stage: Stage, items: Sequence[str], *options: str, with_warnings: bool = False) -> list[str]:
    if not items:
        return []
    outputs = run_stage(stage, "\0".join(items) + "\0", "-z", *options, with_warnings=with_warnings).split("\0")
    if len(outputs) < len(items):
        raise EngineError(f"{' '.join(stage)} stopped before the end of its input. Install or build the pair again.")
    return outputs[: len(items)]


def _tagged(tagger: Stage, items: Sequence[str]) -> list[str]:
    """Tag the items, giving a process of its own to each that would change how later ones are tagged.

    The HMM tagger narrows its class for unknown words for good when it meets a set of analyses that it was not
    trained on, and a flush does not undo that. With `-d` it says where this happens.
    """
    if len(items) == 1:
        return _flushed(tagger, items)
    reports = _flushed(tagger, items, "-d", with_warnings=True)
    apart = ["new ambiguity class" in report for report in reports]
    together = iter(_flushed(tagger, [item for item, alone in zip(items, apart, strict=True) if not alone]))
    return [_flushed(tagger, [item])[0] if alone else next(together) for item, alone in zip(items, apart, strict=True)]
