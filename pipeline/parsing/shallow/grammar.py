"""A language's shallow grammar: its own TOML tables laid over those of `und`, the undetermined language."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import configs as profiles
from pipeline.apertium.stream import Reading, parse_unit
from pipeline.errors import UsageError
from pipeline.parsing.shallow.patterns import PARTS_OF_SPEECH, Conditions, Rule, parse_rule

_TABLES = ("shallow_tags", "shallow_words", "shallow_endings", "shallow_classes", "shallow_rules")
_MEANING = re.compile(rf"{PARTS_OF_SPEECH}|[A-Z]\w+=\w*")

Entries = dict[str, tuple[tuple[Reading, ...], ...]]


@dataclass(frozen=True, eq=False)
class Grammar:
    tags: dict[str, str]
    words: Entries
    endings: Entries
    longest_ending: int
    conditions: Conditions
    rules: tuple[Rule, ...]
    source: str


def load_grammar(language: str, configs: Path | None = None) -> Grammar:
    """Read and check a language's tables, and compile its rules."""
    try:
        tables = _tables(language, configs)
        conditions = Conditions(tables["shallow_classes"])
        rules = tuple(parse_rule(rule, conditions) for step in tables["shallow_rules"].values() for rule in step)
        words, endings = _entries(tables["shallow_words"]), _entries(tables["shallow_endings"])
    except ValueError as error:
        raise UsageError(
            f"The Apertium parser's tables for '{language}' are wrong: {error}. See docs/apertium-parser.md."
        ) from error
    longest = max(map(len, endings), default=0)
    return Grammar(tables["shallow_tags"], words, endings, longest, conditions, rules, json.dumps(tables))


def _tables(language: str, configs: Path | None) -> dict[str, dict[str, Any]]:
    defaults, own = profiles.language("und", configs), profiles.language(language, configs)
    for name, table in own.items():
        if name.startswith("shallow") and (name not in _TABLES or not isinstance(table, dict)):
            raise ValueError(f"{name} is not one of the tables {', '.join(_TABLES)}")
    tables = {name: defaults.get(name, {}) | own.get(name, {}) for name in _TABLES}
    for name, table in tables.items():
        for key, value in table.items():
            if name != "shallow_rules":
                if not isinstance(value, str):
                    raise ValueError(f"{name}.{key} must be a string")
                if name == "shallow_tags" and not all(map(_MEANING.fullmatch, value.split())):
                    raise ValueError(f"{name}.{key} must be a UD part of speech and features, not {value!r}")
            elif key not in defaults[name]:
                raise ValueError(f"there is no step {key!r}; the steps are {', '.join(defaults[name])}")
            elif not isinstance(value, list) or not all(isinstance(rule, str) for rule in value):
                raise ValueError(f"{name}.{key} must be a list of strings")
    return tables


def _entries(table: dict[str, str]) -> Entries:
    entries: Entries = {}
    for keys, analyses in table.items():
        parsed = parse_unit(f"/{analyses}").analyses
        if len(parsed) != analyses.count("/") + 1:
            raise ValueError(f"{keys!r} = {analyses!r} is not a list of analyses such as 'al<adj><pl>/al<n><m><pl>'")
        entries |= dict.fromkeys(keys.split() or [""], parsed)
    return entries
