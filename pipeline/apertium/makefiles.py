"""Reading from a Makefile what each file is made of. Nothing in it is run."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

_ASSIGNMENT = re.compile(r"([\w.-]+)\s*(\+|\?|:{0,2})=\s*(.*)")
_REFERENCE = re.compile(r"\$(?:\(([^()$]*)\)|\{([^{}$]*)\})")
_DEEPEST = 12


@dataclass
class MakeRule:
    prerequisites: list[str] = field(default_factory=list)
    recipe: list[str] = field(default_factory=list)


class Makefile:
    """A folder's variables and rules: from its `Makefile`, or before `configure` has run, from its `Makefile.am`.

    Make's functions stand for nothing, and both branches of a conditional count.
    """

    def __init__(self, folder: Path, names: tuple[str, ...] = ("GNUmakefile", "Makefile", "Makefile.am")) -> None:
        self.folder = folder
        self.path = next((folder / name for name in names if (folder / name).is_file()), None)
        self.variables = {"srcdir": ".", "top_srcdir": ".", "CURDIR": str(folder)}
        self._rules: dict[str, MakeRule] = defaultdict(MakeRule)
        if self.path:
            self._read(self.path, depth=0)

    def _read(self, path: Path, depth: int) -> None:
        text = path.read_text(encoding="utf-8", errors="replace")
        current: list[MakeRule] = []
        for line in re.sub(r"\\\n\s*", " ", text).splitlines():
            if line.startswith("\t"):
                for rule in current:
                    rule.recipe.append(line.strip())
            elif assignment := _ASSIGNMENT.fullmatch(line := line.partition("#")[0].strip()):
                self._assign(*assignment.groups())
            elif line.startswith(("include ", "-include ")) and depth < _DEEPEST:
                for included in filter(Path.is_file, map(self.folder.joinpath, self.expanded(line).split()[1:])):
                    self._read(included, depth + 1)
            elif ":" in line:
                targets, _, needed = self.expanded(line).partition(":")
                current = [self._rules[target] for target in targets.split()]
                for rule in current:
                    rule.prerequisites += re.split("[;|]", needed.lstrip(":"))[0].split()

    def expanded(self, text: str) -> str:
        for _ in range(_DEEPEST):
            text = _REFERENCE.sub(lambda found: self.variables.get(found[1] or found[2], ""), text)
        return text

    def rule(self, file: Path) -> MakeRule | None:
        """The rule that names the file, or else the first pattern rule whose prerequisites are there or can be made."""
        name = os.path.relpath(file, self.folder)
        named = self._rules.get(name) or self._rules.get(str(file))
        if named and named.recipe:
            return named
        for pattern, rule in self._rules.items():
            start, is_pattern, end = pattern.partition("%")
            if is_pattern and rule.recipe and (stem := re.fullmatch(f"{re.escape(start)}(.+){re.escape(end)}", name)):
                needed = [each.replace("%", stem[1]) for each in rule.prerequisites]
                if needed and all(each in self._rules or (self.folder / each).exists() for each in needed):
                    return MakeRule(needed + (named.prerequisites if named else []), rule.recipe)
        return named

    def _assign(self, name: str, operator: str, value: str) -> None:
        if operator == "+":
            self.variables[name] = f"{self.variables.get(name, '')} {value}"
        elif operator != "?" or name not in self.variables:
            self.variables[name] = self.expanded(value) if ":" in operator else value


def ingredients(file: Path, makefile: Makefile, seen: set[Path]) -> Iterator[tuple[Path, str]]:
    """The files that no rule makes and that `file` is made of, each with the commands that lead from it to `file`.

    A file of another folder, such as a language's repository, is followed by that folder's Makefile. Files in `seen`
    are passed over.
    """
    file = Path(os.path.normpath(makefile.folder / file))
    if file in seen:
        return
    seen.add(file)
    rule = makefile.rule(file)
    if rule is None and file.parent != makefile.folder:
        makefile = Makefile(file.parent)
        rule = makefile.rule(file)
    if rule is None or not rule.prerequisites:
        yield file, ""
        return
    recipe = makefile.expanded("\n".join(rule.recipe))
    for name in rule.prerequisites:
        for source, earlier in ingredients(Path(name), makefile, seen):
            yield source, f"{earlier}\n{recipe}"
