"""What is derived from a recurrence: its steps, its general term, its pointer, `find` and the lit line."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from algorithms.steps.calculation import evaluate
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import NO_FACTOR, Constant, Operator, Ref
from algorithms.steps.formulas import Values, Variable, arg_min, maximum_of, minimum, minimum_of, product_of, sum_over
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run
from tests.samples import assert_explained

COST = figure("cost", "c")
P = Symbol("p", "p")


class CheapestRoute:
    """From stop 0 to stop n, by any of the stops in between."""

    def __init__(self, fares):
        self.fares = fares

    @recurrence(figure("route", "R"), pointer=figure("previous", "B"))
    def route(self, n):
        if n == 0:
            return Constant(0)
        return minimum("k", range(n), lambda k: self.route(k) + self.fare(k, n))

    def fare(self, start, end):
        return Ref.exactly(COST(start, end), self.fares.get((start, end), 0))


def route_run(fares, stops, **options):
    route = Steps(CheapestRoute(fares).route, lambda step, n: Caption("Stop {n}.", n=n))
    run = Run(phase("fill", for_each(range(stops), lambda n: route.over([n]), **options)))
    run.pseudocode = Pseudocode(loop="for each stop n:", route="  R(n) = min R(k) + c(k, n)")
    return run


def random_fares(seed, stops):
    rng = random.Random(seed)
    return {pair: rng.randint(0, 4) for pair in itertools.combinations(range(stops), 2)}


def worked(run, index, most=8, mode=Mode.DECIMAL):
    return work_out(run[index], Typesetter(run, NumberFormat(mode)), most)


@pytest.mark.parametrize("seed", range(10))
def test_a_minimum_and_its_pointer_agree_with_enumeration(seed):
    fares = random_fares(seed, 6)
    routes = [(0, *between, 5) for size in range(5) for between in itertools.combinations(range(1, 5), size)]
    costs = {route: sum(fares[leg] for leg in itertools.pairwise(route)) for route in routes}
    cheapest = min(costs.values())
    run = route_run(fares, 6)
    assert run[-1].value == cheapest
    assert set(run[-1].choice.value) == {str(route[-2]) for route, cost in costs.items() if cost == cheapest}
    assert_explained(run)


def test_the_general_term_and_the_lit_line_come_from_the_formula():
    run = route_run({(0, 1): 1, (0, 2): 5, (1, 2): Fraction(1, 2)}, 3)
    assert (
        plain(worked(run, 2).line_and_choice) == "R(2) = min[k]  R(k) + c(k, 2) = min(0 + 5, 1 + 0.5) = 1.5;   B(2) = 1"
    )
    assert worked(run, 2, mode=Mode.FRACTION).text.endswith("= 3/2")
    assert run.lit_line(run[2]) == 1


def test_a_folded_minimum_keeps_its_smallest_terms_in_view():
    fares = {(start, end): 20 - start if end == 9 else 0 for start, end in itertools.combinations(range(10), 2)}
    working = worked(route_run(fares, 10), 9, most=3)
    assert [(row.label, row.best) for row in working.rows] == [("k = 8", True), ("k = 7", False)]
    assert working.folded == "7 more, none below 14"


@pytest.mark.parametrize("options", [{}, {"turn_of": lambda quantity: quantity.arguments[0]}])
def test_find_knows_every_quantity_and_pointer_and_no_other(options):
    run = route_run(random_fares(0, 5), 5, **options)
    for index, step in enumerate(run):
        assert run.find(step.quantity) == run.find(step.choice.quantity) == index
    route = run[0].quantity.symbol
    strangers = [route(5), route(-1), route("k"), route(1, 1), route(1, index=["x"]), COST(1), COST(1, 2)]
    assert [run.find(quantity) for quantity in strangers] == [None] * len(strangers)


class Grid:
    @recurrence(figure("cell", "G"))
    def cell(self, i, j):
        return Constant(1) if 0 in (i, j) else maximum_of({"up": self.cell(i - 1, j) + 1, "left": self.cell(i, j - 1)})


def test_a_chain_of_references_may_be_longer_than_the_stack():
    assert Grid().cell(3000, 1).value == 3001


def test_a_step_among_billions_is_made_and_found_without_the_others():
    cell = Steps(Grid().cell, lambda step, i, j: Caption(""))
    run = Run(phase("fill", cell.over(range(10**5), range(10**5))))
    assert run[2 * 10**5 + 3].quantity.name == "cell(2,3)"
    assert run.find(run[0].quantity.symbol(99_999, 7)) == 99_999 * 10**5 + 7


def test_cases_are_written_out_in_place_of_a_general_term():
    run = Run(phase("fill", Steps(Grid().cell, lambda step, i, j: Caption("")).at(1, 1)))
    assert worked(run, 0).text == "G(1, 1) = max(G(0, 1) + 1, G(1, 0)) = max(1 + 1, 1) = 2"


def test_a_circular_definition_is_refused():
    class Circle:
        @recurrence(COST)
        def cost(self, n):
            return self.cost((n + 1) % 3) + 1

    with pytest.raises(ValueError, match="circular"):
        Circle().cost(0)


def test_a_cost_of_zero_can_win_but_a_probability_of_zero_cannot():
    assert minimum_of({"free": Constant(0), "dear": Constant(2)}).best_labels() == ("free",)
    assert maximum_of({"a": Ref(COST("a")), "b": Ref(COST("b"))}).best_labels() == ("a", "b")
    assert maximum_of({"a": Ref(P("a")), "b": Ref(P("b"))}).best_labels() == ()
    assert evaluate(arg_min("x", "ab", lambda x: Ref(P(x), Decimal(x == "a")))) == ("b",)


def test_with_the_scores_of_an_engine_only_the_general_term_is_built():
    built = []

    def term(n):
        built.append(n)
        return Ref(P(n))

    over = sum_over("n", Values(range(10**6), scores=np.zeros(10**6)), term)
    assert (built, len(over.terms)) == (["n"], 10**6)


def test_operators_build_flat_products_and_leave_out_what_is_no_factor():
    a = Ref(P("a"), Decimal("0.5"))
    assert (a * NO_FACTOR * (a * a)).operands == (a, a, a)
    assert (a * 1).operands == (a, Constant(1))
    assert evaluate((1 - a) ** 2 / (a + 2)) == Decimal("0.1")
    assert product_of([], lambda x: a) is NO_FACTOR
    assert product_of(Variable("X"), lambda x: Ref(P(x))).operator is Operator.PRODUCT
    with pytest.raises(TypeError, match="no name"):
        a * 0.5


def test_a_shifted_variable_is_still_a_variable():
    grid = Grid()
    over = sum_over("k", [1, 2], lambda k: grid.cell(k - 1, k + 1))
    assert over.pattern.quantity.name == "cell(k−1,k+1)"
    assert evaluate(over) == grid.cell(0, 2).value + grid.cell(1, 3).value
