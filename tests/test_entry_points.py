"""What a user meets first: `import lexglean` and `lexglean --help`."""

import re
import subprocess
import sys

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from lexglean.cli import app


def run_beside(folder, own_file, script):
    (folder / own_file).parent.mkdir(exist_ok=True)
    (folder / own_file).write_text("raise SystemExit('the file of the user was run')")
    (folder / "script.py").write_text(script)
    return subprocess.run([sys.executable, "script.py"], cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize("own_file", ["pipeline.py", "extractors.py", "paradigms.py", "configs/__init__.py"])
def test_a_module_that_hides_a_package_is_named_with_the_cure(own_file, tmp_path):
    error = run_beside(tmp_path, own_file, "import lexglean").stderr.splitlines()[-1]
    assert error.startswith(f"ImportError: {tmp_path.resolve() / own_file.partition('/')[0]} hides")
    assert "Rename it" in error


def test_a_folder_of_data_hides_nothing(tmp_path):
    assert run_beside(tmp_path, "configs/mine.toml", "from lexglean import Workspace").returncode == 0


def test_a_flows_module_is_refused_only_when_a_flow_is_run(tmp_path):
    script = "from lexglean import Workspace\nterms = Workspace.init('terms', 'es-en')\nprint('made')\nterms.nightly()"
    done = run_beside(tmp_path, "flows.py", script)
    assert done.stdout == "made\n"
    assert f"{tmp_path.resolve() / 'flows.py'} hides" in done.stderr


def command_paths(command, path=()):
    yield path
    for name, subcommand in getattr(command, "commands", {}).items():
        yield from command_paths(subcommand, (*path, name))


def test_no_help_shows_a_python_type_or_doubles_its_brackets():
    for path in command_paths(get_command(app)):
        result = CliRunner().invoke(app, [*path, "--help"], env={"COLUMNS": "200"})
        assert result.exit_code == 0 and "Usage:" in result.stdout, path
        assert not re.findall(r"<(?:bool|str|int|float|list|path)[^>]*>|\[\[|\.\.\.[]}]+\.\.\.", result.stdout, re.I), (
            path
        )
