"""One EM iteration on a grammar as a run: the sentences, then each category's counts and new probabilities."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

from algorithms.engines.em import NEGLIGIBLE
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.learning.em_iteration import EmIterationRun
from algorithms.learning.learner import PosteriorKey
from algorithms.learning.reestimation import ReestimationSteps
from algorithms.pcfg.em.em import GrammarEm
from algorithms.pcfg.em.expectations import SENTENCE_COUNT
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.em.parse_scenes import IterationPictures, Subject
from algorithms.pcfg.em.parses import RivalParses
from algorithms.pcfg.em.training import ALIKE, PER_SENTENCE, POSTERIOR
from algorithms.pcfg.em.weights_run import weights_run
from algorithms.pcfg.forest.symbols import PARSES
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref
from algorithms.steps.loops import phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Run, Scene, Step
from algorithms.steps.tables import Entry, Label, Table

PSEUDOCODE = Pseudocode(
    sentences=mark("E-step: for each sentence W, with the old model:"),
    example=mark("  inside–outside gives p(W), and for each rule"),
    sentence_count=mark("  f_W(rule) = Σ over t of p(t | W) · its uses in t"),
    count=mark("f(rule) = Σ over W of f_W(rule)"),
    total=mark("f(A) = Σ f(A → X…), over the rules of A"),
    probability=mark("M-step: p(A → X…) = f(A → X…) / f(A)"),
    unchanged=mark("  a category with no counts stays as it was"),
)
_FLAT_PSEUDOCODE = PSEUDOCODE.with_lines(
    sentences=mark("E-step: for each sentence W:"),
    example=mark("  find its parses t, and their number N_W"),
    sentence_count=mark("  f_W(rule) = Σ over t of its uses in t / N_W"),
)
_PSEUDOCODES = {
    POSTERIOR: PSEUDOCODE,
    PER_SENTENCE: _FLAT_PSEUDOCODE,
    ALIKE: _FLAT_PSEUDOCODE.with_lines(count=mark("f(rule) = Σ over W of N_W · f_W(rule)")),
}
ROOT_INSIDE = Symbol("inside", "‹α›")
"""α of the root of one sentence or tree among several."""
_FOREST = Symbol("forest", "")
_SENTENCES_IN_TABLE = 4
_SENTENCE_CAPTIONS = {
    POSTERIOR: mark("Inside–outside on {words} counts each parse by its probability, p(t | s)."),
    ALIKE: mark("Every parse of {words} counts fully, so the sentence weighs as much as it has parses."),
    PER_SENTENCE: mark("The parses of {words} share one count equally, good or bad."),
}

ForestRuns = Callable[[int | None, int], Run]
"""From a model and a sentence to its run of inside-outside. With no model, every rule has the weight 1."""


class GrammarIterationRun(EmIterationRun):
    """An iteration of EM, or of one of the two simpler weightings."""

    def __init__(self, models: Models, forest_run: ForestRuns, parses: RivalParses, iteration: int) -> None:
        self.exact = models.is_exact(iteration)
        self._models = models
        self._forest_run = forest_run
        self._iteration = iteration
        self._parses = parses
        self._rules = models.training.rules
        self._weighting = models.training.method.name
        self.pseudocode = _PSEUDOCODES[self._weighting]
        self._em = GrammarEm(models, iteration)
        steps = ReestimationSteps(self._em, self._describe_count, describe_total, self._describe_probability)
        phases = [phase(tr("add up"), steps.counts_and_totals()), phase(tr("M-step"), steps.probabilities())]
        super().__init__(iteration, models.training.examples, iteration - 1, phases)

    def prepare(self, index: int) -> None:
        _ = self._em.expectations.counts
        self._models.grammar(self._iteration)
        _ = self[index]
        if self._weighting == POSTERIOR:
            self._pictures.trees(index)

    def total_name(self, number: int) -> Quantity:
        return ROOT_INSIDE(self.examples.name(number), index=[self._rules.start], key=number)

    def link_name(self, number: int) -> Quantity:
        return _FOREST(self.examples.name(number), key=number)

    def describe_example(self, step: Step, number: int) -> Step:
        caption = Caption(_SENTENCE_CAPTIONS[self._weighting], words=self.examples.in_caption(number))
        return replace(step, caption=caption, nested_title=tr("its forest"))

    def _describe_count(self, step: Step, rule: Rule) -> Caption:
        assert isinstance(step.expression, Over)
        if not step.expression.terms:
            template = mark("No parse uses {rule}, so its count is 0.")
        elif step.value == 0:
            template = mark("The count of {rule} is below {limit}, and is taken as 0.")
        else:
            template = mark("The counts of {rule} in all sentences, added up.")
        return Caption(template, rule=shown(self._rules.text(rule)), limit=Decimal(NEGLIGIBLE))

    def _describe_probability(self, step: Step, rule: Rule) -> Caption | Step:
        if self._em.total(rule.left).value == 0:
            return replace(step, caption=unchanged_caption(rule.left), line="unchanged")
        template = mark("The share of {rule} in the counts of {category}. Before, it was {old}.")
        old = self._em.old_probability(rule)
        return Caption(template, rule=shown(self._rules.text(rule)), category=rule.left, old=old)

    def example_of(self, quantity: Quantity) -> int | None:
        is_in_forest = quantity.symbol in (SENTENCE_COUNT, _FOREST, ROOT_INSIDE, PARSES)
        return quantity.key if is_in_forest and isinstance(quantity.key, int) else None

    def example_run(self, number: int, quantity: Quantity) -> Run:
        """The simpler weightings count without the model. The probability of a sentence still comes from it."""
        uses_model = self._weighting == POSTERIOR or quantity.symbol == ROOT_INSIDE
        return self._forest_run(self.old_model if uses_model else None, number)

    def parameter_run(self, quantity: Quantity) -> Run | None:
        if isinstance(quantity.key, PosteriorKey) and quantity.key.sentence < len(self.examples):
            return weights_run(self, self._parses, self.old_model, quantity.key.sentence, line="sentence_count")
        return self._models.grammar(self.old_model).explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol in (ROOT_INSIDE, PARSES) and isinstance(quantity.key, int):
            return self._models.root_inside(quantity.key)
        return COUNT(*quantity.arguments) if quantity.symbol == SENTENCE_COUNT else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self._models.grammar(self.old_model).table,)

    def _table(self, last_sentence: int) -> Table:
        """The old grammar, the counts of a few sentences up to this one, and what follows from all counts."""
        numbers = range(last_sentence + 1)[-_SENTENCES_IN_TABLE:]
        sentences = {self.examples.name(number): number for number in numbers}
        old_column = tr("old p")
        other_columns: dict[str, Callable[[Rule], Ref]]
        other_columns = {old_column: self._em.old_probability, "f": self._em.count, "p": self._em.probability}

        def cell(row: Label, column: str) -> Ref:
            rule = self._rules.labels[row]
            if column in sentences:
                return self._em.expectations.sentence_count(rule, sentences[column])
            return other_columns[column](rule)

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol not in (RULE, COUNT, SENTENCE_COUNT) or not quantity.index:
                return None
            row = (str(quantity.arguments[0]),)
            if quantity.symbol == SENTENCE_COUNT:
                return row, quantity.index[0]
            is_new = quantity.index == (str(self._iteration),)
            return row, quantity.symbol.letter if is_new else old_column

        legend = tr("per parse, before a sentence is weighted") if self._weighting == ALIKE else ""
        columns = [old_column, *sentences, "f", "p"]
        return Table(tr("Counts"), legend, RULE.role, list(self._rules.labels), columns, cell, entry)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        table = lru_cache(maxsize=2)(self._table)
        tables = TablesScene("tables", mark("Tables"), lambda index: [table(self.latest_example(index))])
        # The simpler weightings do not look at the weights that the picture of the parses shows.
        return (self._pictures.scene(), tables) if self._weighting == POSTERIOR else (tables,)

    @cached_property
    def _pictures(self) -> IterationPictures:
        return IterationPictures(self._em, self._parses, self.old_model, self._subject)

    def _subject(self, index: int) -> int | Subject:
        """What a step is about: the number of a sentence, or a count or a probability."""
        place = self.place(index)
        if place.phase is self.e_step:
            return place.group
        category = self._em.givens[place.group]
        rules = self._em.events(category)
        return Subject(category, rules[place.offset] if place.offset < len(rules) else None)


def describe_total(step: Step, given: object) -> Caption:
    """The caption of f(A), whether A is a category or a subsymbol."""
    category = str(step.quantity.arguments[0])
    return Caption(mark("How often {category} occurs: the counts of all its rules."), category=category)


def unchanged_caption(category: str) -> Caption:
    return Caption(mark("{category} got no counts, so it keeps its old probabilities."), category=category)
