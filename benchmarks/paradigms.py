"""The four methods side by side, on words that are held out of real dictionaries."""

import json
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

from benchmarks import apertium
from benchmarks.data import DICTIONARIES, require
from benchmarks.scorers.inflection import HeldOut, Inflection, hold_out
from lexglean import Paradigms
from paradigms.candidates import with_equal_forms
from paradigms.corpus import tokens_of
from pipeline.inflection import METHODS, Candidate
from pipeline.inflection.dictionary_files import DictionaryFile
from pipeline.inflection.induced import InducedDictionary

SLIPS = 0.05


def interviews(engine: Paradigms, held: HeldOut, slips: float = 0.0) -> dict[str, float]:
    """An oracle answers the questions about forms, and slips at the given rate. Phrases go unanswered."""
    chance = random.Random(1)
    figures: dict[str, list[float]] = {}
    is_induced = isinstance(engine.dictionary, InducedDictionary)

    def inflect(candidate: Candidate) -> Inflection:
        if is_induced:
            return frozenset((form.text, form.analysis) for form in candidate.forms)
        return held.dictionary.inflect(candidate.stem, candidate.paradigm)

    for word, sentence, whole, analysed in held.words:
        right = analysed if is_induced else whole
        valid = {form for form, _ in right}
        began = time.process_time()
        interview = engine.interview(word, sentence)
        opening = interview.candidates()
        while (question := interview.question()) and question.form:
            interview.answer((question.form in valid) != (chance.random() < slips))
        best = interview.candidates()[0]
        seconds = time.process_time() - began
        chosen = inflect(best)
        made = {form for form, _ in chosen}
        found = {
            "first_entry": inflect(opening[0]) == right,
            "first_probability": opening[0].probability,
            "entry": chosen == right,
            "success": made == valid,
            "precision": len(made & valid) / len(made),
            "recall": len(made & valid) / len(valid),
            "questions": len(interview.answers),
            "milliseconds": 1000 * seconds,
        }
        for name, value in (found | _place(opening, right, inflect)).items():
            figures.setdefault(name, []).append(value)
    means = {name: fmean(values) for name, values in figures.items()}
    means["calibration_error"] = _calibration_error(figures["first_probability"], figures["first_entry"])
    return {name: round(mean, 3) for name, mean in means.items()}


def _place(
    candidates: list[Candidate], right: Inflection, inflect: Callable[[Candidate], Inflection]
) -> dict[str, float]:
    """The rank of the right forms, from 0 as in the papers, and whether the right one of their paradigms leads."""
    valid = {form for form, _ in right}
    for rank, twins in enumerate(with_equal_forms(candidates)):
        if len(twins[0].shape.endings) != len(valid) or not all(map(twins[0].makes, valid)):
            continue
        if len(twins) == 1:
            return {"rank": rank}
        commonest = max(twins, key=lambda twin: len(twin.shape.stems))
        return {
            "rank": rank,
            "equal_forms": inflect(twins[0]) == right,
            "equal_forms_by_commonest": inflect(commonest) == right,
        }
    return {}


def _calibration_error(probabilities: list[float], outcomes: list[float]) -> float:
    """The mean gap between confidence and accuracy, over ten bins."""
    gaps = dict.fromkeys(range(11), 0.0)
    for probability, outcome in zip(probabilities, outcomes, strict=True):
        gaps[int(10 * probability)] += probability - outcome
    return sum(map(abs, gaps.values())) / len(outcomes)


def _grouping(engine: Paradigms, held: HeldOut) -> dict[str, float]:
    """Of the words with several new forms in the text, the share that come out as one lexeme with just those forms."""
    seen = set(tokens_of(held.text.read_text(encoding="utf-8")))
    new = [
        {form for form, _ in word.inflection if form in seen and not engine.dictionary.knows(form)}
        for word in held.words
    ]
    found = [set(lexeme.forms) for lexeme in engine.group(set().union(*new))]
    several = [forms for forms in new if len(forms) > 1]
    return {"words": len(several), "gathered": round(fmean(forms in found for forms in several), 3)}


def _speed(held: HeldOut, language: str) -> dict[str, float]:
    began = time.process_time()
    engine = Paradigms.load(held.reduced, language, [held.text])
    ready = time.process_time()
    for word, sentence, *_ in held.words:
        engine.guess(word, sentence)
    each = (time.process_time() - ready) / len(held.words)
    return {"cached_load_seconds": round(ready - began, 2), "guess_milliseconds": round(1000 * each, 2)}


def _induced(held: HeldOut, language: str) -> dict[str, object]:
    """The default method again, given only the analyser that the reduced dictionary compiles to."""
    analyser = DictionaryFile(held.reduced.with_suffix(".bin"), "analyser")
    apertium.run(["lt-comp", "lr", str(held.reduced), str(analyser.path)])
    return {
        "induced": interviews(Paradigms.from_file(analyser, language, [held.text]), held),
        "induced with no corpus": interviews(Paradigms.from_file(analyser, language), held),
    }


def measure(data: Path) -> dict[str, object]:
    require(data, "paradigms")
    figures: dict[str, object] = {}
    with tempfile.TemporaryDirectory() as folder:
        for language in DICTIONARIES:
            text = data / "corpus" / f"news.{language}.txt"
            held = hold_out(data / DICTIONARIES[language], text, Path(folder, f"{language}.dix"))
            own: dict[str, object] = {"words": len(held.words), "speed": _speed(held, language)}
            for method in METHODS:
                engine = Paradigms.load(held.reduced, language, [held.text], method)
                own[method] = interviews(engine, held)
                if method == "default":
                    own["grouping"] = _grouping(engine, held)
                if language == "es":
                    own[f"{method} with slips"] = interviews(engine, held, SLIPS)
            own["default with no corpus"] = interviews(Paradigms.load(held.reduced, language), held)
            own |= _induced(held, language)
            figures[language] = own
            print(language, json.dumps(own), file=sys.stderr, flush=True)
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=1))
