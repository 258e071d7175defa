"""Many entries as one set of additions, which neither repeat nor undo each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pipeline.entries.defaults import Precedence
from pipeline.entries.dictionaries import Bilingual
from pipeline.entries.exceptions import Exemption
from pipeline.entries.left_out import LeftOut
from pipeline.entries.lexemes import Lexeme, Tags, tag_text
from pipeline.entries.plan import Entry, Slot
from pipeline.entries.senses import Sense

# `lt-proc` lists the lightest translation first, and transfer takes the first. The pair's own weigh nothing.
DEFAULT, OLD_DEFAULT, OLD, SELECTED = -1.0, 0.0, 0.5, 1.0


class BilingualLine(NamedTuple):
    """An entry of the bilingual dictionary, with both sides as the stream has them."""

    left: str
    right: str
    weight: float


class Match(NamedTuple):
    lemmas: tuple[str, ...]
    tags: str = ""
    select: str = ""


class SelectionRule(NamedTuple):
    matches: tuple[Match, ...]
    gap: int = 0
    precedence: Precedence | None = None
    """That of a default. A rule with none runs before the pair's own, which then find nothing left to choose."""


@dataclass
class Additions:
    """What entries add to each dictionary and to the rules, each with the id of the first suggestion that needs it."""

    source: dict[Lexeme, int] = field(default_factory=dict)
    target: dict[Lexeme, int] = field(default_factory=dict)
    lines: dict[BilingualLine, int] = field(default_factory=dict)
    rules: dict[SelectionRule, int] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)


class _Claim(NamedTuple):
    id: int
    sense: Sense
    is_default: bool


def assemble(entries: Iterable[Entry], bilingual: Bilingual, *, alone: bool = False) -> Additions:
    """Join entries into one set of additions. Of two defaults for a word, the earlier wins and the later is left out.

    `alone` repeats the pair's own translations, so that the lines answer for their words with no dictionary behind.
    """
    found = Additions()
    sources, targets = _NewLexemes(found.source), _NewLexemes(found.target)
    claims: dict[tuple[str, str], list[_Claim]] = defaultdict(list)
    defaults: dict[tuple[str, str], _Claim] = {}
    settled = []
    # A word's own entry says better how it inflects than one for which it is only the context.
    for entry in sorted(entries, key=lambda entry: (entry.request.status != "accepted", bool(entry.context))):
        number, first = entry.request.id, entry.senses[0]
        rival = None if entry.context else defaults.get(_key(first.source))
        if rival and rival.sense.target.citation != first.target.citation:
            why = f"Suggestion {rival.id} makes '{rival.sense.target.citation}' its translation. Reopen one of the two."
            found.left_out.append(entry.request.left_out(why))
            continue
        senses = [
            replace(s, source=sources.add(s.source, number), target=targets.add(s.target, number)) for s in entry.senses
        ]
        for sense in senses:
            if sense.extra_forms:
                found.target.setdefault(sense.extra_forms, number)
            claims[_key(sense.source)].append(claim := _Claim(number, sense, not entry.context))
            if claim.is_default:
                defaults.setdefault(_key(sense.source), claim)
        found.entries.append(entry)
        settled.append((entry, senses))
        for sense in entry.kin:
            if _key(sense.source) not in defaults:
                sense = replace(sense, target=targets.add(sense.target, number))
                claims[_key(sense.source)].append(_Claim(number, sense, True))
                settled.append((entry, [sense]))
    contested = set()
    for key, these in claims.items():
        for line, number in _lines(these, bilingual, alone):
            found.lines.setdefault(line, number)
        if len({claim.sense.target.lemma for claim in these} | _old_lemmas(these[0].sense.source, bilingual)) > 1:
            contested.add(key)
    for entry, senses in settled:
        if any(_key(sense.source) in contested for sense in senses):
            rule = _rule(entry, senses, contested)
            for each in (rule, *(_exception(rule.matches[0], exemption) for exemption in entry.exemptions)):
                found.rules.setdefault(each, entry.request.id)
    return found


def rules_by_place(rules: Mapping[SelectionRule, int]) -> dict[int | None, dict[SelectionRule, int]]:
    """Group rules by the place of their precedence."""
    groups: dict[int | None, dict[SelectionRule, int]] = {}
    for rule, number in rules.items():
        groups.setdefault(rule.precedence.place if rule.precedence else None, {})[rule] = number
    return groups


class _NewLexemes:
    """Keeps the first table of each new lemma, since two would make the generator write both forms."""

    def __init__(self, new: dict[Lexeme, int]) -> None:
        self._new = new
        self._by_key: dict[tuple[str, str], Lexeme] = {}

    def add(self, lexeme: Lexeme, number: int) -> Lexeme:
        if not lexeme.is_new:
            return lexeme
        lexeme = self._by_key.setdefault(_key(lexeme), lexeme)
        self._new.setdefault(lexeme, number)
        return lexeme


