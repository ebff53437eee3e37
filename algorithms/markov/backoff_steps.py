"""The steps of a backoff estimator: every count, discount, weight and probability, defined on demand."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

import numpy as np

from algorithms.language import mark, tr
from algorithms.markov.backoff import Backoff, Context
from algorithms.steps.derivations import Section
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, minus, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Scene, Sentence, Step
from algorithms.steps.tables import Entry, Label, Table

PSEUDOCODE = (
    mark("count f(C, x) in the corpus"),
    mark("shorter contexts: f(C′, x) = Σ f(C, x)"),
    mark("f(C) = Σ f(C, x)"),
    mark("for each length of context:"),
    mark("  N₁, N₂ = how many were seen once, twice"),
    mark("  δ = N₁ / (N₁ + 2·N₂)"),
    mark("p(x) = f(x) / f"),
    mark("for each context C, shortest first:"),
    mark("  α(C) = δ · n(C) / f(C)"),
    mark("  r(x | C) = (f(C, x) − δ) / f(C)"),
    mark("  p(x | C) = r(x | C) + α(C) · p(x | C′)"),
)
TOTAL_COLUMN, WEIGHT_COLUMN = "Σ", "α"


@dataclass(frozen=True)
class Wording:
    """How one use of the estimator speaks of itself."""

    prefix: str
    """Sets the names of its counts apart from another estimator's in the same run."""
    probability: Symbol
    variable: str
    label: Callable[[Context], Label]
    """A context as it stands in a formula."""
    phrase: Callable[[Context], Sentence]
    """A context as it stands in a caption: "after DT", "for words that end in -ing"."""
    occurrences: Callable[[Context, str], Sequence[tuple[str, int]]]
    """Where in the corpus a longest context was counted with an outcome: each place, and how often."""


@dataclass(frozen=True)
class Link:
    """One level of a backoff chain."""

    phrase: Sentence
    count: Ref
    total: Ref
    discounted: Ref | None
    weight: Ref | None
    probability: Ref
    own: float
    """The part of the probability that comes from this level's counts."""


@dataclass(frozen=True, eq=False)
class ChainScene(Scene):
    outcome: str
    links: Sequence[Link]
    """From the empty context to the longest."""
    name = "chain"
    title = mark("Backoff chain")


