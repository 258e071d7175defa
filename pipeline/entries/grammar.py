"""A pair's grammar, as its dictionaries show it: the tags of a new entry are those of a pair of words like its own."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from math import log
from pathlib import Path

from pipeline.entries.dictionaries import Bilingual, Dictionaries, WordSource
from pipeline.entries.lexemes import GENDERS, NOUNS, NUMBERS, VERBS, Tags, category_of, common_start
from pipeline.entries.patterns import Lines, TagPattern
from pipeline.system.cache import cached, digest

Forms = tuple[Tags, ...]
"""The tags of each form of a word."""

# A model's cost counts the tags in which its words differ from ours. These are in the same unit.
_FOR_BEING_COMMON = 0.3
_FOR_CHANGING_INFLECTION = 3.0
_FOR_ANOTHER_CLASS = 4.0
_MODELS_TRIED = 3
# Tags that fewer word pairs have may be a slip.
_USUAL = 5


@dataclass(frozen=True)
class Model:
    """Two words of the pair and the entries that join them. `uses` estimates how many word pairs are just like them."""

    source: Forms
    target: Forms
    lines: Lines
    lemma: str
    """One such source word."""
    citation: Forms
    """Its forms that are spelled as its lemma is."""
    uses: float

    def translated(self, tags: Tags) -> Tags | None:
        """Do as `lt-proc -b` does: the entry that names the most tags replaces those, and the rest pass."""
        for depth in range(len(tags), 0, -1):
            if right := self._rights.get(tags[:depth]):
                return right + tags[depth:]
        return None

    def counterpart(self, tags: Tags, source: Forms) -> Tags:
        """The model's form that stands for a form of our source word."""
        return _lexical(self.source) + tags[len(_lexical(source)) :]

    def applied(self, tags: Tags, source: Forms, target: Forms) -> Tags:
        """Give the tags that a form of our source word gets, with what is lexical in our words put in."""
        theirs = self.counterpart(tags, source)
        own, old = _lexical(target), _lexical(self.target)
        if (right := self.translated(theirs)) is None:
            return nearest(own + tags[len(_lexical(source)) :], target)
        if right[: len(old)] == old:
            found = own + right[len(old) :]
        else:
            renamed = dict(zip(old, own, strict=False))
            found = tuple(renamed.get(tag, tag) for tag in right)
        # What the model's target cannot generate either is for the transfer rules to finish: `GD`, `ND`, a tense.
        should_generate = right in self.target or (theirs not in self.source and self._is_literal)
        return nearest(found, target) if should_generate else found

    @cached_property
    def oddity(self) -> float:
        """How little the model is to be followed, whatever the words: it is rare, or it changes a form needlessly."""
        kept = inventory(self.target) - {*_lexical(self.source)}
        changed = sum(bool(kept.intersection(tags) - {*(self.translated(tags) or ())}) for tags in self.source)
        return _FOR_CHANGING_INFLECTION * changed / len(self.source) - _FOR_BEING_COMMON * log(self.uses)

    @cached_property
    def _rights(self) -> dict[Tags, Tags]:
        return dict(reversed(self.lines))

    @cached_property
    def _is_literal(self) -> bool:
        return 2 * sum(self.translated(tags) in self.target for tags in self.source) > len(self.source)


