"""Run one scorer on a workspace, an engine or a glossary of your own, and print its figures as JSON."""

import argparse
import json
from collections.abc import Callable, Mapping
from pathlib import Path

from benchmarks.data import BenchmarkError, read_bitexts
from benchmarks.scorers import entries, gain, glossary, links, terms
from lexglean import LexgleanError, Workspace


def _glossary(pair: str, terms: Path, bitexts: list[Path]) -> Mapping[str, object]:
    return glossary.score(glossary.read_glossary(terms), read_bitexts(bitexts), pair)


def _links(workspace: Path, bitext: Path) -> Mapping[str, object]:
    return links.LinkedBitext(bitext).score(Workspace(workspace).suggestions())


def _terms(workspace: Path, corrections: Path) -> Mapping[str, object]:
    return terms.score(corrections, Workspace(workspace).suggestions())


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scorers", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="SCORER")
    scorers: list[tuple[str, Callable[..., Mapping[str, object]], str | None, list[str]]] = [
        ("gain", gain.score, gain.__doc__, ["mode", "engine", "bitexts"]),
        ("entries", entries.score, entries.__doc__, ["workspace", "mode", "dictionary"]),
        ("glossary", _glossary, glossary.__doc__, ["pair", "terms", "bitexts"]),
        ("links", _links, links.__doc__, ["workspace", "bitext"]),
        ("terms", _terms, terms.__doc__, ["workspace", "corrections"]),
    ]
    for name, score, about, parameters in scorers:
        command = commands.add_parser(name, help=about, description=about)
        command.set_defaults(score=score)
        for parameter in parameters:
            count = {"bitexts": "+", "dictionary": "?"}.get(parameter)
            command.add_argument(parameter, type=str if parameter in ("mode", "pair") else Path, nargs=count)
    options = vars(parser.parse_args(arguments))
    try:
        print(json.dumps(options.pop("score")(**options), indent=2))
    except LexgleanError as error:
        raise BenchmarkError(str(error)) from None


if __name__ == "__main__":
    main()