def _key(lexeme: Lexeme) -> tuple[str, str]:
    """A queue is left out of it, since "norma# de higiene" and "norma de higiene" have the same forms."""
    return (lexeme.head + lexeme.queue).lower(), lexeme.pos


def _old_lemmas(source: Lexeme, bilingual: Bilingual) -> set[str]:
    return {_lemma(right) for tags in source.table.tags for right in bilingual.translations(source.lemma, tags)[1]}


def _lemma(right: str) -> str:
    return right.partition("<")[0]


def _lines(claims: Sequence[_Claim], bilingual: Bilingual, alone: bool) -> Iterator[tuple[BilingualLine, int]]:
    """Write one source word's bilingual lines. `lt-proc` heeds only the entries that name the most tags. So all of a
    word's translations must name as many, and where ours need more than the pair's own, those are repeated.
    """
    for lemma in dict.fromkeys(claim.sense.source.lemma for claim in claims):
        these = [(claim, claim.sense.tags()) for claim in claims if claim.sense.source.lemma == lemma]
        written: dict[Tags, Tags] = {}
        for tags in sorted({tags for _, mapping in these for tags in mapping}):
            old_depth, olds = bilingual.translations(lemma, tags)
            fitting = [depth for depth in range(old_depth, len(tags)) if tags[:depth] in written]
            if len(these) == 1 and fitting and written[tags[: fitting[-1]]] + tags[fitting[-1] :] == these[0][1][tags]:
                continue
            news: dict[str, tuple[_Claim, dict[Tags, Tags]]] = {}
            for claim, mapping in these:
                if tags in mapping:
                    news.setdefault(claim.sense.target.lemma, (claim, mapping))
            # Where the pair has the translation already, its tags are those that its rules were written for.
            kept = {_lemma(old) for old in olds for claim, _ in news.values() if _is_usable(old, claim.sense.target)}
            news = {target: each for target, each in news.items() if target not in kept}
            if not news:
                continue
            # A word's only translation may have a general line, and longer ones for the exceptions to that.
            least = fitting[-1] + 1 if fitting and len(these) == 1 else old_depth
            depth = max(_depth(tags, mapping, least, len(these) == 1 and not fitting) for _, mapping in news.values())
            left, passed = lemma + tag_text(tags[:depth]), len(tags) - depth
            written[tags[:depth]] = next(iter(news.values()))[1][tags][: -passed or None]
            for place, (target, (claim, mapping)) in enumerate(news.items()):
                weight = (DEFAULT if olds else OLD_DEFAULT) if claim.is_default or not (olds or place) else SELECTED
                yield BilingualLine(left, target + tag_text(mapping[tags][: -passed or None]), weight), claim.id
            for place, old in enumerate(olds if depth > old_depth or alone else ()):
                right = old + tag_text(tags[old_depth:depth])
                yield BilingualLine(left, right, OLD if place else OLD_DEFAULT), claim.id


def _is_usable(old: str, target: Lexeme) -> bool:
    return old.startswith(f"{target.lemma}<{target.pos}>") and not target.is_new


def _depth(tags: Tags, mapping: dict[Tags, Tags], least: int, allows_exceptions: bool) -> int:
    """The fewest tags that an entry must name to pass on the rest unchanged, for all or most forms that it fits."""
    for depth in range(max(least, 1), len(tags)):
        opening = mapping[tags][: depth - len(tags)]
        alike = [each for each in mapping if each[:depth] == tags[:depth]]
        odd = [each for each in alike if mapping[each] != opening + each[depth:]]
        if opening and (not odd or (allows_exceptions and 3 * len(odd) < len(alike) and tags[:depth] not in odd)):
            return depth
    return len(tags)


def _rule(entry: Entry, senses: Sequence[Sense], contested: set[tuple[str, str]]) -> SelectionRule:
    if not entry.context:
        source = senses[0].source
        tags = source.pos if source.table.tags == ((source.pos,),) else f"{source.pos}.*"
        # A word such as an English adjective has both bare and longer tags, which no one pattern matches.
        tags += f" {source.pos}" * (tags != source.pos and (source.pos,) in source.table.tags)
        return SelectionRule((Match((source.lemma,), tags, senses[0].target.lemma),), precedence=entry.precedence)
    matches = (_match(slot, sense, contested) for slot, sense in zip(entry.context, senses, strict=True))
    return SelectionRule(tuple(matches), entry.gap)


def _exception(default: Match, exemption: Exemption) -> SelectionRule:
    matches = Match(exemption.lemmas), default._replace(select=exemption.old)
    return SelectionRule(matches if exemption.side == "before" else matches[::-1], exemption.gap)


def _match(slot: Slot, sense: Sense, contested: set[tuple[str, str]]) -> Match:
    lemmas = tuple(dict.fromkeys([sense.source.lemma, *slot.lemmas[1:]]))
    return Match(lemmas, select=sense.target.lemma if _key(sense.source) in contested else "")
