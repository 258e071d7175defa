"""Tagging a sentence again only where an entry changed its analyses."""

from collections.abc import Callable, Collection, Iterable, Sequence

from pipeline.apertium.modes import Stage, program
from pipeline.apertium.stream import split_units

Runner = Callable[[Stage, Iterable[str]], dict[str, str]]

_OTHER_MODELS = {"-x", "-u", "-w", "--perceptron", "--unigram", "--sliding-window"}


def retag(tagger: Stage, streams: Collection[str], changes: Collection[tuple[str, str]], run: Runner) -> dict[str, str]:
    """Tag the streams, and the second of each change, whose first is one of them.

    The HMM tagger's choices never reach past a word with one analysis, so the stretch between two such words is enough.
    It is slow on sentences with a set of analyses that it was not trained on, and few stretches have one.
    """
    changes = [(old, new) for old, new in changes if old != new]
    if program(tagger) != "apertium-tagger" or not _OTHER_MODELS.isdisjoint(tagger):
        return run(tagger, [*streams, *(new for _, new in changes)])
    tagged = run(tagger, streams)
    windows = {
        new: (old, *_window(split_units(old), split_units(new))) for old, new in sorted(changes) if old in tagged
    }
    stretches = run(tagger, [stretch for _, _, stretch, _ in windows.values()])
    for new, (old, start, stretch, kept) in windows.items():
        if stretch in stretches:
            pieces = split_units(tagged[old])
            tagged[new] = "".join([*pieces[:start], stretches[stretch], *pieces[len(pieces) - kept :]])
    return tagged


def _window(old: Sequence[str], new: Sequence[str]) -> tuple[int, str, int]:
    """How many pieces stay at the start, the stretch to tag, and how many stay at the end."""
    shortest = min(len(old), len(new))
    start = next((place for place in range(shortest) if old[place] != new[place]), shortest)
    kept = next((place for place in range(shortest - start) if old[-1 - place] != new[-1 - place]), shortest - start)
    first = next((place for place in reversed(range(1, start, 2)) if _is_certain(new[place])), 0)
    following = range((len(new) - kept) | 1, len(new), 2)
    end = next((place + 1 for place in following if _is_certain(new[place])), len(new))
    return first, "".join(new[first:end]), len(new) - end


def _is_certain(unit: str) -> bool:
    return unit.count("/") == 1 and "/*" not in unit
