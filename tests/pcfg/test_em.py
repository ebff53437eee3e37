import itertools
import math

import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited
from algorithms.progress import Watcher, watched_by
from tests.pcfg.grammars import RandomGrammar, expected
from tests.samples import assert_explained, pcfg_text, solved


def result(lesson, algorithm=None, **settings):
    return run(lesson, algorithm, settings=settings)["result"]


def test_a_derivation_has_the_courses_rules_and_their_product():
    (item,) = result("derivation", input="the bell rings")["items"]
    assert item["rules"] == ["S -> NP VP", "NP -> D N1", "D -> the", "N1 -> N", "N -> bell", "VP -> V", "V -> rings"]
    assert math.exp(item["log_score"]) == pytest.approx(0.6 * 0.7 * 0.5 * 0.4 * 0.8)


def test_chosen_rules_are_followed_until_one_does_not_fit():
    report = run("derivation", settings={"choices": "S → NP VP\nNP -> D N1\nD -> 'a'\nVP -> V"})
    (item,) = report["result"]["items"]
    assert (item["form"], item["complete"]) == (["a", "N1", "VP"], False)
    assert "is no rule of N1" in report["warnings"][0]


def test_sampling_follows_the_probabilities_and_always_ends():
    drawn = [
        solved(pcfg_text("S -> 'a' [0.8] | 'b' [0.2]"), "derive", derivation="sampled", seed=n) for n in range(200)
    ]
    assert 145 < sum(outcome.solution.result["items"][0]["form"] == ["a"] for outcome in drawn) < 175
    (endless,) = solved(pcfg_text("S -> S S"), "derive", derivation="sampled").solution.result["items"]
    assert (endless["complete"], len(endless["rules"])) == (False, 300)


def test_unknown_words_are_guessed_by_shape_and_ending_and_seen_ones_keep_their_frequencies():
    known, unknown = result("four-trees", "viterbi")["items"]
    assert math.exp(known["log_score"]) == pytest.approx(4 / 7 * 2 / 7 * 3 / 4 * 1 / 4 * 3 / 7 * 1 / 3 * 1 / 7)
    assert unknown["best"] == "(S (NP (N Mary)) (VP (V throws) (NP (D a) (N book))))"
    steps = {step["name"]: step["value"] for step in run("four-trees", steps=True)["steps"]}
    assert steps["guess(V -> throws)"] * 4 > 0.6 > steps["guess(N -> throws)"] * 7
    assert steps["guess(N -> Mary)"] > steps["guess(V -> Mary)"]


def test_a_treebanks_grammar_is_a_problem_that_reads_back_the_same(data):
    trained = solved(f"kind = 'pcfg'\ntrain_file = '{data}/treebank/gum-dev.ptb'").solution
    typed = solve(parse(edited(Source(""), trained.runs[0].problem_at(0))))
    assert typed.notices == ()
    assert typed.solution.runs[0].forest.grammar.exact == trained.runs[0]._grammar.exact


@pytest.mark.parametrize(("weighting", "candy", "chocolate"), [("alike", 2 / 7, 1 / 7), ("sentence", 2 / 9, 2 / 9)])
def test_the_simpler_weightings_give_the_courses_tables(weighting, candy, chocolate):
    solution = solve(parse(lesson_source("grammar-em"), {"weighting": weighting})).solution
    rules = solution.result["rules"]
    assert (rules["N -> candy"], rules["N -> chocolate"]) == pytest.approx((candy, chocolate))
    assert [other["weighting"] for other in solution.result["others"]][-1] == "posterior"
    assert_explained(solution.runs[0].listed_before(2)[0])


def test_em_has_the_courses_likelihoods():
    assert result("grammar-em")["log_likelihood"][:3] == pytest.approx([-15.2, -11.3, -9.3], abs=0.05)


@pytest.mark.parametrize("seed", [n for n in range(1, 26) if n % 10])
def test_em_counts_as_enumeration_does_and_the_likelihood_never_falls(seed):
    grammar = RandomGrammar.from_seed(seed, cyclic=seed % 3 == 0)
    logs = solved(grammar.text, "em", iterations=6, compare=False).solution.result["log_likelihood"]
    assert all(later >= earlier - 1e-9 for earlier, later in itertools.pairwise(logs))
    if seed % 3:
        counts = expected(grammar.parses(), "rules")
        rules = solved(grammar.text, "em", iterations=1).solution.result["rules"]
        for name, count in counts.items():
            assert rules[name] == pytest.approx(count / sum(n for rule, n in counts.items() if rule[0] == name[0]))


