"""The measures that the benchmarks report, a module each. docs/benchmarks.md defines them.

They reach lexglean only through its public API, so that a fault in its readers or its tokeniser cannot hide itself.
"""

from collections.abc import Iterable

from lexglean import Excerpt


def share(verdicts: Iterable[bool]) -> float | None:
    """The share of true verdicts to three decimals, or None if there is no verdict."""
    listed = list(verdicts)
    return round(sum(listed) / len(listed), 3) if listed else None


def spanned(excerpt: Excerpt) -> str:
    """The words that an occurrence points at on one side of its segment."""
    return " ".join(excerpt.text[slice(*span)] for span in excerpt.spans)
