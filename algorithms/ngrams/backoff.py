"""The steps of a backoff estimator: every count, discount, weight and probability, defined on demand."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, INTERPOLATED, KATZ, KNESER_NEY, NONE, Backoff
from algorithms.language import mark
from algorithms.ngrams.backoff_refs import BackoffRefs, Phrasing
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import CONTEXT_COUNT, NO_END_IN_VOCABULARY, TOKENS, Confusion
from algorithms.steps.expressions import Constant, Expression, Over, Ref, Term, minus, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, Quantity, Symbol, shown
from algorithms.steps.runs import Step

_COUNT, _TOTAL = mark("count f(C, x) in the corpus"), mark("f(C, ·) = Σ f(C, x)")
_DISCOUNT = {"rare": mark("  N₁, N₂ = how many were seen once, twice"), "discount": mark("  δ = N₁ / (N₁ + 2·N₂)")}
_INTERPOLATED = {
    "count": _COUNT,
    "shorter": mark("shorter contexts: f(C′, x) = Σ f(C, x)"),
    "total": _TOTAL,
    "lengths": mark("for each length of context:"),
    **_DISCOUNT,
    "unigram": mark("p(x) = f(x) / f(·)"),
    "contexts": mark("for each context C, shortest first:"),
    "weight": mark("  α(C) = δ · n(C) / f(C, ·)"),
    "own": mark("  r(x | C) = (f(C, x) − δ) / f(C, ·)"),
    "probability": mark("  p(x | C) = r(x | C) + α(C) · p(x | C′)"),
}
_LINES = {
    NONE: {"count": _COUNT, "total": _TOTAL, "probability": mark("p(x | C) = f(C, x) / f(C, ·)")},
    ADD: {"count": _COUNT, "total": _TOTAL, "probability": mark("p(x | C) = (f(C, x) + λ) / (f(C, ·) + λ · B)")},
    ABSOLUTE: {
        "count": _COUNT,
        "total": _TOTAL,
        "length": mark("for the one length of context:"),
        **_DISCOUNT,
        "own": mark("seen: p(x | C) = (f(C, x) − δ) / f(C, ·)"),
        "probability": mark("unseen: p(x | C) = δ · n(C) / ((B − n(C)) · f(C, ·))"),
    },
    KATZ: _INTERPOLATED
    | {
        "weight": mark("  α(C) = δ · n(C) / f(C, ·) / (1 − Σ seen p(x | C′))"),
        "probability": mark("  p(x | C) = r(x | C) if seen, else α(C) · p(x | C′)"),
    },
    INTERPOLATED: _INTERPOLATED,
    KNESER_NEY: _INTERPOLATED
    | {
        "shorter": mark("shorter contexts: f*(C′, x) = how many C"),
        "unigram": mark("p(x) = f*(x) / f*(·)"),
    },
}
PSEUDOCODE = tuple(_INTERPOLATED.values())


class ExplainedBackoff(BackoffRefs):
    def __init__(self, backoff: Backoff, phrasing: Phrasing) -> None:
        super().__init__(backoff, phrasing)
        lines = _LINES[self.smoothing.method]
        if self.smoothing.vocabulary and "unigram" in lines:
            lines = lines | {"unigram": mark("the empty context backs off to 1 / B")}
        self.pseudocode, self._lines = tuple(lines.values()), list(lines)
        self._here = self.symbol("occurrences", "f", phrasing.probability.role)
        self._by_length: dict[Symbol, Callable[[int], Step]] = {
            self.rare_symbols[0]: lambda length: self._define_rare(length, 1),
            self.rare_symbols[1]: lambda length: self._define_rare(length, 2),
            self.discount_symbol: self._define_discount,
            self.size.quantity.symbol: self._define_size,
        }
        self._by_context: dict[Symbol, Callable[[Context], Step]] = {
            self.total_symbol: self._define_total,
            self.starred_total: self._define_total,
            self._types: self._define_types,
            self._covered: self._define_covered,
            self.weight_symbol: self._define_weight,
        }
        self.by_outcome: dict[Symbol, Callable[[Context, str], Step]] = {
            self.count_symbol: self._define_count,
            self.starred: self._define_count,
            self._discounted: self._define_discounted,
            phrasing.probability: self._define_probability,
        }

    def defines(self, quantity: Quantity) -> bool:
        """A typed number is not defined here. Nor is one of another method or order, from before an edit."""
        symbol, key, smoothing = quantity.symbol, quantity.key, self.smoothing
        if symbol == self.size.quantity.symbol:
            return not smoothing.vocabulary
        if symbol in self._by_length:
            return key in self.backoff.estimates and smoothing.discount is None
        if not isinstance(key, tuple) or len(key) not in self.backoff.estimates:
            return False
        if symbol in (self.count_symbol, self.starred):
            return symbol == self.counter(len(key)) and (
                len(key) < self.backoff.order or bool(self.phrasing.occurrences)
            )
        if symbol in (self.total_symbol, self.starred_total):
            return symbol == self.total(key).quantity.symbol
        return (symbol in self._by_context or symbol in self.by_outcome) and (
            symbol != self._covered or smoothing.method == KATZ
        )

    def define(self, quantity: Quantity) -> Step:
        key = quantity.key
        if isinstance(key, int):
            return self._by_length[quantity.symbol](key)
        assert isinstance(key, tuple)
        if quantity.symbol in self._by_context:
            return self._by_context[quantity.symbol](key)
        return self.by_outcome[quantity.symbol](key, str(quantity.arguments[-1]))

    def step(
        self, ref: Ref, expression: Expression, template: str, line: str, context: Context = (), **parts: str | int
    ) -> Step:
        caption = Caption(template, context=self.phrasing.phrase(context), **parts)
        return Step(
            ref.quantity,
            ref.value,
            expression,
            caption,
            self._lines.index(line if line in self._lines else "probability"),
            confusions=list(self._confusions(context, str(ref.quantity.arguments[-1]) if "outcome" in parts else None)),
        )

    def _confusions(self, context: Context, outcome: str | None) -> Iterator[Confusion]:
        yield Confusion(TOKENS, self.size.quantity, self._all)
        if self._counts_the_end:
            yield Confusion(
                NO_END_IN_VOCABULARY, self.size.quantity, Ref.exactly(self.size.quantity, self.backoff.size - 1)
            )
        if len(context) in self.backoff.estimates:
            yield Confusion(TOKENS, self.types(context).quantity, self.total(context))
        if outcome is not None and len(context) + 1 in self.backoff.estimates and outcome in self.backoff.counts.codes:
            yield Confusion(CONTEXT_COUNT, self.count(context, outcome).quantity, self.total((*context, outcome)))

    @cached_property
    def _counts_the_end(self) -> bool:
        return not self.smoothing.vocabulary and END in self.backoff.outcomes

    @cached_property
    def _all(self) -> Ref:
        tokens = int(self.backoff.levels[self.backoff.order].frequencies.sum())
        return Ref.exactly(self.symbol("tokens", "N")(), tokens)

    def _define_count(self, context: Context, outcome: str) -> Step:
        ref, label, name = self.count(context, outcome), self.phrasing.label, shown(outcome)
        if len(context) == self.backoff.order and self.phrasing.occurrences:
            places, arguments = self.phrasing.occurrences(context, outcome), ref.quantity.arguments

            def place(i: int) -> Term:
                where, count = places[i]
                return Term(where, Ref.exactly(self._here(*arguments, index=[where.partition(":")[0]]), count))

            over = Over.sum(
                "s", Ref(self._here(*arguments, index="s")), Lazy(len(places), place), [count for _, count in places]
            )
            if len(places) == 1:
                template = mark("Count {outcome} {context}. It occurs only in sentence {place}")
                return self.step(ref, over, template, "count", context, outcome=name, place=places[0][0])
            return self.step(
                ref, over, mark("Count {outcome} {context}, sentence by sentence."), "count", context, outcome=name
            )
        longer = self.backoff.parts(context, outcome)
        if ref.quantity.symbol == self.starred:
            terms = Lazy(len(longer), lambda i: Term(" ".join(label(longer[i])), Constant(1)))
            template = mark("Count {outcome} {context}, but only once for each longer context that it occurs in.")
            over = Over.sum("C", Constant(1), terms, [1] * len(longer))
            often = sum(self.backoff.count(each, outcome) for each in longer)
            tokens = Ref.exactly(replace(ref.quantity, symbol=self.count_symbol), often)
            step = self.step(ref, over, template, "shorter", context, outcome=name)
            return replace(step, confusions=[*step.confusions, Confusion(TOKENS, ref.quantity, tokens)])
        terms = Lazy(len(longer), lambda i: Term(" ".join(label(longer[i])), self.count(longer[i], outcome)))
        over = Over.sum(
            "C", Ref(self.count_symbol("C", outcome)), terms, [self.backoff.count(c, outcome) for c in longer]
        )
        template = mark("How often {outcome} occurs {context}: add up the longer contexts.")
        return self.step(ref, over, template, "shorter", context, outcome=name)

    def _define_total(self, context: Context) -> Step:
        seen, variable, level = self.backoff.seen(context), self.phrasing.variable, self.backoff.levels[len(context)]
        terms = Lazy(len(seen), lambda i: Term(seen[i], self.count(context, seen[i])))
        pattern = Ref(self.counter(len(context))(*self.phrasing.label(context), variable))
        over = Over.sum(variable, pattern, terms, level.frequencies[level.entries(self.backoff.counts.row(context))])
        return self.step(self.total(context), over, mark("All the counts {context}, added up."), "total", context)

    def _listed(self, outcomes: Sequence[str]) -> Over:
        terms = Lazy(len(outcomes), lambda i: Term(outcomes[i], Constant(1)))
        return Over.sum(self.phrasing.variable, Constant(1), terms, np.ones(len(outcomes)))

    def _define_types(self, context: Context) -> Step:
        template = mark("How many different outcomes were seen {context}.")
        return self.step(self.types(context), self._listed(self.backoff.seen(context)), template, "weight", context)

    def _define_size(self, _: int) -> Step:
        template = mark("No vocabulary size is given, so B counts the different outcomes that were seen.")
        if self.backoff.types(()) < self.backoff.size:
            template = mark("No vocabulary size is given, so B counts the outcomes that are listed, even with a 0.")
        return self.step(self.size, self._listed(self.backoff.outcomes), template, "probability")

    def _define_rare(self, length: int, times: int) -> Step:
        level = self.backoff.levels[length]
        found = np.flatnonzero(level.frequencies == times)

        def term(i: int) -> Term:
            (context,) = self.backoff.counts.contexts(length, level.rows[found[i : i + 1]])
            return Term(
                " ".join([*self.phrasing.label(context), self.backoff.outcomes[level.columns[found[i]]]]), Constant(1)
            )

        once = mark("How many of the counts with a context of length {length} are exactly 1.")
        twice = mark("How many of the counts with a context of length {length} are exactly 2.")
        over = Over.sum("C," + self.phrasing.variable, Constant(1), Lazy(len(found), term), np.ones(len(found)))
        return self.step(self.rare(length, times), over, once if times == 1 else twice, "rare", length=length)

    def _define_discount(self, length: int) -> Step:
        once, twice = self.rare(length, 1), self.rare(length, 2)
        expression: Expression = ratio(once, plus(once, product(Constant(2), twice)))
        template = mark("This much is taken off every count with a context of length {length}.")
        if not self.smoothing.discounts(length):
            expression, template = Constant(0), mark("Nothing is taken off these counts.")
        elif not (once.value and twice.value):
            expression = ratio(Constant(1), Constant(2))
            template = mark(
                "N₁ or N₂ is 0 for contexts of length {length}, so the formula fails and the discount is ½."
            )
        return self.step(self.discount(length), expression, template, "discount", length=length)

    def share_caption(self, context: Context) -> str:
        """What a count is, divided by its total."""
        if self.counts_contexts(len(context)):
            return mark("The share of {outcome} {context}, counting its different contexts and not its occurrences.")
        return mark("The relative frequency of {outcome} {context}.")

    def _undiscounted_caption(self, context: Context) -> str:
        """For the context at which backing off ends."""
        if self.counts_contexts(len(context)):
            return self.share_caption(context)
        if context:
            return mark("Backing off ends here: {outcome} gets its relative frequency {context}.")
        return mark("With no context, {outcome} gets its relative frequency.")

    def _own_share(self, context: Context, outcome: str) -> tuple[Expression, str]:
        count, total = self.count(context, outcome), self.total(context)
        if not count.value:
            return count, mark("{outcome} was never seen {context}, so it has no share of its own.")
        if self.smoothing.method == ADD:
            template = mark("The share of {outcome} {context}, in a total that has grown by all that is added.")
            return ratio(count, plus(total, product(self.added, self.size))), template
        if not self.smoothing.discounts(len(context)):
            return ratio(count, total), self.share_caption(context)
        if self.backoff.is_full(context):
            return ratio(count, total), mark(
                "Every outcome was seen {context}. Nobody is left to give to, so nothing is taken."
            )
        template = mark("The share of {outcome} {context}, with the discount taken off its count.")
        return ratio(minus(count, self.discount(len(context))), total), template

    def _define_discounted(self, context: Context, outcome: str) -> Step:
        return self.step(
            self.discounted(context, outcome),
            *self._own_share(context, outcome),
            "own",
            context,
            outcome=shown(outcome),
        )

    def lower(self, context: Context, outcome: str) -> Expression:
        """What a context falls back on."""
        return (
            self.probability(context[1:], outcome)
            if context and self.smoothing.backs_off
            else ratio(Constant(1), self.size)
        )

    def _define_covered(self, context: Context) -> Step:
        seen, variable = self.backoff.seen(context), self.phrasing.variable
        expression: Expression = ratio(self.types(context), self.size)
        if context:
            terms = Lazy(len(seen), lambda i: Term(seen[i], self.lower(context, seen[i])))
            shares = self.backoff.distributions([context[1:]])[0, [self.backoff.counts.numbers[each] for each in seen]]
            expression = Over.sum(
                variable,
                Ref(self.phrasing.probability(variable, given=self.phrasing.label(context[1:]))),
                terms,
                shares,
            )
        template = mark("What the shorter context gives to the outcomes that were seen {context}. They get none of it.")
        return self.step(self.covered(context), expression, template, "weight", context)

    def _define_weight(self, context: Context) -> Step:
        ref, total, method = self.weight(context), self.total(context), self.smoothing.method
        expression: Expression = Constant(int(ref.number))
        if method == ADD:
            expression = ratio(product(self.added, self.size), plus(total, product(self.added, self.size)))
            template = mark("The part that is added {context}. It is shared out evenly.")
        elif not total.value and ref.value:
            template = mark("Nothing was counted {context}, so everything is left to the shorter context.")
        elif not total.value or not self.smoothing.discounts(len(context)):
            template = mark("Nothing is set free {context}.")
        elif self.backoff.is_full(context):
            template = mark("Every outcome was seen {context}, so there is nothing to back off for.")
        else:
            expression = ratio(product(self.discount(len(context)), self.types(context)), total)
            template = mark("What the discounts set free {context}. It is shared out by the shorter context.")
            if not self.smoothing.interpolates:
                expression = ratio(
                    expression,
                    minus(
                        Constant(1), self.covered(context) if method == KATZ else ratio(self.types(context), self.size)
                    ),
                )
                template = mark("What the discounts set free {context}, scaled up, since only the unseen share it.")
        return self.step(ref, expression, template, "weight", context)

    def _define_probability(self, context: Context, outcome: str) -> Step:
        expression, template, line = self._probability(context, outcome)
        return self.step(
            self.probability(context, outcome), expression, template, line, context, outcome=shown(outcome)
        )

    def _probability(self, context: Context, outcome: str) -> tuple[Expression, str, str]:
        count, total, smoothing, line = self.count(context, outcome), self.total(context), self.smoothing, "probability"
        if smoothing.method == ADD:
            expression = ratio(plus(count, self.added), plus(total, product(self.added, self.size)))
            return (
                expression,
                mark("{outcome} {context}: λ is added to its count, and to that of each of the B outcomes."),
                line,
            )
        if not total.value and not smoothing.backs_off:
            return (
                Constant(0),
                mark("Nothing was counted {context}, and this method has no shorter context to ask."),
                line,
            )
        if not total.value:
            return (
                self.lower(context, outcome),
                mark("Nothing was counted {context}, so the shorter context decides alone."),
                line,
            )
        if smoothing.backs_off and not smoothing.discounts(len(context)):
            return ratio(count, total), self._undiscounted_caption(context), "unigram"
        if (
            not smoothing.discounts(len(context))
            or self.backoff.is_full(context)
            or (count.value and smoothing.method == ABSOLUTE)
        ):
            return *self._own_share(context, outcome), "own"
        unseen = mark("{outcome} was never seen {context}, but it gets its part of what was set free.")
        if smoothing.method == ABSOLUTE:
            types = self.types(context)
            return (
                ratio(product(self.discount(len(context)), types), product(minus(self.size, types), total)),
                unseen,
                line,
            )
        own, inherited = self.discounted(context, outcome), product(self.weight(context), self.lower(context, outcome))
        if smoothing.method == KATZ:
            return (
                (own, mark("{outcome} was seen {context}, so it gets its own share and no more."), line)
                if count.value
                else (inherited, unseen, line)
            )
        seen = mark("{outcome} {context}: its own share, plus its part of what was set free.")
        return plus(own, inherited), seen if count.value else unseen, line
