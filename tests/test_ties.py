"""Wherever an algorithm picks one of several equally good answers, it says so; and where none is tied, it does not."""

import re

import numpy as np
import pytest

from algorithms.display.typesetting import as_text
from algorithms.engines.lattice.batches import Corpus
from algorithms.hmm.models.reading import read_model
from tests.samples import RandomHmm, solved

TIE = re.compile(r"\btied?\b", re.IGNORECASE)
EVEN_HMM = {
    "kind": "hmm",
    "input": "x",
    "transitions": "p(A | <s>) = 1/2\np(B | <s>) = 1/2\np(A | A) = 1\np(B | B) = 1",
    "emissions": "p(x | A) = 1\np(x | B) = 1",
}
UNEVEN_START = {"transitions": "p(A | <s>) = 0.7\np(B | <s>) = 0.3\np(A | A) = 1\np(B | B) = 1"}
EVEN_PCFG = {"kind": "pcfg", "input": "a a a", "grammar": "S -> S S [0.5]\nS -> 'a' [0.5]"}
SHORT = {"input": "a a"}
TREES = {"kind": "pcfg", "train": "(S (S (S a) (S a)) (S a))\n(S (S a) (S (S a) (S a)))", "input": "a a a"}
CLASSES = {"train": "A\tx y\nB\tx z\nB\tz x", "test": "A\tq"}

# An algorithm, a problem with a tie, and the change that takes the tie away.
CASES = [
    ("viterbi", EVEN_HMM, UNEVEN_START),
    ("forward-backward", EVEN_HMM, UNEVEN_START),
    ("k-best", EVEN_HMM | {"k": 1}, UNEVEN_START),
    ("why-not", EVEN_HMM | {"mine": "B"}, UNEVEN_START),
    ("viterbi-em", EVEN_HMM | {"iterations": 1}, UNEVEN_START),
    ("evaluate", EVEN_HMM | {"test": "x/A"}, UNEVEN_START),
    ("em", EVEN_HMM | {"iterations": 2, "restarts": 2}, {"restarts": 0}),
    ("viterbi", EVEN_PCFG, SHORT),
    ("forest", EVEN_PCFG | {"k": 1}, SHORT),
    ("why-not", EVEN_PCFG, SHORT),
    ("derive", EVEN_PCFG, SHORT),
    ("evaluate", EVEN_PCFG | {"test": "(S (S a) (S (S a) (S a)))"}, {"test": "(S (S a) (S a))"}),
    ("viterbi", TREES | {"model": "split-merge", "rounds": 0}, SHORT),
    ("split-merge", {"kind": "pcfg", "train": "(S (A a) (B b))", "rounds": 1, "iterations": 1}, {"merge": 0}),
    ("classify", {"kind": "linear", "weights": "A x = 1\nB y = 1", "input": "x y"}, {"input": "x"}),
    ("evaluate", {"kind": "linear", "weights": "A x = 1\nB y = 1", "test": "A\tx y"}, {"test": "A\tx"}),
    ("perceptron", {"kind": "linear", "train": "A\tx\nB\ty"}, {"weights": "A x = 1\nB y = 1"}),
    ("perceptron", {"kind": "crf", "train": "x/A y/B"}, {"weights": "TW A x = 1\nTW B y = 1"}),
    (
        "perceptron",
        {"kind": "linear", "train": "A\tx\nB\ty", "weights": "A x = 1\nB y = 1", "dev": "A\tx", "iterations": 2},
        {"iterations": 1},
    ),
    ("evaluate", {"kind": "naive-bayes", "train": "A\tx y\nB\tx z", "test": "A\ty"}, CLASSES | {"test": "A\ty"}),
    (
        "classify",
        {"kind": "naive-bayes", "train": "A\tx y u\nB\tx z", "input": "z", "stop_frequent": 2},
        {"stop_frequent": 1},
    ),
    (
        "identify",
        {"kind": "ngram", "languages": {"one": "ab", "two": "ab"}, "input": "a"},
        {"languages": {"one": "ab", "two": "bba"}},
    ),
    ("code", {"kind": "distribution", "p": "a 1/3\nb 1/3\nc 1/3"}, {"p": "a 0.6\nb 0.3\nc 0.1"}),
    ("zipf", {"kind": "text", "text": "a a b c"}, {"text": "a a b"}),
    ("collocations", {"kind": "text", "text": "a b c"}, {"text": "a b"}),
]


def everything_said(algorithm, keys):
    keys = dict(keys)
    outcome = solved(f"kind = '{keys.pop('kind')}'", algorithm, **keys)
    run = outcome.solution.runs[0]
    return [*(notice.message for notice in outcome.notices), run.remark, *(as_text(step.caption) for step in run)]


@pytest.mark.parametrize(("algorithm", "tied", "change"), CASES, ids=[f"{case[1]['kind']} {case[0]}" for case in CASES])
def test_a_tie_is_named_exactly_where_there_is_one(algorithm, tied, change):
    assert any(map(TIE.search, everything_said(algorithm, tied)))
    assert [text for text in everything_said(algorithm, tied | change) if TIE.search(text)] == []


def test_viterbi_em_names_the_tie_in_the_iteration_that_breaks_it():
    run = solved("kind = 'hmm'", "viterbi-em", input="x", lexicon="x: A B", iterations=2).solution.runs[0]
    first, second = (as_text(run.explain(run[number].opens)[0].caption) for number in (1, 2))
    assert "2 paths are tied" in first
    assert "A, B" in first
    assert not TIE.search(second)


def test_the_perceptrons_question_states_the_rule_for_its_tie():
    run = solved("kind = 'linear'", "perceptron", train="B\tx\nA\ty").solution.runs[0]
    assert "in this order is taken: B, A" in as_text(run[0].prompt)
    assert run[0].value == ("B",)


@pytest.mark.parametrize("seed", range(60))
def test_the_corpus_decoder_finds_the_ties_that_enumeration_finds(seed):
    sample = RandomHmm.from_seed(seed)
    model, _ = read_model(solved(sample.text).problem, [])
    sentences = [sample.words, ["x", "y"], ["z"], ["y", "y", "x"]]
    joints = [list(sample.joint(words).values()) for words in sentences]
    tied = [max(joint) > 0 and joint.count(max(joint)) > 1 for joint in joints]
    assert np.array_equal(model.tag_all(Corpus(sentences)).tied, tied)


@pytest.mark.parametrize(("words", "ties"), [("a a", 1), ("a a a", 2)])
def test_a_refined_parser_counts_its_tied_trees(words, ties):
    keys = {"train": TREES["train"], "input": words, "model": "split-merge", "rounds": 0}
    assert solved("kind = 'pcfg'", "viterbi", **keys).solution.result["items"][0]["ties"] == ties
