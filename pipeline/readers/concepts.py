"""What a termbase's module hands back."""

import re
from dataclasses import dataclass, field

from pipeline.system.locales import Locale

# memoQ says "NonTerm" of a forbidden term.
_WITHDRAWN = re.compile(
    r"deprecated|superseded|not.?recommended|obsolet[eoa]|forbidden|rejected|do.?not.?use|non.?term|prohibid[oa]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Concept:
    """One meaning with its terms in each locale, or with a `fault` a bad row."""

    place: str
    terms: dict[Locale, list[str]] = field(default_factory=dict)
    fault: str | None = None

    def add(self, locale: Locale, term: str, status: str = "") -> None:
        """Add a term, unless its status says that it is not to be used."""
        self.terms.setdefault(locale, []).extend([] if _WITHDRAWN.search(status) else [term])
