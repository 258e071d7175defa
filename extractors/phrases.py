"""Words of a segment, written as a dictionary would list them."""

from collections.abc import Collection, Sequence

from extractors.occurrences import Kind, Phrase, Span, Word
from extractors.segment import NOUNS, Side

_AS_WRITTEN = frozenset({Kind.COMPLEX_NP, Kind.NOUN_COMPOUND, Kind.ADJECTIVE_NOUN, Kind.ACRONYM, Kind.ARTICLE})


def is_cited(kind: Kind, *, is_alone: bool = False, is_verb: bool = False) -> bool:
    """Whether a word stands as its lemma: a lone word does, as does a verb. A noun phrase stays as it was written."""
    return kind not in _AS_WRITTEN and (is_alone or is_verb)


def phrase(
    side: Side,
    indexes: Sequence[int],
    *,
    cited: Collection[int] = (),
    singular: Collection[int] = (),
    keep_articles: bool = False,
    is_name: bool = True,
) -> Phrase:
    """The words at `indexes`. Those in `cited` stand as their lemma, those in `singular` in that number.

    Without `is_name`, an ordinary word loses its capital: it stood in a heading or on a button.
    """
    position = {index: place for place, index in enumerate(indexes)}
    keeps_case = is_name and names_something(side, indexes)
    words, text = [], ""
    for place, index in enumerate(indexes):
        token = side[index]
        form = token.text if keeps_case or _keeps_its_case(side, index, is_name) else token.text.lower()
        lemma = _lemma(side, index, form)
        key = _key(side, index, keep_articles)
        head = position.get(token.head, -1)
        words.append(Word(form, lemma, key, token.pos, token.features, head, index in side.content))
        if place and side[indexes[place - 1]].end != token.start:
            text += " "
        text += (
            lemma
            if index in cited
            else side.spellings[index].singular
            if index in singular and form.islower()
            else form
        )
    return Phrase(text, tuple(words), _spans(side, sorted(indexes)))


def names_something(side: Side, indexes: Sequence[int]) -> bool:
    """Whether the words are a name of several words: each of them, function words aside, has a capital."""
    content = [index for index in indexes if index in side.content and not side[index].text[0].isdigit()]
    if len(content) < 2 or not all(map(side.is_capitalised, content)) or side.is_shouted:
        return False
    return any(not side.opens_sentence(index) and not side.is_acronym(index) for index in content) or all(
        side[index].pos == "PROPN" for index in content
    )


def _keeps_its_case(side: Side, index: int, is_name: bool) -> bool:
    """Whether the word would be written so in running text too."""
    token, is_common = side[index], side.spellings[index].is_common
    if token.text.islower() or side.is_acronym(index):
        return True
    if side.is_shouted or (token.text.isupper() and is_common):
        return False
    if token.text[1:] != token.text[1:].lower():
        return True
    if side.opens_sentence(index):
        return token.pos == "PROPN" and not is_common
    return token.pos not in {"VERB", "ADV"} and (is_name or not is_common or token.pos == "ADJ")


def _lemma(side: Side, index: int, form: str) -> str:
    """Return the lemma that an entry cites for a word.

    A parser invents lemmas, so its own is taken only where the word list has the same.
    """
    token, spelling = side[index], side.spellings[index]
    if side.is_acronym(index) or (len(form) > 2 and form[-2].isupper() and not form[:-1].istitle()):
        return form.removesuffix("s")
    if form[1:] != form[1:].lower() or (token.pos == "PROPN" and form[0].isupper()):
        return form
    if preposition := index not in side.content and side.preposition(index):
        return preposition
    lemma, is_inflected = token.lemma.lower(), token.has("VerbForm=Part") or token.has("Tense=Past")
    if token.pos in NOUNS:
        lemma = side.key(index) if spelling.is_common or token.has("Number=Plur") else spelling.form
    elif token.has("Degree=Cmp") or token.has("Degree=Sup"):
        lemma = spelling.singular
    elif token.pos == "ADV":
        lemma = spelling.form
    elif token.pos == "VERB" and (not spelling.is_common or (lemma == spelling.form and is_inflected)):
        lemma = spelling.infinitive
    elif token.pos == "X" or not lemma.replace("-", "").isalpha():
        lemma = spelling.lemma
    return lemma[0].upper() + lemma[1:] if form[0].isupper() else lemma


def _key(side: Side, index: int, keep_articles: bool) -> str:
    """Return the key by which a word counts towards its expression's identity.

    Articles and punctuation have none: *normas de higiene* and *norma de la higiene* are one expression.
    """
    if index in side.content:
        return side.key(index)
    if keep_articles and side.has_definite_article(index):
        return min(side.grammar.definite_articles)
    if side.is_definite_article(index) or side.is_punctuation(index):
        return ""
    # An elided preposition counts as the whole word: *d'* as *de*.
    preposition = side.preposition(index)
    return preposition if preposition and preposition[-1] not in "'’" else side.spellings[index].lemma


def _spans(side: Side, indexes: Sequence[int]) -> tuple[Span, ...]:
    spans: list[Span] = []
    for place, index in enumerate(indexes):
        start = spans.pop()[0] if place and indexes[place - 1] == index - 1 else side[index].start
        spans.append((start, side[index].end))
    return tuple(spans)
