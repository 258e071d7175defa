"""Which new words can serve the pair's other direction too."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection

from pipeline.apertium.stream import Reading
from pipeline.entries.additions import Additions, BilingualLine
from pipeline.entries.dictionaries import Dictionaries
from pipeline.entries.lexemes import NOUNS, Lexeme, tag_text
from pipeline.entries.markup import Dix

_RESTRICTED = re.compile(r' r="(?:LR|RL)"(?=[^>]* c="lexglean (\d+)")')


def reversible(additions: Additions, backwards: Dictionaries) -> set[int]:
    """The suggestions whose target has no translation back yet, and whose lines give it one that can be generated.

    `backwards` are the sources as the other direction reads them. So no word that it translates is changed.
    """
    lines: dict[int, list[BilingualLine]] = defaultdict(list)
    for line, number in additions.lines.items():
        lines[number].append(line)
    new = [
        {(it.lemma, it.pos): (it, number) for it, number in side.items()}
        for side in (additions.source, additions.target)
    ]
    rights = Counter(line.right.partition(">")[0] for these in lines.values() for line in _one_a_word(these))

    def usable(lexeme: Lexeme, side: int, number: int) -> Lexeme | None:
        """The word as the other direction will have it."""
        if (lexeme.lemma, lexeme.pos) not in new[side]:
            lexicon = (backwards.target, backwards.source)[side].lexicon
            return lexicon.lexeme(lexeme.head, lexeme.pos, lexeme.queue)
        word, owner = new[side][lexeme.lemma, lexeme.pos]
        # Two forms with the same tags would both be generated, unless the file's paradigm restricts one.
        is_clear = side or word.table.paradigm or len(word.table.tags) == len(word.table.plain)
        return word if owner == number and is_clear and not word.key else None

    found = set()
    for entry in additions.entries:
        number, sense = entry.request.id, entry.senses[0]
        source, target = usable(sense.source, 0, number), usable(sense.target, 1, number)
        if entry.context or not (source and target and lines[number]) or rights[f"{target.lemma}<{target.pos}"] != 1:
            continue
        # Read backwards, a multiword would take over words that have translations of their own.
        is_plain = not sense.extra_forms and not sense.numbers and " " not in target.citation
        if is_plain and not _is_translated(target, backwards) and _comes_back(source, target, lines[number]):
            found.add(number)
    return found


def unrestricted(dix: Dix, numbers: Collection[int]) -> Dix:
    """Take the direction off these suggestions' entries."""
    entries = [_RESTRICTED.sub(lambda it: "" if int(it[1]) in numbers else it[0], line, 1) for line in dix.entries]
    return Dix(dix.pardefs, entries)


def _is_translated(word: Lexeme, dictionaries: Dictionaries) -> bool:
    """Whether the word has a translation, or one of its forms has one as another word."""
    forms = {spelling for row in word.table.plain for spelling in (word.form(row), word.form(row).lower())}
    readings = [Reading(word.head, tags, word.queue) for tags in word.table.tags]
    readings += [reading for form in forms for reading in dictionaries.source.lexicon.readings(form)]
    lemmas = ((f"{it.head}#{it.queue}" if it.queue else it.head, it.tags) for it in readings)
    return any(dictionaries.bilingual.translations(*each)[1] for each in lemmas)


def _one_a_word(lines: list[BilingualLine]) -> list[BilingualLine]:
    return list({line.right.partition(">")[0]: line for line in lines}.values())


def _comes_back(source: Lexeme, target: Lexeme, lines: list[BilingualLine]) -> bool:
    """Whether the lines, read backwards, give each of the target's forms just one that the source has."""
    if len(lines) == 1 and lines[0].left.count("<") == lines[0].right.count("<") == 1 and source.pos not in NOUNS:
        return True  # The transfer rules see to the rest of the tags, as for the pair's own verbs and adjectives.
    forms = {source.lemma + tag_text(tags) for tags in source.table.tags}
    for form in (target.lemma + tag_text(tags) for tags in target.table.free_tags):
        back = [line.left + form.removeprefix(line.right) for line in lines if form.startswith(line.right)]
        if len(back) != 1 or back[0] not in forms:
            return False
    return len(_one_a_word(lines)) == 1
