"""Formulas as trees, as boxes and as LaTeX. No window is needed for any of it."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.maths.boxes import Box, Face, Text
from algorithms.display.maths.breaking import broken
from algorithms.display.maths.equations import whole_equation
from algorithms.display.maths.layout import Compositor
from algorithms.display.maths.spelling import formula, name
from algorithms.display.maths.tree import unstacked
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import terms_shown, work_out
from algorithms.language import set_language
from algorithms.reports.latex.maths import math_mode
from algorithms.reports.pages import worked_lines
from algorithms.steps.captions import Caption
from algorithms.steps.exact import Fractions
from algorithms.steps.expressions import Case, Constant, Ref, cases, choose, ln, ones, sqrt
from algorithms.steps.formulas import Variable, arg_max, is_general, sum_over
from algorithms.steps.quantities import Form, Symbol, figure
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Sheet, Worksheet

P = Symbol("p", "p")
F = figure("f", "f")
N = Ref.exactly(figure("n", "n")(), 4)
COMPOSITOR = Compositor(lambda text, size, bold, face: len(text) * size / 2, smallest=13)


def count(word):
    return Ref(F(word)) if is_general(word) else Ref.exactly(F(word), len(word))


def worked(expression, quantity=None, mode=Mode.DECIMAL, **fields):
    step = replace(Step.of(quantity or F(), expression, Caption(""), 0), **fields)
    return work_out(step, Typesetter(Run(), NumberFormat(mode)), terms_shown(step))


def latex_of(expression, **named):
    return math_mode(whole_equation(worked(expression, **named)))


def texts(box, x=0, y=0):
    """Each text of a box, with its place."""
    for right, down, item in box.contents:
        if isinstance(item, Box):
            yield from texts(item, x + right, y + down)
        elif isinstance(item, Text):
            yield x + right, y + down, item


@pytest.mark.parametrize(
    ("expression", "wanted"),
    [
        ((count("the") + 1) / N, r"f = \frac{f(\text{the}) + 1}{n} = \frac{3 + 1}{4} = \mathbf{1}"),
        (sqrt(N), r"f = \sqrt{n} = \sqrt{4} = \mathbf{2}"),
        (choose(N, Constant(2)), r"f = \binom{n}{2} = \binom{4}{2} = \mathbf{6}"),
        ((N - 1) ** 2, r"f = (n - 1)^{2} = (4 - 1)^{2} = \mathbf{9}"),
        (ln(N) * N, r"f = (\ln n) \cdot n = (\ln 4) \cdot 4 = \mathbf{5.55}"),
        (sum_over("w", ["a", "an"], count), r"f = \sum_{w} f(w) = 1 + 2 = \mathbf{3}"),
    ],
)
def test_an_expression_is_written_in_math_mode(expression, wanted):
    assert latex_of(expression) == wanted


def test_limits_stand_at_the_operator_and_leave_the_plain_line_alone():
    over = sum_over("w", ["a", "an"], count)
    limited = over.with_limits(Caption("k : w_k = {word}", word="a"), Caption("n"))
    assert r"\sum_{k : w_{k} = \text{a}}^{n}" in latex_of(limited)
    assert worked(limited).text == worked(over).text == "f = Σ[w]  f(w) = 1 + 2 = 3"


def test_only_the_case_that_holds_is_calculated_but_all_are_typeset():
    unseen = Case(Ref(F("x")) / 0, Caption("n = 0"), holds=False)
    expression = cases(unseen, Case(1 / N, Caption("n > 0"), holds=True))
    assert worked(expression).text == "f = 1 / n = 1 / 4 = 0.25"
    assert Fractions(Run()).of(expression) == Fraction(1, 4)
    assert r"& n = 0 \\ {}\frac{1}{n} & n > 0 \end{cases} = \frac{1}{4}" in latex_of(expression)


def test_a_quantity_may_be_a_binomial_coefficient():
    assert math_mode(name(figure("ways", "C", form=Form.BINOMIAL)(10, 3))) == r"\binom{10}{3}"


def test_numbers_are_fractions_powers_of_ten_and_german_decimals():
    assert r"= \frac{3}{4} \cdot 4" in latex_of(Ref.exactly(P(), Fraction(3, 4)) * N, mode=Mode.FRACTION)
    set_language("de")
    assert r"\mathbf{2{,}5}{\cdot}\mathbf{10}^{-\mathbf{5}}" in latex_of(1 / (N * 10000))


def test_a_variable_is_italic_and_a_word_of_one_letter_is_upright():
    box = COMPOSITOR.box(name(P("a", given=[Variable("t")])), 20)
    assert [text.text for _, _, text in texts(box) if text.face is Face.ITALIC] == ["p", "t"]


@pytest.mark.parametrize("word", [r"\input{x}", "$x_1$", "a^b", "50%", "[i]", "}{"])
@pytest.mark.parametrize("kind", [str, Variable])
def test_no_symbol_becomes_a_command_or_leaves_math_mode(word, kind):
    latex = math_mode(name(P(kind(word))))
    for harmless in (r"\$", r"\%", r"\{", r"\}"):
        latex = latex.replace(harmless, "")
    assert not any(sign in latex for sign in (r"\input", "$", "%"))
    assert latex.count("{") == latex.count("}")


@pytest.mark.parametrize(
    ("expression", "quantity", "text"),
    [
        (ones(["a", "b", "c"]), F(), "f = 3"),
        (arg_max("w", ["an"], count), F(), "f = an"),
        (count("a"), P("a"), "p(a) = 1"),
        (count("a"), F("a"), "f(a) = 1"),
    ],
)
def test_what_is_no_formula_has_only_its_name_and_its_value(expression, quantity, text):
    working = worked(expression, quantity)
    assert (working.in_words, working.text) == (True, text)


def test_a_count_lists_what_is_counted_and_a_step_in_words_keeps_its_sources():
    assert [row.label for row in worked(ones(["a", "b"])).rows] == ["a", "b"]
    working = worked(N + 1, in_words=True)
    assert (working.text, working.refs) == ("f = 5", (N,))


def test_a_chain_of_nested_calculations_is_written_out_once_and_in_order():
    sheet = Sheet()
    sheet.begin("")
    first = sheet.let(F(1), N + 1, Caption(""), 0)
    second = sheet.let(F(2), first * 2, Caption(""), 0)
    sheet.write_out(first.quantity, F(2))
    sheet.let(F(3), second + 1, Caption(""), 0)
    sheet.write_out(second.quantity, F("of no step"))
    run = Worksheet("", [""], sheet)
    lines = [plain(paragraph.line) for paragraph in worked_lines(work_out(run[2], Typesetter(run, NumberFormat())))]
    assert lines[1:] == ["where f(2) = f(1) · 2 = 5 · 2 = 10", "where f(1) = n + 1 = 4 + 1 = 5"]


def test_a_written_out_calculation_that_the_step_does_not_use_begins_with_and():
    sheet = Sheet()
    sheet.begin("")
    unused = sheet.let(F(1), N + 1, Caption(""), 0)
    sheet.let(F(2), N * 2, Caption(""), 0)
    sheet.write_out(unused.quantity)
    run = Worksheet("", [""], sheet)
    (nested,) = work_out(run[1], Typesetter(run, NumberFormat())).where
    assert plain(nested.where_line) == "and f(1) = n + 1 = 4 + 1 = 5"


def test_a_negative_term_has_brackets():
    over = sum_over("k", [2, -1], lambda k: Ref(F(k), Decimal(0 if is_general(k) else k)))
    assert "2 + (−1)" in worked(over).text
    assert "2 + ({-1})" in latex_of(over)


def test_a_typed_formula_has_its_fraction_stacked_and_gets_its_brackets_back_with_a_stroke():
    math = formula("p = (f − δ) / (N + 1) + α")
    assert math_mode(math) == r"p = \frac{f - \delta}{N + 1} + \alpha"
    assert math_mode(unstacked(math)) == r"p = (f - \delta) / (N + 1) + \alpha"


def test_a_numerator_stands_over_its_denominator_and_a_limit_under_its_sum_in_readable_type():
    placed = {text.text: (x, y, text.size) for x, y, text in texts(COMPOSITOR.box(formula("Σ[k] a / b"), 16))}
    assert placed["a"][0] == placed["b"][0]
    assert placed["a"][1] < 0 < placed["b"][1]
    assert placed["k"][1] > placed["Σ"][1]
    assert placed["k"][2] == 13


@pytest.mark.parametrize("width", [90, 200, 400])
def test_a_long_formula_is_broken_into_lines_that_fit_and_loses_nothing(width):
    math = formula("P = " + " · ".join("abcdefghijklmnopqrst") + " / Z = 1")
    lines = broken(math, lambda line: COMPOSITOR.box(line, 16), width)
    assert max(line.width for line in lines) <= width
    letters = "".join(text.text for line in lines for _, _, text in texts(line) if text.face is Face.ITALIC)
    assert letters == "PabcdefghijklmnopqrstZ"
