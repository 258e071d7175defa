"""Whether a mode runs, and whether entries can be added to it."""

from collections.abc import Sequence
from pathlib import Path

from pipeline.apertium.batches import run_batch, run_stage
from pipeline.apertium.modes import Mode, Stage, program
from pipeline.apertium.stream import deformat
from pipeline.errors import EngineError

# A tagger consults its model only where it has a choice, so a broken one still passes words that it does not know.
_AMBIGUOUS = "^x/x<n><sg>/x<vblex><inf>$ ^y/y<n><sg>/y<adj>$^./.<sent>$"


def check_runs(mode: Mode) -> None:
    """Run each stage, and raise an error that names the first to fail. `apertium` itself exits 0 when one crashes."""
    stream = "a 1.[]"
    for stage in mode.stages:
        try:
            if lost := next((word for word in stage[1:] if word.startswith("/") and not Path(word).exists()), None):
                raise EngineError(f"{lost} is missing. Install or build the pair again.")
            stream = run_stage(stage, stream)
            if not stream.strip():
                raise EngineError(f"{' '.join(stage)} prints nothing. Install or build the pair again.")
            if program(stage) == "apertium-tagger" and not tagger_runs(stage):
                raise EngineError(
                    f"apertium-tagger crashes on ambiguous words with the model {stage[-1]}, so `apertium {mode.name}` "
                    "prints nothing for most texts. The pair needs a model that this version of Apertium can use."
                )
        except EngineError as error:
            raise EngineError(f"The mode {mode.name} does not run: {error}") from error


def why_unreliable(mode: Mode, common_words: Sequence[str]) -> str | None:
    """Say how a mode that runs fails on its language's commonest words, or give None if it translates them."""
    output = run_batch(mode.stages, [deformat(" , ".join(common_words))])[0]
    if output is None:
        return "crashes on the language's commonest words. No entry can be tried in a sentence that crashes it"
    marked = sum(not {"#", "@"}.isdisjoint(word[:2]) for word in output.split()) / max(len(common_words), 1)
    if marked > 1 / 3:
        return (
            f"marks {marked:.0%} of the language's commonest words with # or @. "
            "Its rules do not fit its dictionaries, so many new entries will fail their proof"
        )
    return None


def tagger_runs(tagger: Stage) -> bool:
    try:
        return "<sent>" in run_stage(tagger, _AMBIGUOUS)
    except EngineError:
        return False


def why_not_extensible(mode: Mode) -> str | None:
    """Say why entries cannot be added to a mode's dictionaries, or give None if they can."""
    if program(mode.analyser) != "lt-proc":
        return f"its analyser is run by {program(mode.analyser)}, and only dictionaries that lt-proc runs take entries"
    try:
        _ = mode.generator
    except EngineError:
        after = [program(stage) for stage in mode.stages[mode.stages.index(mode.bilingual) :]]
        if other := next((name for name in after if name.startswith("hfst")), None):
            return f"its generator is run by {other}, and only dictionaries that lt-proc runs take entries"
        return "it has no generator that lt-proc runs"
    return None
