"""What keeps a suggestion from being recommended, whatever a trial finds."""

import pandas as pd

from pipeline.queue.ranking.evidence import has


def objections(evidence: pd.DataFrame, spelling: str | None = None) -> "pd.Series[str]":
    """Give each row the first objection that holds, as a sentence for the coder, or an empty string.

    `spelling` is the house spelling, if it is not the engine's. A row that a coder has edited meets no objection.
    """

    def trait(name: str) -> "pd.Series[bool]":
        return has(evidence, name) > 0

    reasons = {
        "The target is of another word class than the source.": trait("category-change"),
        "The target abbreviates what the source spells out.": trait("abbreviated"),
        "It is a free combination of words, not an expression.": ~trait("name")
        & (trait("very-long") | trait("coordination") | trait("determiner")),
    }
    found = pd.Series("", index=evidence.index)
    for reason, holds in reversed(reasons.items()):
        found = found.mask(holds & ~evidence.is_edited, reason)
    return found
