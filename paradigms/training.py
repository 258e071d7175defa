"""Training examples for the default method: each of the dictionary's own words, met as if its entry were missing."""

from collections.abc import Iterator

import numpy as np

from paradigms.dictionary import InflectedDictionary, inflected, is_letters
from paradigms.evidence import SHORTLIST, Evidence, WordUse, case_of
from paradigms.network import Examples
from paradigms.usage import attested_slots

_FROM_CORPUS = 3200
_FROM_ELSEWHERE = 1000
# With no corpus there is less evidence to weigh, and every workspace waits for the fit.
_WITHOUT_CORPUS = 2400
_FORMS_AN_ENTRY = 3
# Names can be half of a dictionary and teach little, as their capital gives them away.
_SHARE_OF_NAMES = 0.1
_SHARE_OPENING_SENTENCE = 0.08
_SHARE_WITHOUT_SENTENCE = 0.08


def examples(
    evidence: Evidence, lexicon: InflectedDictionary, rng: np.random.Generator
) -> tuple[Examples | None, float]:
    """Build the training examples, and a weight for the candidates beyond the shortlist.

    The weight is how often the right candidate missed the shortlist, over how often its ending foretold that.
    """
    shapes = evidence.inventory.shapes
    rows, naive, right, entries = [], [], [], []
    missed = foretold = 1.0
    for entry, use in _uses(evidence, lexicon, rng):
        if not use.left_out or (fits := evidence.fits(use)) is None:
            continue
        stem, number = use.left_out
        wanted = stem + shapes[number].entry_key[0], shapes[number].entry_key[1]
        order = np.argsort(-fits.by_ending[-1], kind="stable")
        short = fits.only(order[:SHORTLIST])
        keys = zip(short.stems(use.word), (shapes[shape].entry_key for shape in short.shapes.tolist()), strict=True)
        is_right = [(own + opening, rest) == wanted for own, (opening, rest) in keys]
        foretold += fits.by_ending[-1, order[SHORTLIST:]].sum()
        if not any(is_right):
            missed += 1
            continue
        features, scores = evidence.rows(use, short, lexicon)
        rows.append(features.astype(np.float32))
        naive.append(scores)
        right.append(is_right)
        entries.append(entry)
    if not rows:
        return None, 1.0
    real = np.arange(SHORTLIST) < np.array([len(own) for own in right])[:, None]
    padded = Examples(
        np.zeros((*real.shape, rows[0].shape[1]), np.float32),
        np.zeros(real.shape, np.float32),
        real,
        np.zeros_like(real),
        np.array(entries),
    )
    padded.rows[real] = np.concatenate(rows)
    padded.naive[real] = np.concatenate(naive)
    padded.right[real] = np.concatenate(right)
    return padded, missed / foretold


def _uses(evidence: Evidence, lexicon: InflectedDictionary, rng: np.random.Generator) -> Iterator[tuple[int, WordUse]]:
    """Yield the words to train on, each with its entry's number.

    Words of the corpus come first, and then rarer ones, which have less evidence to go by.
    """
    corpus, shapes = evidence.corpus, evidence.inventory.shapes
    members = [
        (stem, number)
        for number, shape in enumerate(shapes)
        for stem in shape.stems
        if len(shape.stems) > 1 and is_letters(stem)
    ]
    names = sum(case_of(stem) > 0 for stem, _ in members)
    keep_name = _SHARE_OF_NAMES * (len(members) - names + 100) / max(names, 1)
    members = [member for member in members if not case_of(member[0]) or rng.random() < keep_name]
    in_corpus = sorted(corpus.counts)
    rounds: list[list[tuple[int, str]]] = [[] for _ in range(_FORMS_AN_ENTRY)]
    elsewhere: list[tuple[int, str]] = []
    wanted = _FROM_CORPUS + _FROM_ELSEWHERE if in_corpus else _WITHOUT_CORPUS
    for entry in rng.permutation(len(members)).tolist():
        if len(rounds[0]) >= _FROM_CORPUS or len(elsewhere) >= (5 * _FROM_CORPUS if in_corpus else wanted):
            break
        stem, number = members[entry][0].lower(), members[entry][1]
        shape = shapes[number]
        found = [form for _, form in attested_slots(shape, stem, in_corpus)]
        rng.shuffle(found)
        own = (form for form in found if not evidence.is_taken(form, (stem, number), lexicon))
        for lessons, form in zip(rounds, own, strict=False):
            lessons.append((entry, form))
        if not found:
            shares = evidence.usage.shares[shape.first_slot : shape.first_slot + len(shape.endings)]
            elsewhere.append((entry, inflected(stem, shape.endings[rng.choice(len(shares), p=shares / shares.sum())])))
    chosen = [lesson for lessons in rounds for lesson in lessons][:_FROM_CORPUS]
    for entry, form in chosen + elsewhere[: wanted - len(chosen)]:
        stem, number = members[entry]
        if evidence.is_taken(form, (stem.lower(), number), lexicon):
            continue
        places = corpus.places(form)
        has_sentence = len(places) and rng.random() > _SHARE_WITHOUT_SENTENCE
        neighbours = corpus.around(int(rng.choice(places))) if has_sentence else None
        case = None if rng.random() < _SHARE_OPENING_SENTENCE else case_of(stem)
        yield entry, WordUse(form, case, neighbours, {}, (stem.lower(), number))
