"""One EM iteration on a grammar as a run: the sentences, then each category's counts and new probabilities."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.engines.em import NEGLIGIBLE
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.learning.curves import SENTENCE, sentence_name, sentence_ref
from algorithms.pcfg.em.training import ALIKE, POSTERIOR, GrammarTraining
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.inside_outside import COUNT, InsideOutsideRun
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.packing import PARSES
from algorithms.pcfg.terms import ALPHA
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, Term, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.values import from_log

_OWN_COUNT, _FOREST = Symbol("sentence_count", "f", probability=False), Symbol("forest", "")
_ROOT = Symbol("inside", "‹α›", Role.EARLIER)
_EXACT_TOKENS, _EXACT_ITERATIONS, _COLUMNS = 50, 2, 4
_WEIGHTS = {
    POSTERIOR: mark("Inside–outside on {words} counts each parse by its probability, p(t | s)."),
    ALIKE: mark("Every parse of {words} counts fully, so the sentence weighs as much as it has parses."),
}


class Explanations:
    """The models and nested runs of one training."""

    def __init__(self, training: GrammarTraining) -> None:
        self.training = training
        self.grammar, self.forest_run = lru_cache(maxsize=4)(self._grammar), lru_cache(maxsize=4)(self._forest_run)
        self.iteration = lru_cache(maxsize=3)(partial(IterationRun, self))

    def is_exact(self, done: int) -> bool:
        early = done <= _EXACT_ITERATIONS or self.training.method.name != POSTERIOR
        return early and self.training.symbols <= _EXACT_TOKENS

    def _grammar(self, done: int) -> Grammar:
        training = self.training
        exact, origin = (None, partial(self.iteration, done)) if done else (training.start.exact, None)
        return Grammar(training.rules, logs(training.history[done].parameters), exact, (str(done),), origin)

    def _forest_run(self, done: int | None, number: int) -> InsideOutsideRun:
        """Under the grammar after so many updates, or with none, under the flat one."""
        title = tr("Sentence {number}", number=number + 1) + (" " + tr("(every rule 1)")) * (done is None)
        grammar = self.training.flat if done is None else self.grammar(done)
        return InsideOutsideRun(Forest(grammar, self.training.sentences[number]), title)

    def sentence_total(self, number: int) -> Quantity:
        return ALPHA(0, len(self.training.sentences[number]), index=[self.training.rules.start])


class IterationRun(Run):
    pseudocode = (
        mark("E-step: for each sentence W:"),
        mark("  f_W(rule) = its count in a parse, weighted"),
        mark("f(rule) = Σ f_W(rule)"),
        mark("f(A) = Σ f(A → X…)"),
        mark("M-step: p(A → X…) = f(A → X…) / f(A)"),
        mark("  a category with no counts stays as it was"),
    )
    slow = True

    def __init__(self, explanations: Explanations, done: int) -> None:
        self.title, self.exact = tr("Iteration {number}", number=done), explanations.is_exact(done)
        self._explanations, self._training, self._done = explanations, explanations.training, done
        self._rules, self._stamp, self._method = self._training.rules, (str(done),), self._training.method.name
        self._lefts = {left: own for left, own in self._rules.of_category.items() if own}
        self._groups = list(self._lefts.items())
        self._reading = Phase(tr("E-step"), [1] * len(self._training.sentences), self._sentence_step)
        self._counting = Phase(tr("add up"), [len(own) + 1 for _, own in self._groups], self._count_step)
        self._dividing = Phase(tr("M-step"), [len(own) for _, own in self._groups], self._ratio_step)
        super().__init__(self._reading, self._counting, self._dividing)

    @cached_property
    def _old(self) -> Grammar:
        return self._explanations.grammar(self._done - 1)

    @cached_property
    def _found(self) -> list[tuple[float, dict[Rule, float]]]:
        return list(self._training.expectations(self._old if self._method == POSTERIOR else self._training.flat))

    @cached_property
    def _counts(self) -> Floats:
        return self._training.summed(iter(self._found))[1]

    def prepare(self, index: int) -> None:
        _ = self._counts, self._explanations.grammar(self._done), self[index]

    def _sentence_step(self, number: int, offset: int) -> Step:
        ref, name = sentence_ref(self._training, self._done - 1, number), sentence_name(number)
        template = _WEIGHTS.get(self._method, mark("The parses of {words} share one count equally, good or bad."))
        caption = Caption(template, words=abridged(self._training.sentences[number], 8))
        root, opens = Ref(_ROOT(name, index=[self._rules.start], key=number), ref.value), _FOREST(name, key=number)
        return Step(ref.quantity, ref.value, root, caption, 1, opens=opens, nested_title=tr("its forest"))

    def _own_count(self, rule: Rule, number: int) -> Ref:
        quantity = _OWN_COUNT(self._rules.text(rule), index=[sentence_name(number)], key=(number, rule))
        return Ref(quantity, from_log(self._found[number][1].get(rule, -math.inf)))

    def _count(self, number: int) -> Ref:
        rule = self._rules.rules[number]
        return Ref(COUNT(self._rules.text(rule), index=self._stamp, key=rule), Decimal(self._counts[number]))

    def _total(self, left: str) -> Ref:
        return Ref(TOTAL(left, index=self._stamp), Decimal(self._counts[self._lefts[left]].sum()))

    def _count_step(self, group: int, offset: int) -> Step:
        left, numbers = self._groups[group]
        if offset < len(numbers):
            return self._sum_over_sentences(numbers[offset])

        def term(k: int) -> Term:
            return Term(str(k), ref := self._count(numbers[k]), shown(ref.quantity.arguments[0]))

        total, pattern = self._total(left), Ref(COUNT(f"{left} → X…", index=self._stamp))
        over = Over.sum("", pattern, Lazy(len(numbers), term), self._counts[numbers])
        caption = Caption(mark("How often {category} occurs: the counts of all its rules."), category=left)
        return Step(total.quantity, total.value, over, caption, 3)

    def _sum_over_sentences(self, place: int) -> Step:
        rule, ref, alike = self._rules.rules[place], self._count(place), self._method == ALIKE
        numbers = [number for number, (_, own) in enumerate(self._found) if rule in own]

        def term(k: int) -> Term:
            number, name = numbers[k], sentence_name(numbers[k])
            parses = [Ref(PARSES(index=[name], key=number), from_log(self._found[number][0]))] * alike
            heading = f"{name}: {abridged(self._training.sentences[number], 7)}"
            return Term(name, product(*parses, self._own_count(rule, number)), heading)

        pattern = product(*[Ref(PARSES(index="W"))] * alike, Ref(_OWN_COUNT(*ref.quantity.arguments, index="W")))
        scores = np.array([self._found[number][1][rule] + self._found[number][0] * alike for number in numbers])
        template = mark("The counts of {rule} in all sentences, added up.")
        if not numbers:
            template = mark("No parse uses {rule}, so its count is 0.")
        elif not ref.value:
            template = mark("The count of {rule} is below {limit}, and is taken as 0.")
        caption = Caption(template, rule=shown(ref.quantity.arguments[0]), limit=Decimal(NEGLIGIBLE))
        return Step(
            ref.quantity, ref.value, Over(Operator.SUM, "W", pattern, Lazy(len(numbers), term), scores), caption, 2
        )

    def _ratio_step(self, group: int, offset: int) -> Step:
        left, numbers = self._groups[group]
        rule, total = self._rules.rules[numbers[offset]], self._total(left)
        ref, old = self._explanations.grammar(self._done).ref(rule), self._old.ref(rule)
        expression: Expression = ratio(self._count(numbers[offset]), total) if total.value else old
        template = mark("The share of {rule} in the counts of {category}. Before, it was {old}.")
        if not total.value:
            template = mark("{category} got no counts, so it keeps its old probabilities.")
        caption = Caption(template, rule=shown(ref.quantity.arguments[0]), category=left, old=old)
        return Step(ref.quantity, ref.value, expression, caption, 4 if total.value else 5)

    def find(self, quantity: Quantity) -> int | None:
        symbol, key = quantity.symbol, quantity.key
        if symbol == SENTENCE and quantity.index == (str(self._done - 1),) and isinstance(key, int):
            return self.index(self._reading, key)
        left = key.left if isinstance(key, Rule) else quantity.arguments[0] if symbol == TOTAL else None
        if quantity.index != self._stamp or symbol not in (RULE, COUNT, TOTAL) or left not in self._lefts:
            return None
        numbers, group = self._lefts[str(left)], self._rules.categories[str(left)]
        if not isinstance(key, Rule):
            return self.index(self._counting, group, len(numbers))
        phase, number = self._dividing if symbol == RULE else self._counting, self._rules.numbers.get(key)
        return None if number is None else self.index(phase, group, numbers.index(number))

    def explain(self, quantity: Quantity) -> Run | None:
        number = quantity.key[0] if quantity.symbol == _OWN_COUNT and isinstance(quantity.key, tuple) else quantity.key
        if quantity.symbol not in (_OWN_COUNT, _FOREST, _ROOT, PARSES) or not isinstance(number, int):
            return self._old.explain(quantity)
        weighted = self._method == POSTERIOR or quantity.symbol == _ROOT
        exists = number < len(self._training.sentences)
        return self._explanations.forest_run(self._done - 1 if weighted else None, number) if exists else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol in (_ROOT, PARSES) and isinstance(quantity.key, int):
            return self._explanations.sentence_total(quantity.key)
        return COUNT(*quantity.arguments) if quantity.symbol == _OWN_COUNT else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self._old.table,)

    def _table(self, last: int) -> Table:
        """The old grammar, the counts of a few sentences up to the `last`, and what follows from all counts."""
        sentences = {sentence_name(number): number for number in range(last + 1)[-_COLUMNS:]}
        old, labels = tr("old p"), self._rules.labels

        def cell(row: Label, column: str) -> Ref:
            if column in sentences:
                return self._own_count(labels[row], sentences[column])
            if column == "f":
                return self._count(self._rules.numbers[labels[row]])
            return (self._old if column == old else self._explanations.grammar(self._done)).ref(labels[row])

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol not in (RULE, COUNT, _OWN_COUNT) or not quantity.index:
                return None
            own = quantity.symbol.letter if quantity.index == self._stamp else old
            return (str(quantity.arguments[0]),), quantity.index[0] if quantity.symbol == _OWN_COUNT else own

        legend = tr("per parse, before a sentence is weighted") if self._method == ALIKE else ""
        return Table(tr("Counts"), legend, RULE.role, list(labels), [old, *sentences, "f", "p"], cell, entry)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        table = lru_cache(maxsize=2)(self._table)
        return (TablesScene("tables", mark("Tables"), lambda index: [table(min(index, len(self._reading) - 1))]),)
