import itertools
import math
import random
from collections import defaultdict

import numpy as np
import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.engines.arrays import logs
from algorithms.pcfg.annotation.changes import Shape
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.problems.messages import Block
from algorithms.progress import Watcher, watched_by
from algorithms.reports.model_file import write_model
from algorithms.split_merge.engine import operations
from algorithms.split_merge.engine.best import BestTree
from algorithms.split_merge.engine.fine import FineChart, Prepared
from algorithms.split_merge.engine.grammar import Refined
from algorithms.split_merge.engine.passes import Passes
from algorithms.split_merge.parsing.pruning import prune
from algorithms.split_merge.saved import read_refined, text_of
from algorithms.split_merge.training import Move
from algorithms.steps.expressions import leaves
from tests.samples import assert_evaluates, assert_explained, solved


def random_trees(seed):
    """With long, mixed and unary rules, unary cycles, and a start symbol that also stands lower."""
    rng = random.Random(seed)

    def tree(label, depth):
        if not depth or rng.random() < 0.3:
            return f"({label} {rng.choice('xyz')})"
        parts = [tree(rng.choice("SAB"), depth - 1) for _ in range(rng.choice([1, 1, 2, 2, 3]))]
        if rng.random() < 0.2:
            parts.append("w")
        return f"({label} {' '.join(parts)})"

    return "\n".join(tree("S", 2) for _ in range(8))


def trained(train, algorithm="split-merge", **keys):
    return solved("kind = 'pcfg'", algorithm, **{"train": train, "rounds": 2, "iterations": 4, "noise": 0.5} | keys)


def training_of(train, **keys):
    return trained(train, **keys).solution.runs[0]._training


def expanded(grammar):
    layout = grammar.layout
    cells = ((category, *cell) for category, matrix in enumerate(grammar.matrices) for cell in np.ndindex(matrix.shape))
    return {layout.spelt(*cell): grammar.matrices[cell[0]][cell[1:]] for cell in cells}


def annotations(grammar, tree):
    """Every way to give a tree's nodes subsymbols, as its rules and its probability."""
    layout = grammar.layout
    rules = expanded(grammar)
    daughters = Shape(tree, ()).daughters
    categories = [layout.skeleton.numbers[rule.left] for rule in tree.rules]
    for names in itertools.product(*([layout.name(c, row) for row in range(layout.sizes[c])] for c in categories)):
        refined = [
            rule._replace(left=name, right=tuple(names[place] for place in below) or rule.right)
            for rule, name, below in zip(tree.rules, names, daughters, strict=True)
        ]
        yield refined, math.prod(rules[rule] for rule in refined)


@pytest.mark.parametrize("seed", range(5))
def test_tree_probabilities_and_expected_counts_agree_with_enumeration(seed):
    small = [tree for tree in random_trees(seed).split("\n") if tree.count("(") <= 6]
    training = training_of("\n".join(small), rounds=1)
    passes = Passes(training.batch, grammar := training.grammar(2))
    counts = defaultdict(float)
    for tree, log in zip(training.trees, passes.tree_logs, strict=True):
        every = list(annotations(grammar, tree))
        total = sum(p for _, p in every)
        assert math.log(total) == pytest.approx(log)
        for rule, p in ((rule, p) for rules, p in every for rule in rules):
            counts[rule] += p / total
    assert expanded(Refined(grammar.layout, passes.counts(), ())) == pytest.approx(dict(counts))


