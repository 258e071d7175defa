"""Small jobs, written out for each test."""

from itertools import count

_NUMBERS = count()


def extract(workspace, *rows, **options):
    """Store rows of (source, MT, final) as a job."""
    path = workspace.path / f"job-{next(_NUMBERS)}.tsv"
    path.write_text("\n".join(map("\t".join, [("source", "mt", "final"), *rows])), encoding="utf-8")
    assert workspace.extract(path, **options).ok


def row_of(workspace, source):
    return next(row for row in workspace.suggestions() if row.source == source)


CORRECTED = [
    ("El brote empezó en marzo.", "The bud began in March.", "The outbreak began in March."),
    ("Hay un brote en la costa.", "There is a bud in the coast.", "There is an outbreak in the coast."),
]
SPARED = ("Los brotes son graves.", "The outbreaks are grave.", "The outbreaks are grave.")
REPEATED = ("El brote terminó ayer.", "The bud finished yesterday.", "The outbreak finished yesterday.")
OVERTURNED = [
    (f"El {tree} tiene un brote.", f"The {name} has an outbreak.", f"The {name} has a shoot.")
    for tree, name in (("pino", "pine"), ("olivo", "olive"), ("roble", "oak"))
]
