from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.markov.backoff import Backoff, discount

symbols = st.sampled_from("abc")
counts = st.dictionaries(st.tuples(st.tuples(symbols, symbols), symbols), st.integers(1, 4), min_size=1)


@pytest.mark.parametrize(("once", "twice"), [(0, 0), (0, 3), (3, 0)])
def test_a_discount_that_is_undefined_zero_or_one_is_a_half(once, twice):
    assert discount(once, twice) == Fraction(1, 2)


@given(counts, st.tuples(st.sampled_from("abcz"), st.sampled_from("abcz")))
def test_seen_and_unseen_contexts_have_distributions_by_both_routes(counted, context):
    backoff = Backoff(counted, "abc")
    (row,) = backoff.distributions([context])
    assert row.sum() == pytest.approx(1)
    assert np.allclose(row, [backoff.probability(context, outcome) for outcome in "abc"])


def test_the_weights_are_those_of_the_courses_example():
    backoff = Backoff({(("a",), "a"): 1, (("a",), "b"): 2, (("b",), "b"): 1}, "ab")
    assert [backoff.weight((context,)) for context in "abz"] == pytest.approx([1 / 3, 1 / 2, 1])
