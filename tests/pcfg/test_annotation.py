import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.annotation.pipeline import Recipe, Transformed
from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.problems.files import read_text
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.reports.model_file import write_model
from tests.samples import solved

FEATURES = ("arguments", "verb-form", "number", "gaps")
EVERYTHING = Recipe(frozenset(FEATURES), 3, True, True, 1)
RECIPES = [
    *(Recipe(frozenset([name])) for name in FEATURES),
    Recipe(vertical=2),
    *(Recipe(binarise=True, horizontal=order) for order in (0, 2, None)),
    EVERYTHING,
]
LABELS = st.sampled_from(["A", "A/A", "A'", "A'[A]", "“x”", "VP", "VBZ", "NP-SBJ", "NP-1", "A/A/A", "A′"])
TREES = st.recursive(
    st.sampled_from(["x", "y", "(-NONE- *T*-1)"]),
    lambda below: st.builds(lambda label, parts: f"({label} {' '.join(parts)})", LABELS, st.lists(below, max_size=5)),
)


def stages(text, **keys):
    result = solved(f"kind = 'pcfg'\ntrain = '{text}'", "transform", **keys).solution.result
    return [stage["tree"] for stage in result["stages"]]


def assert_round_trips(treebank, recipe):
    done = Transformed(treebank, recipe)
    assert [restored(tree, done.labels.origins) for tree in done.treebank.trees] == list(treebank.trees)
    return done.treebank


@pytest.fixture(scope="module")
def treebank(data):
    return read_treebank(Block(read_text(data / "treebank" / "gum-train.ptb").text))


@pytest.mark.parametrize("recipe", RECIPES)
def test_each_transformation_round_trips_on_a_real_treebank(treebank, recipe):
    changed = assert_round_trips(treebank, recipe).trees != treebank.trees
    assert changed == (recipe.annotations != {"gaps"})  # It has no traces.


@given(st.lists(TREES, min_size=1, max_size=3), st.sampled_from(RECIPES), st.booleans())
def test_labels_that_look_like_annotations_round_trip_too(trees, recipe, function_tags):
    treebank = read_treebank(Block("\n".join(f"(S {tree})" for tree in trees)), function_tags, True)
    done = assert_round_trips(treebank, recipe)
    assert not recipe.binarise or all(len(rule.right) <= 2 for tree in done.trees for rule in tree.rules)


def test_a_tree_of_500_levels_round_trips():
    assert_round_trips(read_treebank(Block("(S a b " * 500 + "c" + ")" * 500)), EVERYTHING)


def test_binarising_without_forgetting_keeps_every_trees_probability():
    treebank = read_treebank(Block(parse(lesson_source("features-and-traces"))["train"]))

    def logs(trees):
        grammar = TreebankGrammar(trees)
        return [sum(math.log(grammar.exact[rule]) for rule in tree.rules) for tree in trees.trees]

    assert logs(Transformed(treebank, Recipe(binarise=True)).treebank) == pytest.approx(logs(treebank))


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ({"horizontal": 0}, "(NP (NP' (NP' (NP' (DT a) (JJ b)) (NN c)) (NN d)) (NNS e))"),
        ({"horizontal": 2}, "(NP (NP'[NNS] (NP'[NN,NNS] (NP'[NN,NN] (DT a) (JJ b)) (NN c)) (NN d)) (NNS e))"),
        ({"vertical": 2}, "(NP (DT/NP a) (JJ/NP b) (NN/NP c) (NN/NP d) (NNS/NP e))"),
        ({"vertical": 2, "annotate_tags": False}, "(NP (DT a) (JJ b) (NN c) (NN d) (NNS e))"),
    ],
)
def test_the_courses_flat_rule(keys, wanted):
    assert stages("(NP (DT a) (JJ b) (NN c) (NN d) (NNS e))", **keys)[-1] == wanted


def test_an_adjunct_is_no_part_of_a_verbs_frame():
    put, read = (run("features-and-traces", settings={"tree": n})["result"]["stages"][1]["tree"] for n in (6, 7))
    assert "(VBZ/np puts)" in put and "(PP/arg (IN on)" in put
    assert "(VBZ/n reads)" in read and "(PP (IN on)" in read


def test_trace_features_lie_on_the_path_and_nowhere_else():
    tree = "(X (WHNP-1 (WP who)) (SQ (NP (N A)) (VP (V saw) (NP (-NONE- *T*-1)) (S (-NONE- *)))))"
    wanted = "(X (WHNP (WP who)) (SQ-<WHNP> (NP (N A)) (VP-<WHNP> (V saw) (NP-<WHNP> (-NONE-<WHNP>)) (S (-NONE-)))))"
    assert stages(tree, annotations=["gaps"])[-1] == wanted


def test_coordinated_nouns_are_plural():
    assert "(NP/pl (NP/sg (NN a))" in stages("(S (NP (NP (NN a)) (CC and) (NP (NN b))))", annotations=["number"])[-1]


@pytest.mark.parametrize(
    ("lesson", "keys", "parsed"),
    [
        ("subjects-and-objects", {}, [True, True]),
        ("subjects-and-objects", {"vertical": 3}, [True, False]),
        ("flat-rule", {}, [True]),
        ("flat-rule", {"horizontal": -1, "binarise": True}, [False]),
        ("features-and-traces", {}, [True, False, False]),
        ("features-and-traces", {"annotations": [], "traces": True}, [True, True, True]),
    ],
)
def test_the_lessons_parse_what_they_say(lesson, keys, parsed):
    assert [bool(item["best"]) for item in run(lesson, "viterbi", settings=keys)["result"]["items"]] == parsed


def test_subjects_are_pronouns_and_objects_are_not():
    rules = run("subjects-and-objects", "estimate")["result"]["rules"]
    assert (rules["NP/S -> PRP/NP"], rules["NP/VP -> PRP/NP"]) == pytest.approx((5 / 6, 1 / 6))


def test_markovisation_raises_coverage_and_is_undone_before_scoring():
    assert [stage["coverage"] for stage in run("flat-rule")["result"]["stages"]] == pytest.approx([1 / 3, 1])
    assert run("flat-rule", "evaluate", settings={"vertical": 2})["result"]["f1"] == 1


@pytest.mark.parametrize("algorithm", ["estimate", "em"])
def test_a_saved_annotated_grammar_still_undoes_its_labels(tmp_path, algorithm):
    outcome = solve(parse(lesson_source("flat-rule"), {"vertical": 2, "iterations": 1}), algorithm)
    write_model(outcome, 0, 1, tmp_path / "saved.toml")
    best = [run(file, "viterbi")["result"]["items"][0]["best"] for file in (tmp_path / "saved.toml", "flat-rule")]
    assert best[0] == best[1]


def test_a_tree_that_is_not_there_is_refused_at_its_line():
    with pytest.raises(ProblemError, match=r"test.toml:3: There is only 1 tree"):
        solved("kind = 'pcfg'\ntrain = '(S a)'\ntree = 2", "transform")
