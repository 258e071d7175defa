"""Running a stage once for each distinct chunk or word, since a trial's sentences differ in only a few."""

from collections.abc import Callable, Sequence

from pipeline.apertium.modes import Stage
from pipeline.trial.retagging import Runner

_CHECKED_ONE_IN = 20


def piecewise(stage: Stage, streams: Sequence[str], split: Callable[[str], list[str]], run: Runner) -> dict[str, str]:
    """The stage's output for each stream. `split` puts what the stage works on at the odd places.

    A pair's rules may carry a variable from one chunk to the next. So some streams are also run whole, and if one
    comes out otherwise, all are.
    """
    pieces = {stream: split(stream) for stream in streams}
    done = run(stage, (piece for each in pieces.values() for piece in each[1::2]))
    joined = {}
    for stream, each in pieces.items():
        outputs = [done[piece] for piece in each[1::2] if piece in done]
        if len(outputs) == len(each) // 2:
            joined[stream] = "".join([*map(str.__add__, each[::2], outputs), each[-1]])
    checked = streams[::_CHECKED_ONE_IN]
    whole = run(stage, checked)
    return joined if all(joined.get(stream) == whole.get(stream) for stream in checked) else run(stage, streams)
