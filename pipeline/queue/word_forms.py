"""What the letters and the frequencies of a suggestion's words say about it."""

import re

from rapidfuzz.distance import Indel

from extractors.occurrences import Flaw, Kind, Phrase, TaggedOccurrence, Word
from extractors.segment import shared_start
from pipeline.corpus.lemma_list import word_list
from pipeline.corpus.vocabulary import Vocabulary
from pipeline.corpus.word_frequency import RARE, zipf
from pipeline.queue.spellings import spellings

RESPELT = "respelt"
_COGNATE, _HYPHENATED_COGNATE = 0.7, 0.8
_SHORTEST_ROOT = 5
# On the Zipf scale: twenty times as common.
_MUCH_COMMONER = 1.3
_EVERYDAY = 3.5
_MARKUP = re.compile(r"[][(){}#=]")


def form_traits(occurrence: TaggedOccurrence, source: Vocabulary, target: Vocabulary) -> list[str]:
    """Name the traits of an occurrence's words as they are cited, of those that `ranking.objections` reads."""
    if occurrence.target is None:
        return []
    ours, theirs = _content(occurrence.source), _content(occurrence.target)
    linked = [(occurrence.source.words[here], occurrence.target.words[there]) for here, there in occurrence.links]
    found: dict[str, bool] = {
        "invented": _has_invented_lemma(occurrence.source, source) or _has_invented_lemma(occurrence.target, target),
        "capitals": occurrence.kind is not Kind.ARTICLE and _has_stray_capitals(ours, theirs, target),
        "drops-word": len(theirs) < len(ours) > len({here for here, _ in occurrence.links})
        and ours[0].key not in source.grammar.support_verbs,
        "relative": any(_has_closer_cognate(one.lemma.lower(), other.lemma.lower(), target) for one, other in linked),
        "markup": bool(_MARKUP.search(occurrence.source.text + occurrence.target.text)),
        "holds-name": len(ours) > 1 and ours[0].form.islower() and any(word.form.istitle() for word in ours),
        "preposition": target.grammar.has_noun_compounds and any(word.pos == "ADP" for word in occurrence.target.words),
        "support-verb": len(occurrence.source.words) == 1 and ours[0].key in source.grammar.support_verbs,
    }
    if len(ours) == len(theirs) == 1 and len(occurrence.source.words) == len(occurrence.target.words):
        one, other = ours[0].lemma.lower(), theirs[0].lemma.lower()
        sounds = source.entry(one).sound, target.entry(other).sound
        found |= {
            "cognate": Indel.normalized_similarity(*sounds) >= (_HYPHENATED_COGNATE if "-" in other else _COGNATE),
            "misspelt": _is_misspelt(ours[0], source, zipf(other, target.language)),
            # A new word's paradigm may have changed its class since it was extracted.
            Flaw.OTHER_CLASS: (ours[0].pos == "VERB") != (theirs[0].pos == "VERB"),
            "participles": all(
                word.pos == "VERB" and not word.features and word.form != word.lemma for word in (ours[0], theirs[0])
            ),
            "unlisted": _is_listed(one, source) and not _is_listed(other, target),
            "part-of-word": _is_part(*sounds)
            or _is_part(*sounds[::-1])
            or _is_half(one, source, sounds)
            or _is_half(other, target, sounds[::-1]),
            "commoner": zipf(other, target.language) - zipf(one, source.language) > _MUCH_COMMONER,
        }
    if spelling := _respelling(occurrence.mt, occurrence.target, target):
        found |= {RESPELT: True, f"{RESPELT}-{spelling}": True}
    return [name for name, holds in found.items() if holds]


def _has_invented_lemma(phrase: Phrase, language: Vocabulary) -> bool:
    """Say whether a word of the language is cited by a lemma that the word list lacks."""
    cited = (word for word in _content(phrase) if word.lemma != word.form and word.lemma in phrase.text.split())
    return any(
        language.entry(word.form).spelling.is_common and not language.entry(word.lemma).spelling.is_common
        for word in cited
    )


def _has_stray_capitals(ours: list[Word], theirs: list[Word], target: Vocabulary) -> bool:
    """Say whether the target has a heading's or a name's capitals on ordinary words, and the source has none."""
    if not all(word.form.islower() for word in ours):
        return False
    written = {word.form for word in ours}
    return any(
        word.lemma.istitle()
        and not (word.pos == "ADJ" and word_list(target.language).get(word.form, "").istitle())
        and (word.form.lower() in written or target.entry(word.form).spelling.is_common)
        for word in theirs
    )


def _is_misspelt(word: Word, language: Vocabulary, commonness: float) -> bool:
    """Say whether the language lacks a word whose translation is an everyday one, or the word is a figure."""
    is_unheard_of = word.form.islower() and not _is_listed(word.form, language)
    return word.form[0].isdigit() or (is_unheard_of and commonness > _EVERYDAY)


def _is_listed(word: str, language: Vocabulary) -> bool:
    return language.entry(word).spelling.is_common or zipf(word, language.language) > RARE


def _is_part(whole: str, part: str) -> bool:
    """Say whether one word is the other with a prefix or a second root: *exdirector*, *oxigenoterapia*."""
    # Spanish and Portuguese put a vowel before a cluster: *especie*, *interspecies*.
    part = part.removeprefix("e") if part.startswith("es") and not whole.startswith("es") else part
    root = part.rstrip("aeo")
    before, found, after = whole.partition(root) if len(root) >= _SHORTEST_ROOT else ("", "", "")
    if found:
        return len(before) >= 2 or len(after) > _SHORTEST_ROOT + 1
    rests = (whole[length:] for length in range(2, _SHORTEST_ROOT + 1))
    return shared_start(whole, part) < 2 and any(shared_start(rest, part) > _SHORTEST_ROOT for rest in rests)


def _is_half(word: str, language: Vocabulary, sounds: tuple[str, str]) -> bool:
    """Say whether the other word looks like only one part of a hyphenated one: *mid-March*, *marzo*."""
    parts = (language.entry(part).sound for part in word.split("-") if part and part != word)
    best = max((Indel.normalized_similarity(part, sounds[1]) for part in parts), default=0)
    return best >= _COGNATE and best > Indel.normalized_similarity(*sounds) and len(sounds[0]) > len(sounds[1])


def _has_closer_cognate(one: str, other: str, target: Vocabulary) -> bool:
    """Say whether the target is a relative of the source's own counterpart: *transcription*, for *transcriptase*."""
    root = one.rstrip("aeo")
    if shared_start(root, other) <= _SHORTEST_ROOT or other.startswith(root[:-1]):
        return False
    counterparts = (target.entry(root + ending).spelling for ending in ("", "a", "e", "o"))
    return any(each.is_common and each.form == each.lemma for each in counterparts)


def _respelling(mt: Phrase, phrase: Phrase, target: Vocabulary) -> str | None:
    """Name the spelling into which the target puts the MT's words, if it changes nothing else."""
    old, new = ([target.entry(word.form).spelling for word in each.words if word.key] for each in (mt, phrase))
    if len(old) != len(new):
        return None
    standard = spellings(target.language, target.folder)
    found = {
        standard.respelling(one.form, other.form) or standard.respelling(one.lemma, other.lemma)
        for one, other in zip(old, new, strict=True)
        if one.singular != other.singular and (one.lemma != other.lemma or standard.respelling(one.form, other.form))
    }
    return found.pop() if len(found) == 1 else None


def _content(phrase: Phrase) -> list[Word]:
    return [word for word in phrase.words if word.is_content]
