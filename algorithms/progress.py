"""How long work says where it is, and learns that it should stop.

The watcher belongs to the thread, not to the call, so that a kernel deep below an algorithm can report
without every function between them passing it on.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Cancelled(Exception):
    """The user asked for the work to stop."""


class Watcher:
    """Hears of progress. This one ignores it; the window and the command line have their own."""

    cancelled = False

    def advance(self, task: str, done: int, total: int) -> None:
        """`done` of `total` parts of the task are finished."""


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send the reports of all work inside the block to this watcher."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(task: str, done: int, total: int) -> None:
    """Say how far a task is. Raises `Cancelled` if it is no longer wanted."""
    if watcher := _watcher.get():
        if watcher.cancelled:
            raise Cancelled
        watcher.advance(task, done, total)
