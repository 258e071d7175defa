"""Which of a file's languages and regions are read. Two regions of one language are never mixed unasked."""

from collections.abc import Collection, Iterator

from pipeline.errors import InputError
from pipeline.readers.known_labels import Pair, known_labels
from pipeline.readers.records import Notice, ReadOptions
from pipeline.system.locales import Locale, Locales

_EXAMPLES = ("{locale}-{target}", "{source}-{locale}")


def fitting(wanted: Locale, offered: Collection[Locale]) -> list[Locale]:
    """The offered locales that can be the wanted one. One with no region serves only where no other does."""
    agreeing = [locale for locale in dict.fromkeys(offered) if wanted.agrees_with(locale)]
    return [locale for locale in agreeing if bool(locale.region) == bool(wanted.region)] or agreeing


def region_needed(side: int, held: Collection[Locale], pair: Pair) -> str:
    """Ask for the region of the source (side 0) or the target (side 1)."""
    names = sorted(map(str, held))
    example = _EXAMPLES[side].format(locale=names[0], source=pair[0], target=pair[1])
    return f"it has both {' and '.join(names)}. Say which to read with --pair, as in --pair {example}."


def region_missing(wanted: Locale, held: Collection[Locale]) -> str:
    return f"it has {', '.join(sorted(map(str, held)))} and nothing for {wanted}. Check --pair."


class RegionFilter:
    """Chooses each unit's source and target among its locales, during one pass through a file."""

    def __init__(self, name: str, pair: Pair, options: ReadOptions) -> None:
        asked = known_labels(options).locales(options.pair) or (Locale(""), Locale(""))
        self._name, self._pair = name, pair
        self._wanted = [own if own.language == code else Locale(code) for own, code in zip(asked, pair, strict=True)]
        self._read: tuple[set[Locale], set[Locale]] = (set(), set())
        self._passed: tuple[set[Locale], set[Locale]] = (set(), set())

    def choose(self, sources: Collection[Locale], targets: Collection[Locale]) -> Locales | None:
        """The locales to read, or None if the unit lacks one. Raises InputError where a region must be named."""
        offered = [
            [locale for locale in locales if locale.language == code]
            for locales, code in zip((sources, targets), self._pair, strict=True)
        ]
        if not all(offered):
            return None
        fits = [fitting(wanted, locales) for wanted, locales in zip(self._wanted, offered, strict=True)]
        for side in (0, 1):
            if not fits[side]:
                self._passed[side].update(offered[side])
                return None
        for side in (0, 1):
            self._read[side].update(locale for locale in fits[side] if locale.region)
            # Sources of several regions are all true of their language. Targets would contradict each other.
            if _differ(rivals := self._read[1] if side else fits[0]):
                raise InputError(f"{self._name}: {region_needed(side, rivals, self._pair)}")
            self._read[side].add(fits[side][0])
        return fits[0][0], fits[1][0]

    def finish(self) -> Iterator[Notice]:
        """Say what was left out or mixed. Raises InputError if the file has nothing in the region asked for."""
        for wanted, passed in zip(self._wanted, self._passed, strict=True):
            if passed and not self._read[1]:
                raise InputError(f"{self._name}: {region_missing(wanted, passed)}")
            if passed:
                yield Notice(f"units in {', '.join(sorted(map(str, passed)))} and not in {wanted} were not read.")
        if _differ(self._read[0]):
            mixed = [locale for locale in self._read[0] if locale.region]
            yield Notice(f"sources of several regions were read: {region_needed(0, mixed, self._pair)}")


def _differ(locales: Collection[Locale]) -> bool:
    return len(locales) > 1 and not all(one.agrees_with(other) for one in locales for other in locales)
