"""The four methods side by side, on the words that the inflection yardstick takes out of real dictionaries."""

import contextlib
import io
import json
import random
import runpy
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from paradigms.candidates import with_equal_forms
from paradigms.corpus import tokens_of
from pipeline.inflection import METHODS, Candidate, Paradigms

DICTIONARIES = {
    "es": "apertium-es-pt.es.dix",
    "pt": "apertium-es-pt.pt.dix",
    "en": "apertium-eng.eng.dix",
    "mt": "apertium-mt-he.mt.dix",
}
SLIPS = 0.05

Table = set[tuple[str, str]]


@dataclass(frozen=True)
class Trial:
    """A dictionary without some entries; for each, a form, its sentence and the table that was taken out."""

    dictionary: Path
    text: Path
    words: list[tuple[str, str, Table]]
    table: Callable[[str, str], Table]
    yardstick: dict[str, float]


def prepare(data: Path, language: str, folder: Path) -> Trial:
    """Runs the yardstick in this process, so that every method can be put to the very words that it chose."""
    script, text = data.parent / "yardstick" / "inflection.py", data / "corpus" / f"news.{language}.txt"
    own_arguments, sys.argv = (
        sys.argv,
        [str(script), str(data / "apertium" / DICTIONARIES[language]), language, str(text)],
    )
    try:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            left = runpy.run_path(str(script))
    finally:
        sys.argv = own_arguments
    reduced = folder / f"{language}.dix"
    left["tree"].write(reduced, encoding="UTF-8", xml_declaration=True)
    words = [(word, left["sentence_of"][word], right) for word, right in left["cases"]]
    return Trial(reduced, text, words, left["table"], json.loads(printed.getvalue()))


def interviews(engine: Paradigms, trial: Trial, slips: float = 0.0) -> dict[str, float]:
    """An oracle answers the questions about forms, and slips at the given rate. Phrases go unanswered."""
    chance = random.Random(1)
    figures: dict[str, list[float]] = {}
    for word, sentence, right in trial.words:
        valid = {form for form, _ in right}
        began = time.process_time()
        interview = engine.interview(word, sentence)
        opening = interview.candidates()
        while (question := interview.question()) and question.form:
            interview.answer((question.form in valid) != (chance.random() < slips))
        best = interview.candidates()[0]
        seconds = time.process_time() - began
        chosen = trial.table(best.stem, best.paradigm)
        made = {form for form, _ in chosen}
        found = {
            "first_entry": trial.table(opening[0].stem, opening[0].paradigm) == right,
            "first_probability": opening[0].probability,
            "entry": chosen == right,
            "success": made == valid,
            "precision": len(made & valid) / len(made),
            "recall": len(made & valid) / len(valid),
            "questions": len(interview.answers),
            "milliseconds": 1000 * seconds,
        }
        for name, value in (found | _place(opening, right, trial)).items():
            figures.setdefault(name, []).append(value)
    means = {name: fmean(values) for name, values in figures.items()}
    means["calibration_error"] = _calibration_error(figures["first_probability"], figures["first_entry"])
    return {name: round(mean, 3) for name, mean in means.items()}


def _place(candidates: list[Candidate], right: Table, trial: Trial) -> dict[str, float]:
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
            "equal_forms": trial.table(twins[0].stem, twins[0].paradigm) == right,
            "equal_forms_by_commonest": trial.table(commonest.stem, commonest.paradigm) == right,
        }
    return {}


def _calibration_error(probabilities: list[float], outcomes: list[float]) -> float:
    """The mean gap between confidence and accuracy, over ten bins."""
    gaps = dict.fromkeys(range(11), 0.0)
    for probability, outcome in zip(probabilities, outcomes, strict=True):
        gaps[int(10 * probability)] += probability - outcome
    return sum(map(abs, gaps.values())) / len(outcomes)


def _grouping(engine: Paradigms, trial: Trial) -> dict[str, float]:
    """Of the words with several new forms in the text, the share that come out as one lexeme with just those forms."""
    seen = set(tokens_of(trial.text.read_text(encoding="utf-8")))
    new = [
        {form for form, _ in right if form in seen and not engine.dictionary.knows(form)} for *_, right in trial.words
    ]
    found = [set(lexeme.forms) for lexeme in engine.group(set().union(*new))]
    several = [forms for forms in new if len(forms) > 1]
    return {"words": len(several), "gathered": round(fmean(forms in found for forms in several), 3)}


def _speed(trial: Trial, language: str) -> dict[str, float]:
    began = time.process_time()
    engine = Paradigms.load(trial.dictionary, language, [trial.text])
    ready = time.process_time()
    for word, sentence, _ in trial.words:
        engine.guess(word, sentence)
    each = (time.process_time() - ready) / len(trial.words)
    return {"cached_load_seconds": round(ready - began, 2), "guess_milliseconds": round(1000 * each, 2)}


def measure(data: Path) -> dict[str, object]:
    figures: dict[str, object] = {}
    with tempfile.TemporaryDirectory() as folder:
        for language in DICTIONARIES:
            trial = prepare(data, language, Path(folder))
            own: dict[str, object] = {"yardstick": trial.yardstick, "speed": _speed(trial, language)}
            for method in METHODS:
                engine = Paradigms.load(trial.dictionary, language, [trial.text], method)
                own[method] = interviews(engine, trial)
                if method == "default":
                    own["grouping"] = _grouping(engine, trial)
                if language == "es":
                    own[f"{method} with slips"] = interviews(engine, trial, SLIPS)
            own["default with no corpus"] = interviews(Paradigms.load(trial.dictionary, language), trial)
            figures[language] = own
            print(language, json.dumps(own), file=sys.stderr, flush=True)
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=1))
