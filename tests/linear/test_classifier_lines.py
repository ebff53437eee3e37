"""The pseudocode and the written-out lines of the classifiers."""

import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from algorithms.steps.calculation import evaluate
from algorithms.steps.expressions import leaves


def run_of(lesson, **keys):
    return solve(parse(edited(lesson_source(lesson), keys))).solution.runs[0]


def lit_lines(run):
    return {step.quantity.symbol.name: run.pseudocode[run.lit_line(step)].strip() for step in run}


@pytest.mark.parametrize(
    ("lesson", "beginnings"),
    [
        ("dax", {"part": "c(w) =", "score": "s(y) =", "total": "Z =", "posterior": "for each", "class": "return"}),
        ("separable-plane", {"prediction": "z =", "weight": "if z ≠ y", "errors": "E =", "kept": "keep"}),
        ("climbing", {"log_likelihood": "LL ="}),
        ("schwester", {"joint": "P(i) =", "evidence": "p(x) =", "posterior": "for each", "best": "return"}),
        ("pseudowords", {"errors": "E =", "accuracy": "A ="}),
    ],
)
def test_each_kind_of_step_lights_its_line(lesson, beginnings):
    run = run_of(lesson)
    assert {name: line[: len(beginnings[name])] for name, line in lit_lines(run).items()} == beginnings
    assert max(map(len, run.pseudocode)) <= 58


def test_the_steps_of_an_iteration_light_the_gradient_and_the_update():
    lines = lit_lines(run_of("climbing").update(1))
    assert (lines["gradient"][:3], lines["weight"][:3]) == ("g =", "θ =")


def test_a_prediction_writes_out_the_dot_product_whose_sign_decides():
    (product,) = run_of("separable-plane")[4].where
    assert product.value == evaluate(product.expression) == 4.5
    assert [ref.number for ref in leaves(product.expression)] == [1, 2, 3, 0.5, 1, 1]


def test_an_iteration_writes_out_the_gradient_that_makes_the_next_one():
    run = run_of("climbing", iterations=1)
    slopes = [float(step.value) for step in run[0].where]
    assert list(run.result()["weights"].values()) == pytest.approx([0.05 * slope for slope in slopes])


def test_an_averaged_result_writes_out_its_largest_mean():
    run = run_of("inseparable-plane", averaged=True)
    ((inner, index),) = map(run.origin, run[-1].where)
    assert float(inner[index].value) == pytest.approx(max(run.result()["weights"].values(), key=abs))
