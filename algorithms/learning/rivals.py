"""The user's own answer beside the best one, factor by factor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from algorithms.language import Wording, mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, minus, number_of, ratio, total
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run, Scene, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("for each factor in which they differ:"),
    mark("  q = yours against the best one's"),
    mark("work out both in full"),
    mark("all the q together are what yours loses"),
)


class Pair(NamedTuple):
    place: str
    mine: Ref | None
    best: Ref | None


@dataclass(frozen=True, eq=False)
class RivalsScene(Scene):
    rows: Sequence[tuple[Pair, Ref | None]]
    """Each with its ratio, if its two sides differ."""
    even: int
    """The ratio of two equal sides: 1, or 0 for scores that are added."""
    worst: Ref | None
    name = "factors"
    reveals_answers = True
    title = mark("Factors")


def _whole(refs: Sequence[Ref], added: bool) -> Expression:
    terms = [Term(str(place + 1), ref, " ") for place, ref in enumerate(refs)]
    pattern = Ref(Symbol("factor", "s" if added else "p", probability=not added)("…"))
    if added:
        return total("", pattern, terms)
    return Over(Operator.PRODUCT, "", pattern, terms, np.array([log_of(ref.number) for ref in refs]))


class RivalsRun(Worksheet):
    def __init__(
        self,
        names: tuple[str, str],
        pairs: Sequence[Pair],
        picture: Callable[[Callable[[int], int | None]], Scene],
        tables: Sequence[Table],
        explain: Callable[[Quantity], Run | None],
        letter: str = "P",
        ties: int | None = 1,
    ) -> None:
        """`names` are the two answers as text. `picture` is told which of the `pairs` a step is about.

        `letter` names the value of a whole answer, and `ties` says how many answers are as good as the best.
        """
        added = not all(ref.quantity.symbol.probability for pair in pairs for ref in pair[1:] if ref)
        sheet, against, even = Sheet(), minus if added else ratio, Constant(int(not added))
        odds, rows = Symbol("odds", "q", probability=not added), list[tuple[Pair, Ref | None]]()
        sheet.begin(tr("factor by factor"))
        for pair in pairs:
            if pair.mine and pair.best and pair.mine.quantity == pair.best.quantity:
                rows.append((pair, None))
                continue
            expression = against(pair.mine or even, pair.best or even)
            template = mark("At {place}, the two are even.")
            if (value := number_of(expression)) != even.value:
                template = mark("At {place}, yours loses.") if value < even.value else mark("At {place}, yours gains.")
            if not value and not added:
                template = mark("At {place}, yours has a factor of 0. That alone makes it impossible.")
            caption, quantity = Caption(template, place=pair.place), odds(len(sheet) + 1)
            rows.append((pair, sheet.let(quantity, expression, caption, 1)))
            sheet.reprompt(Caption(mark("Compare the two at {place}."), place=pair.place))
        places = [place for place, (_, ref) in enumerate(rows) if ref]
        sheet.begin(tr("in full"))
        wholes, score = [], Symbol("score", letter, probability=not added)
        for side, (index, name) in enumerate(
            zip((Wording(mark("yours")), Wording(mark("best"))), names, strict=True), 1
        ):
            refs = [ref for pair in pairs if isinstance(ref := pair[side], Ref)]
            caption = Caption(mark("Yours is {name}.") if side == 1 else mark("The best is {name}."), name=name)
            if side == 2:
                caption = Caption.joined(caption, one_of_the_best(ties))
            wholes.append(sheet.let(score(index=[index]), _whole(refs, added), caption, 2))
        lost = [(ref.number, pair.place, ref) for pair, ref in rows if ref and ref.number < even.value]
        gap = against(*wholes)
        _, self._place, worst = min(lost, key=lambda each: each[0], default=(0, "", None))
        verdict = Caption(mark("Yours loses most at {place}."), place=self._place)
        if abs(float(number_of(gap)) - even.value) < 1e-9:
            verdict, worst = Caption(mark("Yours is as good as the best.")), None
        sheet.let(odds(), gap, verdict, 3)
        sheet.reprompt(Caption(mark("Compare the two in full.")))
        shown = picture(lambda index: places[index] if index < len(places) else None)
        factors = RivalsScene(rows, even.value, worst)
        both = SideBySide("both", mark("Both"), [(shown, 1.25), (factors, 1)])
        summary: Summary = [
            [[tr("yours"), names[0], wholes[0].number], [tr("best"), names[1], wholes[1].number]],
            verdict,
        ]
        super().__init__(tr("Why not mine?"), PSEUDOCODE, sheet, [both, shown, factors], tables, summary, explain)
        self._logs = [float(each.number) if added else json_log(log_of(each.number)) for each in wholes]
        self._names, self._is_best = names, worst is None

    def result(self) -> dict[str, Any]:
        return {
            "mine": self._names[0],
            "best": self._names[1],
            "log_mine": self._logs[0],
            "log_score": self._logs[1],
            "loses_at": None if self._is_best else self._place,
        }
