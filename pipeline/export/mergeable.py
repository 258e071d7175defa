"""Additions as a maintainer would write them: in the files' own paradigms, with nothing said twice."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from lxml import etree

from pipeline.apertium.dix_entries import MonolingualDictionary
from pipeline.entries import markup
from pipeline.entries.additions import DEFAULT, Additions, BilingualLine, Match, SelectionRule
from pipeline.entries.defaults import MARGIN
from pipeline.entries.dictionaries import Bilingual, Dictionaries
from pipeline.entries.lexemes import InflectionTable, Lexeme, Tags
from pipeline.entries.source_dictionaries import SourceLexicon


class OwnParadigms:
    """Puts new words into the paradigms of the file that they go into."""

    def __init__(self, lexicon: SourceLexicon, dictionary: MonolingualDictionary) -> None:
        self._lexicon, self._dictionary = lexicon, dictionary

    @cached_property
    def _by_tags(self) -> dict[tuple[Tags, ...], list[InflectionTable]]:
        found: dict[tuple[Tags, ...], list[InflectionTable]] = {}
        for paradigm, _ in Counter(paradigm for _, paradigm in self._dictionary.members()).most_common():
            if table := self._lexicon.table(paradigm):
                found.setdefault(table.tags, []).append(table)
        return found

    def fitted(self, lexemes: Mapping[Lexeme, int]) -> dict[Lexeme, int]:
        """Give the words less the forms that the file has, each in the commonest paradigm with just its forms."""
        lacking = ((self._lacking(lexeme), number) for lexeme, number in lexemes.items())
        return {self._in_paradigm(lexeme): number for lexeme, number in lacking if lexeme.table.plain}

    def _lacking(self, lexeme: Lexeme) -> Lexeme:
        known = self._lexicon.lexeme(lexeme.head, lexeme.pos, lexeme.queue)
        forms = _forms(known) if known else set()
        return lexeme.only(row for row in lexeme.table.plain if (lexeme.form(row), row.tags) not in forms)

    def _in_paradigm(self, lexeme: Lexeme) -> Lexeme:
        table = lexeme.table
        if lexeme.key or (table.paradigm and self._lexicon.table(table.paradigm) is table):
            return lexeme
        ending = (own for own in self._by_tags.get(table.tags, ()) if lexeme.head.endswith(own.lemma_ending))
        tried = (replace(lexeme, stem=lexeme.head.removesuffix(own.lemma_ending), table=own) for own in ending)
        forms = _forms(lexeme)
        fitting = [each for each in tried if "~" not in lexeme.stem and _forms(each) == forms]
        # Paradigms may differ in their forms with clitics alone, as in a genitive of -s or -'s.
        joined = _joined_forms(lexeme) if len(fitting) > 1 else set()
        nearest = min(fitting, key=lambda each: len(joined ^ _joined_forms(each)) if joined else 0, default=None)
        return nearest or replace(lexeme, table=replace(table, paradigm=None))


def _joined_forms(lexeme: Lexeme) -> set[tuple[str, Tags, str]]:
    return {(lexeme.form(row), row.tags, row.clitics) for row in lexeme.table.with_clitics()}


def _forms(lexeme: Lexeme) -> set[tuple[str, Tags]]:
    return {(lexeme.form(row), row.tags) for row in lexeme.table.plain}


def needed_rules(
    additions: Additions, dictionaries: Dictionaries, own: Iterable[etree._Element]
) -> dict[SelectionRule, int]:
    """The rules that change something: not those among the pair's `own`, nor a default that is the default already."""
    bodies = {_body(rule) for rule in own}
    defaults = {pair for body in bodies if len(body) == 1 for pair in _selections(body[0])}
    chosen = {lemma for lemma, _ in defaults}
    added = {_word(line.left) for line in additions.lines}
    first = {entry.request.id: entry.senses[0].source for entry in additions.entries}
    needed = {}
    for rule, number in additions.rules.items():
        if _body(etree.fromstring("".join(markup.rules({rule: number})))) in bodies:
            continue
        if (match := _default(rule)) and (word := _matched(match)) not in added:
            if word[0] in chosen:
                is_default = {select for lemma, select in defaults if lemma == word[0]} == {match.select}
            else:
                is_unruled = not rule.precedence or rule.precedence.weight <= MARGIN
                is_default = is_unruled and _comes_first(first[number], match.select, dictionaries.bilingual)
            if is_default:
                continue
        needed[rule] = number
    return needed


def rules_beyond_weights(additions: Additions) -> dict[SelectionRule, int]:
    """The rules that no weight can stand in for."""
    weighed = {(_word(line.left), _word(line.right)[0]) for line in additions.lines if line.weight in (DEFAULT, 0)}
    return {
        rule: number
        for rule, number in additions.rules.items()
        if not (match := _default(rule)) or (_matched(match), match.select) not in weighed
    }


def lines_beside_rules(additions: Additions) -> dict[BilingualLine, int]:
    """The bilingual lines, with no weight on a word whose default a rule selects."""
    ruled = {_matched(match) for match in map(_default, additions.rules) if match}
    lines: dict[BilingualLine, int] = {}
    for line, number in additions.lines.items():
        lines.setdefault(line._replace(weight=0) if _word(line.left) in ruled else line, number)
    return lines


def _default(rule: SelectionRule) -> Match | None:
    return rule.matches[0] if len(rule.matches) == 1 else None


def _matched(match: Match) -> tuple[str, str]:
    return match.lemmas[0], match.tags.partition(" ")[0].partition(".")[0]


def _word(side: str) -> tuple[str, str]:
    """The lemma and part of speech of a line's side."""
    lemma, _, tags = side.partition("<")
    return lemma, tags.partition(">")[0]


def _comes_first(source: Lexeme, target: str, bilingual: Bilingual) -> bool:
    found = (bilingual.translations(source.lemma, tags)[1] for tags in source.table.tags)
    return all(_word(rights[0])[0] == target for rights in found if rights)


_Shape = tuple[str, tuple[tuple[str, str], ...], tuple["_Shape", ...]]


def _body(element: etree._Element) -> tuple[_Shape, ...]:
    """What an element holds, whatever its layout and comments."""
    return tuple(
        (str(child.tag), tuple(sorted((str(k), str(v)) for k, v in child.items() if k != "c")), _body(child))
        for child in element
    )


def _selections(shape: _Shape) -> Iterable[tuple[str, str]]:
    tag, attributes, children = shape
    for child in children:
        if tag == "match" and child[0] == "select":
            yield dict(attributes).get("lemma", ""), dict(child[1]).get("lemma", "")
        else:
            yield from _selections(child)
