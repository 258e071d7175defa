"""Small aligned segments, written out with no model.

A word is `form/POS/head/relation`, with the head counted from 1 and 0 for the root. `/lemma/features` may follow.
Links are `source-other` pairs counted from 1, with `:probability` where one is not sure.
"""

from extractors.catalogue import extract
from extractors.segment import AlignedSegment
from extractors.trees import Token, Tree
from pipeline.corpus.vocabulary import vocabularies


def tree(words, doubtful=False):
    tokens, text = [], ""
    for word in words.split():
        form, pos, head, relation, *rest = word.split("/")
        text += " " if text else ""
        lemma, features = (*rest, "", "")[:2]
        tokens.append(
            Token(form, len(text), len(text) + len(form), lemma or form.lower(), pos, int(head) - 1, relation, features)
        )
        text += form
    return Tree(text, tuple(tokens), doubtful)


def links(written, length):
    found = [{} for _ in range(length)]
    for link in written.split():
        pair, _, probability = link.partition(":")
        source, other = map(int, pair.split("-"))
        found[source - 1][other - 1] = float(probability or 1)
    return found


def segment(source, mt, final, to_mt, to_final, *, pair="es-en", unknown=(), doubtful=False):
    ours, theirs = vocabularies(pair)
    side = ours.side(tree(source, doubtful))
    return AlignedSegment(
        side,
        theirs.unparsed_side(mt),
        theirs.side(tree(final)),
        links(to_final, len(side)),
        links(to_mt, len(side)),
        frozenset(index - 1 for index in unknown),
    )


def rows(aligned, kind=None):
    """(source, target, entry types) of each occurrence. The target is None where the whole segment is offered."""
    return [
        (found.source.text, found.target and found.target.text, " ".join(found.entry_types))
        for found in extract(aligned)
        if kind in (None, found.kind)
    ]
