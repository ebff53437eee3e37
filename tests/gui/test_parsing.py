import itertools

import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QInputDialog

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from gui.stages.forest.layout import forest_layout
from gui.stages.trees.layout import tree_layout
from tests.pcfg.grammars import RandomGrammar
from tests.samples import solved


def scene(user):
    return user.space.stage.stage.scene


def hit(user, test):
    user.space.stage.repaint()
    return next(target for target in user.space.stage.hits if test(target)).rect.center().toPoint()


def laid_out(forest):
    widths = {node: 40 + 7 * node.item for node in forest.listed}
    return forest_layout(forest.listed, widths, 30, [30] * forest.n, (800, 400))


def points(curve):
    for t in (step / 12 for step in range(1, 12)):
        weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3)
        yield QPointF(*(sum(w * point[axis] for w, point in zip(weights, curve, strict=True)) for axis in (0, 1)))


@pytest.mark.parametrize("seed", [n for n in range(1, 40) if n % 10])
def test_no_edge_runs_through_a_node_and_no_nodes_overlap(seed):
    forest = solved(RandomGrammar.from_seed(seed, cyclic=seed % 2 == 1).text).solution.runs[0].forest
    layout = laid_out(forest)
    boxes = [QRectF(*box).adjusted(0.1, 0.1, -0.1, -0.1) for box in layout.boxes.values()]
    assert not any(a.intersects(b) for a, b in itertools.combinations(boxes, 2))
    assert len(layout.junctions) == sum(map(len, forest.listed.values()))
    curves = {curve for edges in layout.edges.values() for edge in edges for curve in edge}
    for point in (point for curve in curves for point in points(curve)):
        assert 0 <= point.x() <= layout.width
        assert not any(box.contains(point) for box in boxes)


def test_nodes_stand_over_their_spans():
    layout = laid_out(solve(parse(lesson_source("candy-bar"))).solution.runs[0].forest)
    for node, (left, _, width, _) in layout.boxes.items():
        assert layout.gaps[node.start] < left + width / 2 < layout.gaps[node.end]


@pytest.mark.parametrize("gap", [3, 8])
def test_a_trees_words_keep_their_order_and_its_labels_apart(gap):
    (tree,) = read_treebank(Block("(S (LONGLABEL (N a)) (VP (V bbbbbbb) (NP (D c) (E) (N dd)) e) (P f))")).trees
    nodes, width = tree_layout(tree, lambda part, _: (9 * len(getattr(part, "text", part)), 0), gap)
    words = [node.x for node in nodes if node.place < 0]
    assert words == sorted(words)
    assert all(node.width / 2 <= node.x <= width - node.width / 2 for node in nodes)
    for a, b in itertools.combinations(nodes, 2):
        assert a.depth != b.depth or abs(a.x - b.x) > (a.width + b.width) / 2


def test_a_click_on_a_node_goes_to_its_step_and_the_rule_lights_up(start):
    user = start(lesson_source("candy-bar"))
    user.click(user.space.stage, user.place_of(user.space.stage, "alpha(VP,1,5)"))
    assert user.step == "alpha(VP,1,5)"
    assert "rule(VP -> V NP)" in [source.name for source in user.session.view().sources]


def test_paging_shows_each_parse_with_numbers_that_open(start):
    user = start(lesson_source("candy-bar"))
    for _ in range(2):
        user.click(user.space.stage, hit(user, lambda target: target.tip == "The next parse"))
    user.click(user.space.stage, user.place_of(user.space.stage, "posterior(t2|s)"))
    assert float(user.player.step.value) == pytest.approx(0.069, abs=1e-3)


def test_the_picture_changes_from_chart_to_forest_with_the_phase(start):
    user = start(lesson_source("pp-attachment"))
    assert scene(user).name == "chart"
    user.go_to("parses")
    assert (scene(user).name, scene(user).numbered) == ("forest", True)


def test_typing_a_probability_into_the_list_changes_the_best_parse(start):
    user = start(lesson_source("candy-bar"))
    user.session.choose_algorithm("viterbi")
    user.go_to("delta(S,0,5)")
    user.click_cell(0, 4, 0)
    user.type("1/1000")
    user.press("Return")
    assert "NP → D N N   1/1000" in user.text
    assert (user.step, user.best[-13:]) == ("delta(S,0,5)", "(VP (V bar)))")


def test_a_rule_can_be_added_and_removed(start, monkeypatch):
    user = start(lesson_source("a-a-a"))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("A -> 'b' A", True))
    user.model._add(user.session.editor.nouns[0])
    user.settle()
    assert "\nA -> 'b' A [0.1]\n" in user.text
    user.model.grids[0].menu_for(2, 0).actions()[-1].trigger()
    user.settle()
    assert user.text == lesson_source("a-a-a").text


def test_the_user_derives_a_sentence_by_clicking_rules_and_then_parses_it(start):
    user = start(lesson_source("derivation"))
    for _ in range(12):
        user.click(user.space.stage, hit(user, lambda target: target.edits))
        if user.session.outcome.algorithm.name != "derive":
            break
    assert (user.session.outcome.algorithm.name, user.session.lines) == ("forest", ["the bell rings the bell"])


def test_a_cycle_opens_into_its_equations(start):
    user = start(lesson_source("cycles"))
    user.go_to("alpha(NP,0,1)")
    user.press("Return")
    assert [step.quantity.name for step in user.player.run] == ["alpha(NP,0,1)", "alpha(NOM,0,1)"]


def test_a_grammars_iteration_opens_into_its_sentences_and_their_forests(start):
    user = start(lesson_source("grammar-em"))
    for key in ("Right", "Return", "Return"):
        user.press(key)
    assert [level.run.title for level in user.player.levels][1:] == ["Iteration 1", "Sentence 1"]
    assert scene(user).name == "forest"


def test_a_count_of_another_weighting_opens_into_that_iteration(start):
    user = start(lesson_source("grammar-em"))
    user.space.stage.choose("weightings")
    user.click(user.space.stage, user.place_of(user.space.stage, "count(1 All parses alike,N -> candy)"))
    assert (user.step, user.player.step.value) == ("count(1,N -> candy)", pytest.approx(2))


def test_a_treebanks_rule_leads_back_to_its_counts(start):
    user = start(lesson_source("four-trees"))
    user.session.choose_algorithm("viterbi")
    user.settle()
    user.click(user.space.working, user.place_of(user.space.working, "rule(N -> John)"))
    user.click(user.space.working, user.place_of(user.space.working, "count(N -> John)"))
    assert user.session.working().text == "f(N → John) = f[≤2](N → John) + 1 = 1 + 1 = 2"
