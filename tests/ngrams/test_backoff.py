import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms.engines.backoff.counts import Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing, discount
from algorithms.ngrams.backoff import formulas_for
from algorithms.ngrams.backoff_names import Phrasing
from algorithms.ngrams.model import PROBABILITY, after
from algorithms.steps.calculation import evaluate

symbols = st.sampled_from("abc")


@pytest.mark.parametrize(("once", "twice"), [(0, 0), (0, 3), (3, 0)])
def test_a_discount_that_is_undefined_zero_or_one_is_a_half(once, twice):
    assert discount(once, twice) == Fraction(1, 2)


@pytest.mark.parametrize("method", ["none", "add", "absolute", "katz", "interpolated", "kneser-ney"])
@given(st.data(), st.integers(0, 6), st.sampled_from([None, 3, 7]), st.sampled_from([None, 0, Fraction(1, 4), 1]))
def test_every_method_sums_to_one_at_every_order_by_all_three_routes(method, data, order, vocabulary, delta):
    contexts = st.tuples(*[symbols] * order)
    counted = data.draw(st.dictionaries(st.tuples(contexts, symbols), st.integers(1, 4), min_size=1, max_size=12))
    outcomes = sorted({outcome for _, outcome in counted})
    backoff = Backoff(Counts.of(counted, outcomes), Smoothing(method, Fraction(1, 3), delta, vocabulary))
    tried = [next(iter(counted))[0], *data.draw(st.lists(st.tuples(*[st.sampled_from("abcz")] * order), max_size=3))]
    for context, row in zip(tried, backoff.distributions(tried), strict=True):
        unseen = backoff.probability(context, "z") * (backoff.size - len(outcomes))
        has_one = backoff.total(context) > 0 or method not in ("none", "absolute")
        assert row.sum() + unseen == pytest.approx(float(has_one))
        assert np.allclose(row, [backoff.probability(context, outcome) for outcome in outcomes])
        earlier = backoff.counts.encoded([context] * len(outcomes))
        assert np.allclose(row, backoff.probabilities(earlier, np.arange(len(outcomes))))


def test_absolute_discounting_has_the_courses_figures():
    counts = {f"once{n}": 1 for n in range(500)} | {f"twice{n}": 2 for n in range(250)} | {"Brief": 10}
    counts |= {f"other{n}": 3 for n in range(248)}
    counts["rest"] = 100_000 - sum(counts.values())
    cells = {((), word): count for word, count in counts.items()}
    backoff = Backoff(Counts.of(cells, list(counts)), Smoothing("absolute", vocabulary=2000))
    assert [backoff.probability((), word) for word in ("Brief", "new")] == pytest.approx([0.000095, 0.000005])


def test_the_weights_are_those_of_the_courses_example():
    backoff = Backoff(Counts.of({(("a",), "a"): 1, (("a",), "b"): 2, (("b",), "b"): 1}, "ab"))
    assert [backoff.weight((context,)) for context in "abz"] == pytest.approx([1 / 3, 1 / 2, 1])


@pytest.mark.parametrize("vocabulary", [None, 3, 7])
@pytest.mark.parametrize("method", ["none", "add", "absolute", "katz", "interpolated", "kneser-ney"])
def test_the_formulas_give_the_engines_values_in_full_sparse_and_unseen_contexts(method, vocabulary):
    counts = {(("a",), "a"): 1, (("a",), "b"): 2, (("a",), "c"): 4, (("b",), "b"): 1, (("c",), "a"): 2}
    engine = Backoff(Counts.of(counts, "abc"), Smoothing(method, vocabulary=vocabulary))
    formulas = formulas_for(engine, Phrasing(PROBABILITY, "w", after, occurrences=None))
    contexts = [(symbol,) for symbol in "abcz"] + ([()] if engine.smoothing.backs_off else [])
    members = [(formulas.delta, (length,)) for length in engine.estimates]
    members += [(formulas.alpha, (context,)) for context in contexts]
    members += itertools.product([formulas.r, formulas.p], itertools.product(contexts, "abcz"))
    for family, indices in members:
        assert float(evaluate(family.formula(*indices))) == pytest.approx(float(family(*indices).value))
