"""Keep the units of one MT engine, in a file that names the engine of each."""

from collections import Counter
from collections.abc import Iterator

from pipeline.errors import InputError
from pipeline.readers.cleaning import counted, plain_words
from pipeline.readers.records import Unit

_ENGINES_NAMED = 8


class EngineFilter:
    """Applies `--engine` during one pass through a job, and counts the engines that it meets."""

    def __init__(self, name: str, wanted: str | None) -> None:
        self._name, self._wanted = name, wanted
        self._letters = "".join(plain_words(wanted or ""))
        self._met: Counter[str] = Counter()
        self._kept = self._dropped = 0

    def keeps(self, unit: Unit) -> bool:
        """Whether a unit is read. Any part of an engine's name will do: "deepl" keeps "MT / DeepL"."""
        engine = unit.engine if unit.mt else ""
        if engine:
            self._met[engine] += 1
        if not self._wanted or unit.fault:
            return True
        is_kept = self._letters in "".join(plain_words(engine))
        self._kept += is_kept
        self._dropped += not is_kept
        return is_kept

    def finish(self) -> Iterator[str]:
        """Yield a warning of what was left out or mixed. Raises InputError if the engine made none of the MT."""
        met = ", ".join(f"{engine} ({count:,})" for engine, count in self._met.most_common(_ENGINES_NAMED))
        if self._dropped and not self._kept:
            held = f"its engines are {met}" if met else "it names no engine"
            raise InputError(f"{self._name}: {held}, so it has nothing from {self._wanted}. Check --engine.")
        if self._dropped:
            yield f"left out {counted(self._dropped, 'segment')} with no MT from {self._wanted}."
        elif len(self._met) > 1 and not self._wanted:
            yield f"the MT is from several engines: {met}. Keep one with --engine."
