"""How fast the review page answers with 200,000 suggestions: a real server, asked over HTTP on loopback.

The rows are synthetic: runs of words from the health jobs, in segments of those jobs, at the size of real rows.
"""

import json
import random
import re
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, get_args

import httpx
import numpy as np
import psutil
from sqlalchemy import func, insert, select

import lexglean
from benchmarks.data import read_bitexts, require
from extractors.occurrences import EntryType, Kind, Phrase, TaggedOccurrence, Word
from pipeline.review.views import Sort
from pipeline.store import documents, wording
from pipeline.store.database import chunks
from pipeline.store.listing import Selection
from pipeline.store.records import StoredSegment
from pipeline.store.tables.queue import occurrences, suggestions
from pipeline.workspace import Workspace

SUGGESTIONS = 200_000
_JOBS = 100
_ROUNDS = 300

Timings = dict[str, list[float]]


def measure(data: Path, database: str | None = None) -> dict[str, object]:
    """`database` is the URL of an empty PostgreSQL database, to measure that in place of SQLite."""
    require(data, "review")
    with TemporaryDirectory() as folder:
        lexglean.Workspace.init(folder, "es-en", database=database)
        workspace = Workspace(Path(folder))
        words = _fill(workspace, data / "health" / "es-en" / "jobs")
        plain_sql = [_plain_sql(workspace, sort) for sort in ("source", "corpus_frequency", "confidence") * 5]
        started = time.perf_counter()
        with _served(workspace) as (client, server):
            client.get("/suggestions").raise_for_status()
            start_up = time.perf_counter() - started
            times, processor = _work(client, server, words)
            memory = server.memory_info().rss
            bulk = _bulk(client)
    return {
        "suggestions": SUGGESTIONS,
        "milliseconds": {name: _percentiles(seconds) for name, seconds in times.items()},
        "server_cpu_milliseconds": {name: _percentiles(seconds) for name, seconds in processor.items()},
        "target_p95": 100,
        "baseline_page_by_sql_alone": _percentiles(plain_sql),
        "start_up_seconds": round(start_up, 1),
        "server_megabytes": memory >> 20,
        "whole_filter": bulk,
        "load_average": round(psutil.getloadavg()[0], 1),
    }


def _fill(workspace: Workspace, jobs: Path) -> list[str]:
    texts = read_bitexts(sorted(jobs.glob("*.tsv")))
    chance, size = random.Random(1), len(texts) // 4
    with workspace.database.writing() as connection:
        places = []
        for job in range(_JOBS):
            facts = {"pair": "es-en", "is_job": True, "name": f"job-{job}.tsv", "origin": "", "digest": str(job)}
            document = documents.add(
                connection, {**facts, "segment_count": size, "word_count": 0, "signature": {}}, b""
            )
            rows = [StoredSegment(n, s, m, None, f, None) for n, (s, m, f) in enumerate(chance.sample(texts, size), 1)]
            documents.add_segments(connection, document, rows)
            places += [(document, row) for row in rows]
        for numbers in chunks(range(1, SUGGESTIONS + 1)):
            made = [_suggestion(number, chance.choice(places)[1], chance) for number in numbers]
            connection.execute(insert(suggestions), made)
            seen = [
                {"suggestion_id": row["id"], "document_id": document, "segment": at.number, "wording": row["wording"]}
                for row in made
                for document, at in chance.sample(places, row["occurrence_count"])
            ]
            connection.execute(insert(occurrences).values(confidence=0.9), seen)
        if not workspace.database.is_sqlite:
            connection.exec_driver_sql("ANALYZE")
    return [word for source, _, _ in texts for word in re.findall(r"\w+", source)]


