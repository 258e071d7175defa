"""Mends what spaCy's small models get wrong by habit, or learnt from an older style of treebank."""

from collections import defaultdict

from pipeline.parsing.lemmas import Lemmas
from pipeline.parsing.tagging import Tagging
from pipeline.parsing.words import Word

Dependents = dict[Word | None, list[Word]]

_NAME_LINKS = ("flat", "compound")
# As *bin*, *van* and *de* within a name.
_LONGEST_PARTICLE = 3


def dependents(words: list[Word]) -> Dependents:
    below: Dependents = defaultdict(list)
    for word in words:
        below[word.head].append(word)
    return below


def demote_false_names(words: list[Word], lemmas: Lemmas) -> None:
    """Retag as nouns or adjectives the words that are wrongly tagged as names.

    Small models call any unfamiliar word a name, though it has no capital, or only the sentence's.
    """
    opener = _first_word(words)
    for word in words:
        if word.pos != "PROPN":
            continue
        if word.text.islower():
            is_particle = len(word.text) <= _LONGEST_PARTICLE or not lemmas.is_common(word.text)
            if is_particle and _is_in_name(word, words):
                continue
        elif word is not opener or not lemmas.is_only_capitalised(word.text) or _is_in_name(word, words):
            continue
        form = word.text.lower()
        word.lemma, word.pos = lemmas.checked(form, "ADJ" if word.relation == "amod" else "NOUN", form, word.relation)


def find_imperative(words: list[Word], lemmas: Lemmas) -> None:
    """Retag a sentence's first word as a verb if it opens an instruction.

    Models trained on news have seen few instructions, and read *Seleccione el archivo* as a noun phrase.
    """
    verb = _first_word(words)
    if verb is None or verb is words[-1] or verb.pos not in ("NOUN", "PROPN", "ADJ"):
        return
    following = words[words.index(verb) + 1]
    can_follow = following.pos == "DET" or (following.pos in ("NOUN", "PROPN", "ADV") and verb.head is None)
    if can_follow and not lemmas.is_name(verb.text) and (infinitive := lemmas.imperative(verb.text.lower())):
        verb.lemma, verb.pos, verb.features = infinitive, "VERB", ""
        for word in words:
            if (
                word.head is verb
                and word.relation in ("flat", "appos", "nmod", "compound", "nsubj")
                and word.start > verb.start
            ):
                is_object = not any(child.head is word and child.relation == "case" for child in words)
                word.relation = "obj" if is_object else "obl"


def _first_word(words: list[Word]) -> Word | None:
    return next((word for word in words if word.text[0].isalpha()), None)


def _is_in_name(word: Word, words: list[Word]) -> bool:
    if word.head and word.relation in _NAME_LINKS and word.head.text[0].isupper() and word.head.pos == "PROPN":
        return True
    return any(other.head is word and other.relation in _NAME_LINKS and other.text[0].isupper() for other in words)


def update_relations(words: list[Word], tagging: Tagging, lemmas: Lemmas) -> None:
    """Bring the relations of a model that was trained on an older treebank in line with today's UD."""
    below = dependents(words)
    for word in words:
        relations = {child.relation: child for child in below.get(word, ())}
        if word.pos == "ADJ" and "VerbForm=Part" in word.features:
            _make_participle_a_verb(word, relations, below, lemmas)
        match word.relation:
            case "obj" if "Reflex=Yes" in word.features:
                word.relation = "expl:pv"
            case "obj" if "case" in relations and not _is_marked_object(word, relations["case"], below, tagging):
                word.relation = "obl"
            case "obj" if word.pos == "ADJ" and "det" not in relations:
                word.relation = "xcomp"
            case "compound" if word.pos == "NOUN" and word.head and word.head.pos == "VERB":
                word.relation = "obl" if "case" in relations else "obj"
            case "flat" | "compound" if "case" in relations or "cc" in relations:
                _begin_phrase_in_name(word, "conj" if "cc" in relations else "nmod", below)
            case "acl" if any(_is_relative(child) for child in below.get(word, ())):
                word.relation = "acl:relcl"
            case "aux" if word.lemma in tagging.passive_auxiliaries and word.head:
                _make_passive(word, word.head, below)


def _is_relative(word: Word) -> bool:
    return word.pos in ("PRON", "ADV") and "Rel" in word.features


def _is_marked_object(word: Word, preposition: Word, below: Dependents, tagging: Tagging) -> bool:
    """Whether a noun is a direct object in spite of its preposition.

    Spanish *a* marks a person as the object, unless the verb has another object or is reflexive.
    """
    return preposition.lemma in tagging.object_markers and not any(
        other is not word and other.relation in ("obj", "expl:pv", "expl:pass", "ccomp") for other in below[word.head]
    )


def _make_participle_a_verb(word: Word, relations: dict[str, Word], below: Dependents, lemmas: Lemmas) -> None:
    """Retag a participle that has complements as a verb.

    *basado en datos* is a clause, as *based on data* is; *casos confirmados* keeps its adjective.
    """
    if relations.keys().isdisjoint(("obj", "obl", "nmod", "aux", "xcomp", "ccomp")):
        return
    if infinitive := lemmas.verb(word.text.lower(), word.lemma):
        word.lemma, word.pos = infinitive, "VERB"
        if word.relation == "amod":
            word.relation = "acl"
        for child in below[word]:
            if child.relation == "nmod":
                child.relation = "obl"


def _begin_phrase_in_name(word: Word, relation: str, below: Dependents) -> None:
    """Make a word within a flat name the head of the rest of its phrase.

    The model hangs all of *Banco de Costa Rica* from *Banco*. *Costa* is its modifier, and takes *Rica* along.
    """
    word.relation = relation
    for later in below[word.head]:
        if later.start > word.start and later.relation == "flat":
            if any(child.relation in ("case", "cc") for child in below.get(later, ())):
                break
            later.head = word


def _make_passive(auxiliary: Word, verb: Word, below: Dependents) -> None:
    if "VerbForm=Part" in verb.features:
        auxiliary.relation = "aux:pass"
        for child in below[verb]:
            if child.relation == "nsubj":
                child.relation = "nsubj:pass"
