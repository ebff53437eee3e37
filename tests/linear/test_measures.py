"""The measures that all evaluations share, on a test that is nothing but its counts."""

from fractions import Fraction

import pytest

from algorithms.learning.evaluation import WHOLE_TEST, Measures, ScoredTest
from algorithms.steps.expressions import Constant
from algorithms.steps.quantities import figure


class Counts(ScoredTest):
    variable = "x"

    def __init__(self, **counts):
        self.counts = counts

    def __len__(self):
        return 3

    def size(self, group):
        return figure("size", "N")()

    def per_item(self, counted):
        return self.counts[counted.symbol.name]

    def one_by_one(self, counted, item):
        return Constant(self.per_item(counted)[item])

    def heading(self, item):
        return f"item {item + 1}"

    def item_run(self, item):
        return None

    def parameter_run(self, quantity):
        return None


def test_the_measures_have_their_textbook_values():
    test = Counts(size=[4, 4, 2], errors=[1, 0, 2], matched=[3, 2, 1], extra=[0, 2, 0], missing=[1, 1, 4])
    measures = Measures(test, beta=Fraction(2))
    refs = [measures.accuracy(WHOLE_TEST), measures.precision(WHOLE_TEST), measures.recall(WHOLE_TEST)]
    refs += [measures.f1(), measures.f_beta()]
    assert [float(ref.number) for ref in refs] == pytest.approx([7 / 10, 6 / 8, 6 / 12, 0.6, 30 / 56])


def test_a_count_has_a_term_for_each_item_in_which_it_is_not_0():
    step = Measures(Counts(errors=[1, 0, 2])).count.step(figure("errors", "E")())
    assert step.value == 3
    assert [term.expression.quantity.name for term in step.expression.terms] == ["errors(1)", "errors(3)"]


def test_nothing_out_of_nothing_is_0():
    measures = Measures(Counts(matched=[0, 0, 0], extra=[0, 0, 0], missing=[1, 0, 0]))
    assert (measures.precision(WHOLE_TEST).value, measures.f1().value) == (0, 0)
