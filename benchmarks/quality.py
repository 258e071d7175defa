"""Whether the queue is right: against human word links, a termbase, the 2007 paper and a rubric."""

import hashlib
import json
import shutil
import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from benchmarks.data import require
from benchmarks.running import add_news, init, lexglean
from benchmarks.scorers import terms
from benchmarks.scorers.links import LinkedBitext
from lexglean import Suggestion, Workspace

SAMPLE = 100
_SEED = 2013
_LABELS = Path(__file__).with_name("recommended_labels.tsv")
_PAPER_PHRASES = {
    ("mejoramiento de los estándares de vivienda", "improved housing standards", "NN1"),
    ("mejoramiento de la salud", "improving health", "NN1"),
    ("estándares de vivienda", "housing standards", "NN1"),
    ("incremento de la alfabetización", "greater literacy", "NN1"),
    ("distribución equitativa de los beneficios", "equitable distribution of its benefits", "NN2"),
}
_BANDS = (0.95, 0.85, 0.75, 0.0)


def measure(data: Path) -> dict[str, object]:
    require(data, "quality")
    with TemporaryDirectory() as scratch:
        bases = {}
        for pair, engine in (("es-en", True), ("en-es", True), ("en-es", False)):
            bases[pair, engine] = init(Path(scratch, f"{pair}-{engine}"), pair, data, engine=engine)
            add_news(bases[pair, engine], pair, data)

        def extracted(job: str, pair: str, engine: bool = True) -> Workspace:
            folder = shutil.copytree(bases[pair, engine], Path(scratch, job.replace("/", "-")))
            lexglean("-w", folder, "extract", data / job)
            return Workspace(folder)

        linked = {data / f"links/{pair}.tsv": extracted(f"links/{pair}.tsv", pair) for pair in ("es-en", "en-es")}
        # Their MT is not Apertium's, so Apertium cannot say what their engine lacks.
        software = extracted("postedits/software.en-es.tsv", "en-es", engine=False)
        news = extracted("postedits/news.en-es.tsv", "en-es", engine=False)
        health = extracted("health/es-en/jobs", "es-en")
        paper = extracted("postedits/paper.es-en.tsv", "es-en").suggestions()
        return {
            "links": {path.stem: LinkedBitext(path).score(each.suggestions()) for path, each in linked.items()},
            "terms": terms.score(data / "postedits/software.en-es.terms", software.suggestions()),
            "paper phrases, of 5": len(_PAPER_PHRASES & {(row.source, row.target, row.entry_type) for row in paper}),
            "recommended rows, model-labelled": {
                "news": _labelled(news),
                "software": _labelled(software),
                "health": _labelled(health),
            },
            "calibration": _calibration(linked),
            "replayed decisions": {path.stem: _replay(path, each) for path, each in linked.items()},
        }


def label_key(row: Suggestion) -> str:
    """Labels go by a digest, since the data's licences keep its words out of this repository."""
    return hashlib.sha256(f"{row.pair}\t{row.source}\t{row.target}".encode()).hexdigest()[:12]


def sample(workspace: Workspace) -> list[Suggestion]:
    """Draw recommended rows at random. The draw goes by a seeded digest, so a row stays in it when others change."""
    rows = [row for row in workspace.suggestions() if row.recommended]
    return sorted(rows, key=lambda row: hashlib.sha256(f"{_SEED} {label_key(row)}".encode()).digest())[:SAMPLE]


def _labelled(workspace: Workspace) -> dict[str, object]:
    """Judge a sample of what a trial recommends. A row with no label counts against, and is printed to be given one."""
    labels = dict(line.split("\t") for line in _LABELS.read_text().splitlines() if not line.startswith("#"))
    workspace.trial()
    rows = sample(workspace)
    found = [labels.get(label_key(row)) for row in rows]
    return {
        "rows": len(rows),
        "worth adding": found.count("yes"),
        "change the meaning": found.count("wrong"),
        "unlabelled": [f"{label_key(r)} {r.source} | {r.mt} | {r.target}" for r in rows if label_key(r) not in labels],
    }


def _verdicts(bitext: Path, workspace: Workspace) -> list[tuple[Suggestion, bool]]:
    """Each pending row that the scorer judges, in queue order, and whether most of its occurrences are right."""
    links = LinkedBitext(bitext)
    judged = ((row, links.is_right(row)) for row in workspace.suggestions(status="pending"))
    return [(row, is_right) for row, is_right in judged if is_right is not None]


def _calibration(linked: dict[Path, Workspace]) -> dict[str, object]:
    bands = defaultdict(list)
    for bitext, workspace in linked.items():
        for row, is_right in _verdicts(bitext, workspace):
            bands[next(lowest for lowest in _BANDS if row.confidence >= lowest)].append((row.confidence, is_right))
    return {
        f"from {lowest}": {
            "rows": len(rows),
            "confidence": round(mean(sure for sure, _ in rows), 3),
            "right": round(mean(right for _, right in rows), 3),
        }
        for lowest, rows in sorted(bands.items())
    }


def _replay(bitext: Path, workspace: Workspace) -> dict[str, object]:
    """Decide every other row as the human links would, and see how the rest are ordered before and after."""
    verdicts = _verdicts(bitext, workspace)
    decided, rest = verdicts[::2], {row.id: is_right for row, is_right in verdicts[1::2]}

    def right_above_wrong() -> float:
        order = [rest[row.id] for row in workspace.suggestions(status="pending") if row.id in rest]
        above = sum(sum(order[:place]) for place, is_right in enumerate(order) if not is_right)
        return round(above / (sum(order) * (len(order) - sum(order))), 3)

    before = right_above_wrong()
    workspace.accept(*(row.id for row, is_right in decided if is_right))
    workspace.reject(*(row.id for row, is_right in decided if not is_right))
    return {"decisions": len(decided), "area under the ROC curve": {"before": before, "after": right_above_wrong()}}


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1])), indent=2, ensure_ascii=False))
