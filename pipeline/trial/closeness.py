"""How much nearer to the final translation a change brings a sentence."""

import re
from collections import Counter

from pipeline.entries.lexemes import common_start

_MARKS = re.compile(r"[*#@](?=\w)|(?<=\w)#")
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|[^\w\s]")
_LETTERS_A_WORD = 5.0
_FIRST_CODE = 0x100


def gain(before: str, after: str, final: str) -> float:
    """Score how much nearer to `final` a change brings a sentence: 1 to 2 for a word put right. It is the mean change
    in shared n-grams of words (as in BLEU) and characters (as in chrF). Added text that is not shared counts against.
    """
    texts = [_MARKS.sub("", before), _MARKS.sub("", after), final]
    codes: dict[str, str] = {}
    words = ["".join([codes.setdefault(w, chr(_FIRST_CODE + len(codes))) for w in _TOKEN.findall(t)]) for t in texts]
    letters = ["".join(text.split()) for text in texts]
    by_words = _change(words[0], words[1], words[2], longest=4, cost=0.25)
    by_letters = _change(letters[0], letters[1], letters[2], longest=6, cost=0.12) / _LETTERS_A_WORD
    return (by_words + by_letters) / 2


def _change(before: str, after: str, final: str, longest: int, cost: float) -> float:
    """Measure the change in shared n-grams, counting only those that reach into the part that differs."""
    start = len(common_start([before, after]))
    kept = len(common_start([before[start:][::-1], after[start:][::-1]]))
    old, new = (
        Counter(
            [
                text[place : place + length]
                for length in range(1, longest + 1)
                for place in range(max(start - length + 1, 0), min(len(text) - kept, len(text) - length + 1))
            ]
        )
        for text in (before, after)
    )
    shared = 0
    for gram in {gram for gram, _ in old.items() ^ new.items()}:
        if allowed := final.count(gram):
            shared += min(after.count(gram), allowed) - min(before.count(gram), allowed)
    return shared / longest - cost * (len(after) - len(before))
