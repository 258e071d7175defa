"""The limit on attempts to sign in."""

import threading
import time
from collections import deque

WINDOW_SECONDS = 15 * 60
_FROM_ONE_PLACE = 5
_FOR_ONE_NAME = 25
_BY_ONE_ADDRESS = 25


class Attempts:
    """Recent attempts to sign in. The tightest limit is on one name from one address, so strangers lock nobody out."""

    def __init__(self) -> None:
        self._made: deque[tuple[float, str, str]] = deque()
        self._lock = threading.Lock()

    def allow(self, name: str, address: str) -> bool:
        """Say whether an attempt may be made, and count it from its start, or many could be made at once."""
        with self._lock:
            while self._made and self._made[0][0] < time.monotonic() - WINDOW_SECONDS:
                self._made.popleft()
            alike = [(other == name, place == address) for _, other, place in self._made]
            if (
                sum(map(all, alike)) >= _FROM_ONE_PLACE
                or sum(same for same, _ in alike) >= _FOR_ONE_NAME
                or sum(same for _, same in alike) >= _BY_ONE_ADDRESS
            ):
                return False
            self._made.append((time.monotonic(), name, address))
            return True

    def succeeded(self, name: str, address: str) -> None:
        with self._lock:
            self._made = deque(made for made in self._made if made[1:] != (name, address))
