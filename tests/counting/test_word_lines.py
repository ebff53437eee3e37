"""Which line of the pseudocode each step of Zipf's law and of an association lights."""

import pytest

from algorithms.course.lessons import lesson_source
from tests.samples import solved


@pytest.mark.parametrize(
    ("lesson", "beginnings"),
    [
        ("zipf", {"types": "if w is new", "mean_x": "x̄ =", "sxy": "Sxy =", "slope": "s =", "intercept": "A ="}),
        ("new-companies", {"expected": "E =", "chi_square": "χ² =", "llr": "L =", "g_square": "G² =", "pmi": "PMI ="}),
    ],
)
def test_a_step_lights_the_line_that_defines_its_letter(lesson, beginnings):
    run = solved(lesson_source(lesson).text).solution.runs[0]
    lines = {step.quantity.symbol.name: run.pseudocode[run.lit_line(step)].strip() for step in run}
    assert {name: lines[name][: len(start)] for name, start in beginnings.items()} == beginnings
