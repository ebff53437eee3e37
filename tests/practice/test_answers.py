from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import Mode, NumberFormat
from algorithms.practice.answers import read_number
from algorithms.practice.answers.unrounding import KnownNumbers
from algorithms.reports.checking import check_report


def checked(lesson, *answers, algorithm=None, mode=Mode.DECIMAL, **keys):
    outcome = solve(parse(lesson_source(lesson), keys), algorithm)
    return check_report(outcome, answers, 0, None, NumberFormat(mode))["answers"]


@pytest.mark.parametrize(
    "text",
    [
        *("0.000705", "0,000705", ",000705", "0.000 705", "0.0007050", "0.0705 %", "141/200000"),
        *("7.05e-4", "7,05E−4", "7.05·10^-4", "7.05 × 10⁻⁴", "7.05x10^(-4)", "0.00071", "0.00070", "7.1e-4"),
        *("0.0075*0.94*0.1", "0,0075 · 0,94 · 0,1", "= 0.0075*0.94*0.1 = 0.000705", "½ * 0.00141"),
        *("max(0.0075*0.94*0.1, 0.00001)", "(3/400)*(47/50)/10"),
    ],
)
def test_a_right_answer_is_accepted_however_it_is_written(text):
    assert checked("i-can-can", f"delta(VB,3)={text}")[0]["correct"]


@pytest.mark.parametrize(
    "text", ["0.000706", "0.000704", "0.00072", "0.0007051", "1/1418", "0.0075*0.95*0.1", "0", "-7.26"]
)
def test_a_near_miss_is_wrong(text):
    assert not checked("i-can-can", f"delta(VB,3)={text}")[0]["correct"]


def test_one_digit_is_enough_only_if_it_is_exact():
    rough, exact = checked("i-can-can", "delta(VB,3)=0.0007", "tag(1)=PP")
    assert (rough["correct"], rough["diagnosis"], exact["correct"]) == (False, "too-few-digits", True)


@pytest.mark.parametrize(
    "text", ["-7.257", "−7,26", "-7.3", "ln(0.000705)", "-4.893 - 0.062 - 2.303", "-4.893 + ln(0.094)", "0.000705"]
)
def test_logarithms_are_accepted_when_they_are_the_display(text):
    assert checked("i-can-can", f"delta(VB,3)={text}", mode=Mode.LOG)[0]["correct"]


def test_a_logarithm_to_another_base_is_named():
    assert checked("i-can-can", "delta(VB,3)=-3.152", mode=Mode.LOG)[0]["diagnosis"] == "wrong-log-base"


def test_a_calculation_may_use_rounded_numbers():
    assert checked("die", "conditional(Y,odd|low)=0.333/0.5")[0]["correct"]


@pytest.mark.parametrize(
    ("lesson", "answer"),
    [
        ("mean-and-variance", "expectation(X)=3½"),
        ("mean-and-variance", "expectation(X)=3 1/2"),
        ("mean-and-variance", "expectation(X)=1/6(1+2+3+4+5+6)"),
        ("mean-and-variance", "expectation(X)=(1+2+3+4+5+6)·0.167"),
        ("mean-and-variance", "variance(X)=2 11/12"),
        ("mean-and-variance", "variance(X)=15.2 − 3.5²"),
        ("kneser-ney", "p(b)=0.(6)"),
        ("kneser-ney", "p(b|a)=0.72..."),
        ("kneser-ney", "p(b|a)=0.5 + 0.33 × 0.67"),
        ("kneser-ney", "p(b|a)=ca. 0,72"),
        ("vowels", "information(e)=1.74 bits"),
        ("vowels", "information(e)=−ln 0.3 / ln 2"),
        ("vowels", "information(e)=log₂(1/0.3)"),
        ("vowels", "kl=1.80 − 1.78"),
        ("sign-test", "binomial(8)=(10 choose 8)/2^10"),
        ("sign-test", "binomial(8)=10!/(8!2!) 0.5^10"),
        ("rare-disease", "posterior(ill|positive)=0.9*0.0001/0.05"),
        ("i-can-can", "delta(AUX,2)=0.0075 (from PP)"),
        ("man-bit-dog", "prediction(1)=DT, NN, NN, DT, NN"),
        ("man-bit-dog", "prediction(1)=[dt nn nn dt nn]"),
        ("man-bit-dog", "prediction(1)=DT-NN-NN-DT-NN"),
    ],
)
def test_answers_are_read_as_people_write_them(lesson, answer):
    assert checked(lesson, answer)[0]["correct"]


