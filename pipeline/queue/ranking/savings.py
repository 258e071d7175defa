"""How much editing an entry would save."""

import numpy as np

from pipeline.queue.ranking.evidence import Evidence, Numbers

_CORPUS_OCCURRENCE = 0.25
_NO_EDIT = 0.25
_NO_NEW_WORD = 0.6
_EXPLAINED = 0.35


def savings(evidence: Evidence, acceptance: Numbers) -> Numbers:
    """Edits expected in as much text again as has been seen, less those that the entry would cause.

    One occurrence says little of the next, so half of one is taken off (absolute discounting).
    """
    recurrence = evidence.seen - 0.5 + _CORPUS_OCCURRENCE * np.sqrt(evidence.support) * (1 - evidence.unedited) ** 2
    net = evidence.consistency / (evidence.consistency + evidence.contradiction)
    size = np.where(evidence.has("unedited"), _NO_EDIT, np.where(evidence.has("same-words"), _NO_NEW_WORD, 1))
    found: Numbers = recurrence * net * size * (1 - (1 - _EXPLAINED) * _explained(evidence, acceptance))
    return found


def trial_factor(evidence: Evidence) -> Numbers:
    """1 before a trial; up to 1.5 for an entry that only helped, and towards 0 for one that only harmed."""
    better, worse = (np.nan_to_num(evidence.numbers(name)) for name in ("trial_better", "trial_worse"))
    found: Numbers = 1.5 * (better + 2) / (better + 3 * worse + 3)
    return found


def _explained(evidence: Evidence, acceptance: Numbers) -> Numbers:
    """How surely entries for single words would make all of a phrase's changes without it."""
    changes, sources = evidence.values("changes"), evidence.values("source_key")
    single = {
        changes[row]: float(acceptance[row])
        for row in range(evidence.size)
        if changes[row] == f"{sources[row]}>{evidence.values('target_key')[row]}"
    }
    return np.array(
        [
            min((single.get(change, 0.0) for change in these.split()), default=0.0) if " " in source else 0.0
            for these, source in zip(changes, sources, strict=True)
        ]
    )
