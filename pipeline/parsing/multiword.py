"""From the syntactic words of Universal Dependencies (*de* + *el*) to written words (*del*)."""

from collections.abc import Sequence

from pipeline.parsing.words import Word, absorb

_APOSTROPHES = frozenset("'’")


def join_multiword(text: str, words: list[Word], tokens: Sequence[list[Word]]) -> list[Word]:
    """Merge the words that are written as one token.

    `tokens` are the runs of `words` that share one written token; each word has that token's offsets.
    """
    for run in tokens:
        written = text[run[0].start : run[0].end]
        if _is_written_apart(written, run):
            place = run[0].start
            for word in run:
                word.start, word.end = place, place + len(word.text)
                place = word.end
            continue
        top = min(run, key=lambda word: (word.depth(), word.pos in ("DET", "PRON")))
        if top.pos == "ADP":
            article = next((word for word in run if "Definite=Def" in word.features), None)
            top.features = article.features if article else top.features
        top.text = written
        words = absorb(words, run, top)
    return words


def _is_written_apart(written: str, run: list[Word]) -> bool:
    """Whether a token's words are to stay separate.

    *John's*, *don't* and *cannot* stay two words, as the other parsers have them.
    """
    spelt = "".join(word.text for word in run) == written and all(word.text for word in run)
    return spelt and (run[-1].pos == "PART" or not _APOSTROPHES.isdisjoint(written))
