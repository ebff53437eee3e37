import math
from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms import ProblemError, run
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from algorithms.engines.forest import chart, network
from algorithms.pcfg.forest import analyses, forest
from algorithms.problems.files import read_text
from algorithms.steps.exact import Fractions
from tests.pcfg.grammars import RandomGrammar, expected
from tests.samples import assert_explained, pcfg_text, solved


def item(text, algorithm, **settings):
    return solved(text, algorithm, **settings).solution.result["items"][0]


def exact(text, name, algorithm="inside-outside"):
    steps = solved(text, algorithm).solution.runs[0]
    refs = (equation.ref for step in steps for equation in step.equations)
    return next(Fractions(steps).of(ref) for ref in refs if ref.quantity.name == name)


@pytest.fixture(params=["listed", "packed"])
def any_size(request, monkeypatch):
    """A small forest is also tried the way that a large one is explained."""
    if request.param == "packed":
        monkeypatch.setattr(forest, "_LISTED_NODES", -1)
        monkeypatch.setattr(analyses, "_SMALL_CHART", -1)


@pytest.mark.parametrize("seed", range(80))
def test_random_grammars_agree_with_enumeration(seed):
    grammar = RandomGrammar.from_seed(seed)
    parses = sorted(grammar.parses(), key=lambda parse: -parse.p)
    text = grammar.text
    best = item(text, "viterbi")
    sums = item(text, "inside-outside")
    listed = item(text, "forest", k=30)
    assert sums["parses"] == listed["parses"] == len(parses)
    if not parses:
        assert (best["best"], sums["log_total"], best["reason"][:8]) == (None, None, "No parse")
        return
    tied = [parse.text for parse in parses if parse.p == parses[0].p]
    assert (best["best"] in tied, best["ties"]) == (True, len(tied))
    assert sums["log_total"] == pytest.approx(math.log(sum(parse.p for parse in parses)))
    assert sums["counts"] == pytest.approx(dict(expected(parses, "rules")))
    best_logs = [math.log(parse.p) for parse in parses[:30]]
    assert [tree["log_score"] for tree in listed["trees"]] == pytest.approx(best_logs)
    assert len({tree["tree"] for tree in listed["trees"]} & {parse.text for parse in parses}) == len(parses[:30])
    steps = solved(text, "inside-outside").solution.runs[0]
    shares = {step.quantity.key: step for step in steps if step.quantity.symbol.name == "gamma"}
    of_nodes = {(*s.quantity.index, *s.quantity.arguments): s for s in shares.values() if len(s.quantity.index) == 1}
    assert {node: Fractions(steps).of(step.ref) for node, step in of_nodes.items()} == expected(parses, "nodes")


@pytest.mark.parametrize("seed", range(1, 30))
def test_cycles_are_summed_as_iteration_sums_them(seed):
    grammar = RandomGrammar.from_seed(seed, cyclic=True)
    root = "S", 0, len(grammar.words)
    sums = item(grammar.text, "inside-outside")
    best = item(grammar.text, "viterbi")
    total = grammar.inside(sum, 900)[root]
    if not total:
        assert sums["parses"] == 0
        return
    assert (sums["log_total"], best["log_score"]) == pytest.approx(
        (math.log(total), math.log(grammar.inside(max)[root]))
    )
    for (left, right), p in list(grammar.rules.items())[::3]:
        # A rule's expected count is the slope of ln p(s) over ln p(rule).
        nudged = replace(grammar, rules=grammar.rules | {(left, right): p * (1 - Fraction(1, 10**7))})
        slope = math.log(total / nudged.inside(sum, 900)[root]) * 1e7
        assert sums["counts"].get(f"{left} -> {' '.join(right) or 'ε'}", 0) == pytest.approx(slope, abs=1e-5, rel=1e-4)


