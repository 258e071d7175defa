"""How much better a built engine translates than the installed pair, by sacreBLEU's BLEU and chrF."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from benchmarks.apertium import translate
from benchmarks.data import BenchmarkError, read_bitexts

# A mark stands before its word. In a multiword that was not generated, `#` also follows the word that inflects.
_MARK = re.compile(r"(?<=\w)#|[#*@](?=\w)")
_UNKNOWN = re.compile(r"\*(?=\w)")
_BROKEN = re.compile(r"\B[#@]\b")


def score(mode: str, engine: Path, bitexts: Iterable[Path]) -> dict[str, Any]:
    """Translate the bitexts' sources with the installed `mode` and with `engine`, and compare both with the finals."""
    segments = read_bitexts(bitexts)
    sources = [segment.source for segment in segments]
    return compare(translate(sources, mode), translate(sources, mode, engine), [each.final for each in segments])


def compare(before: Sequence[str], after: Sequence[str], finals: Sequence[str]) -> dict[str, Any]:
    """Score two translations of the same segments. A figure that is a list has the one before, then the one after."""
    if not finals:
        raise BenchmarkError("There is no segment to score.")
    # `force` only silences a warning about text that looks tokenised.
    bleu, chrf = BLEU(force=True, references=[finals]), CHRF(references=[finals])
    old, new = ([_MARK.sub("", text) for text in texts] for texts in (before, after))
    figures: dict[str, Any] = {
        name: [round(metric.corpus_score(texts, None).score, 2) for texts in (old, new)]
        for name, metric in (("bleu", bleu), ("chrf", chrf))
    }
    figures["bleu_gain"] = round(figures["bleu"][1] - figures["bleu"][0], 2)
    for name, mark in (("unknown_words", _UNKNOWN), ("broken_words", _BROKEN)):
        figures[name] = [sum(len(mark.findall(text)) for text in texts) for texts in (before, after)]
    changed = [
        (chrf.sentence_score(was, [final]).score, chrf.sentence_score(now, [final]).score)
        for was, now, final in zip(old, new, finals, strict=True)
        if was != now
    ]
    figures["segments_better"] = sum(now > was for was, now in changed)
    figures["segments_worse"] = sum(now < was for was, now in changed)
    return figures
