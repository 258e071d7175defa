"""What the code imports, what pyproject.toml declares and what the lock pins agree."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PRODUCT = SETTINGS["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
EXTRAS = SETTINGS["project"]["optional-dependencies"]


def declared(extras):
    lines = [*SETTINGS["project"]["dependencies"], *(line for extra in extras for line in EXTRAS[extra])]
    return [requirement for requirement in map(Requirement, lines) if requirement.name != "lexglean"]


def locked():
    lines = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    return [Requirement(line) for line in lines if not line.startswith("#")]


def imports(folders):
    """Each top-level module that the files in `folders` import, with one file that does."""
    modules = {}
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules.update({alias.name.partition(".")[0]: path for alias in node.names})
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules[node.module.partition(".")[0]] = path
    return modules


def undeclared(folders, extras):
    names = {canonicalize_name(requirement.name) for requirement in declared(extras)}
    providers, own = packages_distributions(), {*PRODUCT, *folders, *sys.stdlib_module_names}
    return {
        module: str(path.relative_to(ROOT))
        for module, path in imports(folders).items()
        if module not in own and names.isdisjoint(map(canonicalize_name, providers.get(module, [module])))
    }


def test_the_lock_pins_every_declared_package_within_its_range():
    pins = [(pin.name, specifier.version) for pin in locked() for specifier in pin.specifier]
    for requirement in declared(EXTRAS):
        versions = [version for name, version in pins if name == canonicalize_name(requirement.name)]
        assert versions and all(map(requirement.specifier.contains, versions)), f"{requirement}: run `make lock`"


def test_the_lock_holds_exact_versions_and_no_address_or_cuda_package():
    for pin in locked():
        assert [specifier.operator for specifier in pin.specifier] == ["=="], pin
        assert not pin.name.startswith(("nvidia", "cuda", "triton")), pin


def test_the_product_imports_only_packages_that_a_user_gets():
    assert undeclared(PRODUCT, set(EXTRAS) - {"dev"}) == {}


def test_the_tests_and_benchmarks_import_only_declared_packages():
    assert undeclared(["tests", "benchmarks"], EXTRAS) == {}
