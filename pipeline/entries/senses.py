"""One word with one translation, and the tags that each of its forms gets."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from pipeline.entries.agreement import fit_to_translate, forms_meant, unmodelled
from pipeline.entries.grammar import Forms, Model, PairGrammar
from pipeline.entries.lexemes import GENDERS, VERBS, Lexeme, Tags, tag_among, visible
from pipeline.entries.words import TaggedLexeme, is_acronym


@dataclass(frozen=True)
class Sense:
    """A translation. `gender` is that of the target as it was seen, and `numbers` are those that change."""

    source: Lexeme
    target: Lexeme
    grammar: PairGrammar = field(compare=False)
    gender: str | None = None
    numbers: tuple[tuple[str, str], ...] = ()
    seen: tuple[Tags, Tags] = ((), ())
    """The tags of the forms in which the two words were seen."""
    attempt: int = 0
    """Which of its models it follows. A proof moves on to the next if one fails."""
    extra_forms: Lexeme | None = None
    """Forms of the target under tags that the transfer rules ask for and that its table lacks."""

    @cached_property
    def models(self) -> list[Model]:
        return self.grammar.models_for(self.source.table.free_tags, self._forms)

    @property
    def model(self) -> Model | None:
        return self.models[min(self.attempt, len(self.models) - 1)] if self.models else None

    @property
    def seen_tags(self) -> Tags:
        """The tags of the source's form that was seen, or of the first if it has been retagged since."""
        free = self.source.table.free_tags
        return self.seen[0] if self.seen[0] in free else free[0]

    def tags(self) -> dict[Tags, Tags]:
        """Map the tags of each of the source's forms to the target's."""
        source, numbers = self.source.table, dict(self.numbers)
        asked = {tags: tuple(numbers.get(tag, tag) for tag in tags) for tags in source.tags}
        if model := self.model:
            return {tags: model.applied(each, source.free_tags, self._forms) for tags, each in asked.items()}
        forms = self._forms if self.grammar.knows_target_forms else None
        return {tags: unmodelled(each, source, self.target.table, forms) for tags, each in asked.items()}

    @cached_property
    def _forms(self) -> Forms:
        return forms_meant(self.source.table, self.target.table, self.gender)


def sense_of(
    ours: TaggedLexeme, theirs: TaggedLexeme, grammar: PairGrammar, numbers: tuple[tuple[str, str], ...] = ()
) -> Sense:
    source, target = (word.made_safe() for word in fit_to_translate(ours.lexeme, theirs.lexeme, grammar))
    # The generator copies the source's capitals, unless the first two characters of the lemma have no case.
    shouts = is_acronym(source.citation.split(" ")[0]) and not target.citation.isupper()
    if target.pos not in VERBS and (shouts or (source.head[0].isupper() and target.head[0].islower())):
        target = replace(target, is_new=True, key=f"__{target.head.lower()}")
    elif target.is_new and target.pos == "n" and not target.head.islower() and not target.head.isupper():
        # Transfer rules change a noun's case as they move it, and only a lemma in small letters matches any.
        target = replace(target, key=target.head.lower())
    seen = visible(ours.tags), visible(theirs.tags)
    return Sense(source, target, grammar, tag_among(GENDERS, theirs.tags), numbers, seen)
