"""The user's own answer beside the best one, factor by factor."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from algorithms.language import Wording, mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.steps.calculation import number_of
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, product_over, sum_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run, Scene, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    factors=mark("for each factor in which they differ:"),
    odds=mark("  q = your factor / that of the best"),
    score=mark("each answer = the product of its factors"),
    loss=mark("q = yours / the best, the product of all those q"),
)
_PSEUDOCODE_OF_SUMS = PSEUDOCODE.with_lines(
    factors=mark("for each score in which they differ:"),
    odds=mark("  q = your score − that of the best"),
    score=mark("each answer = the sum of its scores"),
    loss=mark("q = yours − the best, the sum of all those q"),
)
_AS_GOOD = 1e-9
"""An answer that is this close to the best one loses nothing."""


class Pair(NamedTuple):
    """The factors that the two answers have at one place. One of them may have none."""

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


def _in_full(refs: Sequence[Ref], added: bool) -> Expression:
    """The sum of an answer's scores, or the product of its probabilities."""
    any_factor = Ref(Symbol("factor", "s" if added else "p", probability=not added)("…"))
    factors = Values(refs, general=any_factor, label=lambda ref: ref.quantity.name, heading=lambda ref: " ")
    operator = sum_over if added else product_over
    return operator("", factors, lambda ref: ref)


class RivalsRun(Worksheet):
    """Probabilities are compared by their ratio, and scores that are added by their difference."""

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
        self._names = names
        self._added = not all(ref.quantity.symbol.probability for pair in pairs for ref in pair[1:] if ref)
        self._even = Constant(0 if self._added else 1)
        self._odds = Symbol("odds", "q", probability=not self._added)
        sheet = Sheet()
        sheet.begin(tr("factor by factor"))
        rows = [(pair, self._compare_factors(sheet, pair)) for pair in pairs]
        sheet.begin(tr("in full"))
        self._mine, self._best = self._work_out_both(sheet, pairs, letter, ties)
        verdict = self._compare_answers(sheet, rows)

        compared = [place for place, (_, odds) in enumerate(rows) if odds]
        answers = picture(lambda index: compared[index] if index < len(compared) else None)
        factors = RivalsScene(rows, self._even.value, self._worst)
        both = SideBySide("both", mark("Both"), [(answers, 1.25), (factors, 1)])
        summary: Summary = [
            [[tr("yours"), names[0], self._mine.number], [tr("best"), names[1], self._best.number]],
            verdict,
        ]
        pseudocode = _PSEUDOCODE_OF_SUMS if self._added else PSEUDOCODE
        super().__init__(tr("Why not mine?"), pseudocode, sheet, [both, answers, factors], tables, summary, explain)

    def _against(self, mine: Expression, best: Expression) -> Expression:
        return mine - best if self._added else mine / best

    def _compare_factors(self, sheet: Sheet, pair: Pair) -> Ref | None:
        """Write the step for one pair, unless both answers have the same factor there."""
        if pair.mine and pair.best and pair.mine.quantity == pair.best.quantity:
            return None
        expression = self._against(pair.mine or self._even, pair.best or self._even)
        value = number_of(expression)
        if not value and not self._added:
            template = mark("At {place}, yours has a factor of 0. That alone makes it impossible.")
        elif value < self._even.value:
            template = mark("At {place}, yours loses.")
        elif value > self._even.value:
            template = mark("At {place}, yours gains.")
        else:
            template = mark("At {place}, the two are even.")
        odds = sheet.let(self._odds(len(sheet) + 1), expression, Caption(template, place=pair.place))
        sheet.reprompt(Caption(mark("Compare the two at {place}."), place=pair.place))
        return odds

    def _work_out_both(self, sheet: Sheet, pairs: Sequence[Pair], letter: str, ties: int | None) -> tuple[Ref, Ref]:
        score = Symbol("score", letter, probability=not self._added)
        mine = sheet.let(
            score(index=[Wording(mark("yours"))]),
            _in_full([pair.mine for pair in pairs if pair.mine], self._added),
            Caption(mark("Yours is {name}."), name=self._names[0]),
        )
        best = sheet.let(
            score(index=[Wording(mark("best"))]),
            _in_full([pair.best for pair in pairs if pair.best], self._added),
            Caption.joined(Caption(mark("The best is {name}."), name=self._names[1]), one_of_the_best(ties)),
        )
        return mine, best

    def _compare_answers(self, sheet: Sheet, rows: Sequence[tuple[Pair, Ref | None]]) -> Caption:
        """Write the last step, and remember where the user's answer loses most."""
        gap = self._against(self._mine, self._best)
        losses = [(pair.place, odds) for pair, odds in rows if odds and odds.number < self._even.value]
        self._worst: Ref | None = None
        self._worst_place = ""
        if losses:
            self._worst_place, self._worst = min(losses, key=lambda loss: loss[1].number)
        verdict = Caption(mark("Yours loses most at {place}."), place=self._worst_place)
        if abs(float(number_of(gap)) - self._even.value) < _AS_GOOD:
            verdict = Caption(mark("Yours is as good as the best."))
            self._worst = None
        sheet.let(self._odds(), gap, verdict, line="loss")
        sheet.reprompt(Caption(mark("Compare the two in full.")))
        return verdict

    def _log(self, answer: Ref) -> float | None:
        return float(answer.number) if self._added else json_log(log_of(answer.number))

    def result(self) -> dict[str, Any]:
        return {
            "mine": self._names[0],
            "best": self._names[1],
            "log_mine": self._log(self._mine),
            "log_score": self._log(self._best),
            "loses_at": self._worst_place if self._worst else None,
        }
