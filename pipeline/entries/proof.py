"""Proving entries: their forms and their own sentences go through the engine that has them built in."""

import re
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from pipeline.apertium.modes import Mode
from pipeline.entries.additions import assemble
from pipeline.entries.compilers import CompileError, attempt_or_blame
from pipeline.entries.dictionaries import Dictionaries, WordSource
from pipeline.entries.engine_folder import compile_stages
from pipeline.entries.grammar import nearest
from pipeline.entries.left_out import LeftOut
from pipeline.entries.lexemes import FormRow, InflectionTable, Tags, tag_text
from pipeline.entries.multiwords import written
from pipeline.entries.plan import Entry
from pipeline.entries.probing import Asked, Probe
from pipeline.entries.senses import Sense

_WORD = re.compile(r"[\w-]+")
_SENTENCES = 2
# Entries that inflect alike on both sides fare alike, so all but the first of them are tried in so many forms.
_SAMPLED_FORMS = 4
# A mark this many words from the entry's is the entry's doing, if the pair alone has none there.
_NEAR = 2
# A form may stand in for one whose tags differ in so many: the verb's `pres` for its `pres actv`, or another gender.
_STAND_IN = 2
# Each rival for a word costs a build of its own.
_RIVALS = 4


class _Form(NamedTuple):
    """One form of one of an entry's source words, as the stream that the tagger would give."""

    sense: Sense
    tags: Tags
    stream: str


class _Verdict(NamedTuple):
    entry: Entry
    """The entry, with any forms that its target lacked."""
    fault: str = ""
    may_be_the_tags: bool = True


def prove(
    pair: str, entries: Sequence[Entry], dictionaries: Dictionaries, *, with_rivals: bool = False
) -> tuple[list[Entry], list[LeftOut]]:
    """Keep the entries that come out of the real engine with no `#` or `@`, and say what is wrong with the others.

    One that fails is tried again with the tags of its next model. Of several defaults for one word, a later one is
    tried only if the earlier fail; `with_rivals` tries the first few. With no engine, nothing is proved or refused.
    """
    kept, faults = {entry.request.id: entry for entry in entries}, dict[int, str]()
    due, refused, standing = list(entries), set[int](), set[tuple[str, str]]()
    for turn in count(1):
        if not due or dictionaries.mode is None:
            break
        try:
            verdicts, rivals = _judged(pair, dictionaries.mode, dictionaries, due)
        except CompileError as error:
            # A build stops here, so that the last good engine stays. A trial goes on with the other rows.
            if not with_rivals or error.culprit is None:
                raise
            refused.add(error.culprit)
            faults[error.culprit] = "Its entries do not compile."
            due = [each for each in due if each.request.id != error.culprit]
            continue
        due = []
        for entry, fault, may_be_the_tags in verdicts:
            kept[entry.request.id] = entry
            if not fault:
                standing.update([] if entry.context or with_rivals else [_word(entry)])
                continue
            faults.setdefault(entry.request.id, fault)
            if may_be_the_tags and any(sense.attempt + 1 < len(sense.models) for sense in entry.senses):
                due.append(_with_senses(entry, [replace(s, attempt=s.attempt + 1) for s in entry.senses]))
            else:
                refused.add(entry.request.id)
        due += [each for each in rivals if _word(each) not in standing and not (with_rivals and turn >= _RIVALS)]
    left_out = [entry.request.left_out(faults[number]) for number, entry in kept.items() if number in refused]
    return [entry for number, entry in kept.items() if number not in refused], left_out


def _word(entry: Entry) -> tuple[str, str]:
    return entry.words[0].citation.lower(), entry.words[0].pos