class PairGrammar:
    """Finds the models for new entries."""

    def __init__(self, source: WordSource, target: WordSource, bilingual: Bilingual) -> None:
        self._source, self._target, self._bilingual = source, target, bilingual
        self._models = cache(self._load)
        self.models_for = cache(self._models_for)
        self.like_the_pairs = cache(self._like_the_pairs)

    @property
    def knows_target_forms(self) -> bool:
        return not self._target.is_empty

    def _models_for(self, source: Forms, target: Forms) -> list[Model]:
        """The best few models for two words that would write them differently, the best first."""

        def cost(model: Model) -> float:
            other_class = _FOR_ANOTHER_CLASS * (model.target[0][0] != target[0][0])
            return _distance(source, model.source) + _distance(target, model.target) + other_class + model.oddity

        distinct: dict[Forms, Model] = {}
        for model in sorted(self._models(source[0][0]), key=cost)[: 4 * _MODELS_TRIED]:
            distinct.setdefault(tuple(model.applied(tags, source, target) for tags in source), model)
        return list(distinct.values())[:_MODELS_TRIED]

    def _like_the_pairs(self, forms: Forms, source: Forms | None = None) -> Forms:
        """Tag a word that does not inflect as the pair tags those most like it. With a `source`, it is a target.

        A source gets the tags of a lemma. A target gets all that agree with its own, since transfer may ask for any.
        """
        pos, given = forms[0][0], inventory(forms)
        models = [each for each in self._models((source or forms)[0][0]) if not source or each.target[0][0] == pos]
        sides = [model.target if source else model.source for model in models]
        usual = [side for side, model in zip(sides, models, strict=True) if model.uses >= _USUAL]
        if forms in usual or (not source and any({*forms} <= {*side} for side in usual)):
            return forms

        def cost(place: int) -> float:
            model, missing = models[place], given - inventory(sides[place])
            unlike = _distance(source, model.source) / 2 if source else 0
            return len(missing) + len(missing & GENDERS) + unlike + model.oddity

        if (best := min(range(len(models)), key=cost, default=None)) is None:
            return forms
        offered = sides[best] if source else models[best].citation or sides[best]
        most = max(len(given.intersection(tags)) for tags in offered)
        agreeing = tuple(tags for tags in offered if len(given.intersection(tags)) == most)
        return agreeing if source else tuple(tags for tags in agreeing if len(tags) == min(map(len, agreeing)))

    def _load(self, pos: str) -> list[Model]:
        def learnt() -> list[Model]:
            return [model for pattern in self._bilingual.patterns.get(pos, ()) for model in self._models_of(pattern)]

        keys = self._source.key, self._target.key, self._bilingual.key
        code = (Path(__file__).with_stem(name) for name in ("grammar", "patterns", "lexemes", "compiled_dictionaries"))
        return cached(f"grammar-{digest(pos)[:6]}", digest(*keys, *code), learnt) if all(keys) else learnt()

    def _models_of(self, pattern: TagPattern) -> Iterator[Model]:
        """One model for each way in which the pattern's examples inflect."""
        lefts, rights = zip(*pattern.lines, strict=True)
        counts, first = Counter[tuple[Forms, Forms]](), dict[tuple[Forms, Forms], tuple[str, Forms]]()
        for left, right in pattern.examples:
            ours = self._source.lexeme(left, lefts[0][0])
            if not ours or not (theirs := self._target.lexeme(right, rights[0][0])):
                continue
            source = tuple(tags for tags in ours.table.free_tags if any(tags[: len(each)] == each for each in lefts))
            target = _of_class(theirs.table.tags, rights[0])
            if source:
                counts[source, target] += 1
                spelled = {row.visible_tags for row in ours.rows_of(left)}
                first.setdefault((source, target), (left, tuple(tags for tags in source if tags in spelled)))
        for shape, count in counts.items():
            yield Model(*shape, pattern.lines, *first[shape], pattern.uses * count / len(pattern.examples))


def grammar_of(dictionaries: Dictionaries) -> PairGrammar:
    return _grammar(dictionaries.source.lexicon, dictionaries.target.lexicon, dictionaries.bilingual)


_grammar = lru_cache(maxsize=4)(PairGrammar)


def nearest(tags: Tags, forms: Forms) -> Tags:
    """Find the form that has the most of these tags and the fewest others. In a tie the singular wins."""
    if tags in forms:
        return tags
    wanted = {*tags}
    return min(forms, key=lambda form: (-len(wanted.intersection(form)), len({*form} - wanted), "sg" not in form))


@lru_cache(maxsize=1 << 13)
def inventory(forms: Forms) -> frozenset[str]:
    return frozenset(tag for tags in forms for tag in tags)


def _of_class(forms: Forms, tags: Tags) -> Forms:
    """Keep to one of the nouns or names that share a lemma, such as a town and a surname."""
    same = (form for form in forms if tags[0] in NOUNS and category_of(form) == category_of(tags))
    return tuple(same) or forms


@lru_cache(maxsize=1 << 13)
def _lexical(forms: Forms) -> Tags:
    """The tags that begin every form and say nothing of its number: a noun's gender, a verb's aspect."""
    shared = common_start(forms)
    if len(forms) == 1 and shared[0] in VERBS:
        return shared[:1]
    return shared[: next((place for place, tag in enumerate(shared) if tag in NUMBERS), None)]


def _distance(ours: Forms, theirs: Forms) -> float:
    """Count the tags that only one of two words has, or that are lexical in only one."""
    if ours == theirs:
        return 0.0
    differing = (inventory(ours) ^ inventory(theirs)) | ({*_lexical(ours)} ^ {*_lexical(theirs)})
    return len(differing) + abs(len(ours) - len(theirs)) / max(len(ours), len(theirs))
