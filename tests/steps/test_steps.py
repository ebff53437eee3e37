from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import Mode, NumberFormat, decimal_text
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from algorithms.language import set_language
from algorithms.problems.numbers import parse_number
from algorithms.reports.text_report import text_report
from tests.samples import solved


def working(lesson, name, mode=Mode.DECIMAL, algorithm=None, **options):
    run = solve(parse(lesson_source(lesson)), algorithm).solution.runs[0]
    step = next(step for step in run if step.quantity.name == name)
    return work_out(step, Typesetter(run, NumberFormat(mode)), **options)


@pytest.mark.parametrize(
    ("mode", "ending"),
    [
        (Mode.DECIMAL, "= 0.075 · 0.2 · 0.5 = 0.0075"),
        (Mode.FRACTION, "= 3/40 · 1/5 · 1/2 = 3/400"),
        (Mode.LOG, "= −2.5903 + (−1.6094) + (−0.693) = −4.893"),
    ],
)
def test_one_expression_gives_all_three_formats(mode, ending):
    assert working("i-can-can", "delta(AUX,2)", mode).text.endswith(ending)


def test_a_ratio_of_fractions_is_bracketed():
    assert "/ (1/4)" in working("likeliest-tags", "gamma(V,1)", Mode.FRACTION).text


def test_tied_terms_are_all_marked_best():
    run = solve(parse(lesson_source("last-word-decides"))).solution.runs[2]
    step = next(step for step in run if step.quantity.name == "delta(</s>,4)")
    tied = work_out(step, Typesetter(run, NumberFormat()))
    assert [row.best for row in tied.rows] == [True, True]
    assert plain(tied.choice).endswith("A or B")


def test_a_long_sum_shows_its_largest_terms_and_pages_through_the_rest():
    pages = [working("unknown-words", "alpha(VERB,2)", algorithm="forward-backward", most=3, page=n) for n in range(3)]
    shares = [row.share for page in pages for row in page.rows]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(1)
    assert pages[0].folded.startswith("4 more, together")


def test_groups_are_columns_and_phases():
    run = solve(parse(lesson_source("i-can-can"))).solution.runs[0]
    assert [run.next_group(index) for index in (0, 1, 2, 4, 5)] == [1, 2, 5, 5, 8]
    assert [run.previous_group(index) for index in (0, 4, 5, 6)] == [0, 2, 2, 5]


@given(st.integers(1, 10**15), st.integers(-900, 20), st.integers(1, 10))
def test_a_shown_number_reads_back_as_itself_within_its_digits(mantissa, exponent, digits):
    value = Decimal(mantissa).scaleb(exponent)
    read = parse_number(decimal_text(value, digits).removeprefix("≈"))
    assert abs(Decimal(read.numerator) / read.denominator / value - 1) <= Decimal("0.51") * Decimal(10) ** (1 - digits)


def test_a_rounded_value_in_a_sentence_has_one_sign():
    text = "\n".join(text_report(solve(parse(lesson_source("new-companies"))), False, NumberFormat(Mode.FRACTION)))
    assert "χ² ≈ 1.55" in text and "= ≈" not in text


def test_a_transformation_is_translated_in_a_formula_and_not_in_its_name():
    set_language("de")
    assert "gaps" not in working("features-and-traces", "rules(gaps)", algorithm="transform").text


def test_the_two_classes_of_signed_weights_are_translated_in_sentences_and_not_in_results():
    set_language("de")
    solution = solved("kind = 'linear'", "classify", weights="good = 1", input="good").solution
    run = solution.runs[0]
    assert plain(Typesetter(run, NumberFormat()).caption(run[-1].caption)).startswith("positiv ")
    assert run[-1].value == ("positive",) and solution.result["items"][0]["best"] == "positive"
