"""Loading what a flow will need while Prefect's server starts. It only saves time: faults are left to the flow."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module

from configs import ProfileError
from pipeline.errors import LexgleanError
from pipeline.workspace import Workspace

Chore = Callable[[], object]

_PARSED_HERE = 200_000
"""Bytes of new jobs, about 500 segments. Workers parse more than that, and this process needs no model."""


def before_nightly(workspace: Workspace) -> Iterator[Chore]:
    yield partial(_import, "flows.nightly")
    from flows.inbox import Inbox

    with suppress(LexgleanError, ProfileError, OSError):
        new = Inbox(workspace).new()
        for pair in workspace.pairs():
            if size := sum(arrival.size for arrival in new if arrival.options.pair == pair):
                yield partial(_load_words, workspace, pair)
            if 0 < size < _PARSED_HERE and not workspace.settings.cluster.scheduler:
                yield from (partial(_load_parser, workspace, pair, language) for language in pair.split("-"))


def before_reprocess(workspace: Workspace, pair: str | None) -> Iterator[Chore]:
    yield partial(_import, "flows.reprocess")
    yield from (partial(_load_words, workspace, each) for each in workspace.pairs(pair))


def _import(module: str) -> None:
    from pipeline.system.memory import rare_collections

    with rare_collections():
        import_module(module)
        import_module("prefect.flow_engine")


def _load_words(workspace: Workspace, pair: str) -> None:
    from pipeline.corpus.vocabulary import vocabularies

    with suppress(ProfileError):
        for vocabulary in vocabularies(pair, workspace.configs):
            vocabulary.entry("word")


def _load_parser(workspace: Workspace, pair: str, language: str) -> None:
    from pipeline.parsing import open_parser

    def leave_it(notice: str) -> None:
        """A download, or anything else that the user must be told of, waits for the flow."""
        raise LexgleanError(notice)

    choice, mode = workspace.settings.parsers.get(language, "auto"), workspace.settings.pairs[pair].apertium
    with suppress(LexgleanError, ProfileError, OSError):
        open_parser(language, choice, apertium_mode=mode, configs=workspace.configs, notify=leave_it).parse(["word"])
