"""Every line of every lesson can be checked with a calculator, and no symbol in it stands for two numbers."""

from decimal import Decimal

import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_names, lesson_source
from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, minus, power, ratio
from algorithms.steps.quantities import figure
from algorithms.steps.runs import Run, Step
from tests.calculator import misses
from tests.samples import every_lesson_run, solved
from tests.worked_lines import ROUNDED, ambiguous_symbols, noisy_numbers, printed_equations, refs_of, wrong_equations

SAMPLED = 25
OPENED = 3


def spread(things, most):
    return [things[index] for index in range(0, len(things), 1 + len(things) // most)]


def assert_checkable(run, steps):
    assert list(wrong_equations(run, steps, NumberFormat())) == []
    for mode in set(Mode) - {NumberFormat().mode}:
        assert list(wrong_equations(run, spread(steps, SAMPLED), NumberFormat(mode))) == []
    assert ambiguous_symbols(ref for step in steps for ref in refs_of(step)) == {}
    assert [number for step in steps for number in noisy_numbers(step)] == []


def assert_nested_runs_checkable(run, steps, depth):
    for opens in spread([step.opens for step in steps if step.opens], OPENED):
        inner = run.explain(opens)
        inner_steps = spread(inner, 2 * SAMPLED)
        assert_checkable(inner, inner_steps)
        if depth > 1:
            assert_nested_runs_checkable(inner, inner_steps, depth - 1)


@pytest.mark.parametrize("lesson", sorted(lesson_names()))
def test_every_line_of_a_lesson_can_be_checked(lesson):
    for run in solve(parse(lesson_source(lesson))).solution.runs:
        steps = list(run)
        assert_checkable(run, steps)
        assert_nested_runs_checkable(run, steps, depth=2)


def one_lesson_for_each_algorithm():
    return {(parse(lesson_source(lesson)).kind.name, name): (lesson, name) for lesson, name in every_lesson_run()}


@pytest.mark.parametrize(("lesson", "algorithm"), one_lesson_for_each_algorithm().values())
def test_the_lines_of_every_algorithm_can_be_checked(lesson, algorithm):
    run = solve(parse(lesson_source(lesson)), algorithm).solution.runs[0]
    steps = spread(run, 4 * SAMPLED)
    assert_checkable(run, steps)
    assert_nested_runs_checkable(run, steps, depth=1)


@pytest.mark.parametrize("smoothing", ["none", "add", "absolute", "katz", "interpolated", "kneser-ney"])
def test_a_count_and_the_total_after_a_context_have_different_symbols(smoothing):
    keys = {"train": "a b a\nb a", "end_symbol": False, "order": 2, "smoothing": smoothing}
    run = solved("kind = 'ngram'", "estimate", **keys).solution.runs[0]
    assert_checkable(run, list(run))


def printed(expression, digits=3):
    step = Step.of(figure("result", "y")(), expression, Caption(""), 0)
    (equation,) = printed_equations(work_out(step, Typesetter(Run(), NumberFormat(digits=digits))))
    return equation


def number(name, text):
    return Ref(figure(name, name)(), Decimal(text))


def test_an_operand_gets_the_digits_that_a_difference_needs():
    assert printed(minus(Constant(1), number("a", "1.015"))) == ("1 − 1.015", "−0.015")


def test_an_operand_gets_no_digit_that_the_result_does_not_need():
    assert printed(ratio(number("a", "0.60000001"), Constant(2))) == ("0.6 / 2", "0.3")


@pytest.mark.parametrize("digits", [2, 3, 5])
def test_a_variance_comes_out_from_its_printed_operands(digits):
    variance = minus(number("a", "15.16666666667"), power(number("b", "3.5"), Constant(2)))
    assert misses(*printed(variance, digits), digits, False) <= ROUNDED


def test_the_calculator_catches_a_line_that_does_not_add_up():
    assert misses("1 − 1.01", "−0.015", 3, False) > ROUNDED
    assert misses("15.2 − 3.5^2", "2.92", 3, False) > ROUNDED