def _suggestion(number: int, segment: StoredSegment, chance: random.Random) -> dict[str, Any]:
    def some_words(text: str) -> Phrase:
        tokens = list(re.finditer(r"\S+", text))
        start = chance.randrange(len(tokens))
        run = tokens[start : start + chance.randint(1, 5)]
        words = tuple(Word(t[0], t[0].lower(), t[0].lower(), "NOUN", "Gender=Fem|Number=Sing", -1, True) for t in run)
        return Phrase(" ".join(t[0] for t in run), words, ((run[0].start(), run[-1].end()),))

    source, mt, target = map(some_words, (segment.source, segment.mt or "", segment.final))
    occurrence = TaggedOccurrence(
        chance.choice(list(Kind)), (chance.choice(list(EntryType)),), source, mt, target, (), 0.9
    )
    seen = min(int(chance.paretovariate(2)), 400)
    frequency = seen + int(chance.paretovariate(1)) % 5_000
    is_tried = chance.random() < 0.5
    return {
        **{"id": number, "pair": "es-en", "key": str(number), "kind": occurrence.kind, "is_listed": True},
        **{"source": source.text, "mt": mt.text, "target": target.text, "entry_type": occurrence.entry_types[0]},
        **{"source_key": source.key, "target_key": target.key, "wording": wording.dump(occurrence)},
        **{"occurrence_count": seen, "corpus_frequency": frequency, "document_frequency": chance.randint(1, seen)},
        **{"job_frequency": seen, "link_confidence": 0.9, "confidence": chance.random()},
        "priority": seen * chance.random(),
        "patterns": json.dumps([[each.key, False] for each in (source, target, mt)]),
        "trial_better": chance.randint(0, seen) if is_tried else None,
        "trial_worse": chance.randint(0, 1) if is_tried else None,
    }


@contextmanager
def _served(workspace: Workspace) -> Iterator[tuple[httpx.Client, psutil.Process]]:
    command = [sys.executable, "-m", "lexglean", "-w", str(workspace.root), "review", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            (address,) = re.findall(r"http://\S+", server.stdout.readline())
            with httpx.Client(base_url=f"{address}api", timeout=600, trust_env=False) as client:
                yield client, psutil.Process(server.pid)
        finally:
            server.terminate()


def _work(client: httpx.Client, server: psutil.Process, words: list[str]) -> tuple[Timings, Timings]:
    """Each round opens a new view, so no page comes from a cache, then looks at a row and decides it.

    Gives the time on the clock, and the server's processor time, which other work on the machine disturbs far less.
    """
    chance = random.Random(2)
    times: Timings = defaultdict(list)
    processor: Timings = defaultdict(list)

    def timed(name: str, method: str, path: str, **options: Any) -> Any:
        used, started = sum(server.cpu_times()[:2]), time.perf_counter()
        response = client.request(method, path, **options)
        times[name].append(time.perf_counter() - started)
        processor[name].append(sum(server.cpu_times()[:2]) - used)
        return response.raise_for_status().json()

    for _ in range(_ROUNDS):
        filters: dict[str, object] = {
            "kind": chance.choice(list(Kind)),
            "entry_type": chance.choice(list(EntryType)),
            "status": "any",
            "job": chance.randint(1, _JOBS),
            "min_frequency": chance.randint(2, 5),
            "text": chance.choice(words)[: chance.randint(1, 8)],
        }
        asked = dict(chance.sample(list(filters.items()), chance.randint(0, 2)))
        if sort := chance.choice([None, None, *get_args(Sort)]):
            asked |= {"sort": sort, "reverse": chance.random() < 0.5}
        rows = timed("page", "GET", "/suggestions", params=asked)["rows"]
        if pending := [row for row in rows if row["status"] == "pending"]:
            row = chance.choice(pending)
            timed("details", "GET", f"/suggestions/{row['id']}")
            decision = {"id": row["id"], "version": row["version"], "action": chance.choice(["accept", "reject"])}
            timed("decision", "POST", "/decisions", json={"rows": [decision]})
    return times, processor


def _bulk(client: httpx.Client) -> dict[str, float]:
    view = client.get("/suggestions", params={"kind": "article", "limit": 0}).json()["view"]
    decided = client.post(f"/views/{view}/decisions", json={"action": "reject"}).raise_for_status()
    undone = client.post("/undo", json={"batch": decided.json()["batch"]}).raise_for_status()
    seconds = [round(each.elapsed.total_seconds(), 2) for each in (decided, undone)]
    return {"rows": decided.json()["changed"], "reject_seconds": seconds[0], "undo_seconds": seconds[1]}


def _plain_sql(workspace: Workspace, sort: str) -> float:
    """The baseline: a count and a sorted page as `lexglean list` asks for them, with no server and no grouping."""
    selection, started = Selection(status="pending", sort=sort), time.perf_counter()
    with workspace.database.reading() as connection:
        connection.scalar(select(func.count()).where(*selection.conditions()))
        page = select(suggestions.c.id).where(*selection.conditions()).order_by(*selection.order()).limit(100)
        connection.scalars(page).all()
    return time.perf_counter() - started


def _percentiles(seconds: list[float]) -> dict[str, float]:
    return {f"p{share}": round(1000 * float(np.percentile(seconds, share)), 1) for share in (50, 95)}


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), *sys.argv[2:3]), indent=2))
