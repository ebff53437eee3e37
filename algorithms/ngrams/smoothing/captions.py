"""What is said about each step of a backoff estimator, and which line of the pseudocode it lights."""

from dataclasses import replace
from typing import Any

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, KATZ, Backoff
from algorithms.language import mark
from algorithms.ngrams.backoff import KatzBackoff, formulas_for
from algorithms.ngrams.backoff_names import Phrasing
from algorithms.ngrams.smoothing.confusions import BackoffConfusions
from algorithms.ngrams.smoothing.pseudocode import line_in, pseudocode_of
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over
from algorithms.steps.loops import Block, Steps
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Step

AnySteps = Steps[*tuple[Any, ...]]


class BackoffSteps:
    """The recurrences of one estimator, each with the captions of its steps."""

    def __init__(self, engine: Backoff, phrasing: Phrasing) -> None:
        formulas = formulas_for(engine, phrasing)
        self.formulas = formulas
        self.engine = engine
        self.pseudocode = pseudocode_of(engine.smoothing, is_excerpt=bool(engine.counts.typed_totals))
        self._smoothing = engine.smoothing
        self._confusions = BackoffConfusions(formulas)
        self.count = Steps(formulas.f, self._describe_count)
        self.total = Steps(formulas.f_total, self._describe_total)
        self.once = Steps(formulas.N1, self._describe_once)
        self.twice = Steps(formulas.N2, self._describe_twice)
        self.discount = Steps(formulas.delta, self._describe_discount)
        self.covered = Steps(formulas.s, self._describe_covered) if isinstance(formulas, KatzBackoff) else None
        self.weight = Steps(formulas.alpha, self._describe_weight)
        self.discounted = Steps(formulas.r, self._describe_discounted)
        self.probability = Steps(formulas.p, self._describe_probability)
        names = formulas.names
        self._families: dict[Symbol, AnySteps | None] = {
            names.count: self.count,
            names.continuations: self.count,
            names.total: self.total,
            names.continuation_total: self.total,
            names.types: Steps(formulas.n, self._describe_types),
            names.size: Steps(formulas.B, self._describe_size),
            names.once: self.once,
            names.twice: self.twice,
            names.discount: self.discount,
            names.covered: self.covered,
            names.weight: self.weight,
            names.discounted: self.discounted,
            phrasing.probability: self.probability,
        }

    def step_of(self, quantity: Quantity) -> Block | None:
        """The one step that gives a quantity its value, if the estimator has a formula for it."""
        return step_among(self._families.get(quantity.symbol), quantity)

    def described(
        self,
        step: Step,
        template: str,
        line: str,
        context: Context = (),
        outcome: str | None = None,
        **parts: str | int,
    ) -> Step:
        """A step with its caption, its line and the slips that are usual in it. The caption may name the context."""
        if outcome is not None:
            parts["outcome"] = shown(outcome)
        caption = Caption(template, context=self.formulas.phrasing.phrase(context), **parts)
        confusions = self._confusions.about(context, outcome)
        return replace(step, caption=caption, line=line_in(self.pseudocode, line), confusions=confusions)

    def relative_frequency_caption(self, context: Context) -> str:
        """What a count is, divided by its total."""
        if self.formulas.names.counts_contexts(len(context)):
            return mark("The share of {outcome} {context}, counting its different contexts and not its occurrences.")
        return mark("The relative frequency of {outcome} {context}.")

    def _describe_count(self, step: Step, context: Context, w: str) -> Step:
        if len(context) < self.engine.order:
            return self._describe_shorter_count(step, context, w)
        assert isinstance(step.expression, Over)
        sentences = step.expression.terms
        if len(sentences) == 1:
            template = mark("Count {outcome} {context}. It occurs only in sentence {place}")
            return self.described(step, template, "count", context, w, place=sentences[0].label)
        return self.described(step, mark("Count {outcome} {context}, sentence by sentence."), "count", context, w)

    def _describe_shorter_count(self, step: Step, context: Context, w: str) -> Step:
        if not self.formulas.names.counts_contexts(len(context)):
            template = mark("How often {outcome} occurs {context}: add up the longer contexts.")
            return self.described(step, template, "shorter_count", context, w)
        template = mark("Count {outcome} {context}, but only once for each longer context that it occurs in.")
        step = self.described(step, template, "shorter_count", context, w)
        return replace(step, confusions=[*step.confusions, self._confusions.occurrences_for_contexts(context, w)])

    def _describe_total(self, step: Step, context: Context) -> Step:
        template = mark("All the counts {context}, added up.")
        if context in self.engine.counts.typed_totals:
            template = mark("The total {context} is the typed count of the context. The table is only an excerpt.")
        return self.described(step, template, "total", context)

    def _describe_types(self, step: Step, context: Context) -> Step:
        return self.described(step, mark("How many different outcomes were seen {context}."), "types", context)

    def _describe_size(self, step: Step) -> Step:
        template = mark("No vocabulary size is given, so B counts the different outcomes that were seen.")
        if self.engine.types(()) < self.engine.size:
            template = mark("No vocabulary size is given, so B counts the outcomes that are listed, even with a 0.")
        return self.described(step, template, "size")

    def _describe_once(self, step: Step, length: int) -> Step:
        template = mark("How many of the counts with a context of length {length} are exactly 1.")
        return self.described(step, template, "rare", length=length)

    def _describe_twice(self, step: Step, length: int) -> Step:
        template = mark("How many of the counts with a context of length {length} are exactly 2.")
        return self.described(step, template, "rare", length=length)

    def _describe_discount(self, step: Step, length: int) -> Step:
        if not self._smoothing.discounts(length):
            template = mark("Nothing is taken off these counts.")
        elif self.formulas.has_rare_counts(length):
            template = mark("This much is taken off every count with a context of length {length}.")
        else:
            template = mark(
                "N₁ or N₂ is 0 for contexts of length {length}, so the formula fails and the discount is ½."
            )
        return self.described(step, template, "discount", length=length)

    def _describe_covered(self, step: Step, context: Context) -> Step:
        template = mark("What the shorter context gives to the outcomes that were seen {context}. They get none of it.")
        return self.described(step, template, "weight", context)

    def _describe_weight(self, step: Step, context: Context) -> Step:
        was_seen = self.formulas.was_seen(context)
        if self._smoothing.method == ADD:
            template = mark("The part that is added {context}. It is shared out evenly.")
        elif not was_seen and self._smoothing.backs_off:
            template = mark("Nothing was counted {context}, so everything is left to the shorter context.")
        elif not was_seen or not self._smoothing.discounts(len(context)):
            template = mark("Nothing is set free {context}.")
        elif self.engine.is_full(context):
            template = mark("Every outcome was seen {context}, so there is nothing to back off for.")
        elif self._smoothing.interpolates:
            template = mark("What the discounts set free {context}. It is shared out by the shorter context.")
        else:
            template = mark("What the discounts set free {context}, scaled up, since only the unseen share it.")
        return self.described(step, template, "weight", context)

    def _describe_discounted(self, step: Step, context: Context, w: str) -> Step:
        if not self.formulas.was_seen_with(context, w):
            template = mark("{outcome} was never seen {context}, so it has no share of its own.")
        elif self._smoothing.method == ADD:
            template = mark("The share of {outcome} {context}, in a total that has grown by all that is added.")
        elif not self._smoothing.discounts(len(context)):
            template = self.relative_frequency_caption(context)
        elif self.engine.is_full(context):
            template = mark("Every outcome was seen {context}. Nobody is left to give to, so nothing is taken.")
        else:
            template = mark("The share of {outcome} {context}, with the discount taken off its count.")
        return self.described(step, template, "discounted", context, w)

    def _describe_probability(self, step: Step, context: Context, w: str) -> Step:
        smoothing = self._smoothing
        context_was_seen = self.formulas.was_seen(context)
        outcome_was_seen = self.formulas.was_seen_with(context, w)
        if smoothing.method == ADD:
            template = mark("{outcome} {context}: λ is added to its count, and to that of each of the B outcomes.")
        elif not context_was_seen and smoothing.backs_off:
            template = mark("Nothing was counted {context}, so the shorter context decides alone.")
            return self.described(step, template, "unseen_context", context, w)
        elif not context_was_seen:
            template = mark("Nothing was counted {context}, and this method has no shorter context to ask.")
        elif smoothing.backs_off and not smoothing.discounts(len(context)):
            return self.described(step, self._end_of_chain_caption(context), "unigram", context, w)
        elif not self.formulas.is_discounted(context) or (outcome_was_seen and smoothing.method == ABSOLUTE):
            return self._describe_discounted(step, context, w)
        elif not outcome_was_seen:
            template = mark("{outcome} was never seen {context}, but it gets its part of what was set free.")
        elif smoothing.method == KATZ:
            template = mark("{outcome} was seen {context}, so it gets its own share and no more.")
        else:
            template = mark("{outcome} {context}: its own share, plus its part of what was set free.")
        return self.described(step, template, "probability", context, w)

    def _end_of_chain_caption(self, context: Context) -> str:
        """The caption for a probability in the context at which backing off ends."""
        if self.formulas.names.counts_contexts(len(context)):
            return self.relative_frequency_caption(context)
        if context:
            return mark("Backing off ends here: {outcome} gets its relative frequency {context}.")
        return mark("With no context, {outcome} gets its relative frequency.")


def step_among(steps: AnySteps | None, quantity: Quantity) -> Block | None:
    """The one of a family's steps that gives a quantity its value, if there is one."""
    if steps is None:
        return None
    indices = steps.recurrence.indices(quantity)
    return None if indices is None else steps.at(*indices)
