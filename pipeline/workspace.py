"""A workspace: its folder, settings and database."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path

import configs
from pipeline.errors import UsageError
from pipeline.settings import FILE_NAME, PairSettings, parse_settings
from pipeline.store.database import Database
from pipeline.system.locales import Locale, parse_locale, parse_pair, without_regions


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root.expanduser().absolute()
        path = self.root / FILE_NAME
        try:
            self.settings = parse_settings(path.read_text(encoding="utf-8-sig"), path)
        except (FileNotFoundError, NotADirectoryError):
            raise UsageError(
                f"{self.root} is not a workspace. "
                "Make one with `lexglean init DIR --pair es-en`, and name it with -w DIR."
            ) from None
        except UnicodeDecodeError:
            raise UsageError(f"{path} is not in UTF-8. Save it again in that encoding.") from None
        for pair, settings in self.settings.pairs.items():
            if settings.spelling is not None:
                _check_spelling(pair, settings.spelling, self.root)

    @cached_property
    def database(self) -> Database:
        return Database(self.settings.database, self.root)

    @property
    def cache(self) -> Path:
        return self.root / "cache"

    @property
    def configs(self) -> Path:
        """Where the workspace may keep language and pair profiles of its own."""
        return self.root / "configs"

    def inbox(self, pair: str) -> Path:
        return self.root / "inbox" / pair

    def pair(self, asked: str | None = None) -> str:
        """Give the pair that was asked for, or the only one. Its name has no regions."""
        names = list(self.settings.pairs)
        if asked is None and len(names) == 1:
            return names[0]
        if asked is None:
            raise UsageError(f"Say which pair with --pair. This workspace has {', '.join(names) or 'none yet'}.")
        if without_regions(asked) not in names:
            raise UsageError(
                f"This workspace has no pair {asked}, only {', '.join(names)}. "
                f"Add it with `lexglean init {self.root} --pair {asked}`."
            )
        return without_regions(asked)

    def with_regions(self, asked: str | None = None) -> str:
        """Give a pair with the regions in which its files are read: those asked for, or else those of its settings."""
        name = self.pair(asked)
        settings = self.settings.pairs[name]
        sides = zip(parse_pair(asked or name), (settings.source_region, settings.target_region), strict=True)
        return "-".join(
            str(own if own.region else parse_locale(str(Locale(own.language, kept)))) for own, kept in sides
        )

    def pairs(self, asked: str | None = None) -> list[str]:
        """Give the pair that was asked for, or all of them."""
        return [self.pair(asked)] if asked else list(self.settings.pairs)

    def pair_settings(self, pair: str) -> PairSettings:
        """Give a pair's settings, with every path absolute."""
        found = self.settings.pairs[pair]
        return found.model_copy(update={name: self.root / v.expanduser() for name, v in found if isinstance(v, Path)})

    @contextmanager
    def exclusive(self, waiting: Callable[[str], None] | None = None) -> Iterator[None]:
        """Hold the right to change the queue. It is re-entrant within a thread, and decisions never wait for it."""
        from filelock import FileLock, Timeout

        def announce() -> None:
            if waiting:
                waiting("Another run is at work in this workspace. Waiting for it to end.")

        lock = FileLock(self.root / ".lock", is_singleton=True)
        with ExitStack() as held:
            try:
                held.enter_context(lock.acquire(blocking=False))
            except Timeout:
                announce()
                held.enter_context(lock.acquire())
            if lock.lock_counter == 1:
                held.enter_context(self.database.exclusive(announce))
            yield


def _check_spelling(pair: str, spelling: str, root: Path) -> None:
    language = pair.split("-")[1]
    names = configs.language(language, root / "configs").get("spellings", {}).get("names", [])
    if spelling not in names:
        cure = f"Write {' or '.join(names)}, or leave it out" if names else "It has only one, so leave it out"
        raise UsageError(
            f"{root / FILE_NAME}: pairs.{pair}.spelling: '{spelling}' is not a spelling of '{language}'. {cure}."
        )