class ExplainedBackoff:
    def __init__(self, backoff: Backoff, wording: Wording) -> None:
        self.backoff, self.wording = backoff, wording

        def symbol(name: str, letter: str, role: Role = Role.EARLIER, probability: bool = False) -> Symbol:
            return Symbol(wording.prefix + name, letter, role, probability)

        role = wording.probability.role
        self._count, self._total, self._types = symbol("count", "f", role), symbol("total", "f"), symbol("types", "n")
        self._once, self._twice, self._discount = symbol("once", "N₁"), symbol("twice", "N₂"), symbol("discount", "δ")
        self._discounted, self._weight = symbol("discounted", "r", Role.EARLIER, True), symbol("backoff", "α")
        self._here = symbol("occurrences", "f", role)
        self._definers: dict[Symbol, Callable[..., Step]] = {
            self._count: self._define_count,
            self._total: self._define_total,
            self._types: self._define_types,
            self._once: lambda length: self._define_rare(length, 1),
            self._twice: lambda length: self._define_rare(length, 2),
            self._discount: self._define_discount,
            self._discounted: self._define_discounted,
            self._weight: self._define_weight,
            wording.probability: self._define_probability,
        }
        self._longer = lru_cache(maxsize=None)(backoff.parts)

    def count(self, context: Context, outcome: str) -> Ref:
        quantity = self._count(*self.wording.label(context), outcome, key=context)
        return Ref.exactly(quantity, self.backoff.count(context, outcome))

    def total(self, context: Context) -> Ref:
        return Ref.exactly(self._total(*self.wording.label(context), key=context), self.backoff.total(context))

    def types(self, context: Context) -> Ref:
        return Ref.exactly(self._types(*self.wording.label(context), key=context), len(self.backoff.seen(context)))

    def rare(self, length: int, times: int) -> Ref:
        level = self.backoff.levels[length]
        symbol, count = (self._once, level.once) if times == 1 else (self._twice, level.twice)
        return Ref.exactly(symbol(length, key=length), count)

    def discount(self, length: int) -> Ref:
        return Ref.exactly(self._discount(index=[str(length)], key=length), self.backoff.levels[length].discount)

    def discounted(self, context: Context, outcome: str) -> Ref:
        quantity = self._discounted(outcome, given=self.wording.label(context), key=context)
        return Ref(quantity, Decimal(self.backoff.discounted(context, outcome)))

    def weight(self, context: Context) -> Ref:
        return Ref(self._weight(*self.wording.label(context), key=context), Decimal(self.backoff.weight(context)))

    def probability(self, context: Context, outcome: str) -> Ref:
        quantity = self.wording.probability(outcome, given=self.wording.label(context), key=context)
        return Ref(quantity, Decimal(self.backoff.probability(context, outcome)))

    def defines(self, quantity: Quantity) -> bool:
        return quantity.symbol in self._definers and quantity.key is not None

    def define(self, quantity: Quantity) -> Step:
        definer = self._definers[quantity.symbol]
        if quantity.symbol in (self._count, self._discounted, self.wording.probability):
            return definer(quantity.key, quantity.arguments[-1])
        return definer(quantity.key)

    def _define_count(self, context: Context, outcome: str) -> Step:
        ref, label = self.count(context, outcome), self.wording.label
        parts: dict[str, str | Sentence] = {"outcome": shown(outcome), "context": self.wording.phrase(context)}
        if len(context) == self.backoff.order:
            places, arguments = self.wording.occurrences(context, outcome), ref.quantity.arguments

            def place(i: int) -> Term:
                where, count = places[i]
                return Term(where, Ref.exactly(self._here(*arguments, index=[where.partition(":")[0]]), count))

            terms = Lazy(len(places), place)
            over = _sum("s", Ref(self._here(*arguments, index="s")), terms, [count for _, count in places])
            caption = Sentence(mark("Count {outcome} {context}, sentence by sentence."), **parts)
            if len(places) == 1:
                template = mark("Count {outcome} {context}. It occurs only in sentence {place}")
                caption = Sentence(template, place=places[0][0], **parts)
            return Step(ref.quantity, ref.value, over, caption, 0)
        longer = self._longer(len(context)).get((self.backoff.key(context), outcome), [])
        terms = Lazy(len(longer), lambda i: Term(" ".join(label(longer[i])), self.count(longer[i], outcome)))
        over = _sum("C", Ref(self._count("C", outcome)), terms, [self.backoff.count(c, outcome) for c in longer])
        caption = Sentence(mark("How often {outcome} occurs {context}: add up the longer contexts."), **parts)
        return Step(ref.quantity, ref.value, over, caption, 1)

    def _define_total(self, context: Context) -> Step:
        ref, seen, variable = self.total(context), self.backoff.seen(context), self.wording.variable
        terms = Lazy(len(seen), lambda i: Term(seen[i], self.count(context, seen[i])))
        pattern = Ref(self._count(*self.wording.label(context), variable))
        over = _sum(variable, pattern, terms, [self.backoff.count(context, outcome) for outcome in seen])
        caption = Sentence(mark("All the counts {context}, added up."), context=self.wording.phrase(context))
        return Step(ref.quantity, ref.value, over, caption, 2)

    def _define_types(self, context: Context) -> Step:
        ref, seen = self.types(context), self.backoff.seen(context)
        over = _sum(self.wording.variable, Constant(1), [Term(each, Constant(1)) for each in seen], [1] * len(seen))
        template = mark("How many different outcomes were seen {context}.")
        return Step(ref.quantity, ref.value, over, Sentence(template, context=self.wording.phrase(context)), 8)

    def _define_rare(self, length: int, times: int) -> Step:
        ref = self.rare(length, times)
        found = [pair for pair, count in self.backoff.levels[length].counts.items() if count == times]
        terms = Lazy(len(found), lambda i: Term(" ".join([*self.wording.label(found[i][0]), found[i][1]]), Constant(1)))
        once = mark("How many of the counts with a context of length {length} are exactly 1.")
        twice = mark("How many of the counts with a context of length {length} are exactly 2.")
        over = _sum("C," + self.wording.variable, Constant(1), terms, [1] * len(found))
        return Step(ref.quantity, ref.value, over, Sentence(once if times == 1 else twice, length=length), 4)

    def _define_discount(self, length: int) -> Step:
        ref, once, twice = self.discount(length), self.rare(length, 1), self.rare(length, 2)
        expression: Expression = ratio(once, plus(once, product(Constant(2), twice)))
        template = mark("This much is taken off every count with a context of length {length}.")
        if not (once.value and twice.value):
            expression = ratio(Constant(1), Constant(2))
            template = mark(
                "N₁ or N₂ is 0 for contexts of length {length}, so the formula fails and the discount is ½."
            )
        return Step(ref.quantity, ref.value, expression, Sentence(template, length=length), 5)

    def _define_discounted(self, context: Context, outcome: str) -> Step:
        ref, count = self.discounted(context, outcome), self.count(context, outcome)
        expression: Expression = count
        template = mark("{outcome} was never seen {context}, so it has no share of its own.")
        if count.value:
            expression = ratio(minus(count, self.discount(len(context))), self.total(context))
            template = mark("The share of {outcome} {context}, with the discount taken off its count.")
        caption = Sentence(template, outcome=shown(outcome), context=self.wording.phrase(context))
        return Step(ref.quantity, ref.value, expression, caption, 9)

    def _define_weight(self, context: Context) -> Step:
        ref, total = self.weight(context), self.total(context)
        expression: Expression = Constant(1)
        template = mark("Nothing was counted {context}, so everything is left to the shorter context.")
        if total.value:
            expression = ratio(product(self.discount(len(context)), self.types(context)), total)
            template = mark("What the discounts set free {context}. It is shared out by the shorter context.")
        return Step(ref.quantity, ref.value, expression, Sentence(template, context=self.wording.phrase(context)), 8)

    def _define_probability(self, context: Context, outcome: str) -> Step:
        ref, expression, line = self.probability(context, outcome), self._interpolation(context, outcome), 10
        if not context:
            template, line = mark("With no context, {outcome} gets its relative frequency."), 6
        elif not self.backoff.total(context):
            template = mark("Nothing was counted {context}, so the shorter context decides alone.")
        elif self.backoff.count(context, outcome):
            template = mark("{outcome} {context}: its own share, plus its part of what was set free.")
        else:
            template = mark("{outcome} was never seen {context}, but it gets its part of what was set free.")
        caption = Sentence(template, outcome=shown(outcome), context=self.wording.phrase(context))
        return Step(ref.quantity, ref.value, expression, caption, line)

    def _interpolation(self, context: Context, outcome: str) -> Expression:
        if not context:
            return ratio(self.count(context, outcome), self.total(context))
        lower = self.probability(context[1:], outcome)
        if not self.backoff.total(context):
            return lower
        return plus(self.discounted(context, outcome), product(self.weight(context), lower))

    def chain(self, context: Context, outcome: str) -> tuple[Section, ChainScene]:
        """One probability from the empty context up: its steps, and their picture."""
        links = {}
        for start in range(len(context), -1, -1):
            level = context[start:]
            smoothed = bool(level and self.backoff.total(level))
            links[level] = Link(
                self.wording.phrase(level),
                self.count(level, outcome),
                self.total(level),
                self.discounted(level, outcome) if smoothed else None,
                self.weight(level) if smoothed else None,
                self.probability(level, outcome),
                self.backoff.discounted(level, outcome),
            )

        def quantities(level: Context) -> list[Quantity]:
            link = links[level]
            return [ref.quantity for ref in (link.discounted, link.weight, link.probability) if ref]

        return Section(tr("back off"), list(links), quantities), ChainScene(outcome, list(links.values()))

    def contexts(self, lengths: Sequence[int]) -> list[Context]:
        """The contexts that were seen, by length; those at the start of a sentence first."""
        levels = (self.backoff.levels[length].rows for length in lengths)
        return [context for rows in levels for context in sorted(rows, key=lambda each: (-each.count(START), each))]

    def counting(self, title: str, contexts: Sequence[Context]) -> Section:
        def quantities(context: Context) -> list[Quantity]:
            counts = [self.count(context, outcome) for outcome in self.backoff.seen(context)]
            return [ref.quantity for ref in (*counts, self.total(context))]

        return Section(title, contexts, quantities, [len(self.backoff.seen(context)) + 1 for context in contexts])

    def discounting(self) -> Section:
        lengths = range(1, self.backoff.order + 1)
        return Section(tr("discounts"), lengths, lambda length: [ref.quantity for ref in self._discount_row(length)])

    def smoothing(self, contexts: Sequence[Context]) -> Section:
        outcomes, label = self.backoff.outcomes, self.wording.label

        def quantities(context: Context) -> list[Quantity]:
            found = [self.weight(context).quantity] if context else []
            for outcome in outcomes:
                if context and self.backoff.count(context, outcome):
                    found.append(self.discounted(context, outcome).quantity)
                found.append(self.wording.probability(outcome, given=label(context), key=context))
            return found

        sizes = [len(outcomes) + (len(self.backoff.seen(context)) + 1 if context else 0) for context in contexts]
        return Section(tr("smooth"), contexts, quantities, sizes)

    def _discount_row(self, length: int) -> tuple[Ref, Ref, Ref]:
        return self.rare(length, 1), self.rare(length, 2), self.discount(length)

    def discount_table(self) -> Table:
        columns = {self._once: "N₁", self._twice: "N₂", self._discount: "δ"}
        return Table(
            tr("Discounts"),
            tr("by length of context"),
            Role.EARLIER,
            [(str(length),) for length in range(1, self.backoff.order + 1)],
            list(columns.values()),
            lambda row, column: self._discount_row(int(row[0]))[list(columns.values()).index(column)],
            lambda quantity: ((str(quantity.key),), columns[quantity.symbol]) if quantity.symbol in columns else None,
        )

    def count_table(self, title: str, contexts: Sequence[Context]) -> Table:
        margin = (TOTAL_COLUMN, self._total, self.total)
        return self._table(title, tr("f(row, column)"), contexts, self._count, self.count, margin)

    def probability_table(self, title: str, contexts: Sequence[Context]) -> Table:
        margin = (WEIGHT_COLUMN, self._weight, self.weight)
        return self._table(title, tr("p(column | row)"), contexts, self.wording.probability, self.probability, margin)

    def _table(
        self,
        title: str,
        legend: str,
        contexts: Sequence[Context],
        symbol: Symbol,
        ref: Callable[[Context, str], Ref],
        margin: tuple[str, Symbol, Callable[[Context], Ref]],
    ) -> Table:
        """A row per context: `margin` is a first column with one number for the whole row."""
        rows = {self.wording.label(context): context for context in contexts}

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol not in (symbol, margin[1]) or not isinstance(quantity.key, tuple):
                return None
            column = str(quantity.arguments[-1]) if quantity.symbol == symbol else margin[0]
            return self.wording.label(quantity.key), column

        def cell(row: Label, column: str) -> Ref:
            return margin[2](rows[row]) if column == margin[0] else ref(rows[row], column)

        return Table(title, legend, symbol.role, list(rows), [margin[0], *self.backoff.outcomes], cell, entry)


def _sum(variable: str, pattern: Expression, terms: Sequence[Term], counts: Sequence[int]) -> Over:
    return Over(Operator.SUM, variable, pattern, terms, np.array([math.log(count) for count in counts]))