def test_em_leaves_out_a_sentence_with_no_parse_and_a_thousand_iterations_stay_finite():
    report = run("grammar-em", settings={"input": "children like a candy bar\nlike", "iterations": 1000})
    assert "“like” has probability 0 and is left out" in report["warnings"][0]
    assert all(map(math.isfinite, report["result"]["log_likelihood"]))


def test_infinitely_many_parses_cannot_be_weighted_alike():
    assert result("cycles", "em", iterations=2)["others"] == []
    with pytest.raises(ProblemError, match="too many parses"):
        result("cycles", "em", weighting="alike")


def test_a_learnt_grammar_goes_on_from_where_it_was():
    training = solve(parse(lesson_source("grammar-em"))).solution
    taken = solve(parse(edited(Source(""), training.runs[0].problem_at(2)), {"iterations": 2}), "em")
    assert taken.solution.result["log_likelihood"] == pytest.approx(training.result["log_likelihood"][2:5])


def test_em_scores_each_iteration_on_dev():
    dev = "(S (NP (N children)) (VP (V like) (NP (D a) (N candy) (N bar))))"
    solution = solve(parse(lesson_source("grammar-em"), {"dev": dev, "restarts": 1})).solution
    assert solution.result["accuracy"][-1] == 1
    assert_explained(solution.runs[0])


def scores(gold, parsed, **settings):
    return result("scoring-a-parse", test=gold, parsed=parsed, **settings)


def test_the_courses_example_scores_six_of_seven():
    report = result("scoring-a-parse")
    assert [report[name] for name in ("precision", "recall", "f1")] == pytest.approx([6 / 7] * 3)
    assert [report[name] for name in ("exact", "crossing", "zero_crossing", "two_crossing")] == [0, 1, 0, 1]


def test_a_flat_parse_has_perfect_precision_and_beta_weights_recall():
    report = result("scoring-a-parse", beta=2, parsed="(S (P I) (V saw) (D the) (N man) (P on) (D the) (N hill))")
    assert (report["precision"], report["recall"], report["f_beta"]) == pytest.approx((1, 1 / 7, 5 / 29))


def test_spans_are_a_multiset_without_the_root():
    report = scores("(ROOT (NP (NP (N a) (N b))))", "( (NP (N a) (N b)) )")
    assert (report["matched"], report["missing"], report["extra"]) == (1, 1, 0)


def test_lp2_and_lr2_ignore_punctuation_and_take_prt_for_advp():
    gold = "(S (VP (V give) (PRT (RP up))) (. .))"
    parsed = "(S (VP (V give) (ADVP (RB up)) (. .)))"
    assert [scores(gold, parsed)[name] for name in ("f1", "lp2", "lr2")] == pytest.approx([1 / 3, 1, 1])
    assert scores(gold, parsed, ignore_punctuation=True)["exact"] == 1


def test_an_unparsed_sentence_counts_against_recall_and_long_ones_are_left_out():
    test = "(S (NP (N children)) (VP (V like)))\n(S (NP (N dogs)) (VP (V bar)))\n(S (N a) (N b) (N c))"
    report = run("candy-bar", "evaluate", settings={"test": test, "max_length": 2})
    assert [report["result"][name] for name in ("sentences", "precision", "recall")] == [2, 1, 0.5]
    assert "no rule gives the word dogs" in report["warnings"][0]


@pytest.mark.parametrize(
    ("parsed", "message"), [("(S (N b))", "has the words “b”"), ("(S (N a)) (S (N a))", "2 parsed")]
)
def test_parses_of_other_sentences_are_refused(parsed, message):
    with pytest.raises(ProblemError, match=message):
        scores("(S (N a))", parsed)


def test_a_cancelled_evaluation_scores_what_it_has_parsed():
    class Impatient(Watcher):
        def advance(self, task, done, total):
            self.cancelled = task == "Parsing the sentences" and done == 2

    with watched_by(Impatient()):
        report = result("four-trees", "evaluate", test=parse(lesson_source("four-trees"))["train"])
    assert (report["sentences"], report["stopped"], report["f1"]) == (2, "cancelled", 1)
