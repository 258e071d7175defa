import pytest

from lexglean import Workspace

ROWS = [
    ("Cumplen las normas de higiene.", "They fulfil the norms of hygiene.", "They meet hygiene standards."),
    ("El brote empezó en marzo.", "The shoot began in March.", "The outbreak began in March."),
    ("Los brotes son frecuentes.", "The shoots are frequent.", "The outbreaks are frequent."),
    ("Controlaron el brote.", "They controlled the shoot.", "They controlled the outbreak."),
    ("La garrapata transmite el virus.", "The *garrapata transmits the virus.", "The tick transmits the virus."),
    ("El hospital abre hoy.", "The hospital opens today.", "The hospital opens today."),
]


@pytest.fixture
def write_job(tmp_path):
    def write(name="job.tsv", rows=ROWS):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join("\t".join(row) + "\n" for row in [("source", "mt", "final"), *rows]), encoding="utf-8")
        return path

    return write


@pytest.fixture
def workspace(tmp_path):
    return Workspace.init(tmp_path / "workspace", "es-en")


@pytest.fixture
def on_each_database(tmp_path, database_url):
    return Workspace.init(tmp_path / "workspace", "es-en", database=database_url)


def row(workspace, source, **filters):
    (found,) = [each for each in workspace.suggestions(**filters) if each.source == source]
    return found


def configure(workspace, setting):
    """The workspace again, with a line added to its extraction settings."""
    path = workspace.path / "lexglean.toml"
    path.write_text(path.read_text().replace("[extraction]", f"[extraction]\n{setting}"))
    return Workspace(workspace.path)
