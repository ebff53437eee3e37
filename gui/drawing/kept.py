"""Parts of a picture that stay as they are from one step to the next, and so need not be worked out again."""

import math
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from algorithms.language import language
from algorithms.notation import notation
from algorithms.steps.quantities import Quantity
from gui.drawing.ink import Hit, Ink
from gui.state.view import View

T = TypeVar("T")
_MOST_PARTS = 600
_Call = tuple[Callable[..., object], list[object]]
_Lights = tuple[frozenset[Quantity], Quantity | None, Quantity | None]


class _NotingPainter:
    """It stands in for a painter, and notes each call that it hands on."""

    def __init__(self) -> None:
        self.painter: QPainter | None = None
        self.calls: list[_Call] = []

    def __getattr__(self, name: str) -> Callable[..., object]:
        method = getattr(QPainter, name)

        def call(*arguments: object) -> object:
            # A stage may go on to change a rectangle that it has drawn.
            noted = [QRectF(argument) if type(argument) is QRectF else argument for argument in arguments]
            self.calls.append((method, noted))
            return method(self.painter, *arguments)

        setattr(self, name, call)
        return call


class _Part(NamedTuple):
    """How a part was drawn, and what that depended on."""

    calls: list[_Call]
    hits: list[Hit]
    result: Any
    glides: list[tuple[Hashable, float]]
    quantities: frozenset[Quantity]
    lights: _Lights
    first_step: float
    end_step: float
    """From `first_step` until just before this one, the same of its quantities are known."""

    def is_up_to_date(self, ink: Ink, view: View) -> bool:
        if not self.first_step <= view.index < self.end_step:
            return False
        if self.quantities and self.lights != _lights(self.quantities, ink, view):
            return False
        return all(ink.glide(key, value) == value for key, value in self.glides)


class KeptParts:
    """A stage passes a part of its picture through it. If the part is as it was, only the painter's calls are repeated.

    A part's numbers are those that answer to the pointer in it, and those that it asks `view.known` about. It is
    drawn anew if one of them becomes known, current, used or pointed at, or stops being so, and while it glides.
    Anything else that it depends on, such as its place, must be in its key. Neither the key nor the points, lines and
    paths that it draws may be changed afterwards.
    """

    def __init__(self) -> None:
        self._parts: dict[Hashable, tuple[object, _Part | None]] = {}
        self._noting = _NotingPainter()

    def draw(self, ink: Ink, view: View, name: Hashable, key: object, draw: Callable[[], T]) -> T:
        """Call `draw` and return its result, unless the part of this `name` was last drawn with an equal `key`.

        An export, a test of the labels and practice mode always get the part drawn.
        """
        if ink.still or ink.is_noting or ink.labels is not None or view.attempt is not None:
            return draw()
        setting = (key, ink.theme, ink.transform, ink.clip, view.typesetter, view.before, language(), notation())
        last_setting, part = self._parts.get(name, (setting, None))
        if setting != last_setting:  # Noting takes time, which is lost on a part that changes at every step.
            self._parts[name] = (setting, None)
            return draw()
        if part is not None and part.is_up_to_date(ink, view):
            painter = ink.painter
            for method, arguments in part.calls:
                method(painter, *arguments)
            ink.hits += part.hits
        else:
            if len(self._parts) >= _MOST_PARTS:
                self._parts.clear()
            part = _noted(ink, view, self._noting, draw)
            self._parts[name] = (setting, None if ink.glide.moves(part.glides) else part)
        return cast(T, part.result)


def _noted(ink: Ink, view: View, noting: _NotingPainter, draw: Callable[[], object]) -> _Part:
    """Draw a part, and note how."""
    painter = ink.painter
    noting.painter = painter
    noting.calls = []
    first_hit = len(ink.hits)
    first_question = len(view.asked_about)
    glides: list[tuple[Hashable, float]] = []
    ink.painter = cast(QPainter, noting)
    ink.is_noting = True
    ink.glide.notes = glides
    try:
        result = draw()
    finally:
        ink.painter = painter
        noting.painter = None
        ink.is_noting = False
        ink.glide.notes = None
    hits = ink.hits[first_hit:]
    asked_about = view.asked_about[first_question:]
    quantities = frozenset([*(quantity for quantity, _ in asked_about), *(hit.ref.quantity for hit in hits if hit.ref)])
    steps = [step for _, step in asked_about if step is not None]
    first_step = max((step for step in steps if step <= view.index), default=0)
    end_step = min((step for step in steps if step > view.index), default=math.inf)
    return _Part(noting.calls, hits, result, glides, quantities, _lights(quantities, ink, view), first_step, end_step)


def _lights(quantities: frozenset[Quantity], ink: Ink, view: View) -> _Lights:
    """Return which of the quantities the step uses, which is its own, and which is pointed at."""
    current = view.current if view.current in quantities else None
    hover = ink.hover if ink.hover in quantities else None
    return quantities & view.sources, current, hover