@pytest.mark.parametrize(
    ("lesson", "answer"),
    [
        ("mean-and-variance", "expectation(X)=1/6(1+2+3+4+5)"),
        ("mean-and-variance", "variance(X)=15.2 − 3.5"),
        ("kneser-ney", "p(b|a)=0.5 + 0.33 × 0.33"),
        ("man-bit-dog", "prediction(1)=DT, NN, VBD, DT, NN"),
    ],
)
def test_a_wrong_calculation_is_wrong_in_any_spelling(lesson, answer):
    assert not checked(lesson, answer)[0]["correct"]


def test_rounding_is_carried_on_only_while_the_result_stays_near():
    assert checked("mean-and-variance", "squares=15", "shortcut(X)=2.75")[1]["correct"]
    assert checked("new-companies", "expected(21)=4700", "chi_square=1.55")[1]["correct"]
    drift = (4667 - 4700) ** 2 / 4700
    rounded, drifted = checked("new-companies", "expected(21)=4700", f"chi_square={1.5469 + drift:.3}")
    assert (rounded["correct"], drifted["correct"], drifted["diagnosis"]) == (True, False, "rounded-too-early")


@pytest.mark.parametrize("text", ["15828", "15,828", "15.828", "15 828", "1.58e4", "8+15,820"])
def test_thousands_may_be_marked(text):
    assert checked("new-companies", f"margin(1–)={text}")[0]["correct"]


def test_a_rate_may_be_given_in_per_cent():
    assert all(answer["correct"] for answer in checked("scoring-a-parse", "recall=85.7", "recall=85.7%", "recall=6/7"))


def test_any_of_the_tied_answers_is_right():
    (tied,) = checked("a-a-a", "psi(A,0,3)=A(0,1) A(1,3)", algorithm="viterbi")
    assert tied["correct"]
    assert len(tied["expected"]) == 2
    assert checked("a-a-a", "psi(A,0,3)=A(0,2) A(2,3)", algorithm="viterbi")[0]["correct"]


@pytest.mark.parametrize("text", ["AUX", "aux", '["AUX"]'])
def test_a_back_pointer_is_typed_as_its_tag(text):
    assert checked("i-can-can", f"ψ(VB, 3)={text}")[0]["correct"]


def test_an_analysis_may_be_typed_as_its_rule():
    assert checked("candy-bar", "psi(VP,1,5)=VP -> V NP", algorithm="viterbi")[0]["correct"]


@pytest.mark.parametrize(
    "text",
    ["", "abc", "1/0", "0.5 0.3", "__import__('os')", "9^9^9^9^9", "(" * 199, "1" * 201, "ln(-1)"],
)
def test_what_cannot_be_read_is_refused_with_a_message(text):
    with pytest.raises(ValueError, match=r"cannot be read|no value|at most"):
        read_number(text)


@settings(derandomize=True, max_examples=400)
@given(st.text("0123456789.,e+-*/^()% ln²⁻½∞=;max", max_size=20))
def test_any_text_gives_readings_or_our_own_error(text):
    try:
        readings = read_number(text, lambda: KnownNumbers([Decimal("0.5")]))
    except ValueError as error:
        assert str(error).startswith("“")
    else:
        assert {reading.fits(Decimal(1)) for reading in readings} <= {True, False}
