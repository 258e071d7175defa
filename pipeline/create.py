"""Making a workspace, or adding a pair to one."""

from pathlib import Path

from pipeline.errors import UsageError
from pipeline.pair_setup import settings_to_write
from pipeline.progress import Progress
from pipeline.settings import FILE_NAME, PairSettings, pair_name, parse_settings
from pipeline.settings.writing import NEW_FILE, with_pair
from pipeline.store.database import Database
from pipeline.system.files import write_atomically
from pipeline.workspace import Workspace


def create_workspace(
    root: Path, pair: str, wanted: PairSettings, database: str | None = None, progress: Progress | None = None
) -> Workspace:
    """Make a workspace, or add or change a pair. All is checked first, and what `wanted` leaves out stays as it was."""
    pair, root = pair_name(pair), root.expanduser().absolute()
    wanted = wanted.model_copy(update={name: v.expanduser().absolute() for name, v in wanted if isinstance(v, Path)})
    if root.exists() and not root.is_dir():
        raise UsageError(f"{root} is a file. A workspace is a folder.")
    path, text, kept = root / FILE_NAME, NEW_FILE, PairSettings.model_validate({})
    if path.exists():
        existing = Workspace(root)
        if database and database != existing.settings.database:
            raise UsageError(f"{root} already has a database. To move to another, set `database` in {path}.")
        if pair in existing.settings.pairs:
            kept = existing.pair_settings(pair)
        text = path.read_text(encoding="utf-8-sig")
    changes = settings_to_write(pair, kept, wanted, progress or Progress())
    values = {name: value and _written(value, root) for name, value in changes.items()}
    text = with_pair(text, pair, values, database)
    settings = parse_settings(text, path)
    root.mkdir(parents=True, exist_ok=True)
    Database(settings.database, root).close()
    write_atomically(path, text.encode())
    workspace = Workspace(root)
    workspace.inbox(pair).mkdir(parents=True, exist_ok=True)
    workspace.cache.mkdir(exist_ok=True)
    _fit_paradigms(workspace, pair, progress or Progress())
    return workspace


def _fit_paradigms(workspace: Workspace, pair: str, progress: Progress) -> None:
    """Fit the paradigm engines now. It takes a while, and the result is cached for every later run."""
    settings = workspace.pair_settings(pair)
    if settings.source_dix or settings.target_dix or settings.apertium:
        from pipeline.inflection.guessing import fit_engines

        fit_engines(workspace, pair, progress)


def _written(value: str | Path, root: Path) -> str:
    """Give a setting as text. A file inside the workspace is named from there, so that the folder can be moved."""
    return str(value.relative_to(root) if isinstance(value, Path) and value.is_relative_to(root) else value)
