"""What a scoring run writes out under its steps, which lines the steps light, and the sum over all texts."""

import math
from itertools import product

import pytest

from algorithms.steps.calculation import evaluate
from tests.ngrams.test_ngrams import ngram

TRAIN = "a b a\nb b\na\nb a a b"
METHODS = ("none", "add", "absolute", "katz", "interpolated", "kneser-ney")


def lit_lines(run):
    return {step.quantity.symbol.name: run.pseudocode[run.lit_line(step)].strip() for step in run}


@pytest.mark.parametrize("smoothing", METHODS)
def test_each_line_that_is_written_out_under_a_factor_adds_up(smoothing):
    run = ngram(train=TRAIN + "\nc", input="a b c c a", order=2, smoothing=smoothing).solution.runs[0]
    for index in range(6):
        assert run[index].where[0].quantity == run[index].opens
        for line in run[index].where:
            assert float(evaluate(line.expression)) == pytest.approx(float(line.value))


@pytest.mark.parametrize("has_end", [False, True])
@pytest.mark.parametrize("order", [0, 1, 2])
def test_the_total_of_a_length_is_the_sum_over_its_texts(order, has_end):
    keys = {"train": TRAIN, "order": order, "smoothing": "interpolated"}
    all_texts = "\n".join(" ".join(text) for text in product("ab", repeat=3))
    items = ngram(**keys, input=all_texts, end_symbol=has_end).solution.result["items"]
    twin = ngram(**keys, input="a", end_symbol=not has_end).solution.runs[0]
    lengths = next(scene for scene in twin.scenes if scene.name == "lengths")
    model = next(model for model in lengths.models() if model.has_end == has_end)
    assert float(model.totals[3].number) == pytest.approx(sum(math.exp(item["log_score"]) for item in items))


def test_each_step_of_a_training_lights_the_line_that_defines_its_letter():
    lines = lit_lines(ngram("estimate", train=TRAIN, smoothing="interpolated").solution.runs[0])
    beginnings = {"total": "f(C, ·) =", "once": "N₁", "discount": "δ =", "backoff": "α(C) =", "p": "p(x | C) = r"}
    assert {name: lines[name][: len(start)] for name, start in beginnings.items()} == beginnings
    assert lines["discounted"] == "r(x | C) = max(0, f(C, x) − δ) / f(C, ·)"


def test_each_step_of_the_held_out_experiment_lights_the_line_that_defines_its_letter():
    lines = lit_lines(ngram("held-out", train=TRAIN).solution.runs[0])
    beginnings = {"possible": "G =", "seen": "S =", "types": "Nᵢ =", "times": "Tᵢ =", "add_one": "add-1"}
    assert {name: lines[name][: len(start)] for name, start in beginnings.items()} == beginnings


def test_each_step_of_a_score_lights_the_line_that_defines_its_letter():
    lines = lit_lines(ngram(train=TRAIN, input="a b").solution.runs[0])
    assert [line.split(" =")[0] for line in lines.values()] == ["P(i)", "H", "perplexity"]
