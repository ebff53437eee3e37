"""How long work says where it is, and learns that it should stop.

The watcher belongs to the thread, not to the call, so that a kernel deep below an algorithm can report
without every function between them passing it on.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum
from typing import Any

from algorithms.language import mark, translate


class Cancelled(Exception):
    """The user asked for the work to stop."""


class Task(Enum):
    """What an engine is busy with. Engines hold no text for a reader, so the titles of their work stand here."""

    TRELLIS = mark("Filling the trellis")
    TRELLIS_BACKWARDS = mark("Filling the trellis backwards")
    POINTERS = mark("Following the pointers back")
    BEST_PATHS = mark("Finding the best paths")
    PARSING = mark("Parsing")
    COUNTING = mark("Counting")
    CORPUS = mark("Going through the corpus")
    OUTSIDE = mark("Outside probabilities")
    PRUNING = mark("Pruning")
    SUBSYMBOLS = mark("Parsing with subsymbols")
    PREPARING_TREES = mark("Preparing the trees")
    TREES = mark("Going through the trees")


class Watcher:
    """Hears of progress. This one ignores it; the window and the command line have their own."""

    cancelled = False

    def advance(self, task: str, done: int, total: int) -> None:
        """`done` of `total` parts of the task are finished."""

    def give_way(self) -> None:
        """The work is at a point where it may be held up."""

    def offer(self, partial: Callable[[], Any]) -> None:
        """What is finished so far can be had by calling `partial`, now."""


_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)
_wrapper: ContextVar[Callable[[Any], Any] | None] = ContextVar("wrapper", default=lambda partial: partial)
_leading: ContextVar[str | None] = ContextVar("leading", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send the reports of all work inside the block to this watcher."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(task: str | Task, done: int, total: int) -> None:
    """Say how far a task is. Raises `Cancelled` if it is no longer wanted."""
    if watcher := _watcher.get():
        if watcher.cancelled:
            raise Cancelled
        watcher.give_way()
        title = translate(task.value) if isinstance(task, Task) else task
        if _leading.get() in (None, title):
            watcher.advance(title, done, total)


@contextmanager
def published_as(wrap: Callable[[Any], Any] | None) -> Iterator[None]:
    """What is published inside the block passes through `wrap` on its way to the watcher; None drops it."""
    token = _wrapper.set(wrap)
    try:
        yield
    finally:
        _wrapper.reset(token)


def publish(partial: Callable[[], Any]) -> None:
    """Offer what is finished so far. It is built only if someone is there to look."""
    if (watcher := _watcher.get()) and (wrap := _wrapper.get()):
        watcher.offer(lambda: wrap(partial()))


@contextmanager
def leading(task: str | None) -> Iterator[None]:
    """Inside the block, only this task is reported, and not the parts that it consists of."""
    token = _leading.set(task)
    try:
        yield
    finally:
        _leading.reset(token)


@contextmanager
def stoppable(task: str, total: int, done: Callable[[], int]) -> Iterator[None]:
    """Training: its task is `leading`, and once anything is `done`, cancelling just ends the block."""
    try:
        with leading(task):
            report(task, 0, total)
            yield
    except Cancelled:
        if not done() or (watcher := _watcher.get()) is None:
            raise
        watcher.cancelled = False
