"""The pictures of events, of the chain rule, of Bayes' theorem and of a random variable."""

import math
from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from algorithms.counting.distribution import Distribution
from algorithms.counting.probability.likelihoods import Likelihoods
from algorithms.language import mark, tr
from algorithms.problems.readers.symbols import quote
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.shares import Block, MeanScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits, Label

EVENT_KEYS = {"A": "event", "B": "condition"}
"""The key of the problem in which each event is typed."""
EVENT_ROLES = {"A": Role.EARLIER, "B": Role.EMISSION}
_MOST_CLICKABLE = 200
_MOST_IN_ONE_ROW = 6
_NARROWEST_PARENT = Fraction(1, 8)
"""What follows a beginning that is narrower than this is drawn magnified."""
_THINNEST_SHARE = Fraction(1, 1000)


def _typed(outcome: Label, separator: str) -> str:
    """An outcome as a user would type it."""
    return separator.join(part if part.isalnum() else quote(part) for part in outcome)


@dataclass(frozen=True, eq=False)
class OutcomesScene(Scene):
    """A card for each outcome, in the colour of the events that it is in. A click puts it in or takes it out."""

    p: Distribution
    members: Mapping[str, Collection[Label]]
    """The outcomes of A and of B."""
    conditions: Mapping[int, str]
    """The steps at which an event is given. Only its outcomes are left then."""
    name = "outcomes"
    title = ""

    @cached_property
    def places(self) -> dict[tuple[int, int], Label]:
        """The outcome in each row and column."""
        p = self.p
        if p.variables == 2:
            rows = {x: row for row, x in enumerate(p.values(0))}
            columns = {y: column for column, y in enumerate(p.values(1))}
            return {(rows[x], columns[y]): (x, y) for x, y in p.outcomes}
        count = len(p.outcomes)
        across = min(count, _MOST_IN_ONE_ROW)
        across = math.ceil(count / math.ceil(count / across))  # The rows are filled evenly.
        return {divmod(place, across): outcome for place, outcome in enumerate(p.outcomes)}

    def toggle(self, outcome: Label, event: str) -> Edits | None:
        """The edit that puts an outcome into an event, or takes it out."""
        if len(self.p.outcomes) > _MOST_CLICKABLE:
            return None
        members = set(self.members[event]) ^ {outcome}
        return {EVENT_KEYS[event]: " ".join(_typed(x, ",") for x in self.p.outcomes if x in members)}


@dataclass(frozen=True)
class Share:
    """The outcomes that begin in one way, as a stretch of a row of width 1."""

    beginning: Label
    left: float
    width: float


@dataclass(frozen=True)
class ChainRow:
    """The beginnings of one length, each under the shorter one that it continues."""

    shares: Sequence[Share]
    is_magnified: bool
    """Whether the chosen share of the row above has been stretched to the whole width."""


@dataclass(frozen=True, eq=False)
class NestedSharesScene(Scene):
    """A row for each position. Each factor of the chain rule takes its share of what the one before has left."""

    p: Distribution
    outcome: Label
    beginnings: Mapping[Label, Ref]
    conditionals: Mapping[Label, Ref]
    """The probability of the last value of a beginning, given those before it."""
    product: Ref
    name = "areas"
    title = mark("Areas")
    reveals_answers = True

    @cached_property
    def rows(self) -> list[ChainRow]:
        probabilities = self.p.typed.probabilities
        in_view = {x: probabilities[x] for x in self.p.possible}
        rows = []
        for length in range(1, len(self.outcome) + 1):
            history = self.outcome[: length - 1]
            continuing = {x: p for x, p in in_view.items() if x[: length - 1] == history}
            is_magnified = sum(continuing.values()) < _NARROWEST_PARENT * sum(in_view.values())
            if is_magnified:
                in_view = continuing
            rows.append(ChainRow(self._shares(in_view, length), is_magnified))
        return rows

    def _shares(self, probabilities: Mapping[Label, Fraction], length: int) -> list[Share]:
        """Beginnings stand in the order in which they were typed, but always under their parents."""
        first_seen: dict[Label, int] = {}
        masses: dict[Label, Fraction] = {}
        for place, (outcome, probability) in enumerate(probabilities.items()):
            masses[outcome[:length]] = masses.get(outcome[:length], Fraction(0)) + probability
            for end in range(1, length + 1):
                first_seen.setdefault(outcome[:end], place)
        whole = sum(masses.values())
        shares = []
        left = 0.0
        for beginning in sorted(masses, key=lambda x: [first_seen[x[:end]] for end in range(1, length + 1)]):
            width = masses[beginning] / whole
            if width >= _THINNEST_SHARE or beginning in self.conditionals:
                shares.append(Share(beginning, left, float(width)))
            left += float(width)
        return shares

    def follow(self, beginning: Label) -> Edits:
        """The edit that chooses the likeliest outcome with this beginning."""
        return {"input": _typed(self.p.likeliest(beginning), " ")}


@dataclass(frozen=True)
class Update:
    """One use of Bayes' theorem. Each mapping goes by the hypothesis."""

    first_step: int
    seen: str
    prior: Mapping[str, Ref]
    joint: Mapping[str, Ref]
    evidence: Ref
    posterior: Mapping[str, Ref]
    """It is empty if what was seen is impossible."""


@dataclass(frozen=True, eq=False)
class BayesScene(Scene):
    """A square of all cases, and beside it those in which the observation is made."""

    model: Likelihoods
    updates: Sequence[Update]
    name = "areas"
    title = mark("Areas")
    reveals_answers = True

    def update_at(self, index: int) -> Update:
        return self.updates[bisect_right(self.updates, index, key=lambda update: update.first_step) - 1]


@dataclass(frozen=True, eq=False)
class BalanceScene(Scene):
    """The probabilities as weights on a beam, each at its value. The beam balances at the mean."""

    p: Distribution
    values: Mapping[Label, Fraction]
    """They are in ascending order."""
    mean: Ref
    deviation: Ref
    spread: Mapping[Label, Ref]
    """What each outcome adds to the variance."""
    name = "balance"
    title = ""


def balance_and_variance(balance: BalanceScene, variance: Ref, shortcut: Sequence[tuple[str, Ref]]) -> Scene:
    """The beam, and beside it the variance as the mean of the squared distances."""
    mean = float(balance.mean.number)
    blocks = [
        Block(x, balance.p(x), (float(balance.values[x]) - mean) ** 2, revealed_by=spread, area=spread)
        for x, spread in balance.spread.items()
    ]
    heading = tr("Width p(x), height the squared distance")
    squares = MeanScene(heading, blocks, [(tr("variance"), variance)], figures=shortcut)
    return SideBySide("bars", mark("Bars"), [(balance, 1.15), (squares, 1)])