def _judged(
    pair: str, mode: Mode, dictionaries: Dictionaries, entries: Sequence[Entry]
) -> tuple[list[_Verdict], list[Entry]]:
    """Build the entries into the engine and judge each. Those that lose to a rival default are given back untried."""
    with tempfile.TemporaryDirectory() as scratch:

        def attempt(some: Sequence[Entry]) -> tuple[list[Entry], Probe]:
            additions = assemble(some, dictionaries.bilingual)
            return additions.entries, Probe(mode, compile_stages(pair, mode, additions, Path(scratch)))

        built, engine = attempt_or_blame(attempt, entries)
        shapes: set[object] = set()
        forms = [list(_forms(entry, shapes)) for entry in built]
        texts = [_texts(entry) for entry in built]
        kin = [
            [form for sense in entry.kin for form in _forms(_with_senses(entry, [sense]), shapes)] for entry in built
        ]
        of_text, of_form = engine.run(chain(*texts), (form.stream for form in chain(*forms, *kin)))
    for place, own_forms in enumerate(kin):
        failing = [form.sense for form in own_forms if _failed(of_form[form.stream])]
        built[place] = replace(built[place], kin=tuple(sense for sense in built[place].kin if sense not in failing))
    # Another entry's word answers for itself. The pair alone is asked only where a mark may be its own.
    ours = {sense.target.head.lower() for entry in built for sense in entry.senses}
    beside = [
        {text: units for text in each if (units := _beside(entry, of_text[text], ours))}
        for entry, each in zip(built, texts, strict=True)
    ]
    modelled = (_models_form(form) for form in chain(*forms) if _failed(of_form[form.stream]))
    controls = [
        {text: (text, _with_model(entry, text, dictionaries.source.lexicon)) for text in near}
        for entry, near in zip(built, beside, strict=True)
    ]
    asked = (text for each in controls for both in each.values() for text in both)
    old_text, old_form = Probe(mode, mode.stages).run(asked, filter(None, modelled))
    verdicts = []
    for entry, own_forms, own_texts, near, control in zip(built, forms, texts, beside, controls, strict=True):
        unexcused = (each for each in own_forms if not _failed(old_form.get(_models_form(each), ())))
        results = {f"The form {each.stream[1:-1]}": of_form[each.stream] for each in unexcused}
        verdict = _with_stand_ins(entry, results | {f"“{text}”": of_text[text] for text in own_texts})
        brought = (
            _Verdict(entry, f"“{text}” gets a mark beside the entry's word: {unit}.")
            for text in near
            for unit in near[text]
            if unit.head not in {old.head for other in control[text] for old in _failed(old_text[other])}
        )
        # With no sentence to go by, the tagger may well misread a word that the pair knows in other ways.
        is_ambiguous = len(own_texts) == 1 and (entry.context or not entry.words[0].is_new)
        seen = [*map(of_text.__getitem__, own_texts), *([of_form[own_forms[0].stream]] if is_ambiguous else ())]
        missing = _missing(entry, list(chain(*seen)))
        verdicts.append(verdict if verdict.fault else next(chain(brought, missing), verdict))
    ids = {entry.request.id for entry in built}
    return verdicts, [entry for entry in entries if entry.request.id not in ids]


