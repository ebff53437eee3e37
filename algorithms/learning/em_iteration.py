"""One iteration of EM as a run: the examples under the old model, then the expected counts, then the new model.

The formulas of the counts and of the new probabilities are a `Reestimation`. This run adds the steps before them: one
for each sentence or tree, which opens into the run that computes its γ.
"""

from collections.abc import Sequence
from dataclasses import replace

from algorithms.language import tr
from algorithms.learning.examples import Examples
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Phase, Run, Step


class EmIterationRun(Run):
    """A subclass has a line named "example" in its pseudocode."""

    slow = True

    def __init__(self, iteration: int, examples: Examples, old_model: int, reestimation: Sequence[Phase]) -> None:
        """`old_model` is the number of the model that the iteration starts from."""
        self.title = tr("Iteration {number}", number=iteration)
        self.examples = examples
        self.old_model = old_model
        steps = Steps(self.example, self._describe_and_link)
        one_by_one = for_each(range(len(examples)), steps.at, turn_of=self._number_of, sizes=[1] * len(examples))
        self.e_step = phase(tr("E-step"), one_by_one)
        super().__init__(self.e_step, *reestimation)

    @recurrence()
    def example(self, number: int) -> Expression:
        """The probability of an example under the old model is the total that the example's own run ends with."""
        return Ref(self.total_name(number), self.example(number).value)

    def total_name(self, number: int) -> Quantity:
        """What this run calls that total. Its key is the number of the example."""
        raise NotImplementedError

    def link_name(self, number: int) -> Quantity:
        """What the step of an example opens. Its key is the number of the example."""
        raise NotImplementedError

    def describe_example(self, step: Step, number: int) -> Step:
        """Fill in the caption of an example's step, and the title of the run that it opens."""
        raise NotImplementedError

    def example_of(self, quantity: Quantity) -> int | None:
        """The number of the example whose own run has this quantity, if there is one."""
        raise NotImplementedError

    def example_run(self, number: int, quantity: Quantity) -> Run:
        """The run of an example that has this quantity."""
        raise NotImplementedError

    def parameter_run(self, quantity: Quantity) -> Run | None:
        """The run that a parameter of the old model comes from."""
        raise NotImplementedError

    def explain(self, quantity: Quantity) -> Run | None:
        number = self.example_of(quantity)
        if number is None:
            return self.parameter_run(quantity)
        return self.example_run(number, quantity) if number < len(self.examples) else None

    def latest_example(self, index: int) -> int:
        """The example that a step is about. After the E-step it is the last one."""
        return min(index, len(self.examples) - 1)

    @example.kernel
    def _probability_in_training(self, number: int) -> Ref:
        return self.examples.probability(self.old_model, number)

    @example.name
    def _name_of_example(self, number: int) -> Quantity:
        return self.examples.probability_name(self.old_model, number)

    @example.read
    def _indices_of_example(self, quantity: Quantity) -> tuple[int] | None:
        number = self._number_of(quantity)
        return None if number is None else (number,)

    def _number_of(self, quantity: Quantity) -> int | None:
        return quantity.key if quantity.symbol == self.examples.symbol and isinstance(quantity.key, int) else None

    def _describe_and_link(self, step: Step, number: int) -> Step:
        return replace(self.describe_example(step, number), opens=self.link_name(number))
