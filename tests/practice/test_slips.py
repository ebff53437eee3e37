"""Each slip, worked out by hand on a lesson."""

import math

import pytest

from algorithms.language import set_language
from algorithms.practice.slips import SLIPS
from tests.practice.test_answers import checked

COUNTS = "f(a a) = 1\nf(a b) = 4\nf(b a) = 2\nf(b b) = 3"
WITH_COUNTS = {"smoothing": "interpolated", "counts": COUNTS}


@pytest.mark.parametrize(
    ("lesson", "keys", "answer", "slip"),
    [
        ("kneser-ney", WITH_COUNTS, "count(a)=5", "context-count"),
        ("kneser-ney", WITH_COUNTS, "p(a)=0.5", "context-count"),
        ("kneser-ney", {}, "discounted(b|a)=2/3", "missing-discount"),
        ("kneser-ney", {}, "p(b|a)=3/6 + 1/3 * 3/4", "tokens-for-types"),
        ("vowels", {}, "kl=0.0176", "kl-reversed"),
        ("vowels", {}, f"waste(p,a)={0.5 * math.log2(0.5 / 0.45):.3}", "kl-reversed"),
        ("add-lambda", {}, "p(the|<s>)=4/11", "vocabulary-without-end"),
        ("add-lambda", {}, "prefix(2)=0.0331", "vocabulary-without-end"),
        ("add-lambda", {}, "cross_entropy=3.36", "end-not-counted"),
        ("add-lambda", {}, "perplexity=10.3", "end-not-counted"),
        ("scoring-a-parse", {}, "matched(1)=13", "preterminals-counted"),
        ("scoring-a-parse", {}, "precision=13/14", "preterminals-counted"),
        ("scoring-a-parse", {}, "f1=92.9 %", "preterminals-counted"),
        ("dax", {}, "part(Wirtschaft,steigen)=0.3", "missing-count"),
        ("dax", {}, "score(Wirtschaft)=1.8", "missing-count"),
        ("dax", {}, "total=0.2", "missing-exp"),
        ("dax", {}, "posterior(Wirtschaft|x)=2.1/(2.1-1.9)", "missing-exp"),
        ("hallo", {}, "delta(</s>,2)=70.7", "product-for-sum"),
        ("hallo", {}, "edge(<s>,INJ,1)=9.25", "product-for-sum"),
        ("mean-and-variance", {}, "variance(X)=15.2", "missing-mean"),
        ("mean-and-variance", {}, "shortcut(X)=91/6", "missing-mean"),
        ("mean-and-variance", {}, "deviation=3.89", "missing-mean"),
        ("sign-test", {}, "p_value=0.109", "wrong-side"),
        ("sign-test", {}, "p_value=0.989", "wrong-side"),
        ("sign-test", {"side": "both"}, "p_value=0.0547", "wrong-side"),
        ("sign-test", {}, "p_value=0.0107", "missing-term"),
        ("evaluation", {}, "p_value=0.00739", "wrong-side"),
        ("rare-disease", {}, "posterior(healthy|positive)=0.05", "likelihood-for-posterior"),
        ("rare-disease", {}, "posterior(ill|positive)=0.947", "missing-prior"),
        ("schwester", {}, "posterior(SchwesterV|x)=1e-12", "likelihood-for-posterior"),
    ],
)
def test_a_slip_is_named_first(lesson, keys, answer, slip):
    (marked,) = checked(lesson, answer, **keys)
    assert (marked["correct"], marked["diagnosis"]) == (False, slip)
    assert marked["message"].startswith(SLIPS[slip].message)


def test_a_forgotten_penalty_is_named():
    keys = {"weights": "f1 = 1.5\nf2 = -0.5"}
    (with_penalty,) = checked("climbing", "gradient(0,f1)=1", **keys)
    (marked,) = checked("climbing", f"gradient(0,f1)={with_penalty['expected'] + 0.1 * 1.5:.3}", **keys)
    assert marked["diagnosis"] == "missing-penalty"


def test_a_slip_is_explained_in_german():
    set_language("de")
    assert "Endesymbol ⟨/s⟩" in checked("add-lambda", "cross_entropy=3,36")[0]["message"]


def test_a_slip_is_named_before_too_few_digits():
    (marked,) = checked("rare-disease", "joint(positive,healthy)=0.05", prior="p(ill) = 0.04\np(healthy) = 0.96")
    assert marked["slips"] == ["missing-prior", "too-few-digits"]


def test_two_slips_at_once_are_named_together():
    (marked,) = checked("add-lambda", f"cross_entropy={-math.log(1 / 1080) / 3:.3}")
    assert set(marked["slips"]) == {"end-not-counted", "wrong-log-base"}
    assert marked["message"].startswith("Two slips together")


def test_two_digits_are_too_few_for_two_slips():
    assert checked("add-lambda", f"cross_entropy={-math.log(1 / 1080) / 3:.2}")[0]["slips"] == []


def test_a_calculation_that_spells_out_a_slip_is_wrong_however_near_it_comes():
    (answer,) = checked("i-can-can", "delta(VB,3)=0.0075*0.94*0.1 + 0.0045*0.01*0.1 + 0.000075*0.01*0.1")
    assert (answer["correct"], answer["diagnosis"]) == (False, "sum-for-max")


@pytest.mark.parametrize(
    ("lesson", "answer"),
    [
        ("dax", "total=2.7^2.1 + 2.7^-1.9"),
        ("vowels", "kl=-0.07 + 0.08 + 0.04 - 0.03"),
        ("mean-and-variance", "expectation(X)=3.507"),
        ("kneser-ney", "discounted(a|a)=16 2/3 %"),
        ("man-bit-dog", "prediction(1)=the/DT man/NN bit/NN the/DT dog/NN"),
    ],
)
def test_what_is_right_but_for_its_rounding_or_spelling_is_no_slip(lesson, answer):
    assert checked(lesson, answer)[0]["correct"]


@pytest.mark.parametrize(
    ("lesson", "answer", "slip"),
    [
        ("kneser-ney", "discounted(a|a)=0.1666", "cut-off"),
        ("rare-disease", "posterior(ill|positive)=0.18", "decimal-shift"),
    ],
)
def test_a_number_that_is_only_written_wrongly_is_told_so(lesson, answer, slip):
    assert checked(lesson, answer)[0]["diagnosis"] == slip


def test_an_update_in_the_wrong_direction_is_spelt_as_a_student_would_write_it():
    assert "You have 2 − 0 + 1." in checked("man-bit-dog", "weight(1,TW NN bit)=3")[0]["message"]


def test_one_digit_does_not_stand_for_a_number_that_needed_no_rounding():
    assert not checked("i-can-can", "delta(VB,3)=0.0075*0.9*0.1")[0]["correct"]
