"""Rows of the queue and data files, written out for the scorers' tests."""

import re
from types import SimpleNamespace

from lexglean import Excerpt


def excerpt(marked):
    """The text, with a span for each part in square brackets."""
    parts = enumerate(re.finditer(r"\[.*?\]", marked))
    spans = [(part.start() - 2 * number, part.end() - 2 * number - 2) for number, part in parts]
    return Excerpt(re.sub(r"[][]", "", marked), spans)


def occurrence(segment, source, final, file="job.tsv"):
    return SimpleNamespace(file=file, segment=segment, source=excerpt(source), final=excerpt(final))


def row(*occurrences, kind="not-found", source="", target="", target_is_segment=False):
    return SimpleNamespace(
        kind=kind, source=source, target=target, target_is_segment=target_is_segment, occurrences=occurrences
    )


def write(path, *lines):
    """Write lines in which ` | ` stands for a tab."""
    path.write_text("".join(line.replace(" | ", "\t") + "\n" for line in lines), encoding="utf-8")
    return path
