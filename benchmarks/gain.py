"""What the recommended entries gain on later documents, and what their trial costs beside their extraction."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

MODES = {"es-en": "spa-eng", "en-es": "eng-spa", "es-pt": "es-pt_BR"}
# The BLEU gains of an eflomal glossary of unknown words, and of string replacements learnt from the edits.
BASELINES = {"es-en": (0.2, 0.9), "en-es": (0.1, 0.7), "es-pt": (1.5, 0.9)}
LENDERS = {"es": "apertium-es-pt.es.dix", "en": "apertium-eng.eng.dix", "pt": "apertium-es-pt.pt.dix"}


def measure(data: Path) -> dict[str, object]:
    return {
        pair: {
            "bleu_gain_of_eflomal_glossary": BASELINES[pair][0],
            "bleu_gain_of_string_replacements": BASELINES[pair][1],
            "compiled_pair_only": _run(data, pair, []),
            "with_lent_paradigms": _run(data, pair, _lenders(data, pair)),
        }
        for pair in MODES
    }


def _lenders(data: Path, pair: str) -> list[str]:
    source, target = (data / "apertium" / LENDERS[language] for language in pair.split("-"))
    return ["--source-dix", str(source), "--target-dix", str(target)]


def _run(data: Path, pair: str, options: list[str]) -> dict[str, object]:
    health = data / "health" / pair
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        _lexglean(root, "init", root, "--pair", pair, "--apertium", MODES[pair], *options)
        if set(pair.split("-")) == {"es", "en"}:
            _lexglean(root, "corpus", "add", data / "corpus" / "news.es-en.tsv")
        extraction, trial = _lexglean(root, "extract", health / "jobs"), _lexglean(root, "trial")
        again = _lexglean(root, "trial")
        _lexglean(root, "build", "--out", root / "engine", "--with-recommended")
        return {
            "recommended": json.loads((root / "engine" / pair / "build.json").read_text())["recommended"],
            "later_documents": _gain(data, pair, root / "engine", health / "later"),
            "same_documents": _gain(data, pair, root / "engine", health / "jobs"),
            "extraction_seconds": round(extraction, 1),
            "trial_time_ratio": round(trial / extraction, 2),
            "second_trial_time_ratio": round(again / extraction, 2),
        }


def _lexglean(root: Path, *arguments: str | Path) -> float:
    """The command's processor time, that of its workers and of Apertium included."""
    before = sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "lexglean", "-w", root, *arguments], check=True, stdout=sys.stderr)
    return sum(os.times()[2:4]) - before


def _gain(data: Path, pair: str, engine: Path, documents: Path) -> object:
    scorer = data.parent / "yardstick" / "gain.py"
    command: list[str | Path] = [sys.executable, scorer, MODES[pair], engine, *sorted(documents.glob("*.tsv"))]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]).resolve()), indent=2))