@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside", "forest"])
@pytest.mark.parametrize("seed", range(24))
def test_every_step_evaluates_to_its_value(seed, algorithm, any_size):
    steps = solved(RandomGrammar.from_seed(seed, cyclic=seed % 2 == 1).text, algorithm).solution.runs[0]
    assert_explained(steps, range(0, len(steps), 1 + len(steps) // 40))


@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside", "forest"])
@pytest.mark.parametrize("seed", range(1, 7))
def test_every_quantity_is_found_at_the_step_that_gives_it(seed, algorithm, any_size):
    steps = solved(RandomGrammar.from_seed(seed, cyclic=seed % 2 == 1).text, algorithm).solution.runs[0]
    for index, step in enumerate(steps):
        assert {steps.find(ref.quantity) for ref in step.results} == {index}


@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [
        (chart, "MAX_SCRATCH", "test.toml:2: The grammar's size times the words is past the limit of 1"),
        (chart, "MAX_CELLS", "test.toml:2: The chart is past the limit of 1 entries"),
        (network, "MAX_CYCLE", "test.toml:3: A cycle of rules is past the limit of 1 symbols"),
        (network, "MAX_PAIRS", "test.toml:3: The cycles of rules are past the limit of 1 pairs"),
    ],
)
def test_each_limit_of_the_engine_has_its_message(monkeypatch, module, limit, message):
    monkeypatch.setattr(module, limit, 1)
    # Prepared grammars are remembered, so each case has a word of its own.
    text = pcfg_text(f"A -> B | '{limit}'\nB -> A | 'b'", limit)
    with pytest.raises(ProblemError, match=message):
        item(text, "viterbi")


def test_the_parses_of_sixty_words_are_a_catalan_number():
    result = item(pcfg_text("A -> A A | 'a'", "a " * 60), "inside-outside")
    assert result["parses"] == math.comb(118, 59) // 60
    assert item(pcfg_text("A -> A A | 'a'", "a " * 25), "viterbi")["ties"] == math.comb(48, 24) // 25


def test_a_long_rule_over_many_words_is_never_listed():
    text = pcfg_text("S -> " + "A " * 12 + "\nA -> A 'a' | 'a'", "a " * 40)
    assert item(text, "inside-outside")["parses"] == math.comb(39, 11)
    steps = solved(text, "inside-outside").solution.runs[0]
    assert_explained(steps, range(0, len(steps), 97))


def test_tiny_probabilities_do_not_underflow():
    result = item(pcfg_text("S -> S 'a' [1e-400] | 'a' [1]", "a " * 100), "inside-outside")
    assert (result["log_total"], result["counts"]["S -> S a"]) == pytest.approx((-400 * 99 * math.log(10), 99))


def test_a_unary_cycle_is_one_step_with_exact_fractions():
    text = pcfg_text("A -> B [1/2] | 'a' [1/2]\nB -> A [1/3] | 'b' [2/3]")
    steps = solved(text, "inside-outside").solution.runs[0]
    step = steps[0]
    assert [equation.quantity.name for equation in step.system] == ["alpha(A,0,1)", "alpha(B,0,1)"]
    assert work_out(step, Typesetter(steps, NumberFormat())).text.startswith(
        "α[A](0, 1) = 0.5 + 0.5 · α[B](0, 1) = 0.6"
    )
    assert [exact(text, name) for name in ("alpha(A,0,1)", "beta(A,0,1)")] == [Fraction(3, 5), Fraction(6, 5)]
    assert item(text, "inside-outside")["parses"] is None


def test_recursive_empty_rules_give_the_least_root_and_no_fraction():
    text = pcfg_text("S -> E 'a' [1]\nE -> E E [0.3] | ε [0.5] | 'e' [0.2]")
    assert math.exp(item(text, "inside-outside")["log_total"]) == pytest.approx((1 - math.sqrt(0.4)) / 0.6, rel=1e-13)
    assert exact(text, "alpha(E,0,0)") is None
    critical = pcfg_text("S -> E 'a' [1]\nE -> E E [0.5] | ε [0.5]")
    assert item(critical, "inside-outside")["log_total"] == pytest.approx(0, abs=1e-6)
    assert item(critical, "inside-outside")["counts"] == {}


def test_a_cycle_of_probability_one_is_warned_of_and_still_has_a_best_parse():
    text = pcfg_text("A -> B [1] | 'a' [0.5]\nB -> A [1]")
    assert "test.toml:4: The cycle of rules through A, B" in str(solved(text).notices[-1])
    assert item(text, "viterbi") == {"best": "(A a)", "log_score": pytest.approx(math.log(0.5)), "ties": None}
    assert "without end" in item(text, "inside-outside")["reason"]
    for algorithm in ("viterbi", "inside-outside", "forest"):
        for grammar in (text, text.replace("B [1]", "B [2]")):
            steps = solved(grammar, algorithm).solution.runs[0]
            assert all(work_out(step, Typesetter(steps, NumberFormat())).text for step in steps)


def test_a_sure_cycle_through_an_empty_symbol_ends():
    assert item(pcfg_text("S -> S B [0.5] | 'a' [1]\nB -> ε [2]"), "viterbi")["best"] == "(S a)"


def test_symbols_typed_without_spaces_are_pointed_out():
    assert "aSb is read as one word" in item(pcfg_text("S -> aSb | ε", "a b"), "viterbi")["reason"]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("children like sweets", "no rule gives the word sweets."),
        ("Children like candy", "Did you mean children?"),
        ("children like candy.", "Leave out its punctuation"),
        ("children like the", "the largest pieces are S(0,2) D(2,3)"),
        ("the candy", "the whole sentence is NP(0,2), but no rule leads there from S"),
    ],
)
def test_no_parse_says_why(words, reason):
    assert reason in run("candy-bar", "viterbi", settings={"input": words})["result"]["items"][0]["reason"]


def test_the_forest_is_written_as_the_course_numbers_it():
    result = item(pcfg_text("A -> A A | 'a'", "a a a"), "forest")
    assert result["rules"][:3] == ["A_1 -> A_2 A_3", "A_1 -> A_6 A_5", "A_2 -> a"]
    assert run("candy-bar", "forest")["result"]["items"][0]["trees"][0]["posterior"] == pytest.approx(0.931, abs=1e-3)


def test_a_sentence_past_the_limit_is_refused_with_its_line():
    with pytest.raises(ProblemError, match=r"test.toml:2: .*limit of 200 words"):
        item(pcfg_text("A -> A A | 'a'", "a " * 201), "viterbi")


def test_every_real_grammar_opens_and_derives_a_sentence(data):
    paths = sorted((data / "grammars").glob("*cfg"))
    assert len(paths) == 8
    for path in paths:
        assert run(path)["result"]["items"][0]["rules"]


def test_commandtalk_has_its_published_parse_counts(data):
    lines = read_text(data / "grammars" / "commandtalk_sentences.txt").text.split("\n")
    counts, sentences = zip(*(line.split(":", 1) for line in lines if line.strip() and line[0] != "#"), strict=True)
    report = run(data / "grammars" / "commandtalk.cfg", "inside-outside", settings={"input": "\n".join(sentences)})
    assert [sentence["parses"] for sentence in report["result"]["items"]] == [*map(int, counts)]
    assert len(counts) == 162


@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside", "forest"])
def test_steps_with_a_treebank_grammar_evaluate_to_their_values(data, algorithm):
    text = f"kind = 'pcfg'\ntrain_file = '{data}/treebank/gum-dev.ptb'\ninput = 'The zorbs saw a city .'"
    steps = solved(text, algorithm).solution.runs[0]
    assert_explained(steps, range(0, len(steps), len(steps) // 30))
