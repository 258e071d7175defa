"""A phrase as one word of a dictionary, whose head inflects."""

from collections.abc import Sequence
from dataclasses import replace

from extractors.occurrences import Phrase, Word
from pipeline.entries.invariable import invariable
from pipeline.entries.lexemes import DEGREES, GENDERS, NOUNS, VERBS, FormRow, Lexeme, Tags, category_of, tag_among
from pipeline.entries.words import TaggedLexeme, WordLookup, classes_of, is_acronym

_AGREEING = {"ADJ": ("adj", "vblex"), "VERB": ("adj", "vblex"), "DET": ("det",)}


def head_of(phrase: Phrase, classes: Tags = (), linked: Sequence[int] = ()) -> int:
    """Find a phrase's head: its root, or if that is unclear or of another class, one `linked` to the other head."""

    def merit(place: int) -> tuple[bool, ...]:
        word = phrase.words[place]
        is_root, is_alike = word.head == -1, not classes or classes[0] in classes_of(word)
        return word.is_content, is_root and is_alike, place in linked and is_alike, place in linked, is_root

    return max(range(len(phrase.words)), key=merit)


def written(phrase: Phrase, forms: Sequence[str] | None = None) -> list[str]:
    """Split a phrase into its words, or their `forms`, each with the space that stands before it."""
    pieces, rest = [], phrase.text.lower()
    for place, word in enumerate(phrase.words):
        is_joined = not place or (bool(rest) and not rest[0].isspace())
        rest = rest.lstrip()
        spelling = max((each for each in (word.form, word.lemma) if rest.startswith(each.lower())), key=len, default="")
        rest = rest[len(spelling) :] if spelling else "".join(rest.partition(" ")[1:])
        pieces.append(("" if is_joined else " ") + (forms[place] if forms else word.form))
    return pieces


def as_one_word(phrase: Phrase, head: int) -> Word:
    lemmas = [word.lemma if place == head else word.form for place, word in enumerate(phrase.words)]
    return phrase.words[head]._replace(form="".join(written(phrase)), lemma="".join(written(phrase, lemmas)))


def fixed(words: WordLookup, phrase: Phrase, head: int, classes: Tags) -> TaggedLexeme:
    """Make a phrase one invariable word, with the gender and number of its head."""
    word, text = phrase.words[head], "".join(written(phrase))
    cue, category = words.cue(word), classes[:1]
    if classes[0] in NOUNS:
        is_name = any(each.form[0].isupper() for each in phrase.words)
        category = ("n", "acr") if is_acronym(word.form) else ("np", "al") if is_name else ("n",)
        article = words.article_genders(phrase.words[0].form)
        known = words.known(word, NOUNS, by_lemma=False)
        tags = (*article, *(known.tags if known else ()))
        gender, number = tag_among(frozenset({"m", "f"}), tags), tag_among(frozenset({"sg", "pl"}), tags)
        cue = replace(cue, gender=gender or cue.gender, number=number or cue.number)
    lexeme = invariable(words.side, text, category, cue)
    return TaggedLexeme(lexeme, lexeme.table.tags[0])


def inflecting(words: WordLookup, phrase: Phrase, head: int, classes: Tags, *, with_queue: bool) -> TaggedLexeme:
    """Make a phrase one word whose head inflects. `with_queue` allows a noun's `<g>`, which transfer may not move."""
    word = phrase.words[head]
    is_coordinated = any(each.pos == "CCONJ" for each in phrase.words) and any(
        each.head == head and each.pos == word.pos and place > head and phrase.words[place - 1].pos == "CCONJ"
        for place, each in enumerate(phrase.words)
    )
    if classes[0] not in (*NOUNS, *VERBS, "adj") or is_coordinated or (classes[0] == "adj" and word.pos == "NOUN"):
        return fixed(words, phrase, head, classes)
    lexeme, tags = words.find(word, ("n", "np") if classes[0] in NOUNS and word.form.islower() else classes)
    if lexeme.pos == "np" or (word.form[0].isupper() and not is_acronym(word.form)):
        return fixed(words, phrase, head, classes)
    pieces = written(phrase)
    before, after = "".join(pieces[:head]) + pieces[head].removesuffix(word.form), "".join(pieces[head + 1 :])
    whole = Lexeme(before + lexeme.stem, lexeme.table, lexeme.queue + after, is_new=True)
    if lexeme.pos in VERBS:
        return TaggedLexeme(whole, tags)
    rows = [row for row in lexeme.table.plain if DEGREES.isdisjoint(row.tags)]
    if lexeme.pos == "n":
        rows = [row for row in rows if tag_among(GENDERS, row.tags) == tag_among(GENDERS, tags)]
    forms = []
    for row in rows:
        agreed = [_agreeing(words, phrase, place, head, tags, row.tags) for place in range(len(phrase.words))]
        agreed[head] = lexeme.form(row)
        forms.append(("".join(written(phrase, agreed)), (lexeme.pos, *row.tags[len(category_of(row.tags)) :])))
    is_plain = forms == [(whole.form(row), row.tags) for row in lexeme.table.plain]
    if is_plain and (with_queue or not whole.queue) and "~" not in whole.stem[1:]:
        return TaggedLexeme(whole, tags)
    lemma = min(forms, key=lambda form: (lexeme.citation not in form[0].split(), "pl" in form[1], "f" in form[1]))[0]
    return TaggedLexeme(Lexeme.spelled(lemma, forms), (lexeme.pos, *tags[len(category_of(tags)) :]))


def _agreeing(words: WordLookup, phrase: Phrase, place: int, head: int, seen: Tags, wanted: Tags) -> str:
    """The form that a word takes when the head changes its number, case or definiteness."""
    word, lost, gained = phrase.words[place], {*seen} - {*wanted}, {*wanted} - {*seen}
    governor = phrase.words[word.head]
    is_modifier = word.head == head or (word.head >= 0 and governor.head == head and governor.pos == word.pos)
    if word.pos not in _AGREEING or not is_modifier or not gained:
        return word.form
    lexeme, found = words.known(word, _AGREEING[word.pos], by_lemma=False) or words.new(word, ("adj",))
    # Of a form's readings, the one that agreed with the head.
    readings = [found, *(row.tags for row in lexeme.rows_of(word.form))]
    tags = {*max(readings, key=lambda each: len({*each} & {*seen}))}
    if tags.isdisjoint(lost):
        return word.form

    def merit(row: FormRow) -> tuple[int, ...]:
        return len(gained.intersection(row.tags)), -len(tags.symmetric_difference(row.tags))

    best = max(lexeme.table.plain, key=merit)
    return lexeme.form(best) if merit(best)[0] else word.form
