"""Events as sets of outcomes, conditional probability, and independence."""

import math
from collections.abc import Sequence
from typing import Any

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.scenes import EVENT_ROLES, OutcomesScene
from algorithms.counting.results import equations
from algorithms.language import mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.shares import Length, MeasuresScene, Verdict
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Variable
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

_EVENT = Symbol("P", "P")
_BOTH = Symbol("both", "P(A∩B)")
_EITHER = Symbol("either", "P(A∪B)")
_PRODUCT = Symbol("product", "P(A)·P(B)")
_TOLERANCE = 1e-9


class Events:
    """Writes on a sheet what can be said about two events A and B."""

    def __init__(self, sheet: Sheet, p: Distribution, a: Sequence[Label], b: Sequence[Label]) -> None:
        sheet.begin(tr("events"))
        in_b = set(b)
        shared = [x for x in a if x in in_b]
        self.a = sheet.let(_EVENT(Variable("A")), p.mass(a, "A"), _describe_event("A", a), line="event")
        self.b = sheet.let(_EVENT(Variable("B")), p.mass(b, "B"), _describe_event("B", b), line="event")
        self.both = sheet.let(_BOTH(), p.mass(shared, "A∩B"), _describe_both(shared), line="event")
        self.either = sheet.let(_EITHER(), self.a + self.b - self.both, Caption(_ABOUT_EITHER))

        sheet.begin(tr("conditions"))
        self.conditions: dict[int, str] = {}
        """For each step of a conditional probability, the event that is given."""
        self.a_given_b = self._add_conditional(sheet, "A", "B", self.b)
        self.b_given_a = self._add_conditional(sheet, "B", "A", self.a)

        sheet.begin(tr("independence"))
        self.product = sheet.let(_PRODUCT(), self.a * self.b, Caption(""))
        self.are_independent = is_product(self.both, self.product)
        self.verdict = _describe_independence(self.are_independent, self.both)
        factors = Caption("P(A) · P(B) = {a} · {b}.", a=self.a, b=self.b)
        sheet.recaption(Caption.joined(factors, self.verdict))
        sheet.put_in_words()

    def _add_conditional(self, sheet: Sheet, name: str, given: str, condition: Ref) -> Ref | None:
        """P(name | given). There is none if the condition has the probability 0."""
        if not condition.value:
            return None
        self.conditions[len(sheet)] = given
        caption = Caption(_ABOUT_CONDITIONAL, name=name, other=given)
        return sheet.let(
            _EVENT(Variable(name), given=[Variable(given)]), self.both / condition, caption, line="conditional"
        )


def is_product(joint: Ref, product: Ref) -> bool:
    """Whether a joint probability equals the product of its parts, as independence demands."""
    return math.isclose(product.number, joint.number, rel_tol=_TOLERANCE)


PSEUDOCODE = Pseudocode(
    events=mark("for each event E of A, B and A∩B:"),
    event=mark("  P(E) = Σ p(x) over the outcomes x in E"),
    either=mark("P(A∪B) = P(A) + P(B) − P(A∩B)"),
    conditional=mark("P(A | B) = P(A∩B) / P(B), if P(B) > 0; P(B | A) alike"),
    product=mark("independent if P(A∩B) = P(A) · P(B)"),
)


class EventsRun(Worksheet):
    """Two events, beside a grid of all the outcomes."""

    def __init__(self, p: Distribution, a: Sequence[Label], b: Sequence[Label]) -> None:
        sheet = Sheet()
        events = Events(sheet, p, a, b)
        self._are_independent = events.are_independent
        self._probabilities = {
            "a": events.a,
            "b": events.b,
            "both": events.both,
            "either": events.either,
            "a_given_b": events.a_given_b,
            "b_given_a": events.b_given_a,
        }
        defined = [ref for ref in self._probabilities.values() if ref]
        outcomes = OutcomesScene(p, {"A": set(a), "B": set(b)}, events.conditions)
        scene = SideBySide("outcomes", mark("Outcomes"), [(outcomes, 2.3), (_lengths(events), 1)])
        summary = [*equations(defined), events.verdict]
        super().__init__(tr("Events"), PSEUDOCODE, sheet, [scene], [p.table()], summary)

    def result(self) -> dict[str, Any]:
        result: dict[str, Any] = {name: float(ref.number) if ref else None for name, ref in self._probabilities.items()}
        result["independent"] = self._are_independent
        if None in self._probabilities.values():
            result["reason"] = tr("Nothing can be conditioned on an event of probability 0.")
        return result


def _lengths(events: Events) -> MeasuresScene:
    """Each probability stands beside the one that it would equal if A and B were independent."""
    lengths = []
    for name, alone, conditional in (("A", events.a, events.a_given_b), ("B", events.b, events.b_given_a)):
        lengths.append(Length(alone, EVENT_ROLES[name], begins_group=name == "B"))
        if conditional:
            lengths.append(Length(conditional, EVENT_ROLES[name]))
    lengths.append(Length(events.either, Role.PLAIN, begins_group=True))
    lengths.append(Length(events.both, begins_group=True))
    lengths.append(Length(events.product, Role.PLAIN))
    text = tr("A and B are independent") if events.are_independent else tr("A and B are dependent")
    return MeasuresScene("", lambda _: lengths, verdict=Verdict(events.product, text))


_ABOUT_EITHER = mark("A or B, or both. What they share was counted twice, so it is taken off once.")
_ABOUT_CONDITIONAL = mark("Once {other} is known, only its outcomes are left. This is the share of {name} among them.")


def _describe_event(name: str, members: Sequence[Label]) -> Caption:
    if not members:
        return Caption(mark("{name} is empty. Click outcomes to put them in."), name=name)
    return Caption(mark("An event is a set of outcomes. Its probability is the sum over those in {name}."), name=name)


def _describe_both(shared: Sequence[Label]) -> Caption:
    return Caption(mark("The outcomes that are in both events.") if shared else mark("No outcome is in both events."))


def _describe_independence(are_independent: bool, both: Ref) -> Caption:
    if are_independent:
        return Caption(mark("P(A) · P(B) equals P(A∩B) = {both}, so A and B are independent."), both=both)
    return Caption(mark("P(A) · P(B) is not P(A∩B) = {both}, so A and B are not independent."), both=both)
