"""A compiled analyser or generator, as a dictionary of stems and paradigms."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

from paradigms.dictionary import Analysis, Inflection, Paradigm, lemma_and_tags
from pipeline.apertium.transducer import INPUT, OUTPUT, Position, Transducer
from pipeline.inflection import induction, word_paths
from pipeline.inflection.induction import InducedParadigm, induce, is_word, word_class
from pipeline.system.cache import cached, digest

_REMEMBERED = 50_000
_LONGEST_ANALYSIS = 200


class InducedDictionary:
    """Looks forms up in the transducer itself. The paradigms are induced when first needed, and cached by content."""

    def __init__(self, path: Path, *, is_generator: bool) -> None:
        self._transducer, self._surface = Transducer(path), OUTPUT if is_generator else INPUT
        code = induction.__file__, word_paths.__file__, __file__
        self.key = digest(self._transducer.key, str(is_generator), *map(Path, code))
        self._after, self._steps = lru_cache(_REMEMBERED)(self._walk), lru_cache(_REMEMBERED)(self._indexed)

    def paradigms(self) -> list[Paradigm]:
        return list(map(Paradigm, self._paradigms))

    def table(self, paradigm: str, parameters: tuple[tuple[str, str], ...] = ()) -> Sequence[Inflection]:
        return self._paradigms[paradigm].rows

    def members(self) -> Iterator[tuple[str, Paradigm]]:
        for name, paradigm in self._paradigms.items():
            yield from ((stem, Paradigm(name)) for stem in paradigm.stems)

    def named(self, name: str) -> InducedParadigm | None:
        """Find a paradigm by the word that it is named after, even if a newer pair names it after another."""
        if name in self._paradigms:
            return self._paradigms[name]
        model, _, category = name.rpartition("__")
        stem, current = self._members.get((model.replace("/", ""), category), ("", ""))
        return self._paradigms[current] if current and stem == model.partition("/")[0] else None

    def knows(self, form: str) -> bool:
        """Say whether the form is a word of the dictionary. A compound of two of its words is none."""
        return any(map(self._texts, _spellings(form)))

    def entries(self, lemma: str) -> list[str]:
        """Give the analyses of a lemma's own form."""
        return [text for text in self._texts(lemma) if lemma_and_tags(text)[0].replace("#", "") == lemma]

    def analyses(self, form: str, *, exact: bool = False) -> list[Analysis]:
        """Give every reading of the form. `exact` keeps to its own case, and leaves regular expressions out."""
        found = []
        for spelling in (form,) if exact else _spellings(form):
            for text in self._texts(spelling, with_patterns=not exact):
                lemma, tags = lemma_and_tags(text)
                stem, paradigm = self._members.get((lemma, word_class(tags)), (lemma, None))
                found.append(Analysis(lemma, tags, stem, paradigm, text))
        return list(dict.fromkeys(found))

    @cached_property
    def _paradigms(self) -> dict[str, InducedParadigm]:
        return cached("induced", self.key, lambda: induce(self._transducer, self._surface))

    @cached_property
    def _members(self) -> dict[tuple[str, str], tuple[str, str]]:
        return {
            (stem + paradigm.lemma_ending, paradigm.word_class): (stem, name)
            for name, paradigm in self._paradigms.items()
            for stem in paradigm.stems
        }

    def _texts(self, form: str, with_patterns: bool = True) -> list[str]:
        if len(form) > _LONGEST_ANALYSIS:
            return []
        texts = (
            text.replace("<compound-R>", "") for text in self._transducer.outputs(self._after(form, with_patterns))
        )
        return list(dict.fromkeys(filter(is_word, texts)))

    def _walk(self, form: str, with_patterns: bool) -> list[Position]:
        """Read a form. Forms share their beginnings, so the positions after each are remembered."""
        if not form:
            positions = [(state, "") for state in self._transducer.starts]
        else:
            before, letter = self._after(form[:-1], with_patterns), form[-1]
            positions = [(to, text + more) for at, text in before for more, to in self._steps(at).get(letter, ())]
        if not with_patterns:
            positions = [each for each in positions if each[0] not in self._transducer.loops]
        seen = set(positions)
        for at, text in positions:
            for more, to in self._steps(at).get("", ()):
                if (reached := (to, text + more)) not in seen and len(text) < _LONGEST_ANALYSIS:
                    seen.add(reached)
                    positions.append(reached)
        return positions

    def _indexed(self, state: int) -> dict[str, list[tuple[str, int]]]:
        """Index a state's arcs by the letter that they read. A generator's `~` and variant tags are no letters."""
        index: dict[str, list[tuple[str, int]]] = {}
        for left, right, following in self._transducer.read_arcs(state):
            letter, symbol = (left, right) if self._surface == INPUT else (right, left)
            index.setdefault(letter if len(letter) == 1 and letter != "~" else "", []).append((symbol, following))
        return index


def _spellings(form: str) -> list[str]:
    """List the spellings that `lt-proc` would match: a capital also stands for its small letter."""
    if form.islower():
        return [form]
    return list(dict.fromkeys([form, form[:1].lower() + form[1:], form.lower(), form[:1] + form[1:].lower()]))
