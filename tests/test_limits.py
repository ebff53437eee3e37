"""Past a limit comes a refusal that names it; at the figures that the manual promises, a result."""

import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import KINDS
from algorithms.problems.keys import Type
from tests.large import cycles, deep_tree, labelled, measured, tagged, text, trees, written

pytest.importorskip("resource")


def unknown(words):
    return " ".join(f"u{number}" for number in range(words))


def two_tags(algorithm, **keys):
    return {"kind": "hmm", "algorithm": algorithm, "train": tagged(200, 2), **keys}


def many_tags(algorithm, **keys):
    return two_tags(algorithm, **keys) | {"train": tagged(200, 100)}


PAST = {
    "cells": (lambda: many_tags("viterbi", order=2, input=unknown(6000)), "limit of 50,000,000"),
}
SMALL = {
    "L-BFGS": (
        lambda: {"kind": "linear", "algorithm": "gradient", "train": labelled(20_000, 2500, 8), "l1": 1},
        "5,000,000 for L-BFGS",
    ),
    "CRF pairs": (
        lambda: {"kind": "crf", "algorithm": "gradient", "train": tagged(1000, 400), "features": ["TTW"]},
        "30,000,000 weights",
    ),
    "parameters": (lambda: two_tags("em", states=1000, input=unknown(20_000)), "20,000,000 for EM"),
    "test tags": (lambda: two_tags("evaluate", test=tagged(20_000, 20_000)), "7,500 tags"),
    "CRF scores": (lambda: {"kind": "crf", "algorithm": "gradient", "train": tagged(15_000, 4000)}, "scores"),
    "test sentence": (
        lambda: many_tags("evaluate", order=2, test=tagged(5000, 100, 5000), versus_order=0),
        "4,901 words",
    ),
    "restarts": (lambda: two_tags("em", states=1000, restarts=50, input="a b"), "Use fewer restarts"),
    "tokens": (lambda: two_tags("viterbi", input=text(100_001, 100_001)), "100,000 words"),
    "paths": (lambda: two_tags("k-best", k=500, input=unknown(2001)), "Paths times words"),
    "words": (lambda: {"kind": "pcfg", "grammar": "S -> S S | 'a'", "input": "a " * 201}, "200 words"),
    "cycle": (lambda: {"kind": "pcfg", "grammar": cycles(1, 601), "input": "a"}, "600 symbols"),
    "cycles": (lambda: {"kind": "pcfg", "grammar": cycles(3, 600), "input": "a"}, "1,000,000 pairs"),
    "daughters": (
        lambda: {"kind": "pcfg", "algorithm": "transform", "train": f"(S {'(A a) ' * 1001})", "binarise": True},
        "1,000 daughters",
    ),
    "iterations": (
        lambda: {"kind": "pcfg", "algorithm": "split-merge", "train": trees(5), "iterations": 100_000},
        "Rounds times iterations",
    ),
}
"""These are tried in this process, which is quicker."""
WITHIN = {
    "100,000 tokens": lambda: two_tags("viterbi", input=text(100_000, 100_000)) | {"train": "a/A b/A"},
    "depth 500": lambda: {"kind": "pcfg", "model": "lexicalised", "train": deep_tree(500), "input": "a b"},
}


@pytest.mark.parametrize("name", PAST)
def test_a_limit_is_named_before_the_memory_is_taken(name):
    keys, words = PAST[name]
    assert words in measured(keys(), gigabytes=1).refusal


@pytest.mark.parametrize("name", SMALL)
def test_a_limit_is_named(name, tmp_path):
    keys, words = SMALL[name]
    with pytest.raises(ProblemError, match=words):
        run(written(keys(), tmp_path))


@pytest.mark.parametrize("name", WITHIN)
def test_what_the_limits_allow_is_solved(name):
    assert not measured(WITHIN[name](), gigabytes=1).refusal


def test_a_hundred_words_are_parsed(tmp_path):
    keys = {"kind": "pcfg", "grammar": "S -> S S | 'a'", "input": "a " * 100}
    assert run(written(keys, tmp_path))["result"]["items"][0]["best"]


def test_every_number_is_refused_beyond_its_bounds():
    for key in (key for kind in KINDS for key in kind.keys if key.type in (Type.INTEGER, Type.NUMBER)):
        for value in (key.bounds[0] - 1, 2 * key.bounds[1], 1e308, "1e999999999", float("nan"), float("inf")):
            with pytest.raises(ValueError, match=key.name):
                key.checked(value)


def test_a_chart_too_large_for_subsymbols_gives_the_unsplit_parse(monkeypatch):
    monkeypatch.setattr("algorithms.split_merge.engine.coarse.MAX_VALUES", 10)
    settings = {"model": "split-merge", "rounds": 1, "iterations": 1}
    item = run("back-to-a-pcfg", "viterbi", settings=settings)["result"]["items"][0]
    assert item["best"] and "past the limit" in item["reason"]


@pytest.mark.parametrize(
    ("lesson", "algorithm"),
    [("i-can-can", "forward-backward"), ("eine-katze", "em"), ("kneser-ney", "estimate"), ("climbing", "gradient")],
)
def test_a_result_too_long_for_json_is_refused(monkeypatch, lesson, algorithm):
    monkeypatch.setattr("algorithms.learning.results.MAX_NUMBERS", 1)
    with pytest.raises(ProblemError, match="for JSON"):
        run(lesson, algorithm)