@pytest.mark.parametrize("seed", range(5))
def test_a_split_without_noise_leaves_every_trees_probability_unchanged(seed):
    training = training_of(random_trees(seed))
    for number in (0, 3, 7):
        halves = operations.split(training.grammar(number), operations.noise(0, 0))
        assert Passes(training.batch, halves).tree_logs == pytest.approx(training.states[number].tree_logs, abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_em_never_lowers_the_likelihood_and_every_grammar_sums_to_one(seed):
    outcome = trained(random_trees(seed), iterations=15, seed=seed, rare=seed % 3)
    for round_ in outcome.solution.result["rounds"]:
        assert len(round_["log_likelihood"]) == 16
        assert np.diff(round_["log_likelihood"]).min() >= -1e-10
    training = outcome.solution.runs[0]._training
    for number in (1, 9, 17, 18, 36):
        assert np.concatenate([matrix.sum(axis=1) for matrix in training.grammar(number).matrices]) == pytest.approx(1)
        assert Passes(training.batch, training.grammar(number)).tree_logs == pytest.approx(
            training.states[number].tree_logs
        )


@pytest.mark.parametrize("noise", [0.01, 0.5, 0.99])
@pytest.mark.parametrize("seed", range(3))
def test_the_new_rules_of_a_split_share_exactly_the_old_rules_count(seed, noise):
    run = trained(random_trees(seed), noise=noise, rounds=1).solution.runs[0]
    shares = defaultdict(list)
    for step in run.explain(run[1].opens):
        if step.line == "count":
            old_count, *_ = leaves(step.expression)
            shares[old_count.quantity.name, old_count.number].append(step.value)
    assert any(len(set(parts)) > 1 for parts in shares.values())
    assert [float(sum(parts)) for parts in shares.values()] == pytest.approx([float(count) for _, count in shares])


def test_a_merge_that_loses_nothing_has_the_loss_0():
    (only_round,) = trained(random_trees(1), noise=0, rounds=1).solution.result["rounds"]
    assert set(only_round["losses"].values()) == {0}


def test_the_merge_loss_is_the_true_loss_where_a_symbol_occurs_once_per_tree():
    rng = random.Random(1)
    trees = (f"(S (N {a}) (P (V {a}{rng.choice('xy')}) (O {rng.choice([a, 'c'])})))" for a in rng.choices("abc", k=20))
    training = training_of("\n".join(trees), rounds=1, iterations=150)
    grammar = training.grammar(151)
    state = training.states[151]
    for split, loss in zip(operations.newest_splits(grammar.layout), state.losses, strict=True):
        merged = Passes(training.batch, operations.merge(grammar, {split})).tree_logs.sum()
        assert loss == pytest.approx(state.log_likelihood - merged, abs=1e-8)
    assert state.losses.min() > 0.1


@pytest.mark.parametrize("seed", range(6))
def test_an_unpruned_fine_chart_is_the_forest_of_the_subsymbol_rules(seed):
    training = training_of(random_trees(seed))
    grammar = training.grammar(14)
    rules = expanded(training.grammar(14))
    plain = Grammar(RuleSet(list(rules), training.skeleton.start), logs(np.array([*rules.values()])))
    for words in (tree.words for tree in training.trees):
        chart = FineChart(Prepared(grammar), prune(training.skeleton, Forest(training.coarse, words), 0))
        best = BestTree(chart)
        assert chart.log_total == pytest.approx(Forest(plain, words).log_total)
        assert best.tree.words == words
        if len(best.tree.rules) <= 6:
            assert best.log_probability == pytest.approx(math.log(sum(p for _, p in annotations(grammar, best.tree))))


def test_the_parse_has_the_largest_product_of_rule_posteriors():
    rng = random.Random(2)

    def tree(size):
        left = rng.randint(1, size - 1) if size > 1 else 0
        return f"(A {tree(left)} {tree(size - left)})" if left else f"(A {rng.choice('xy')})"

    training = training_of("\n".join(f"(S {tree(rng.randint(2, 6))})" for _ in range(12)), rounds=1, merge=0)
    grammar = training.grammar(7)
    words = list("xyyxy")
    forest = Forest(training.coarse, words)
    posteriors = defaultdict(float)
    parses = [forest.ranking.parse(rank) for rank in range(forest.parses)]
    weights = [sum(p for _, p in annotations(grammar, candidate.tree)) for candidate in parses]
    for candidate, weight in zip(parses, weights, strict=True):
        for analysis in candidate.analyses:
            posteriors[analysis] += weight / sum(weights)
    best = max(parses, key=lambda candidate: math.prod(posteriors[analysis] for analysis in candidate.analyses))
    assert BestTree(FineChart(Prepared(grammar), prune(training.skeleton, forest, 0))).tree == best.tree


@pytest.mark.parametrize("seed", range(3))
def test_every_move_and_the_trees_inside_it_explain_their_numbers(seed):
    whole = trained(random_trees(seed), rare=6, iterations=2).solution.runs[0]
    for step in whole:
        inner = whole.explain(step.opens)
        assert_explained(inner, range(0, len(inner), 1 + len(inner) // 60))
        first = inner[0]
        for ref in itertools.islice(leaves(first.expression), 2):
            origin = inner.origin(ref.quantity)
            if origin and whole._settings.move(step.opens.arguments[0]) is Move.MERGE:
                assert_explained(origin[0])


@pytest.mark.parametrize("seed", range(3))
def test_the_inside_and_outside_of_a_parse_explain_themselves(seed):
    outcome = trained(random_trees(seed), "viterbi", model="split-merge", rare=seed * 4, input="x new y")
    assert_explained(whole := outcome.solution.runs[0])
    for ref in (ref for step in whole for ref in itertools.islice(leaves(step.expression), 4)):
        if origin := whole.origin(ref.quantity):
            assert_evaluates(origin[0][origin[1]], origin[0])


@pytest.mark.parametrize(("size", "trees"), [(2, 1), (3, 2)])
def test_parses_with_equal_posteriors_are_counted_as_ties(size, trees):
    train = "(S (A (A (A x) (A x)) (A x)))\n(S (A (A x) (A (A x) (A x))))"
    training = training_of(train, rounds=1, noise=0)
    pruned = prune(training.skeleton, Forest(training.coarse, ["x"] * size), 0)
    assert BestTree(FineChart(Prepared(training.grammar(7)), pruned)).ties == trees


def test_a_move_finds_no_step_for_a_number_of_another_grammar():
    whole = trained(random_trees(0), iterations=1).solution.runs[0]
    moves = [whole.explain(step.opens) for step in whole]
    for move, other in itertools.permutations(moves, 2):
        assert move.find(other[-1].quantity) is None


def test_em_discovers_case_and_merges_what_is_useless():
    outcome = solve(parse(lesson_source("hidden-case")))
    assert sorted(outcome.solution.result["rounds"][0]["merged"]) == ["ADV", "VP"]
    model = outcome.solution.runs[0]._library.model(23)
    pronoun = model.layout.skeleton.numbers["PRO"]
    words = [{ref.quantity.arguments[0].split()[-1] for ref in model.likeliest(pronoun, row)[:2]} for row in (0, 1)]
    assert sorted(map(sorted, words)) == [["he", "she"], ["her", "him"]]


def test_without_noise_nothing_ever_happens_and_a_warning_says_why():
    report = run("hidden-case", settings={"noise": 0, "iterations": 300, "rounds": 2})
    logs = [log for round_ in report["result"]["rounds"] for log in round_["log_likelihood"]]
    assert logs == pytest.approx([report["result"]["unsplit"]["log_likelihood"]] * 602, abs=1e-10)
    assert "exactly alike" in report["warnings"][0]


@pytest.mark.parametrize(("share", "symbols"), [(0, 9), (0.5, 7), (1, 5)])
def test_the_merge_share_is_that_of_the_newest_splits(share, symbols):
    assert run("hidden-case", settings={"merge": share})["result"]["rounds"][0]["symbols"] == symbols


def test_the_seed_fixes_the_noise():
    first, other, again = (run("hidden-case", settings={"seed": seed})["result"] for seed in (0, 1, 0))
    assert first == again != other


@pytest.mark.parametrize("rounds", [14, 100])
def test_too_many_rounds_are_refused_beforehand_with_an_estimate(rounds):
    with pytest.raises(ProblemError, match=rf"test.toml:3: {rounds} rounds would need about \d\S* GB"):
        solved(f"kind = 'pcfg'\ntrain = '(S (A a) (B (A a) (A b)))'\nrounds = {rounds}", "split-merge")


def test_cancelling_keeps_the_finished_rounds():
    class Impatient(Watcher):
        def advance(self, task, done, total):
            self.cancelled = self.cancelled or (task == "Split and merge" and done == 9)

    with watched_by(Impatient()):
        result = trained(random_trees(11), rounds=3).solution.result
    assert (result["stopped"], len(result["rounds"])) == ("cancelled", 1)


def test_a_parse_that_pruning_loses_falls_back_and_says_so():
    keys = {"model": "split-merge", "input": "x x x", "threshold": 1}
    (item,) = trained("(S (A x) (B (A x) (A x)))\n(S (B (A x) (A x)) (A x))", "viterbi", **keys).solution.result[
        "items"
    ]
    assert item["best"] and "unsplit" in item["reason"]


def test_a_saved_grammar_parses_a_real_treebank_identically(data, tmp_path):
    keys = {"train_file": data / "treebank" / "gum-dev.ptb", "rounds": 2, "iterations": 8, "model": "split-merge"}
    outcome = solved("kind = 'pcfg'", "split-merge", **keys)
    write_model(outcome, 0, len(outcome.solution.runs[0]) - 1, tmp_path / "saved.toml")
    words = {"input": "The zorblax ( 1999 ) : said = it was # unknowable .\nWhat do they want ?"}
    items = run(tmp_path / "saved.toml", settings=words)["result"]["items"]
    assert items == solved("kind = 'pcfg'", "viterbi", **keys, **words).solution.result["items"]
    assert all(item["best"] and "reason" not in item for item in items)


def test_a_damaged_saved_grammar_is_refused_at_a_line():
    lines = text_of(training_of(random_trees(0)).grammar(7)).split("\n")
    assert text_of(read_refined(Block("\n".join(lines)))) == "\n".join(lines)
    for place, line in enumerate(lines):
        for damaged in (line + " nan", line.replace(" ", " ? ", 1), "?" + line, line + " -1"):
            with pytest.raises(ProblemError, match=r"^g:\d+: "):
                read_refined(Block("\n".join([*lines[:place], damaged, *lines[place + 1 :]]), "g"))
        with pytest.raises(ProblemError, match=r"^g:\d+: "):
            read_refined(Block("\n".join(lines[:place]), "g"))


def test_each_kind_of_step_of_a_parse_lights_its_line_from_the_top_down():
    whole = trained(random_trees(0), "viterbi", model="split-merge", input="x y").solution.runs[0]
    lit = dict.fromkeys(f"{step.quantity.symbol.name}:{step.line}" for step in whole)
    assert list(lit) == ["unsplit:unsplit", "kept:kept", "alpha:alpha", "rule_posterior:posterior", "score:score"]
    numbers = [whole.pseudocode.number(step.line) for step in whole]
    assert numbers == sorted(numbers)