def _forms(entry: Entry, shapes: set[object]) -> Iterator[_Form]:
    units = [_unit(sense.source.lemma, sense.seen_tags) for sense in entry.senses]
    for place, sense in enumerate(entry.senses):
        every = sense.source.table.free_tags
        shape = every, sense.target.table.tags, sense.model, sense.gender, sense.numbers
        some = every[:: len(every) // _SAMPLED_FORMS + 1] if shape in shapes else every
        shapes.add(shape)
        for tags in dict.fromkeys([sense.seen_tags, *some]):
            yield _Form(sense, tags, " ".join([*units[:place], _unit(sense.source.lemma, tags), *units[place + 1 :]]))


def _unit(lemma: str, tags: Tags) -> str:
    return f"^{lemma}{tag_text(tags)}$"


def _models_form(form: _Form) -> str:
    """The same form of the word that the entry is modelled on. If that fails too, the fault is in the pair's rules."""
    model = form.sense.model
    return _unit(model.lemma, model.counterpart(form.tags, form.sense.source.table.free_tags)) if model else ""


def _with_model(entry: Entry, text: str, lexicon: WordSource) -> str:
    """Put the word that a new one is modelled on in its place. A mark that comes with that too is the pair's own."""
    source, model = entry.senses[0].source, entry.senses[0].model
    if not source.is_new or not model or not (known := lexicon.lexeme(model.lemma, model.source[0][0])):
        return text
    forms = {row.visible_tags: known.form(row) for row in known.table.plain}
    swaps = {
        source.form(row).lower(): form
        for row in reversed(source.table.plain)
        if (form := forms.get(model.counterpart(row.visible_tags, source.table.free_tags)))
    }
    return _WORD.sub(lambda word: swaps.get(word[0].lower(), word[0]), text)


def _texts(entry: Entry) -> list[str]:
    """The entry's source by itself, as it was seen, and its first sentences."""
    source = entry.request.occurrence.source
    sentences = dict.fromkeys(filter(None, (ours.text for ours, _ in entry.request.occurrences)))
    return ["".join(written(source)), *list(sentences)[:_SENTENCES]]


def _failed(units: Iterable[Asked]) -> list[Asked]:
    return [unit for unit in units if unit.fails]


def _is_of(sense: Sense, unit: Asked) -> bool:
    return unit.head in (sense.target.head.lower(), f"@{sense.source.head.lower()}")


def _beside(entry: Entry, units: Sequence[Asked], ignored: Collection[str]) -> list[Asked]:
    """The other words near the entry's that fail."""
    own = {place for place, unit in enumerate(units) if any(_is_of(sense, unit) for sense in entry.senses)}
    near = {place + step for place in own for step in range(-_NEAR, _NEAR + 1)} - own
    return _failed(unit for place, unit in enumerate(units) if place in near and unit.head not in ignored)


def _missing(entry: Entry, units: Sequence[Asked]) -> Iterator[_Verdict]:
    """Object to each translation that is not among the units. Transfer rules may well drop a preposition."""
    for sense in entry.senses:
        if sense.target.pos != "pr" and not any(_is_of(sense, unit) for unit in units):
            why = "neither by itself nor in its sentences: the engine reads the source as another word, or replaces it"
            yield _Verdict(entry, f"'{sense.target.citation}' comes out {why}.", may_be_the_tags=False)


def _with_stand_ins(entry: Entry, results: Mapping[str, Sequence[Asked]]) -> _Verdict:
    """Give the targets the forms that the generator lacked, or else object to the first that nothing can stand for."""
    senses = []
    for sense in entry.senses:
        rows = set()
        for name, units in results.items():
            for unit in (unit for unit in _failed(units) if _is_of(sense, unit)):
                if (row := _stand_in(sense, unit)) is None:
                    return _Verdict(entry, f"{name} comes out with a mark: {unit}.")
                rows.add(row)
        table = InflectionTable(sense.target.table.lemma_ending, tuple(sorted(rows)))
        senses.append(replace(sense, extra_forms=replace(sense.target, table=table, is_new=True)) if rows else sense)
    return _Verdict(_with_senses(entry, senses))


def _stand_in(sense: Sense, unit: Asked) -> FormRow | None:
    """Find the target's form for tags that its table lacks. Only one that is all but the same will do."""
    table = sense.target.table
    if not unit.tags or unit.head.startswith("@") or unit.is_joined or unit.tags in table.tags:
        return None
    tags = nearest(unit.tags, table.tags)
    if not table.is_invariable and (tags[0] != unit.tags[0] or len({*tags} ^ {*unit.tags}) > _STAND_IN):
        return None
    return FormRow(next(row.ending for row in table.plain if row.visible_tags == tags), unit.tags)


def _with_senses(entry: Entry, senses: Sequence[Sense]) -> Entry:
    return replace(entry, senses=tuple(senses))
