"""The formulas that exams ask for, to be built from their parts. They are in `assets/formulas.toml`."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random

from algorithms.display.formats import NumberFormat
from algorithms.display.maths import spelling
from algorithms.display.maths.tree import Math
from algorithms.display.typesetting import Line, Span, Typesetter
from algorithms.language import in_language, tr
from algorithms.notation import notation
from algorithms.practice.slips import SLIPS
from algorithms.practice.verdicts import Verdict
from algorithms.resources import ASSETS
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Run

BLANK = "□"
_PART = re.compile(r"\{([^{}]*)\}")


def typeset(text: str) -> Line:
    """A formula as a line, in which what stood in square brackets is a subscript."""
    return tuple(Span(piece, low=bool(place % 2)) for place, piece in enumerate(re.split(r"[\[\]]", text)) if piece)


@dataclass(frozen=True)
class Formula:
    """A formula with gaps, and the right and wrong parts to fill them with."""

    name: str
    chapter: str
    title: str
    question: str
    text: str
    """The right formula, with each part in braces."""
    wrong: Mapping[str, str]
    """Parts that do not belong, each with the slip that it stands for, or with nothing."""

    @cached_property
    def right(self) -> list[str]:
        return _PART.findall(self.text)

    @cached_property
    def parts(self) -> list[str]:
        """The parts to choose from, always in the same shuffled order."""
        every = list(dict.fromkeys([*self.right, *self.wrong]))
        return Random(self.name).sample(every, len(every))

    def filled(self, parts: Sequence[str]) -> Line:
        """The formula with these parts in its first gaps."""
        return typeset(self._text_with(parts))

    def as_math(self, parts: Sequence[str]) -> Math:
        """The same with its fractions stacked, and its limits under their operators."""
        return spelling.formula(self._text_with(parts))

    def _text_with(self, parts: Sequence[str]) -> str:
        remaining = iter(parts)
        return _PART.sub(lambda _: next(remaining, BLANK), self.text)

    def _canonical(self, parts: Sequence[str]) -> list[list[str]]:
        """The parts in sorted groups, since the factors of a product may come in any order."""
        groups: list[list[str]] = []
        for before, part in zip(_PART.split(self.text)[::2], parts, strict=False):
            if groups and before.strip() == "·":
                groups[-1].append(part)
            else:
                groups.append([part])
        return [sorted(group) for group in groups]

    def mark(self, parts: Sequence[str]) -> Verdict:
        if self._canonical(parts) == self._canonical(self.right):
            return Verdict(True, (Span(tr("Right.")),))
        strays = [part for part in parts if part in self.wrong]
        codes = list(dict.fromkeys(filter(None, map(self.wrong.get, strays))))
        spans = [*typeset(strays[0]), Span(" " + tr("does not belong here.") + " ")] if strays else []
        for code in codes:
            spans += [*Typesetter(Run(), NumberFormat()).caption(Caption(SLIPS[code].message)), Span(" ")]
        spans = spans or [Span(tr("The parts are not in their places.") + " ")]
        return Verdict(False, (*spans, Span(tr("It is:") + "  "), *self.filled(self.right)), codes)


def formulas() -> list[Formula]:
    """All formulas, in the reader's language and notation."""
    stored = tomllib.loads((ASSETS / "formulas.toml").read_text(encoding="utf-8"))
    spell = notation().spell
    return [
        Formula(
            name,
            keys["chapter"],
            in_language(keys["title"]),
            in_language(keys["question"]),
            spell(keys["formula"]),
            {spell(part): slip for part, slip in keys["wrong"].items()},
        )
        for name, keys in stored.items()
    ]
